//! Numbers of a fixed width, joined from the lowest bit up.
//!
//! `fhe-util` has the same format, but it moves single bytes, and every answer packs megabytes.

/// Fills `packed` with `numbers` below 2^`bits`. Its length is a multiple of eight.
#[inline]
pub fn pack(numbers: impl Iterator<Item = u64>, bits: usize, packed: &mut [u8]) {
    let words = packed.as_chunks_mut().0;
    let (mut pending, mut position) = (0u128, 0);
    numbers.for_each(|number| {
        pending |= u128::from(number) << (position % 64);
        if position % 64 + bits >= 64 {
            words[position / 64] = (pending as u64).to_le_bytes();
            pending >>= 64;
        }
        position += bits;
    });
}

/// The numbers in `packed`, which has at least eight bytes. `bits` is at most 57.
#[inline]
pub fn unpack(packed: &[u8], bits: usize) -> impl Iterator<Item = u64> {
    (0..packed.len() * 8 / bits).map(move |index| {
        let start = (index * bits / 8).min(packed.len() - 8);
        let word = u64::from_le_bytes(std::array::from_fn(|i| packed[start..][..8][i]));
        (word >> (index * bits - 8 * start)) % (1 << bits)
    })
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn the_format_is_that_of_fhe_util() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for bits in 1..=57 {
            let numbers = rng.random::<[u64; 128]>().map(|number| number % (1 << bits));
            let mut packed = vec![0; numbers.len() * bits / 8];
            pack(numbers.into_iter(), bits, &mut packed);
            assert_eq!(packed, fhe_util::transcode_to_bytes(&numbers, bits));
            assert!(unpack(&packed, bits).eq(numbers));
        }
    }
}
