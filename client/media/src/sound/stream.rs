//! Where a recording's bytes are, and what a format needs to read or write them.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, Write},
    ops::Range,
};

use symphonia::core::io::MediaSource;

use super::{
    spec::{Shape, Spec},
    tags::Tags,
};
use crate::{error::Error, format::Format, purpose::Purpose};

/// Where a recording is. It is opened anew for each pass over it.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// In memory.
    Bytes(&'a [u8]),
    /// In a file, which may be larger than memory.
    File(&'a File),
}

pub(super) type Stream<'a> = Box<dyn MediaSource + 'a>;

impl<'a> Input<'a> {
    pub(super) fn stream(self) -> io::Result<Stream<'a>> {
        Ok(match self {
            Self::Bytes(bytes) => Box::new(Cursor::new(bytes)),
            Self::File(file) => Box::new(file.try_clone()?),
        })
    }
}

/// What a file says about itself before its samples.
pub(super) struct Header {
    pub(super) format: Format,
    pub(super) spec: Spec,
    /// The samples in each channel, if the file states that reliably.
    pub(super) length: Option<u64>,
    pub(super) tags: Tags,
}

/// A file whose format has been told.
pub(super) struct Start<'a> {
    /// It is at `head`.
    pub(super) stream: Stream<'a>,
    pub(super) input: Input<'a>,
    pub(super) purpose: Purpose,
    pub(super) format: Format,
    /// The first bytes after any ID3 tags.
    pub(super) head: Vec<u8>,
    /// Where the last of those tags is.
    pub(super) id3: Option<Range<u64>>,
}

/// The samples of an open file.
pub(super) trait Decode {
    /// The next samples, with the channels interleaved.
    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error>;

    /// Applies `check` to the samples that each channel really has, without decoding them.
    fn skim(self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error>;

    /// Adds what only reading the file to its end has shown.
    fn conclude(&self, _tags: &mut Tags) {}
}

/// How one format is read.
pub(super) type Reader = for<'a> fn(Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error>;

/// An empty file.
pub(super) trait Output: Read + Write + Seek {}

impl<T: Read + Write + Seek> Output for T {}

/// Yields interleaved samples until there are no more.
pub(super) type Blocks<'a, E> = &'a mut dyn FnMut() -> Result<Option<Vec<f32>>, E>;

/// Writes a file of a shape, with tags that are encoded for its format.
type WriteFile<E> = fn(&mut dyn Output, &Shape, &[u8], Blocks<E>) -> Result<(), E>;

/// How one format is written, from samples whose making can fail with `E`.
pub(super) struct Writer<E> {
    /// Whether it takes floats and 32-bit integers.
    pub(super) is_deep: bool,
    pub(super) encode_tags: fn(&Tags) -> Vec<u8>,
    pub(super) write: WriteFile<E>,
}
