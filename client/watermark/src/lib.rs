//! Blind 128-bit watermarks that split into A/B segments.
//!
//! A [`Mark`] is encoded into [`SEGMENTS`] bits. Content is [`split`] into as many segments, each
//! made in two variants, and a copy is [`assemble`]d from the variants that its mark [`select`]s.
//! Anyone can [`detect`] the mark in a copy without the original.
//!
//! ```
//! use argus_watermark::{Format, Mark, detect, embed};
//!
//! # let photo = include_bytes!("../../../samples/coffee.png");
//! let mark: Mark = "00112233445566778899aabbccddeeff".parse()?;
//! let copy = embed(photo, &mark, Format::Jpeg)?;
//! assert_eq!(detect(&copy)?, Some(mark));
//! # Ok::<(), argus_watermark::Error>(())
//! ```

mod audio;
mod code;
mod error;
mod executable;
pub mod file;
mod format;
#[cfg(feature = "fuzz")]
#[doc(hidden)]
pub mod fuzz;
mod image;
mod layout;
mod mark;

pub use audio::AudioError;
pub use error::Error;
pub use executable::ExecutableError;
pub use format::Format;
pub use mark::{Mark, PrivateKey};

use error::TraceError;
use format::Medium;

/// How many bits a mark is encoded into, and so how many segments content has, in every medium.
pub const SEGMENTS: usize = 512;

/// The size of the largest content that is accepted. Only recordings that [`mod@file`] streams may be larger.
pub const MAX_FILE_BYTES: usize = 1 << 30;

/// Content cut into segments, from which the copy for any mark can be assembled.
pub struct Split {
    /// What all copies share: a picture's size and color profile, or the rest of a program.
    pub layout: Vec<u8>,
    /// For each of the [`SEGMENTS`] segments, its compressed variants for `false` and `true`.
    pub segments: Vec<[Vec<u8>; 2]>,
}

/// Whether a mark stayed within its medium's usual limit: 41 dB for pictures, 36 dB for recordings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fidelity {
    /// It did.
    Full,
    /// It had to be stronger to be read back, as in very short or noisy content, and may be noticed.
    Reduced,
}

/// Marks `content` with the public layer only, and encodes the result as `format`.
///
/// The mark is read back from the encoded file, so success means that [`detect`] finds it.
/// [`file::embed`] also tells whether that took a stronger mark than usual.
pub fn embed(content: &[u8], mark: &Mark, format: Format) -> Result<Vec<u8>, Error> {
    embed_public(content, mark, format).map(|(copy, _)| copy)
}

fn embed_public(content: &[u8], mark: &Mark, format: Format) -> Result<(Vec<u8>, Fidelity), Error> {
    match Format::of(content)?.medium() {
        Medium::Image => image::embed(content, mark, format),
        Medium::Audio => audio::embed(content, mark, format),
        Medium::Executable => Ok((executable::embed(content, mark, format)?, Fidelity::Full)),
    }
}

/// Marks `content` with both layers, in a lossless file.
///
/// The result is, byte for byte, what [`assemble`] makes of the variants that `mark` selects.
pub fn embed_private(content: &[u8], mark: &Mark, key: &PrivateKey) -> Result<Vec<u8>, Error> {
    match Format::of(content)?.medium() {
        Medium::Image => image::embed_private(content, mark, key),
        Medium::Audio => audio::embed_private(content, mark, key),
        Medium::Executable => executable::embed_private(content, mark, key),
    }
}

/// Reads the public layer. `None` means that the file is sound but has no readable mark.
pub fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    match Format::of(content)?.medium() {
        Medium::Image => image::detect(content),
        Medium::Audio => audio::detect(content),
        Medium::Executable => executable::detect(content),
    }
}

/// Reads the private layer of a `leak`, given the `original` and the `key` that it was marked with.
///
/// This finds the true mark even after the public layer was overwritten with another.
pub fn trace(original: &[u8], leak: &[u8], key: &PrivateKey) -> Result<Option<Mark>, Error> {
    trace_pair(original, leak, key)
        .map_err(|(TraceError::Original(cause) | TraceError::Leak(cause))| cause)
}

fn trace_pair(original: &[u8], leak: &[u8], key: &PrivateKey) -> Result<Option<Mark>, TraceError> {
    let medium = Format::of(original)?.medium();
    if Format::of(leak).map_err(TraceError::Leak)?.medium() != medium {
        return Ok(None);
    }
    match medium {
        Medium::Image => image::trace(original, leak, key),
        Medium::Audio => audio::trace(original, leak, key),
        Medium::Executable => Err(Error::NoPrivateLayer.into()),
    }
}

/// Which variant of each segment the copy with this mark is made of.
pub fn select(mark: &Mark) -> [bool; SEGMENTS] {
    code::encode(mark)
}

/// Makes both variants of every segment, each with the public and the private layer of its bit.
///
/// Content whose copies would not read back is refused.
pub fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    match Format::of(content)?.medium() {
        Medium::Image => image::split(content, key),
        Medium::Audio => audio::split(content, key),
        Medium::Executable => executable::split(content, key),
    }
}

/// Joins one variant of each segment, in order, into a lossless file, such as a PNG.
///
/// Neither argument has to be trusted.
pub fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    if variants.len() != SEGMENTS {
        return Err(Error::VariantCount(variants.len()));
    }
    match layout::open(layout)? {
        (Medium::Image, body) => image::assemble(body, variants),
        (Medium::Audio, body) => audio::assemble(body, variants),
        (Medium::Executable, body) => executable::assemble(body, variants),
    }
}
