//! Padded messages, of which a part is overwritten from one hash to the next.

use std::array;

use zeroize::Zeroizing;

use super::{Block, LANES, Words};

/// A message in each lane. With its padding, it takes exactly `BLOCKS`.
#[derive(Clone)]
pub struct Messages<const BLOCKS: usize>(Zeroizing<[Block; BLOCKS]>);

impl<const BLOCKS: usize> Messages<BLOCKS> {
    /// Joins each lane's `parts`, and pads them as SHA-256 does.
    pub fn new<'a, const PARTS: usize>(parts: impl Fn(usize) -> [&'a [u8]; PARTS]) -> Self {
        let mut blocks = Zeroizing::new([Block::default(); BLOCKS]);
        let words = blocks.as_flattened_mut();
        for lane in 0..LANES {
            let parts = parts(lane);
            for (i, &byte) in parts.into_iter().flatten().chain(&[0x80]).enumerate() {
                words[i / 4].0[lane] |= u32::from(byte) << (24 - i % 4 * 8);
            }
            words[words.len() - 1].0[lane] = parts.iter().map(|part| 8 * part.len() as u32).sum();
        }
        Self(blocks)
    }

    pub fn blocks(&self) -> &[Block; BLOCKS] {
        &self.0
    }

    /// Overwrites every lane's bytes from `AT` on, which falls inside a word.
    #[inline]
    pub fn write<const AT: usize>(&mut self, source: &[Words]) {
        const { assert!(!AT.is_multiple_of(4)) };
        let shift = AT % 4 * 8;
        let late_bytes = u32::MAX >> shift;
        let words = &mut self.0.as_flattened_mut()[AT / 4..][..=source.len()];

        let mut carried = words[0].0.map(|word| word & !late_bytes);
        for (words, source) in words.iter_mut().zip(source) {
            words.0 = array::from_fn(|lane| carried[lane] | source.0[lane] >> shift);
            carried = source.0.map(|word| word << (32 - shift));
        }
        let last = &mut words[source.len()];
        last.0 = array::from_fn(|lane| carried[lane] | last.0[lane] & late_bytes);
    }

    /// Overwrites whole words of one lane, from byte `AT` on.
    #[inline]
    pub fn write_lane<const AT: usize>(&mut self, lane: usize, bytes: &[u8]) {
        const { assert!(AT.is_multiple_of(4)) };
        for (words, &word) in
            self.0.as_flattened_mut()[AT / 4..].iter_mut().zip(bytes.as_chunks().0)
        {
            words.0[lane] = u32::from_be_bytes(word);
        }
    }
}
