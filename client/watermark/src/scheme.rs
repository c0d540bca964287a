//! All that a scheme has to do with the rest: it takes [`Bits`] and a key, and returns [`Reading`]s
//! of the public layer and [`Finding`]s of the private one.

use std::fmt;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use sha2::{Digest, Sha256};
use zeroize::{Zeroize, ZeroizeOnDrop};

/// How many bits a mark is encoded into, and so how many segments content has, in every medium.
pub const SEGMENTS: usize = 512;

/// The bit that each segment carries.
pub(crate) type Bits = [bool; SEGMENTS];

/// A log-likelihood ratio for each segment, in any common unit: positive for `true`, negative for
/// `false`, and zero for a segment that was not seen.
pub(crate) type Reading = [f32; SEGMENTS];

/// Takes the readings of one leak.
///
/// A scheme cannot tell a good reading from noise. It offers one for each alignment, the cheapest
/// first, and returns `true` as soon as one is accepted.
pub(crate) trait Judge {
    /// Whether this reading ends the search.
    fn accepts(&mut self, reading: &Reading) -> bool;
}

/// How much a mark may be noticed, for how much it survives. A program's has no strength.
///
/// Nothing has to be told of it to read a mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strength {
    /// Hardly to be told from the original. It survives most everyday edits.
    Faint,
    /// It survives everyday edits, and most harsh ones.
    #[default]
    Normal,
    /// It can be seen in a smooth picture, and survives the most.
    Strong,
}

impl Strength {
    /// From the weakest up, by their numbers in a bundle.
    const ALL: [Self; 3] = [Self::Faint, Self::Normal, Self::Strong];

    pub(crate) fn to_byte(self) -> u8 {
        self as u8
    }

    /// Only the lower half of a byte counts. The upper one is the medium's own.
    pub(crate) fn from_byte(byte: u8) -> Self {
        Self::ALL[usize::from(byte & 15).min(2)]
    }

    /// This one, and then each that is stronger.
    pub(crate) fn and_above(self) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().skip(self as usize)
    }
}

/// How many shares each segment is dealt into, each with a tracing bit of its own.
///
/// The private layer has a bit at each **position**, which is one share of one segment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shares(pub usize);

impl Shares {
    /// There is no tracing word, and the private layer repeats the public bits.
    pub const NONE: Self = Self(0);
    pub const MAX: Self = Self(16);

    /// As many of these as there is `room` for. Content that carries a mark has room for one.
    pub fn at_most(self, room: usize) -> Self {
        Self(self.0.min(room.max(1)))
    }

    pub fn positions(self) -> usize {
        self.0.max(1) * SEGMENTS
    }

    /// The position that a piece of `segment` is dealt to, when it is that piece's `turn`.
    pub fn position(self, segment: usize, turn: usize) -> usize {
        turn % self.0.max(1) * SEGMENTS + segment
    }

    /// The public and the private bit of each variant that a position is made in.
    pub fn variants(self) -> &'static [[bool; 2]] {
        match self {
            Self::NONE => &[[false, false], [true, true]],
            _ => &[[false, false], [true, false], [false, true], [true, true]],
        }
    }
}

/// What a leak shows at one position of the private layer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Measure {
    /// Two log-likelihood ratios, from parts of the position whose noise is independent.
    pub halves: [f32; 2],
    /// What their sum is for an undamaged `true`. It is also the variance of their noise.
    pub weight: f32,
}

/// The private layer of a leak, under one alignment with the original.
pub(crate) struct Finding {
    /// One for each segment if it `repeats_mark`, and then one for each of the word's first positions.
    pub measures: Vec<Measure>,
    /// Whether the layer has the bits of the mark.
    pub repeats_mark: bool,
    /// The share of the original that the leak was seen to hold, from 0 to 1.
    pub found: f32,
}

impl Finding {
    /// That of a layer with one position for each share of each segment.
    pub fn new(shares: Shares, measures: Vec<Measure>, found: f32) -> Self {
        Self { measures, repeats_mark: shares == Shares::NONE, found }
    }

    /// By how many standard deviations the halves agree, which they do whatever bits the layer has.
    pub fn clarity(&self) -> f64 {
        let products = self.measures.iter().map(|it| f64::from(it.halves[0] * it.halves[1]));
        let (sum, squares) = products.fold((0.0, 0.0), |(sum, sq), x| (sum + x, sq + x * x));
        (sum / f64::sqrt(squares)).max(0.0)
    }

    /// Whether the layer is plainly there.
    pub fn is_evident(&self) -> bool {
        self.clarity() > 5.0
    }
}

/// The owner's key to the private layer, which nobody else can find or overwrite.
#[derive(Clone, Zeroize, ZeroizeOnDrop)]
pub struct PrivateKey([u8; 32]);

impl PrivateKey {
    /// The key with these bytes, which must be secret and uniformly random.
    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    /// The key of one page, so that no two have the same private layer.
    pub(crate) fn of_page(&self, page: usize) -> Self {
        match page {
            0 => self.clone(),
            _ => self.of_part(&format!("page/{page}")),
        }
    }

    /// The key of the part of a work that has this `name`.
    pub(crate) fn of_part(&self, name: &str) -> Self {
        Self(self.stream(&format!("argus/{name}")).random())
    }

    /// A secret stream of random bits, independent for each `purpose`.
    pub(crate) fn stream(&self, purpose: &str) -> ChaCha20Rng {
        let seed = Sha256::new_with_prefix(self.0).chain_update(purpose);
        ChaCha20Rng::from_seed(seed.finalize().into())
    }
}

impl fmt::Debug for PrivateKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("PrivateKey(..)")
    }
}
