//! Opens a recording in any format and yields its samples.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, SeekFrom},
};

use symphonia::core::io::MediaSource;

use super::{AudioError, codec, flac, signature, spec::Spec, tags::Tags, wav};
use crate::{Error, Format};

/// Far above any real sample, and low enough that sums of squares stay finite.
const MAX_SAMPLE: f32 = 65_536.0;

/// Where a recording is. It is opened anew for each pass over it.
#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Bytes(&'a [u8]),
    File(&'a File),
}

pub(super) type Stream<'a> = Box<dyn MediaSource + 'a>;

impl<'a> Input<'a> {
    fn stream(self) -> io::Result<Stream<'a>> {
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

enum Decoder<'a> {
    Wav(wav::Decoder<'a>),
    Codec(codec::Decoder<'a>),
}

/// An open recording.
pub(super) struct Source<'a> {
    pub(super) header: Header,
    decoder: Decoder<'a>,
    decoded: u64,
}

impl<'a> Source<'a> {
    pub(super) fn open(input: Input<'a>) -> Result<Self, Error> {
        let mut stream = input.stream().map_err(AudioError::Io)?;
        let start = signature::id3_length(&peek(&mut stream, 0)?);
        let head = peek(&mut stream, start.unwrap_or(0) as u64)?;
        let format = match signature::untagged(&head)? {
            Some(format) => format,
            None if start.is_some() => Format::Mp3,
            None if head.get(4..8) == Some(b"ftyp") => Format::Aac,
            None => return Err(Format::of(&head).map_or_else(|error| error, not_audio)),
        };

        let (header, decoder) = if format == Format::Wav {
            let (header, decoder) = wav::Decoder::open(stream)?;
            (header, Decoder::Wav(decoder))
        } else {
            let blocks = (format == Format::Flac).then(|| flac::read_blocks(&mut stream));
            stream.rewind().map_err(AudioError::Io)?;
            let may_be_video = !signature::has_audio_brand(&head);
            let (mut header, decoder) = codec::Decoder::open(stream, format, may_be_video)?;
            if let Some(blocks) = blocks {
                header.tags.flac = blocks.map_err(|error| damaged(format, error))?;
            }
            (header, Decoder::Codec(decoder))
        };
        header.spec.check_duration(header.length.unwrap_or(0))?;
        Ok(Self { header, decoder, decoded: 0 })
    }

    /// The next samples, with the channels interleaved.
    pub(super) fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        let block = match &mut self.decoder {
            Decoder::Wav(decoder) => decoder.next_block()?,
            Decoder::Codec(decoder) => decoder.next_block()?,
        };
        let Some(mut block) = block else {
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
    pub(super) fn finish(&self) -> Result<u64, Error> {
        let format = self.header.format;
        match self.header.length {
            Some(stated) if self.decoded < stated => {
                Err(damaged(format, format!("it has {} of its {stated} samples", self.decoded)))
            }
            None if self.decoded == 0 => Err(damaged(format, "it has no samples")),
            _ => Ok(self.decoded),
        }
    }
}

pub(super) fn damaged(format: Format, cause: impl ToString) -> Error {
    Error::Damaged { format, cause: cause.to_string() }
}

fn not_audio(_: Format) -> Error {
    Error::Unsupported {
        name: "not a recording",
        help: "pass a WAV, FLAC, MP3, AAC or Ogg Vorbis file",
    }
}

/// The first bytes from `offset` on. The stream is left at `offset`.
fn peek(stream: &mut Stream, offset: u64) -> Result<Vec<u8>, AudioError> {
    let mut head = Vec::new();
    let mut read = || {
        stream.seek(SeekFrom::Start(offset))?;
        stream.take(512).read_to_end(&mut head)?;
        stream.seek(SeekFrom::Start(offset))
    };
    read().map_err(AudioError::Io)?;
    Ok(head)
}
