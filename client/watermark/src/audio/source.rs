//! Opens a recording in any format and yields its samples.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, SeekFrom},
};

use symphonia::core::io::MediaSource;

use super::{AudioError, codec, signature, spec::Spec, tags::Tags, wav};
use crate::{Error, Format};

/// Far above any real sample, and low enough that sums of squares stay finite.
const MAX_SAMPLE: f32 = 65_536.0;

/// Some programs put a new tag before the old one.
const MAX_ID3_TAGS: usize = 16;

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
    input: Input<'a>,
    decoder: Decoder<'a>,
    decoded: u64,
}

impl<'a> Source<'a> {
    pub(super) fn open(input: Input<'a>) -> Result<Self, Error> {
        let mut stream = input.stream().map_err(AudioError::Io)?;
        let (mut start, mut id3) = (0, None);
        let mut head = peek(&mut stream, start)?;
        for _ in 0..MAX_ID3_TAGS {
            let Some(length) = signature::id3_length(&head) else { break };
            id3 = Some(start..start + length as u64);
            start += length as u64;
            head = peek(&mut stream, start)?;
        }
        let format = match signature::untagged(&head)? {
            Some(format) => format,
            None if id3.is_some() => Format::Mp3,
            None if head.get(4..8) == Some(b"ftyp") => Format::Aac,
            None => return Err(Format::of(&head).map_or_else(|error| error, not_audio)),
        };

        let (header, decoder) = if format == Format::Wav {
            let (header, decoder) = wav::Decoder::open(stream)?;
            (header, Decoder::Wav(decoder))
        } else {
            let (header, decoder) = codec::Decoder::open(stream, format, &head, id3)?;
            (header, Decoder::Codec(decoder))
        };
        header.spec.check_duration(header.length.unwrap_or(0))?;
        Ok(Self { header, input, decoder, decoded: 0 })
    }

    /// Applies `check` to the recording's real length, whatever its header says, without decoding
    /// it. A few megabytes can stand for days of sound.
    pub(super) fn look_ahead(
        &self,
        check: impl Fn(u64) -> Result<(), AudioError>,
    ) -> Result<(), Error> {
        let skim = || match Self::open(self.input)?.decoder {
            Decoder::Wav(decoder) => Ok(check(decoder.length())?),
            Decoder::Codec(decoder) => Ok(decoder.skim(check)?),
        };
        let Input::File(mut file) = self.input else {
            return skim();
        };
        // All streams of one file share their position.
        let position = file.stream_position().map_err(AudioError::Io)?;
        skim()?;
        file.seek(SeekFrom::Start(position)).map_err(AudioError::Io)?;
        Ok(())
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
            Some(stated) if self.decoded < stated => Err(Error::damaged(
                format,
                format!("it has {} of its {stated} samples", self.decoded),
            )),
            None if self.decoded == 0 => Err(Error::damaged(format, "it has no samples")),
            _ => Ok(self.decoded),
        }
    }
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
