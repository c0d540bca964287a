//! Turns files into pictures.

use std::io::{BufReader, Cursor, Read, Seek};

use ::image::{
    DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits,
    codecs::{png::PngDecoder, webp::WebPDecoder},
    metadata::Orientation,
};

use super::{
    jpeg,
    metadata::Metadata,
    picture::{Picture, Shape},
    png,
    tiff::{self, Tiff},
    webp,
};
use crate::{Error, Format, error::contained};

/// How far into a JPEG file its size is looked for. A profile of 16 MiB can come first.
const MAX_JPEG_HEADER_BYTES: u64 = 32 << 20;

/// Refuses a file that states too large a size. Other faults are left for later.
///
/// `file` is just after `head`, and is left anywhere.
pub(crate) fn check_header(
    format: Format,
    head: &[u8],
    file: impl Read + Seek,
) -> Result<(), Error> {
    let size = contained(format, || match format {
        Format::Jpeg => {
            jpeg::stated_size(head.chain(BufReader::new(file.take(MAX_JPEG_HEADER_BYTES))))
        }
        Format::Png => png::size(head),
        Format::WebP => webp::stated_size(head),
        _ => tiff::stated_size(head, file),
    });
    match size {
        Err(error @ Error::PictureTooLarge { .. }) => Err(error),
        _ => Ok(()),
    }
}

/// A picture to be marked. Its copies have one frame, so an animation is refused.
pub(super) fn original(content: &[u8]) -> Result<Picture, Error> {
    let is_animated = match Format::of(content)? {
        Format::Png => png::has(content, b"acTL"),
        Format::WebP => webp::is_animated(content),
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
    picture_if(content, |_| Ok(()))
}

/// Like [`picture`], if `wanted` accepts its width and height before any pixel is decoded.
pub(super) fn picture_if(
    content: &[u8],
    wanted: impl FnOnce([usize; 2]) -> Result<(), Error>,
) -> Result<Picture, Error> {
    let format = Format::of(content)?;
    contained(format, || match format {
        Format::Jpeg => {
            wanted(jpeg::size(content)?)?;
            jpeg::decode(content)
        }
        Format::Png => {
            wanted(png::size(content)?)?;
            let mut limits = Limits::default();
            limits.max_alloc = Some(png::ALLOWANCE);
            let decoder = PngDecoder::with_limits(Cursor::new(png::trimmed(content)), limits);
            decode(decoder, format, true, png::body(content))
        }
        Format::WebP => {
            wanted(webp::size(content)?)?;
            decode(WebPDecoder::new(Cursor::new(webp::trimmed(content)?)), format, true, &[])
        }
        _ => {
            let tiff = Tiff::check(content)?;
            wanted(tiff.size)?;
            let decoder = ImageReader::with_format(tiff.reader, ImageFormat::Tiff).into_decoder();
            decode(decoder, format, tiff.has_profile, &[])
        }
    })
}

fn decode(
    decoder: ImageResult<impl ImageDecoder>,
    format: Format,
    with_profile: bool,
    png_chunks: &[u8],
) -> Result<Picture, Error> {
    let explain = |error| match error {
        ImageError::Unsupported(_) if format == Format::Tiff => Error::Unsupported {
            name: "an unusual kind of TIFF, such as one with a palette",
            help: "convert it to PNG first; the mark survives that",
        },
        other => Error::damaged(format, other),
    };
    let mut decoder = decoder.map_err(explain)?;
    // The limits must hold even where the decoder reads another size than was checked.
    let (width, height) = decoder.dimensions();
    Shape::check_size(width as usize, height as usize)?;

    // Broken metadata is no reason to refuse sound pixels.
    let profile = with_profile.then(|| decoder.icc_profile().ok()?).flatten().unwrap_or_default();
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
