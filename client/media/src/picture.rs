//! Pictures: each page of a file is read whole into a [`Picture`], and [`write()`] makes a file of one.

mod decode;
mod encode;
mod foreign;
mod ifd;
mod inks;
mod jpeg;
mod metadata;
mod pixels;
mod png;
mod tiff;
mod webp;

use std::io::{Read, Seek};

use self::{
    decode::{Reader, Request},
    encode::Writer,
};
pub use self::{
    jpeg::blocks,
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::{
    error::{Error, contained},
    format::Format,
    limits::{MAX_FILE_BYTES, MAX_PAGES, MAX_PIXELS},
    purpose::Purpose,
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

/// The first picture in a file, or as much as is left of it, turned the way that it is meant to be seen.
pub fn read(content: &[u8]) -> Result<Picture, Error> {
    read_if(content, |_| Ok(()))
}

/// Like [`read`], if `wanted` accepts its width and height before any pixel is decoded.
pub fn read_if(
    content: &[u8],
    wanted: impl Fn([usize; 2]) -> Result<(), Error>,
) -> Result<Picture, Error> {
    let format = format_of(content)?;
    contained(format, || {
        (reader(format).read)(
            content,
            &Request { page: 0, purpose: Purpose::Leak, wanted: &wanted },
        )
    })
}

/// The pages of a file, each decoded when its turn comes. A master that copies could not do justice to
/// is refused.
pub fn pages(
    content: &[u8],
    purpose: Purpose,
) -> Result<impl ExactSizeIterator<Item = Result<Picture, Error>>, Error> {
    let format = format_of(content)?;
    let (reader, refusal) = (reader(format), |name, help| Err(Error::Unsupported { name, help }));
    let count = (reader.pages)(content);
    match purpose {
        Purpose::Master if !is_writable(format) => return Err(Error::OnlyLeaks(format)),
        Purpose::Master if (reader.is_animated)(content) => {
            return refusal("an animation", "save one frame as PNG, and mark that");
        }
        Purpose::Master if count > MAX_PAGES => {
            return refusal("a TIFF of over 1,000 pages", "split it");
        }
        _ => {}
    }
    // Pages may share their bytes, so a small file could ask for any amount of work.
    let left = std::cell::Cell::new(if purpose.is_leak() { MAX_PIXELS } else { 16 * MAX_PIXELS });
    let wanted = move |[width, height]: [usize; 2]| {
        let rest = left.get().checked_sub(width * height).map(|rest| left.set(rest));
        rest.ok_or(Error::Unsupported {
            name: "a TIFF whose pages are too large together",
            help: "split it",
        })
    };
    Ok((0..count).map(move |page| {
        contained(format, || (reader.read)(content, &Request { page, purpose, wanted: &wanted }))
    }))
}

/// Whether copies can be made in a format.
pub fn is_writable(format: Format) -> bool {
    writer(format).is_ok()
}

/// A file with as much of a picture's depth, channels and metadata as `format` holds.
pub fn write(picture: &Picture, format: Format) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    append(&mut file, picture, format).map(|()| file)
}

/// Like [`write()`], for the next page of a `file`.
pub fn append(file: &mut Vec<u8>, picture: &Picture, format: Format) -> Result<(), Error> {
    let (writer, refusal) =
        (writer(format)?, |cause: &str| Error::Unwritable { format, cause: cause.into() });
    if !file.is_empty() && !writer.has_pages {
        return Err(refusal("it has several pages, which only TIFF holds"));
    } else if format != Format::Png && picture.metadata.needs_png() {
        return Err(refusal(
            "its colors are HDR or otherwise not sRGB, which only PNG can say of it",
        ));
    } else if file.len() > MAX_FILE_BYTES {
        return Err(refusal("it would have over 1 GiB"));
    }
    (writer.write)(picture, file).map_err(|error| refusal(&error.to_string()))
}

/// What a picture's file had, and a copy in `format` will not.
pub fn losses(picture: &Picture, format: Format) -> Vec<&'static str> {
    [picture.metadata.dropped.clone(), writer(format).map_or(Vec::new(), |it| (it.losses)(picture))]
        .concat()
}

fn writer(format: Format) -> Result<Writer, Error> {
    let cause = "a picture is written as PNG, JPEG, WebP or TIFF";
    codec(format)
        .and_then(|codec| codec.writer)
        .ok_or_else(|| Error::Unwritable { format, cause: cause.into() })
}
