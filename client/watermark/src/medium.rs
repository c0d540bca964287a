//! What each medium does. It stands between a file and a scheme, and deals in bits, not in marks.

use std::fs::File;

use argus_media::Format;

use crate::{
    error::{Error, TraceError},
    scheme::{Bits, Judge, PrivateKey},
};

/// Content cut into segments, from which the copy for any mark can be assembled.
pub struct Split {
    /// What all copies share: a picture's size and color profile, or the rest of a program.
    pub layout: Vec<u8>,
    /// For each of the [`SEGMENTS`](crate::SEGMENTS) segments, its compressed variants for `false` and `true`.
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

/// A kind of content with a scheme of its own. Each `content` has been told to be of that kind.
///
/// A layout here is the medium's own part of one. Methods with a `judge` return whether it accepted
/// a reading.
pub(crate) trait Medium {
    /// A file in `format` whose public layer has been read back as `bits`.
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
    ) -> Result<(Vec<u8>, Fidelity), Error>;

    /// What [`Self::assemble`] makes of the variants that `bits` select.
    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error>;

    /// Offers readings of the public layer.
    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error>;

    /// Offers readings of the private layer.
    fn trace(
        &self,
        original: &[u8],
        leak: &[u8],
        key: &PrivateKey,
        judge: &mut dyn Judge,
    ) -> Result<bool, TraceError>;

    /// Both variants of every segment, unless some copies would not read back.
    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error>;

    /// Joins one variant of each segment. Neither they nor the layout are trusted.
    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error>;

    /// Refuses a `file` of `len` bytes whose header is over a limit, before it is read whole.
    /// It is just after `head`, and may be left anywhere.
    fn check_header(
        &self,
        format: Format,
        head: &[u8],
        file: &File,
        len: usize,
    ) -> Result<(), Error>;

    /// Whether a copy has the format of its original, whatever it is named.
    fn keeps_format(&self) -> bool {
        false
    }

    /// How files that may be longer than memory are read in pieces, if they can be.
    fn streaming(&self) -> Option<&dyn Streaming> {
        None
    }

    /// The pixels, samples or inflated bytes that a layout states, unless that alone has it refused.
    #[cfg(feature = "fuzz")]
    fn stated_size(&self, layout: &[u8]) -> Option<usize>;
}

/// The public layer of a file of any length, in constant memory.
pub(crate) trait Streaming {
    /// As [`Medium::embed`]. `output` is empty, and open for reading and writing.
    fn embed_file(
        &self,
        input: &File,
        output: &mut File,
        bits: &Bits,
        format: Format,
    ) -> Result<Fidelity, Error>;

    /// As [`Medium::detect`].
    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error>;
}
