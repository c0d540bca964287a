//! Format 1: both variants of every segment, each sealed under its own key, and all in memory.
//!
//! ```text
//! "ARGUSBDL" ‖ version: u8 ‖ salt: 32 bytes ‖ parts
//! part = length: u32 ‖ AES-128-GCM(part key, data)
//! ```
//!
//! Part 0 is the layout, which can hold a photo's EXIF data. Parts 1 + 2·s and 2 + 2·s are the
//! variants of segment s.

use std::iter::once;
use std::ops::Range;

use argus_watermark::SEGMENTS;
use rand::{CryptoRng, Rng};
use sha2::{Digest, Sha256};

use super::header::{MAGIC, Salt};
use crate::cipher::ShortKey;
use crate::{Error, Seed};

const VERSION: u8 = 1;

/// The parts in a bundle.
pub(crate) const PARTS: usize = 1 + 2 * SEGMENTS;

/// The part that every copy needs.
pub(crate) const LAYOUT_INDEX: usize = 0;

/// A campaign's content in format 1, sealed so that any host can serve it.
pub struct Bundle {
    bytes: Vec<u8>,
    salt: Salt,
    parts: Vec<Range<usize>>,
}

impl Bundle {
    /// The most bytes in a bundle.
    pub const MAX_LEN: usize = 1 << 30;

    /// The bytes at the start of a bundle that [`Salt::of`] needs.
    pub const HEADER_LEN: usize = MAGIC.len() + 1 + size_of::<Salt>();

    /// Splits `content` into marked variants and seals them.
    pub fn seal(content: &[u8], seed: &Seed, rng: &mut impl CryptoRng) -> Result<Self, Error> {
        let salt = Salt(rng.random());
        let split = argus_watermark::split(content, &seed.private_key(&salt))?;

        let mut bytes = [&MAGIC[..], &[VERSION], &salt.0].concat();
        let parts = once(split.layout).chain(split.segments.into_iter().flatten());
        for (index, part) in parts.enumerate() {
            let sealed = seed.part_key(&salt, index).seal(&part);
            if bytes.len() + size_of::<u32>() + sealed.len() > Self::MAX_LEN {
                return Err(Error::BundleTooLarge);
            }
            bytes.extend((sealed.len() as u32).to_le_bytes());
            bytes.extend(sealed);
        }
        Self::parse(bytes)
    }

    /// Reads a bundle, after checking all of it against the campaign's `hash`.
    ///
    /// Checking only the parts that get opened would let a host learn the version from which
    /// damage gets noticed.
    pub fn verify(bytes: Vec<u8>, hash: &[u8; 32]) -> Result<Self, Error> {
        if Sha256::digest(&bytes)[..] != hash[..] {
            return Err(Error::BundleMismatch);
        }
        Self::parse(bytes)
    }

    pub(super) fn parse(bytes: Vec<u8>) -> Result<Self, Error> {
        let salt = Salt::of(&bytes)?;
        if bytes[MAGIC.len()] != VERSION {
            return Err(Error::BundleVersion(bytes[MAGIC.len()]));
        }
        let mut end = Self::HEADER_LEN;
        let next_part = |_| {
            let len = u32::from_le_bytes(*bytes.get(end..)?.first_chunk()?);
            let start = end + size_of::<u32>();
            end = start.checked_add(len as usize)?;
            Some(start..end)
        };
        match (0..PARTS).map(next_part).collect() {
            Some(parts) if end == bytes.len() => Ok(Self { bytes, salt, parts }),
            _ => Err(Error::MalformedBundle),
        }
    }

    /// The bundle as it is served.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The hash that goes on the chain.
    pub fn hash(&self) -> [u8; 32] {
        Sha256::digest(&self.bytes).into()
    }

    /// The salt in the header.
    pub fn salt(&self) -> Salt {
        self.salt
    }

    /// Assembles the copy that these part keys open.
    pub(crate) fn open(&self, keys: &[ShortKey]) -> Option<Vec<u8>> {
        let open = |key: &ShortKey, index: usize| key.open(&self.bytes[self.parts[index].clone()]);
        let (layout_key, segment_keys) = keys.split_first()?;
        let layout = open(layout_key, LAYOUT_INDEX)?;
        // A wrap does not say which variant a key is for. The tag does.
        let variants = segment_keys.iter().enumerate().map(|(segment, key)| {
            [false, true].into_iter().find_map(|bit| open(key, variant_index(segment, bit)))
        });
        argus_watermark::assemble(&layout, &variants.collect::<Option<Vec<_>>>()?).ok()
    }
}

/// The part that holds one variant of a segment.
pub(crate) fn variant_index(segment: usize, bit: bool) -> usize {
    1 + 2 * segment + usize::from(bit)
}
