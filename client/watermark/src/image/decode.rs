//! Turns files into pictures.

use std::io::Cursor;

use ::image::{
    DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, metadata::Orientation,
};

use super::{
    jpeg,
    metadata::{Metadata, chunks},
    picture::{Picture, Shape},
};
use crate::{Error, Format};

const PNG_SIGNATURE: usize = 8;

/// A picture to be marked. Its copies have one frame, so an animation is refused.
pub(super) fn original(content: &[u8]) -> Result<Picture, Error> {
    let is_animated = match Format::of(content)? {
        Format::Png => chunks(png_chunks(content)).any(|chunk| chunk[4..8] == *b"acTL"),
        Format::WebP => {
            matches!(content.get(12..21), Some([b'V', b'P', b'8', b'X', .., flags]) if flags & 2 != 0)
        }
        _ => false,
    };
    if is_animated {
        return Err(Error::Unsupported {
            name: "an animation",
            help: "save one frame as PNG, and mark that",
        });
    }
    picture(content)
}

/// The first picture in a file, turned the way that it is meant to be seen.
pub(super) fn picture(content: &[u8]) -> Result<Picture, Error> {
    let format = Format::of(content)?;
    let damaged = |cause: String| Error::Damaged { format, cause };
    let (codec, is_complete, png_chunks) = match format {
        Format::Jpeg => return jpeg::decode(content),
        Format::Png => (ImageFormat::Png, png_is_complete(content), png_chunks(content)),
        Format::WebP => (ImageFormat::WebP, webp_is_complete(content), &[][..]),
        _ => (ImageFormat::Tiff, true, &[][..]),
    };
    if !is_complete {
        return Err(damaged("it ends early".into()));
    }
    let explain = |error| match error {
        ImageError::Unsupported(_) if format == Format::Tiff => Error::Unsupported {
            name: "an unusual kind of TIFF, such as one with a palette",
            help: "convert it to PNG first; the mark survives that",
        },
        other => damaged(other.to_string()),
    };
    let reader = ImageReader::with_format(Cursor::new(content), codec);
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    Shape::check_size(width as usize, height as usize)?;

    // Broken metadata is no reason to refuse sound pixels.
    let profile = decoder.icc_profile().ok().flatten().unwrap_or_default();
    let exif = decoder.exif_metadata().ok().flatten().unwrap_or_default();
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);

    // The size has been checked, so the default allowance only has to cover what is not pixels.
    let mut limits = Limits::default();
    limits.max_alloc = limits.max_alloc.map(|other| other + 3 * decoder.total_bytes());
    decoder.set_limits(limits).map_err(explain)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    image.apply_orientation(orientation);
    Picture::new(image, Metadata::new(&profile, &exif, png_chunks))
}

fn png_chunks(content: &[u8]) -> &[u8] {
    content.get(PNG_SIGNATURE..).unwrap_or_default()
}

fn png_is_complete(content: &[u8]) -> bool {
    chunks(png_chunks(content)).any(|chunk| chunk[4..8] == *b"IEND")
}

fn webp_is_complete(content: &[u8]) -> bool {
    matches!(content, [_, _, _, _, a, b, c, d, rest @ ..]
        if rest.len() >= u32::from_le_bytes([*a, *b, *c, *d]) as usize)
}
