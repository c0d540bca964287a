//! What a copy keeps of its original besides the pixels.
//!
//! Only what is listed here is kept, because thumbnails and previews would not show a change to the pixels.

use std::iter;

use super::exif;

pub(super) const MAX_PROFILE_BYTES: usize = 4 << 20;

/// The PNG chunks that say how to show the pixels, with their sizes.
const PNG_HINTS: [(&[u8; 4], usize); 5] =
    [(b"gAMA", 4), (b"cHRM", 32), (b"sRGB", 1), (b"cICP", 4), (b"pHYs", 9)];

/// A PNG chunk's length, name and checksum.
const CHUNK_FRAME: usize = 12;

/// What is kept beside the pixels. Each part is empty if the picture has none.
#[derive(Clone, Default)]
pub struct Metadata {
    /// The ICC profile.
    pub(super) profile: Vec<u8>,
    pub(super) exif: Vec<u8>,
    /// Whole PNG chunks, one after another.
    pub(super) png_hints: Vec<u8>,
}

impl Metadata {
    /// Keeps what is safe to keep of a profile, an Exif block and a sequence of PNG chunks.
    pub(super) fn new(profile: &[u8], exif: &[u8], png_chunks: &[u8]) -> Self {
        // A CMYK profile does not describe the RGB pixels that its picture was decoded to.
        let applies = matches!(profile.get(16..20), Some(b"RGB " | b"GRAY"));
        let profile = if applies && profile.len() <= MAX_PROFILE_BYTES { profile } else { &[] };
        let hints = PNG_HINTS.iter().filter_map(|&(name, size)| {
            chunks(png_chunks)
                .find(|chunk| chunk[4..8] == *name && chunk.len() == CHUNK_FRAME + size)
        });
        Self {
            profile: profile.to_vec(),
            exif: exif::without_pictures(exif).unwrap_or_default(),
            png_hints: hints.flatten().copied().collect(),
        }
    }

    /// Appends each part to `bytes`, after its length as a little-endian `u32`.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        for part in [&self.profile, &self.exif, &self.png_hints] {
            bytes.extend((part.len() as u32).to_le_bytes());
            bytes.extend(part);
        }
    }

    /// The inverse of [`Self::write`], for bytes that are not trusted.
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let mut part = || {
            let (length, rest) = bytes.split_first_chunk()?;
            let (part, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            bytes = rest;
            Some(part)
        };
        let (profile, exif, png_hints) = (part()?, part()?, part()?);
        (bytes.is_empty() && exif.len() <= exif::MAX_BYTES)
            .then(|| Self { exif: exif.to_vec(), ..Self::new(profile, &[], png_hints) })
    }
}

/// The whole chunks at the start of `bytes`.
pub(super) fn chunks(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let size = u32::from_be_bytes(*bytes.first_chunk()?) as usize;
        bytes.split_off(..size.checked_add(CHUNK_FRAME)?)
    })
}
