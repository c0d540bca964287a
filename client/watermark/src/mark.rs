//! The two secrets: a copy's mark, and the key of the private layer.

use std::{fmt, str::FromStr};

use rand::SeedableRng;
use rand_chacha::ChaCha20Rng;
use sha2::{Digest, Sha256};
use zeroize::{Zeroize, ZeroizeOnDrop};

use crate::Error;

/// The 128 bits that tell one version of a file from the others. Whoever knows them can report it.
#[derive(Clone, PartialEq, Eq, Zeroize, ZeroizeOnDrop)]
pub struct Mark([u8; 16]);

impl Mark {
    /// The mark with these bytes.
    pub fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    /// The mark's bytes.
    pub fn as_bytes(&self) -> &[u8; 16] {
        &self.0
    }

    /// The mark as 32 lower-case hex digits.
    pub fn to_hex(&self) -> String {
        hex::encode(self.0)
    }
}

impl FromStr for Mark {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        let mut mark = Self([0; 16]);
        hex::decode_to_slice(digits, &mut mark.0).map_err(|_| Error::MarkSyntax)?;
        Ok(mark)
    }
}

impl fmt::Debug for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Mark(..)")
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
