//! What each medium does. It stands between a file and a scheme, and deals in bits, not in marks.

use std::{fs::File, io};

use argus_media::Format;

use crate::{
    error::{Error, TraceError},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares},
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

/// A piece of a work, in one variant for each combination of the bits that it depends on.
pub struct Slot {
    /// Which bit of the mark's codeword that is, if any.
    pub public: Option<u16>,
    /// Which bit of the tracing word, if any.
    pub tracing: Option<u16>,
    /// In the order of counting, with the public bit as the lower digit.
    pub variants: Vec<Vec<u8>>,
}

impl Slot {
    /// A piece that all copies share.
    pub(crate) fn common(bytes: Vec<u8>) -> Self {
        Self { public: None, tracing: None, variants: vec![bytes] }
    }

    /// The piece at one position of the private layer.
    pub(crate) fn at(position: usize, shares: Shares, variants: Vec<Vec<u8>>) -> Self {
        let tracing = (shares != Shares::NONE).then_some(position as u16);
        Self { public: Some((position % SEGMENTS) as u16), tracing, variants }
    }
}

/// What is known of a work's slots before the first is made.
pub struct Plan {
    /// The length of the tracing word that the work has room for.
    pub tracing_bits: usize,
    /// How many slots there will be.
    pub slots: u64,
    /// About how many bytes their variants will have, erring on the high side.
    pub bytes: u64,
}

/// Takes a work's slots as they are made.
pub trait Sink {
    /// Comes first, and once.
    fn begin(&mut self, plan: &Plan) -> io::Result<()>;

    /// Takes the next slot.
    fn put(&mut self, slot: Slot) -> io::Result<()>;
}

/// A [`Sink`] as a medium uses it. The first slot is the layout.
pub(crate) struct Outlet<'a> {
    pub sink: &'a mut dyn Sink,
    /// What a layout has before the number of shares and the medium's own part.
    pub prefix: [u8; 2],
}

impl Outlet<'_> {
    /// Announces so many `slots` after the `layout`, with about so many `bytes`.
    pub fn begin(
        &mut self,
        layout: &[u8],
        shares: Shares,
        slots: u64,
        bytes: u64,
    ) -> Result<(), Error> {
        let (tracing_bits, bytes) = (shares.0 * SEGMENTS, bytes + layout.len() as u64);
        self.sink.begin(&Plan { tracing_bits, slots: slots + 1, bytes }).map_err(Error::Io)?;
        self.put(Slot::common([&self.prefix[..], &[shares.0 as u8], layout].concat()))
    }

    pub fn put(&mut self, slot: Slot) -> Result<(), Error> {
        self.sink.put(slot).map_err(Error::Io)
    }
}

/// Yields one variant of the next slot, unless it has more than so many bytes.
pub type Variants<'a> = &'a mut dyn FnMut(usize) -> Result<Vec<u8>, Error>;

/// A file's content. A [`Streaming`] medium may be given the `file`, and only its first `bytes`.
#[derive(Clone, Copy)]
pub(crate) struct Content<'a> {
    pub bytes: &'a [u8],
    pub file: Option<&'a File>,
}

/// A leak, and all that its owner has to trace it with.
pub(crate) struct Case<'a> {
    pub original: Content<'a>,
    pub leak: Content<'a>,
    pub key: &'a PrivateKey,
    pub shares: Shares,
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

    /// What each alignment that was tried shows of the private layer, or else of the public one.
    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError>;

    /// Whether copies have a layer that only their owner can find.
    fn has_private_layer(&self) -> bool {
        true
    }

    /// Makes the slots of a work, with as many of the `asked` shares as it has room for, unless
    /// some copies would not read back.
    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        asked: Shares,
        outlet: Outlet,
    ) -> Result<(), Error>;

    /// Writes the copy that has these variants of the slots after the layout. Nothing is trusted.
    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut File,
    ) -> Result<Format, Error>;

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
        output: &mut File,
        bits: &Bits,
        format: Format,
    ) -> Result<Fidelity, Error>;

    /// As [`Medium::detect`].
    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error>;
}
