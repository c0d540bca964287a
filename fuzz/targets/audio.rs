//! A recording in any format: decoded, and now and then marked and read.

#![no_main]

use std::hash::{DefaultHasher, Hasher};

use argus_watermark::{
    Format, Mark, PrivateKey, assemble, detect, embed, embed_private,
    fuzz::{decode_recording, let_decoders_unwind},
    select, split,
};
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

/// A longer recording takes longer, and no other path.
const MAX_SAMPLES: usize = 1 << 16;

const FORMATS: [Format; 6] =
    [Format::Wav, Format::Flac, Format::Mp3, Format::Aac, Format::Ogg, Format::Aiff];

fuzz_target!(init: let_decoders_unwind(), |file: &[u8]| {
    let is_ours = Format::of(file).is_ok_and(|format| FORMATS.contains(&format));
    if !is_ours || decode_recording(file, MAX_SAMPLES).is_err() {
        return;
    }
    // The later steps cost a thousand times as much, so the file's hash picks a few for them.
    let mut hasher = DefaultHasher::new();
    hasher.write(file);
    let (mark, key) = (Mark::from_bytes([7; 16]), PrivateKey::from_bytes([9; 32]));
    match hasher.finish() % 2048 {
        0 => {
            if let Ok(split) = split(file, &key) {
                let pairs = split.segments.iter().zip(select(&mark));
                let variants: Vec<_> =
                    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect();
                let copy = assemble(&split.layout, &variants).unwrap();
                assert!(copy == embed_private(file, &mark, &key).unwrap());
            }
        }
        pick @ 1..3 => {
            let format = if pick == 1 { Format::Wav } else { Format::Flac };
            if let Ok(copy) = embed(file, &mark, format) {
                assert_eq!(detect(&copy).unwrap(), Some(mark));
            }
        }
        3..8 => assert_eq!(detect(file).unwrap(), None),
        _ => {}
    }
});

// Decoders drop a page or a frame whose checksum is wrong, so most mutants get right ones.
fuzz_mutator!(|buffer: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let size = fuzzer_mutate(buffer, size, max_size);
    match &mut buffer[..size] {
        _ if seed.is_multiple_of(8) => {}
        file @ [b'O', b'g', b'g', b'S', ..] => repair_pages(file),
        file @ [b'f', b'L', b'a', b'C', ..] => repair_frames(file),
        _ => {}
    }
    size
});

fn repair_pages(mut file: &mut [u8]) {
    const HEADER: usize = 27;
    while let Some(&count) = file.get(HEADER - 1) {
        let Some(lacing) = file.get(HEADER..HEADER + usize::from(count)) else { return };
        let size = HEADER + lacing.iter().map(|&bytes| 1 + usize::from(bytes)).sum::<usize>();
        let Some(page) = file.split_off_mut(..size) else { return };
        page[22..26].fill(0);
        let checksum = crc(page, 32, 0x04c1_1db7);
        page[22..26].copy_from_slice(&checksum.to_le_bytes());
    }
}

/// Takes each sync code for the start of a frame whose number has one byte.
fn repair_frames(file: &mut [u8]) {
    let is_sync = |at: &usize| matches!(file[*at..], [0xff, 0xf8 | 0xf9, ..]);
    let bounds: Vec<_> = (0..file.len()).filter(is_sync).chain([file.len()]).collect();
    for pair in bounds.windows(2).filter(|pair| pair[1] - pair[0] >= 12) {
        let frame = &mut file[pair[0]..pair[1]];
        let length_bytes = [0, 0, 0, 0, 0, 0, 1, 2].get(usize::from(frame[2] >> 4)).unwrap_or(&0);
        let rate_bytes = [0, 2, 2, 1].get(usize::from(!frame[2] & 15)).unwrap_or(&0);
        let (header, end) = (5 + length_bytes + rate_bytes, frame.len() - 2);
        frame[header] = crc(&frame[..header], 8, 0x07) as u8;
        let checksum = crc(&frame[..end], 16, 0x8005) as u16;
        frame[end..].copy_from_slice(&checksum.to_be_bytes());
    }
}

fn crc(bytes: &[u8], bits: u32, polynomial: u32) -> u32 {
    let polynomial = polynomial << (32 - bits);
    let step = |sum: u32, _| (sum << 1) ^ ((sum >> 31) * polynomial);
    bytes.iter().fold(0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte) << 24, step)) >> (32 - bits)
}
