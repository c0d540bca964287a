//! The secret that a copy carries.

use std::{fmt, str::FromStr};

use zeroize::{Zeroize, ZeroizeOnDrop};

use crate::error::Error;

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
