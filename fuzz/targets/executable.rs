//! An ELF file: marked, and now and then read, marked again and split.

#![no_main]

use std::hash::{DefaultHasher, Hasher};

use argus_watermark::{Format, Mark, PrivateKey, assemble, detect, embed, select, split};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if !file.starts_with(b"\x7fELF") {
        return;
    }
    let mark = Mark::from_bytes([7; 16]);
    let copy = embed(file, &mark, Format::Elf);
    assert!(copy.iter().all(|copy| copy.len() == file.len()));

    // The later steps mostly decode polar codes, so the file's hash picks a few for them.
    let mut hasher = DefaultHasher::new();
    hasher.write(file);
    match (hasher.finish() % 256, copy) {
        (0, Ok(copy)) => {
            if let Ok(split) = split(file, &PrivateKey::from_bytes([9; 32])) {
                let pairs = split.segments.iter().zip(select(&mark));
                let variants: Vec<_> =
                    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect();
                assert!(assemble(&split.layout, &variants).unwrap() == copy);
            }
        }
        (1..8, Ok(copy)) => {
            assert_eq!(detect(&copy).unwrap(), Some(mark));
            let other = Mark::from_bytes([8; 16]);
            if let Ok(again) = embed(&copy, &other, Format::Elf) {
                assert_eq!(detect(&again).unwrap(), Some(other));
            }
        }
        (8..16, _) => assert!(!matches!(detect(file), Ok(Some(_)))),
        _ => {}
    }
});
