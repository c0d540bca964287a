//! Recordings, which are never held whole.
//!
//! A [`Source`] yields the samples of an [`Input`] block by block. A [`Survey`] plays one to its end
//! to learn the [`Shape`] of its copies, and [`write()`] makes a file of that shape from blocks.

mod aiff;
mod codec;
mod compressed;
mod flac;
mod foreign;
mod id3;
mod joint;
mod mp3;
mod pcm;
mod source;
mod spec;
mod stream;
mod survey;
mod tags;
mod wav;

use std::io::{Read, Seek, Write};

pub use self::{
    source::Source,
    spec::{Encoding, Shape, Spec, full_scale},
    stream::Input,
    survey::{MAX_RESOLUTION, Survey},
};
use crate::{error::Error, format::Format, sniff::format_of};

/// The format that holds a recording without further loss: WAV if it is WAV or AIFF, and otherwise FLAC.
pub fn lossless_format(content: &[u8]) -> Result<Format, Error> {
    Ok(if matches!(format_of(content)?, Format::Wav | Format::Aiff) {
        Format::Wav
    } else {
        Format::Flac
    })
}

/// Whether copies can be made in a format.
pub fn is_writable(format: Format) -> bool {
    codec::writer::<Error>(format).is_ok()
}

/// Writes the interleaved samples that `next_block` yields. `tags` are encoded for `format`.
pub fn write<E: From<Error>>(
    mut output: impl Read + Write + Seek,
    format: Format,
    shape: &Shape,
    tags: &[u8],
    mut next_block: impl FnMut() -> Result<Option<Vec<f32>>, E>,
) -> Result<(), E> {
    (codec::writer(format)?.write)(&mut output, shape, tags, &mut next_block)
}
