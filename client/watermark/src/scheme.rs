//! All that a scheme has to do with the rest: it takes [`Bits`] and a key, and returns [`Reading`]s.

use std::fmt;

use rand::SeedableRng;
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

/// The owner's key to the private layer, which nobody else can find or overwrite.
#[derive(Clone, Zeroize, ZeroizeOnDrop)]
pub struct PrivateKey([u8; 32]);

impl PrivateKey {
    /// The key with these bytes, which must be secret and uniformly random.
    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(bytes)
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
