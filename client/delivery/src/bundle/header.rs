//! The first bytes of a bundle, which are all that a delivery or a trace needs of it.
//!
//! ```text
//! "ARGUSBDL" ‖ 1 ‖ salt: 32 bytes
//! "ARGUSBDL" ‖ 2 ‖ salt: 32 bytes ‖ tracing bits: u16 ‖ style: u8
//! ```

use argus_watermark::SEGMENTS;
use argus_watermark::tracing::{self, Colluders};

use crate::Error;

pub(super) const MAGIC: &[u8; 8] = b"ARGUSBDL";

/// Binds keys to one bundle, which is made before its campaign has a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Salt(pub(crate) [u8; 32]);

impl Salt {
    /// Reads the salt from the start of a bundle.
    pub fn of(bundle: &[u8]) -> Result<Self, Error> {
        match bundle.strip_prefix(MAGIC) {
            Some([1 | 2, rest @ ..]) => {
                rest.first_chunk().copied().map(Self).ok_or(Error::MalformedBundle)
            }
            Some([version, ..]) => Err(Error::BundleVersion(*version)),
            _ => Err(Error::MalformedBundle),
        }
    }
}

/// What a bundle of either format says of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub(crate) salt: Salt,
    /// The length of its tracing words, which may be zero. `None` in format 1.
    pub(crate) tracing_bits: Option<usize>,
    /// How its copies are marked, which only a trace needs. `None` in format 1.
    pub(crate) style: Option<u8>,
}

impl Header {
    /// The bytes at the start of a bundle that [`Header::of`] needs.
    pub const LEN: usize = MAGIC.len() + 1 + size_of::<Salt>() + size_of::<u16>() + 1;

    /// The most bytes in a bundle of any format.
    pub const MAX_BUNDLE_LEN: u64 = 256 << 30;

    /// Reads the start of a bundle.
    pub fn of(bundle: &[u8]) -> Result<Self, Error> {
        let salt = Salt::of(bundle)?;
        if bundle[MAGIC.len()] == 1 {
            return Ok(Self { salt, tracing_bits: None, style: None });
        }
        let Some([.., low, high, style]) = bundle.first_chunk::<{ Self::LEN }>() else {
            return Err(Error::MalformedBundle);
        };
        match usize::from(u16::from_le_bytes([*low, *high])) {
            bits if bits % SEGMENTS == 0 && bits <= tracing::bits_against(Colluders::Eight) => {
                Ok(Self { salt, tracing_bits: Some(bits), style: Some(*style) })
            }
            _ => Err(Error::MalformedBundle),
        }
    }

    /// The number of its format.
    pub fn format(&self) -> u8 {
        1 + u8::from(self.tracing_bits.is_some())
    }

    /// The most bytes in a bundle that starts with these.
    pub fn max_len(start: &[u8]) -> u64 {
        match Self::of(start) {
            Ok(Self { tracing_bits: Some(_), .. }) => Self::MAX_BUNDLE_LEN,
            _ => 1 << 30,
        }
    }

    pub(super) fn of_format_2(salt: &Salt, tracing_bits: usize, style: u8) -> Vec<u8> {
        [&MAGIC[..], &[2], &salt.0, &(tracing_bits as u16).to_le_bytes(), &[style]].concat()
    }
}
