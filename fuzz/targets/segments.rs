//! A layout and variants from an owner who is not trusted.
//!
//! The input is a byte of flags, and then the layout and the variants with [`SEPARATOR`] between
//! them. The variants are repeated until there is one for each segment.

#![no_main]

use argus_watermark::{
    Error, SEGMENTS, assemble,
    fuzz::{decode_picture, decode_recording, stated_size},
    slots::Draft,
};

const SEPARATOR: &[u8] = b"|-|";

/// These wrap the layout in Zstandard and the variants in deflate, since few mutants of compressed
/// bytes still inflate.
const WRAP_LAYOUT: u8 = 1;
const WRAP_VARIANTS: u8 = 2;

/// This makes slots of them, with as many shares as the higher flags say.
const AS_SLOTS: u8 = 4;

/// A larger copy takes longer, and no other path.
const MAX_SIZE: usize = 1 << 16;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((flags, input)) = input.split_first() else { return };
    let mut parts = parts(input);
    let mut layout = parts.remove(0);
    if flags & WRAP_LAYOUT != 0 && layout.len() >= 2 {
        let size = layout.len() as u32 - 2;
        let block = (size << 3 | 1).to_le_bytes();
        let frame = [&b"\x28\xb5\x2f\xfd\xa0"[..], &size.to_le_bytes(), &block[..3]].concat();
        layout.splice(2..2, frame);
    }
    if flags & WRAP_VARIANTS != 0 {
        for variant in &mut parts {
            let size = variant.len() as u16;
            variant.splice(..0, [&[1][..], &size.to_le_bytes(), &(!size).to_le_bytes()].concat());
        }
    }
    if stated_size(&layout).is_some_and(|size| size > MAX_SIZE) {
        return;
    }
    if flags & AS_SLOTS != 0 {
        return join(layout, flags >> 3, &parts);
    }
    let variants: Vec<_> = parts.iter().cycle().take(SEGMENTS).cloned().collect();
    match assemble(&layout, &variants) {
        Ok(copy) => check(&layout, &variants, &copy),
        Err(Error::MalformedVariant | Error::VariantCount(_)) => {}
        // Which variants were chosen is secret, so they must not change what is said of a layout.
        Err(error) => {
            let again = assemble(&layout, &vec![Vec::new(); SEGMENTS]).unwrap_err();
            assert_eq!(error.to_string(), again.to_string());
        }
    }
});

fn join(mut layout: Vec<u8>, shares: u8, parts: &[Vec<u8>]) {
    if stated_size(&layout).is_none() {
        return;
    }
    // A recording's length has four more bytes in slots.
    layout.extend(if layout[1] == 2 { &[0; 4][..] } else { &[] });
    // A picture's is the description of its first page, after a layout with the format of its copy.
    let head = [2, layout[1], shares];
    let start = match layout[1] {
        1 => vec![[&head[..], &[shares % 4, 1, 0]].concat(), layout[2..].to_vec()],
        _ => vec![[&head[..], &layout[2..]].concat()],
    };
    // Only the first part is what all copies share.
    let rest = parts.iter().skip(1).cycle();
    let mut variants = start.into_iter().chain(parts.iter().take(1).chain(rest).cloned());
    let mut next =
        |limit| variants.next().filter(|it| it.len() <= limit).ok_or(Error::MalformedVariant);
    drop(Draft::join(&mut next, 0, &std::env::temp_dir().join("copy")));
}

fn parts(mut input: &[u8]) -> Vec<Vec<u8>> {
    let mut parts = Vec::new();
    while let Some(at) = input.windows(SEPARATOR.len()).position(|bytes| bytes == SEPARATOR) {
        parts.push(input[..at].to_vec());
        input = &input[at + SEPARATOR.len()..];
    }
    parts.push(input.to_vec());
    parts
}

/// A copy is a sound file of the size that its layout states.
fn check(layout: &[u8], variants: &[Vec<u8>], copy: &[u8]) {
    let size = stated_size(layout).unwrap();
    match layout[1] {
        1 => assert_eq!(decode_picture(copy, MAX_SIZE).unwrap().iter().product::<usize>(), size),
        // An owner can spoil a recording with its tags.
        2 if variants[0].starts_with(&[0; 4]) => {
            assert_eq!(decode_recording(copy, MAX_SIZE).unwrap(), size);
        }
        _ => assert!(layout[1] == 2 || copy.len() < size),
    }
}
