//! The bits of a codeword depend on each other, so only a set of independent ones is scored.

use std::{array, sync::LazyLock};

use crate::{
    code::{codeword::encode_message, polar::MESSAGE_BYTES},
    scheme::SEGMENTS,
};

/// The bits in a message, and so the most segments whose bits are independent.
pub(super) const RANK: usize = 8 * MESSAGE_BYTES;

/// The first bits of a mark may be a locator, which many innocent versions share with the leak.
const NOT_RANDOM: usize = 16;

/// A set of up to [`RANK`] things.
type Set = [u64; RANK.div_ceil(64)];

/// For each segment, the bits of a message whose parity it carries, and whether inverted.
static PARITIES: LazyLock<[(Set, bool); SEGMENTS]> = LazyLock::new(|| {
    let mut parities = encode_message(&[0; MESSAGE_BYTES]).map(|bit| (Set::default(), bit));
    for bit in 0..RANK {
        let codeword = encode_message(&array::from_fn(|i| u8::from(i == bit / 8) << (bit % 8)));
        for ((set, inverted), carried) in parities.iter_mut().zip(codeword) {
            set[bit / 64] |= u64::from(carried != *inverted) << (bit % 64);
        }
    }
    parities
});

/// Segments whose bits, for a random mark with any locator, are like tosses of a coin.
pub(super) struct Basis {
    /// For each byte of a message and each of its values, which of these segments it flips.
    flips: Vec<[Set; 256]>,
    /// Those that are `false` in the codeword of zeros.
    unset: Set,
}

impl Basis {
    /// The basis with the largest `values`, and those values in its order, with zeros up to [`RANK`].
    pub fn strongest(values: &[f32]) -> (Self, Vec<f32>) {
        let mut segments = Vec::from_iter(0..SEGMENTS);
        segments.sort_by(|&a, &b| values[b].abs().total_cmp(&values[a].abs()));
        let mut pivots: Vec<(usize, Set)> = Vec::new();
        segments.retain(|&segment| {
            let reduce = |rest, (bit, pivot): &(usize, Set)| match has(&rest, *bit) {
                true => xor(rest, pivot),
                false => rest,
            };
            let rest = pivots.iter().fold(PARITIES[segment].0, reduce);
            let pivot = (NOT_RANDOM..RANK).find(|&bit| has(&rest, bit));
            pivot.map(|bit| pivots.push((bit, rest))).is_some()
        });

        let among = |test: &dyn Fn(&(Set, bool)) -> bool| {
            let mut set = Set::default();
            for (place, &segment) in segments.iter().enumerate() {
                set[place / 64] |= u64::from(test(&PARITIES[segment])) << (place % 64);
            }
            set
        };
        let flips = |byte: usize| {
            let of_bit: [Set; 8] = array::from_fn(|bit| among(&|it| has(&it.0, 8 * byte + bit)));
            array::from_fn(|value| {
                let bits = (0..8).filter(|bit| value >> bit & 1 == 1);
                bits.fold(Set::default(), |set, bit| xor(set, &of_bit[bit]))
            })
        };
        let basis =
            Self { flips: (0..MESSAGE_BYTES).map(flips).collect(), unset: among(&|it| !it.1) };
        (basis, (0..RANK).map(|place| segments.get(place).map_or(0.0, |&it| values[it])).collect())
    }

    /// For each of these segments, 0 if it carries `true` for this message, and otherwise 1.
    pub fn draws(&self, message: &[u8; MESSAGE_BYTES]) -> [u8; RANK] {
        let bytes = self.flips.iter().zip(message);
        let unset =
            bytes.fold(self.unset, |set, (flips, &byte)| xor(set, &flips[usize::from(byte)]));
        array::from_fn(|place| has(&unset, place).into())
    }
}

fn has(set: &Set, member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

fn xor(a: Set, b: &Set) -> Set {
    array::from_fn(|i| a[i] ^ b[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sum_of_scored_bits_follows_from_a_locator() {
        let values = Vec::from_iter((0..SEGMENTS).map(|it| (it * 37 % 101 + 1) as f32));
        let (basis, weights) = Basis::strongest(&values);
        let scored = weights.iter().filter(|&&it| it != 0.0).count();
        // They are independent if the other bits of a message flip them in as many independent ways.
        let mut pivots: Vec<(usize, Set)> = Vec::new();
        for bit in NOT_RANDOM..RANK {
            let reduce =
                |rest, (at, it): &(_, Set)| if has(&rest, *at) { xor(rest, it) } else { rest };
            let rest = pivots.iter().fold(basis.flips[bit / 8][1 << (bit % 8)], reduce);
            pivots.extend((0..RANK).find(|&it| has(&rest, it)).map(|at| (at, rest)));
        }
        assert_eq!([scored, pivots.len()], [160; 2]);
    }
}
