//! The ring Z_q[x] / (x^2048 + 1), and how data and ciphertexts are laid out in it.

use std::sync::LazyLock;

use fhe_math::ntt::NttOperator;
use fhe_math::zq::Modulus;
use rand::{CryptoRng, RngCore, SeedableRng};
use rand_chacha::ChaCha20Rng;
use zeroize::Zeroizing;

pub const DEGREE: usize = 2_048;

/// q, the largest 50-bit prime that has a transform of this degree.
pub const MODULUS: u64 = 0x3_ffff_ffff_c001;
pub const MODULUS_BITS: usize = 50;

/// The variance of the secret's and the noise's coefficients.
pub const VARIANCE: usize = 11;

/// Each coefficient carries two bytes of the table.
pub const PLAIN_BITS: usize = 16;
pub const PLAIN_LEN: usize = DEGREE * PLAIN_BITS / 8;

/// An answer's ciphertexts (a, b) are rounded to this many bits. The error in a is multiplied by
/// the secret, so a keeps more.
pub const ANSWER_BITS: [usize; 2] = [27, 18];

pub static RING: LazyLock<Ring> = LazyLock::new(|| {
    let q = Modulus::new(MODULUS).expect("the modulus is below 2^62");
    let ntt = NttOperator::new(&q, DEGREE).expect("the modulus is a prime, 1 mod twice the degree");
    Ring { q, ntt }
});

pub struct Ring {
    pub q: Modulus,
    pub ntt: NttOperator,
}

impl Ring {
    /// The product of `poly` and a factor that is already transformed.
    pub fn multiply(&self, mut poly: Vec<u64>, transformed: &[u64]) -> Zeroizing<Vec<u64>> {
        self.ntt.forward(&mut poly);
        self.q.mul_vec(&mut poly, transformed);
        self.ntt.backward(&mut poly);
        Zeroizing::new(poly)
    }
}

/// The bytes of a polynomial with `bits` for each coefficient.
pub const fn packed_len(bits: usize) -> usize {
    DEGREE * bits / 8
}

/// A secret or a noise.
pub fn small(rng: &mut impl CryptoRng) -> Zeroizing<Vec<i64>> {
    let sample = fhe_util::sample_vec_cbd(DEGREE, VARIANCE, rng);
    Zeroizing::new(sample.expect("the variance is from 1 to 16"))
}

/// The uniform half of a row's ciphertext, which both sides expand from a seed.
///
/// It is part of the wire format, so it relies on nothing but the ChaCha20 stream.
pub fn uniform(seed: &[u8; 32], row: usize) -> Vec<u64> {
    let mut rng = ChaCha20Rng::from_seed(*seed);
    rng.set_stream(row as u64);
    let candidates = std::iter::repeat_with(|| rng.next_u64() >> (64 - MODULUS_BITS));
    candidates.filter(|&candidate| candidate < MODULUS).take(DEGREE).collect()
}

/// Rescales a coefficient from modulo q to modulo 2^`bits`.
pub fn shrink(coefficient: u64, bits: usize) -> u64 {
    let q = u128::from(MODULUS);
    (((u128::from(coefficient) << bits) + q / 2) / q) as u64 & ((1 << bits) - 1)
}

/// Rescales a coefficient from modulo 2^`bits` to modulo q.
pub fn stretch(coefficient: u64, bits: usize) -> u64 {
    ((u128::from(coefficient) * u128::from(MODULUS) + (1 << (bits - 1))) >> bits) as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shape;

    /// The bound in the docs. In units of one plaintext step, decryption is right while the error
    /// stays below 1/2.
    #[test]
    fn a_record_decrypts_wrongly_less_than_once_in_2_to_the_100() {
        let step = |bits: usize| 2f64.powi(PLAIN_BITS as i32 - bits as i32);
        let spread = (DEGREE * VARIANCE) as f64;
        let largest_plain = 2f64.powi(PLAIN_BITS as i32 - 1);

        let from_noise =
            spread * Shape::MAX_ROWS as f64 * (largest_plain * step(MODULUS_BITS)).powi(2);
        let from_rounding_a = spread * step(ANSWER_BITS[0]).powi(2) / 12.0;
        let margin = 0.5 - step(ANSWER_BITS[1]) / 2.0;

        let exponent = margin.powi(2) / (2.0 * (from_noise + from_rounding_a));
        let coefficients = (Shape::MAX_RECORD_LEN / 2 + 1) as f64;
        assert!(2.0 * coefficients * (-exponent).exp() < 2f64.powi(-100));
    }
}
