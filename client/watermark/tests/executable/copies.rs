//! Copies made from segments. The robustness table uses them too.

use argus_watermark::{PrivateKey, SEGMENTS, Split, assemble};

pub fn key() -> PrivateKey {
    PrivateKey::from_bytes([9; 32])
}

pub fn chosen(split: &Split, bits: [bool; SEGMENTS]) -> Vec<Vec<u8>> {
    let pairs = split.segments.iter().zip(bits);
    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect()
}

/// The copies with every bit clear and with every bit set: between them, both forms of every site.
pub fn extremes(split: &Split) -> [Vec<u8>; 2] {
    [false, true].map(|bit| assemble(&split.layout, &chosen(split, [bit; SEGMENTS])).unwrap())
}

/// The size of the layout and all variants, over that of the program compressed the same way.
pub fn overhead(split: &Split, program: &[u8]) -> f64 {
    let variants: usize = split.segments.iter().flatten().map(Vec::len).sum();
    let compressed = zstd::bulk::compress(program, 9).unwrap();
    (split.layout.len() + variants) as f64 / compressed.len() as f64
}
