//! The ring Z_q[x] / (x^2048 + 1), and how data and ciphertexts are laid out in it.

use std::iter::repeat_with;

use rand::{CryptoRng, RngCore, SeedableRng};
use rand_chacha::ChaCha20Rng;
use zeroize::{DefaultIsZeroes, Zeroizing};

pub const DEGREE: usize = 2_048;

/// q, the largest 50-bit prime that has a transform of this degree.
pub const MODULUS: u64 = 0x3_ffff_ffff_c001;
pub const MODULUS_BITS: usize = 50;

/// The variance of the secret's and the noise's coefficients.
pub const VARIANCE: usize = 11;

/// Each coefficient carries two bytes of the table.
pub const PLAIN_BITS: usize = 16;

/// An answer's ciphertexts (a, b) are rounded to this many bits. The error in a is multiplied by
/// the secret, so a keeps more.
pub const ANSWER_BITS: [usize; 2] = [27, 18];

/// The polynomials in a [`Stripe`].
pub const LANES: usize = 8;

/// The same coefficient of eight polynomials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct Lanes(pub [u64; LANES]);

impl DefaultIsZeroes for Lanes {}

/// Eight polynomials side by side, so that a vector instruction does the same to each and no
/// value ever has to change lanes.
pub type Stripe = [Lanes; DEGREE];

pub const ZERO: Lanes = Lanes([0; LANES]);

/// The bytes of the table that a stripe carries.
pub const PLAIN_LEN: usize = LANES * packed_len(PLAIN_BITS);

/// The bytes of a polynomial with `bits` for each coefficient.
pub const fn packed_len(bits: usize) -> usize {
    DEGREE * bits / 8
}

/// A secret or a noise.
pub fn small(rng: &mut impl CryptoRng) -> Zeroizing<Vec<i64>> {
    let sample = fhe_util::sample_vec_cbd(DEGREE, VARIANCE, rng);
    Zeroizing::new(sample.expect("the variance is from 1 to 16"))
}

/// A small signed number as a residue below 2·q.
#[inline(always)]
pub fn lift(small: i64) -> u64 {
    MODULUS.wrapping_add_signed(small)
}

/// Subtracts `bound` from a value that has reached it, without a branch.
#[inline(always)]
pub fn fold(value: u64, bound: u64) -> u64 {
    let less = value.wrapping_sub(bound);
    less.wrapping_add(bound & (less.cast_signed() >> 63).cast_unsigned())
}

/// Takes a residue from below 4·q to below q, without a branch.
#[inline]
pub fn reduce(residue: u64) -> u64 {
    fold(fold(residue, 2 * MODULUS), MODULUS)
}

/// A power modulo q. Its time depends on both numbers, so they must be public.
pub fn power(base: u64, exponent: u64) -> u64 {
    let product = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(MODULUS)) as u64;
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |so_far, bit| {
        let square = product(so_far, so_far);
        if exponent >> bit & 1 == 1 { product(square, base) } else { square }
    })
}

/// The uniform half of a row's ciphertext, which both sides expand from a seed. The transform of a
/// uniform polynomial is uniform, so this counts as transformed already.
///
/// It is part of the wire format, so it relies on nothing but the ChaCha20 stream.
pub fn uniform(seed: &[u8; 32], row: usize) -> impl Iterator<Item = u64> + use<> {
    let mut rng = ChaCha20Rng::from_seed(*seed);
    rng.set_stream(row as u64);
    let candidates = repeat_with(move || rng.next_u64() >> (64 - MODULUS_BITS));
    candidates.filter(|&candidate| candidate < MODULUS).take(DEGREE)
}

/// Rounds a residue below 2·q to its highest `bits`. q is so near 2^50 that a shift will do.
#[inline]
pub fn shrink(residue: u64, bits: usize) -> u64 {
    let dropped = MODULUS_BITS - bits;
    ((fold(residue, MODULUS) + (1 << (dropped - 1))) >> dropped) % (1 << bits)
}

/// The residue that [`shrink`] rounded to.
#[inline]
pub fn stretch(rounded: u64, bits: usize) -> u64 {
    rounded << (MODULUS_BITS - bits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shape;

    /// The bound in the docs, by Chernoff's method. In units of one plaintext step, decryption is
    /// right while the error stays below 1/2.
    #[test]
    fn a_record_decrypts_wrongly_less_than_once_in_2_to_the_100() {
        let step = |bits: usize| 2f64.powi(PLAIN_BITS as i32 - bits as i32);
        let from_shifting = ((1 << MODULUS_BITS) - MODULUS) as f64 * step(MODULUS_BITS);
        let margin = 0.5 - step(ANSWER_BITS[1]) / 2.0 - from_shifting;

        // For a centered binomial x, ln E[exp(t·x)] is at most this.
        let cumulant = |t: f64| VARIANCE as f64 * t * t / 2.0;
        let largest_plain = 2f64.powi(PLAIN_BITS as i32 - 1) * step(MODULUS_BITS);
        let from_noise = |t| (DEGREE * Shape::MAX_ROWS) as f64 * cumulant(t * largest_plain);
        // Each rounding error in a is uniform, and is multiplied by a coefficient of the secret.
        let errors = (1..=1_000).map(|i| f64::from(i) / 1e3 * step(ANSWER_BITS[0]) / 2.0);
        let from_rounding = |t: f64| {
            let mean = errors.clone().map(|error| cumulant(t * error).exp()).sum::<f64>() / 1e3;
            DEGREE as f64 * mean.ln()
        };

        let exponents =
            (1..1_000).map(f64::from).map(|t| from_noise(t) + from_rounding(t) - t * margin);
        let one_tail = exponents.fold(0.0, f64::min).exp();
        let coefficients = (Shape::MAX_RECORD_LEN / 2 + 1) as f64;
        assert!(2.0 * coefficients * one_tail < 2f64.powi(-100));
    }

    #[test]
    fn reductions_and_powers_are_those_of_fhe_math() {
        let q = fhe_math::zq::Modulus::new(MODULUS).unwrap();
        let ends = (0..4).flat_map(|times| [0, 1, MODULUS - 1].map(|rest| times * MODULUS + rest));
        for value in ends.chain(uniform(&[1; 32], 0).map(|residue| 4 * residue)) {
            assert_eq!(reduce(value), q.reduce(value));
            let (base, exponent) = (reduce(value), value % 4_096);
            assert_eq!(power(base, exponent), q.pow(base, exponent));
        }
    }

    /// Security rests on the sampler's variance being no less, and correctness on its being no more.
    #[test]
    fn secrets_and_noise_have_the_stated_variance() {
        let mut rng = ChaCha20Rng::seed_from_u64(1);
        let samples: Vec<_> = (0..100).flat_map(|_| small(&mut rng).to_vec()).collect();
        let moment =
            |power| samples.iter().map(|x| x.pow(power)).sum::<i64>() as f64 / samples.len() as f64;
        assert!(moment(1).abs() < 0.03 && (moment(2) - VARIANCE as f64).abs() < 0.15);
    }
}
