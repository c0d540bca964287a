//! Pictures: a file is [`read`] whole into a [`Picture`], and [`write()`] makes a file of one.

mod decode;
mod encode;
mod exif;
mod jpeg;
mod metadata;
mod pixels;
mod png;
mod tiff;
mod webp;

use std::io::{Read, Seek};

use self::{decode::Reader, encode::Writer};
pub use self::{
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::{
    error::{Error, contained},
    format::Format,
    sniff::format_of,
};

/// The format that holds any picture exactly.
pub const LOSSLESS: Format = Format::Png;

struct Codec {
    reader: Reader,
    writer: Option<Writer>,
}

fn codec(format: Format) -> Option<Codec> {
    formats!(codec_of, Picture, format)
}

/// A file of another kind goes to the reader of TIFF, which finds it damaged.
fn reader(format: Format) -> Reader {
    codec(format).map_or(tiff::READER, |codec| codec.reader)
}

/// Refuses a file that states too large a size. Other faults are left for later.
///
/// `file` is just after `head`, and is left anywhere.
pub fn check_header(format: Format, head: &[u8], mut file: impl Read + Seek) -> Result<(), Error> {
    match contained(format, || (reader(format).stated_size)(head, &mut file)) {
        Err(error @ Error::PictureTooLarge { .. }) => Err(error),
        _ => Ok(()),
    }
}

/// The first picture in a file, turned the way that it is meant to be seen.
pub fn read(content: &[u8]) -> Result<Picture, Error> {
    read_if(content, |_| Ok(()))
}

/// Like [`read`], for a picture that is to be written again. Only one frame would be, so an
/// animation is refused.
pub fn read_still(content: &[u8]) -> Result<Picture, Error> {
    if (reader(format_of(content)?).is_animated)(content) {
        return Err(Error::Unsupported {
            name: "an animation",
            help: "save one frame as PNG, and mark that",
        });
    }
    read(content)
}

/// Like [`read`], if `wanted` accepts its width and height before any pixel is decoded.
pub fn read_if(
    content: &[u8],
    wanted: impl Fn([usize; 2]) -> Result<(), Error>,
) -> Result<Picture, Error> {
    let format = format_of(content)?;
    contained(format, || (reader(format).read)(content, &wanted))
}

/// A file with as much of a picture's depth, channels and metadata as `format` holds.
pub fn write(picture: &Picture, format: Format) -> Result<Vec<u8>, Error> {
    let Some(writer) = codec(format).and_then(|codec| codec.writer) else {
        return Err(Error::Unwritable { format, cause: "it is a picture".into() });
    };
    let mut file = Vec::new();
    writer(picture, &mut file)
        .map_err(|error| Error::Unwritable { format, cause: error.to_string() })?;
    Ok(file)
}
