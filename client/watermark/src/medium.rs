//! What each medium does. It stands between a file and a scheme, and deals in bits, not in marks.

use std::{fs::File, io};

use argus_media::Format;

use crate::{
    code::tracing::{Colluders, bits_against},
    error::{Error, TraceError},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares, Strength},
};

/// Content cut into segments, from which the copy for any mark can be assembled.
pub struct Split {
    /// What all copies share: a picture's size and color profile, or the rest of a program.
    pub layout: Vec<u8>,
    /// For each of the [`SEGMENTS`](crate::SEGMENTS) segments, its compressed variants for `false` and `true`.
    pub segments: Vec<[Vec<u8>; 2]>,
}

/// Whether a mark could be as weak as was asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fidelity {
    /// It could.
    #[default]
    Full,
    /// It had to be stronger, as in very short or noisy content or on a page of text, and may be noticed.
    Reduced,
}

/// How a copy falls short of its original.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether its mark is stronger than was asked.
    pub fidelity: Fidelity,
    /// What the original's file had and the copy's has not, in words for a user.
    pub dropped: Vec<&'static str>,
}

impl Outcome {
    pub(crate) fn lose(&mut self, all: Vec<&'static str>) {
        for what in all {
            (!self.dropped.contains(&what)).then(|| self.dropped.push(what));
        }
    }
}

/// What the copies of a work are asked to be like.
#[derive(Clone, Copy, Default)]
pub struct Order {
    /// How many the tracing word is to resist, if the work has room for it.
    pub colluders: Colluders,
    /// The strength of both layers.
    pub strength: Strength,
}

impl Order {
    pub(crate) fn shares(self) -> Shares {
        Shares(Shares::MAX.0.min(bits_against(self.colluders) / SEGMENTS))
    }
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
    /// How the copies are marked, in a byte that a trace has to be given.
    pub style: u8,
    /// How they fall short of the original.
    pub outcome: Outcome,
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
    /// Announces the slots after the `layout`.
    pub fn begin(&mut self, layout: &[u8], plan: Plan) -> Result<(), Error> {
        let (slots, bytes) = (plan.slots + 1, plan.bytes + layout.len() as u64);
        let shares = (plan.tracing_bits / SEGMENTS) as u8;
        self.sink.begin(&Plan { slots, bytes, ..plan }).map_err(Error::Io)?;
        self.put(Slot::common([&self.prefix[..], &[shares], layout].concat()))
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
        output: &mut File,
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
        output: &mut File,
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<Outcome, Error>;

    /// As [`Medium::detect`].
    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error>;
}
