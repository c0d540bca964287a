//! Tardos's tracing words, with the biases of Nuida and others (2009).
//!
//! Each position has a secret bias, and a word has a 1 there with that probability. Colluders cannot
//! tell a common bit from a rare one, so whatever they choose points at some of them.

use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha12Rng;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::scheme::PrivateKey;

/// The words for four colluders have this length. It grows with the square of their number.
const BITS_FOR_FOUR: usize = 2_048;

/// How many licensees can combine their copies, and still have one of them named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colluders {
    /// No tracing word, which halves the bundle.
    One,
    /// A word of 2,048 bits.
    #[default]
    Four,
    /// A word of 8,192 bits, with which each delivery takes four times as long.
    Eight,
}

impl Colluders {
    /// The choice for 1, 4 or 8.
    pub fn new(count: u8) -> Option<Self> {
        [Self::One, Self::Four, Self::Eight].into_iter().find(|it| it.count() == count)
    }

    /// 1, 4 or 8.
    pub fn count(self) -> u8 {
        match self {
            Self::One => 1,
            Self::Four => 4,
            Self::Eight => 8,
        }
    }
}

/// The length of the words that resist so many `colluders`.
pub fn bits_against(colluders: Colluders) -> usize {
    match usize::from(colluders.count()) {
        1 => 0,
        count => BITS_FOR_FOUR * count * count / 16,
    }
}

/// How many colluders words of so many `bits` resist.
pub fn resisted_by(bits: usize) -> u8 {
    (16 * bits / BITS_FOR_FOUR).isqrt().clamp(1, 8) as u8
}

/// The biases of one bundle's words.
#[derive(ZeroizeOnDrop)]
pub struct Code {
    /// For each position, the chance of a 1, in 256ths.
    pub(super) biases: Vec<u8>,
}

/// What one version's word is drawn from. It must be secret and uniformly random.
pub type WordSeed = Zeroizing<[u8; 32]>;

impl Code {
    /// The code of a bundle whose words have so many `bits`, which may be none.
    pub fn new(key: &PrivateKey, bits: usize) -> Self {
        // Up to 4 or up to 8 colluders: (x + 1)/2 at the roots of the Legendre polynomial of degree 2
        // or 4. Each comes with how many of 256 positions have it, by its Gauss weight over √(1 − x²).
        let points: &[(u8, u8)] = match resisted_by(bits) {
            ..=4 => &[(54, 128), (202, 128)],
            _ => &[(18, 64), (84, 64), (172, 64), (238, 64)],
        };
        let dealt = points.iter().flat_map(|&(bias, count)| vec![bias; count.into()]);
        let (dealt, mut stream) = (Vec::from_iter(dealt), key.stream("argus/tracing/biases"));
        Self { biases: (0..bits).map(|_| dealt[usize::from(stream.random::<u8>())]).collect() }
    }

    /// The length of a word.
    pub fn bits(&self) -> usize {
        self.biases.len()
    }

    /// The word of one version.
    pub fn word(&self, seed: &WordSeed) -> Zeroizing<Vec<bool>> {
        let mut draws = Zeroizing::new(vec![0; self.bits()]);
        draw(seed, &mut draws);
        Zeroizing::new(draws.iter().zip(&self.biases).map(|(draw, bias)| draw < bias).collect())
    }
}

/// A word has a 1 where its draw is below the bias.
pub(super) fn draw(seed: &WordSeed, draws: &mut [u8]) {
    ChaCha12Rng::from_seed(**seed).fill_bytes(draws);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shorter_word_resists_fewer() {
        let asked = [Colluders::One, Colluders::Four, Colluders::Eight].map(bits_against);
        assert_eq!(asked, [0, 2_048, 8_192]);
        assert_eq!([0, 512, 1_536, 2_048, 6_656, 8_192].map(resisted_by), [1, 2, 3, 4, 7, 8]);
    }

    #[test]
    fn words_have_ones_as_often_as_their_biases_say() {
        let code = Code::new(&PrivateKey::from_bytes([1; 32]), 8_192);
        let words = Vec::from_iter((0..20).map(|n| code.word(&[n; 32].into())));
        for bias in [18, 84, 172, 238] {
            let places = (0..8_192).filter(|&place| code.biases[place] == bias);
            let bits = Vec::from_iter(places.flat_map(|at| words.iter().map(move |word| word[at])));
            let share = bits.iter().filter(|&&bit| bit).count() as f64 / bits.len() as f64;
            assert!(
                bits.len() > 37_000 && (share - f64::from(bias) / 256.0).abs() < 0.01,
                "{bias}"
            );
        }
    }
}
