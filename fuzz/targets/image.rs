//! A picture in any format: decoded, written again, and now and then marked and read.

#![no_main]

use std::hash::{DefaultHasher, Hasher};

use argus_watermark::{
    Format, Mark, PrivateKey, assemble, detect, embed, embed_private,
    fuzz::{decode_picture, let_decoders_unwind, rewrite_picture},
    select, split,
};

/// A larger picture takes longer, and no other path.
const MAX_PIXELS: usize = 1 << 16;

const FORMATS: [Format; 4] = [Format::Png, Format::Jpeg, Format::WebP, Format::Tiff];

libfuzzer_sys::fuzz_target!(init: let_decoders_unwind(), |file: &[u8]| {
    let is_ours = |it| FORMATS.contains(&it) || [Format::Gif, Format::JpegXl].contains(&it);
    if !Format::of(file).is_ok_and(is_ours)
        || decode_picture(file, MAX_PIXELS).is_err()
    {
        return;
    }
    // The later steps cost a thousand times as much, so the file's hash picks a few for them.
    let mut hasher = DefaultHasher::new();
    hasher.write(file);
    let format = FORMATS[(hasher.finish() >> 32) as usize % FORMATS.len()];
    let (mark, key) = (Mark::from_bytes([7; 16]), PrivateKey::from_bytes([9; 32]));
    match hasher.finish() % 1024 {
        0 => {
            if let Ok(split) = split(file, &key) {
                let pairs = split.segments.iter().zip(select(&mark));
                let variants: Vec<_> =
                    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect();
                let copy = assemble(&split.layout, &variants).unwrap();
                assert!(copy == embed_private(file, &mark, &key).unwrap());
            }
        }
        1..3 => {
            if let Ok(copy) = embed(file, &mark, format) {
                assert_eq!(detect(&copy).unwrap(), Some(mark));
            }
        }
        3..8 => assert_eq!(detect(file).unwrap(), None),
        8..72 => drop(rewrite_picture(file, format)),
        _ => {}
    }
});
