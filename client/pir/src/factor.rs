//! A residue that is prepared for multiplying many others, by Shoup's method.

use zeroize::DefaultIsZeroes;

use crate::ring::{MODULUS, MODULUS_BITS};

/// The width of the multiplier in AVX-512 IFMA. Anything below 4·q fits.
pub const WORD_BITS: usize = 52;

/// A residue w, with the ratio that turns a product's division by q into a multiplication.
#[derive(Clone, Copy, Default)]
pub struct Factor {
    /// w, below q.
    pub value: u64,
    /// ⌊w·2^52 / q⌋.
    pub ratio: u64,
}

impl DefaultIsZeroes for Factor {}

impl Factor {
    /// Prepares a `value` below q. All of a query comes through here, so it avoids dividing.
    #[inline]
    pub fn new(value: u64) -> Self {
        // With q = 2^50 − c, w·2^52 / q is 4·w + 4·w·c / q. Dividing the second term by 2^50 in
        // place of q falls short by at most one.
        const GAP: u64 = (1 << MODULUS_BITS) - MODULUS;
        const SHIFT: usize = WORD_BITS - MODULUS_BITS;
        let estimate = (value << SHIFT) + ((value * GAP) >> (MODULUS_BITS - SHIFT));
        let remainder = (value << WORD_BITS).wrapping_sub(estimate.wrapping_mul(MODULUS));
        Self { value, ratio: estimate + u64::from(remainder >= MODULUS) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ratio_is_the_exact_quotient() {
        let q = u128::from(MODULUS);
        // The estimate falls short just where the quotient steps up.
        let steps = (1..65_532).map(|step| (step * q / 65_532) as u64);
        for value in steps.flat_map(|value| [value, value + 1]).chain([0, 1, MODULUS - 1]) {
            assert_eq!(u128::from(Factor::new(value).ratio), (u128::from(value) << WORD_BITS) / q);
        }
    }
}
