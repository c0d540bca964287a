//! Looks up the reader and the writer of a format in the table.

use super::{
    aiff, compressed, flac, foreign, mp3,
    stream::{Reader, Writer},
    wav,
};
use crate::{
    error::Error,
    format::{Format, Kind},
};

struct Codec<E> {
    reader: Reader,
    writer: Option<Writer<E>>,
}

fn codec<E: From<Error>>(format: Format) -> Option<Codec<E>> {
    formats!(codec_of, Sound, format)
}

pub(super) fn reader(format: Format) -> Result<Reader, Error> {
    if format.kind() == Kind::Video {
        return Ok(foreign::open);
    }
    codec::<Error>(format).map(|codec| codec.reader).ok_or(Error::Unsupported {
        name: "not a recording",
        help: "pass a WAV, FLAC, AIFF, MP3, AAC or Ogg Vorbis file",
    })
}

pub(super) fn writer<E: From<Error>>(format: Format) -> Result<Writer<E>, Error> {
    codec(format).and_then(|codec| codec.writer).ok_or_else(|| Error::Unwritable {
        format,
        cause: "a recording is written as WAV or FLAC".into(),
    })
}
