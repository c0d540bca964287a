//! Opens a recording in any format and yields its samples.

use std::io::{Read, Seek, SeekFrom};

use super::{
    codec,
    spec::Spec,
    stream::{Decode, Header, Input, Start, Stream},
};
use crate::{
    error::Error, format::Format, mpeg::MAX_JUNK_BYTES, purpose::Purpose, signature, sniff,
};

/// Far above any real sample, and low enough that sums of squares stay finite.
const MAX_SAMPLE: f32 = 65_536.0;

/// Some programs put a new tag before the old one.
const MAX_ID3_TAGS: usize = 16;

/// So many bytes tell nearly every format.
const HEAD_BYTES: usize = 1 << 14;

/// An open recording.
pub struct Source<'a> {
    pub(super) header: Header,
    input: Input<'a>,
    purpose: Purpose,
    pub(super) decoder: Box<dyn Decode + 'a>,
    decoded: u64,
}

impl<'a> Source<'a> {
    /// Reads a file up to its samples.
    pub fn open(input: Input<'a>, purpose: Purpose) -> Result<Self, Error> {
        let mut stream = input.stream().map_err(Error::Io)?;
        let (mut start, mut id3) = (0, None);
        let mut head = peek(&mut stream, start, HEAD_BYTES)?;
        for _ in 0..MAX_ID3_TAGS {
            let Some(length) = signature::id3_length(&head) else { break };
            id3 = Some(start..start + length as u64);
            start += length as u64;
            head = peek(&mut stream, start, HEAD_BYTES)?;
        }
        let format = match sniff::sound(&head) {
            Some(format) => format,
            None if id3.is_some() => Format::Mp3,
            None => sniff::format_of(&peek(&mut stream, start, MAX_JUNK_BYTES)?)?,
        };
        // Only the index of an MP4 tells whether it has a picture too, and that may come late.
        let format =
            if matches!(format, Format::Mp4 | Format::QuickTime) && signature::is_mp4(&head) {
                Format::Aac
            } else {
                format
            };
        let start = Start { stream, input, purpose, format, head, id3 };
        let (header, decoder) = codec::reader(format)?(start)?;
        header.spec.check_duration(header.length.unwrap_or(0))?;
        Ok(Self { header, input, purpose, decoder, decoded: 0 })
    }

    /// How it is sampled.
    pub fn spec(&self) -> Spec {
        self.header.spec
    }

    /// Applies `check` to the recording's real length, whatever its header says, without decoding
    /// it. A few megabytes can stand for days of sound.
    pub fn look_ahead(&self, check: impl Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        let skim = || Self::open(self.input, self.purpose)?.decoder.skim(&check);
        let Input::File(mut file) = self.input else {
            return skim();
        };
        // All streams of one file share their position.
        let position = file.stream_position().map_err(Error::Io)?;
        skim()?;
        file.seek(SeekFrom::Start(position)).map_err(Error::Io)?;
        Ok(())
    }

    /// The next samples, with the channels interleaved.
    pub fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        let Some(mut block) = self.decoder.next_block()? else {
            return Ok(None);
        };
        self.decoded += (block.len() / self.header.spec.channels) as u64;
        self.header.spec.check_duration(self.decoded)?;
        for sample in &mut block {
            let finite = if sample.is_finite() { *sample } else { 0.0 };
            *sample = finite.clamp(-MAX_SAMPLE, MAX_SAMPLE);
        }
        Ok(Some(block))
    }

    /// The samples in each channel of a recording that was read to its end, unless some are missing.
    pub fn finish(&self) -> Result<u64, Error> {
        let format = self.header.format;
        match self.header.length {
            Some(stated) if self.decoded < stated => Err(Error::damaged(
                format,
                format!("it has {} of its {stated} samples", self.decoded),
            )),
            None if self.decoded == 0 => Err(Error::damaged(format, "it has no samples")),
            _ => Ok(self.decoded),
        }
    }
}

/// The first bytes from `offset` on. The stream is left at `offset`.
fn peek(stream: &mut Stream, offset: u64, length: usize) -> Result<Vec<u8>, Error> {
    let mut head = Vec::new();
    let mut read = || {
        stream.seek(SeekFrom::Start(offset))?;
        stream.take(length as u64).read_to_end(&mut head)?;
        stream.seek(SeekFrom::Start(offset))
    };
    read().map_err(Error::Io)?;
    Ok(head)
}
