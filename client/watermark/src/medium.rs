//! What each medium does. It stands between a file and a scheme, and deals in bits, not in marks.

use std::fs::File;

use argus_media::Format;
use tempfile::NamedTempFile;

use crate::{
    code::tracing::{Colluders, bits_against},
    error::{Error, TraceError},
    outcome::Outcome,
    outlet::{Outlet, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares, Strength},
    tip::{Noise, Preview},
};

/// Content cut into segments, from which the copy for any mark can be assembled.
pub struct Split {
    /// What all copies share: a picture's size and color profile, or the rest of a program.
    pub layout: Vec<u8>,
    /// For each of the [`SEGMENTS`](crate::SEGMENTS) segments, its compressed variants for `false` and `true`.
    pub segments: Vec<[Vec<u8>; 2]>,
}

/// What the copies of a work are asked to be like.
#[derive(Clone, Copy, Default)]
pub struct Order {
    /// How many the tracing word is to resist, if the work has room for it.
    pub colluders: Colluders,
    /// The strength of both layers.
    pub strength: Strength,
    /// Whether a folder's copies have the files that cannot be marked.
    pub includes_unmarked: bool,
}

impl Order {
    pub(crate) fn shares(self) -> Shares {
        Shares(Shares::MAX.0.min(bits_against(self.colluders) / SEGMENTS))
    }

    /// The style of a work whose parts are planned again from the order when it is traced.
    pub(crate) fn to_style(self) -> u8 {
        (self.colluders.count() / 4) << 4 | self.strength.to_byte()
    }

    pub(crate) fn from_style(style: u8) -> Self {
        let colluders = Colluders::new((style >> 4 & 3) * 4).unwrap_or(Colluders::One);
        Self { colluders, strength: Strength::from_byte(style), includes_unmarked: false }
    }
}

/// A file's content. A [`Streaming`] medium may be given the `file`, and only its first `bytes`.
#[derive(Clone, Copy)]
pub(crate) struct Content<'a> {
    pub bytes: &'a [u8],
    pub file: Option<&'a File>,
}

impl Content<'_> {
    pub fn format(self) -> Result<Format, Error> {
        Ok(match self.file {
            Some(file) => argus_media::format_of_file(self.bytes, file)?,
            None => argus_media::format_of(self.bytes)?,
        })
    }
}

/// A leak, and all that its owner has to trace it with.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub original: Content<'a>,
    pub leak: Content<'a>,
    pub key: &'a PrivateKey,
    pub shares: Shares,
    /// That of the work's [`Plan`], or `None` in format 1.
    pub style: Option<u8>,
    /// Is told how many steps of how many are done, where that takes long.
    pub progress: &'a dyn Fn(u64, u64),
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
        strength: Strength,
    ) -> Result<(Vec<u8>, Outcome), Error>;

    /// What [`Self::assemble`] makes of the variants that `bits` select.
    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error>;

    /// Offers readings of the public layer.
    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error>;

    /// What each alignment that was tried shows of the private layer, or else of the public one.
    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError>;

    /// What a tip shows of a `leak`.
    fn preview(&self, leak: Content, noise: Noise) -> Result<Preview, Error>;

    /// Numbers whose products with those of an edited copy add up to more than with those of other
    /// content. A folder's files are traced in that order.
    fn sketch(&self, _content: Content) -> Vec<f32> {
        Vec::new()
    }

    /// Whether copies have a layer that only their owner can find.
    fn has_private_layer(&self) -> bool {
        true
    }

    /// Makes the slots of a work, with as long a tracing word as it has room for, unless
    /// some copies would not read back.
    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        order: Order,
        outlet: Outlet,
    ) -> Result<(), Error>;

    /// Writes the copy that has these variants of the slots after the layout. Nothing is trusted.
    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut NamedTempFile,
    ) -> Result<Format, Error>;

    /// Whether a copy can be converted to a format.
    fn writes(&self, _format: Format) -> bool {
        false
    }

    /// Writes a `copy` into an empty file, in a format that it `writes`. Returns what that loses.
    fn convert(
        &self,
        _copy: Content,
        _format: Format,
        _output: &mut File,
    ) -> Result<Vec<&'static str>, Error> {
        Err(Error::UnknownFormat)
    }

    /// The bytes that a copy with this layout takes however well it compresses.
    fn least_len(&self, _layout: &[u8]) -> u64 {
        0
    }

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
        output: &mut NamedTempFile,
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<Outcome, Error>;

    /// As [`Medium::detect`].
    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error>;
}
