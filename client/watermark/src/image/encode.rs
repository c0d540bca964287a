//! Turns pictures into files.

use std::{borrow::Cow, io::Cursor};

use ::image::{
    ColorType, ImageEncoder, ImageResult,
    codecs::{jpeg::JpegEncoder, png::PngEncoder, tiff::TiffEncoder, webp::WebPEncoder},
};

use super::picture::{Picture, Shape};
use crate::{Error, Format};

const JPEG_QUALITY: u8 = 95;

/// Where a PNG's first chunk, its header, ends.
const PNG_HEADER_END: usize = 33;

pub(super) fn file(picture: &Picture, format: Format) -> Result<Vec<u8>, Error> {
    let shape = picture.shape;
    let mut file = Vec::new();
    let written = match format {
        Format::Png => write(PngEncoder::new(&mut file), picture).map(|()| {
            let hints = picture.metadata.png_hints.iter().copied();
            file.splice(PNG_HEADER_END..PNG_HEADER_END, hints);
        }),
        Format::Jpeg => write(
            JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY),
            &convert(picture, shape.colors(), 1),
        ),
        Format::WebP => {
            write(WebPEncoder::new_lossless(&mut file), &convert(picture, shape.channels, 1))
        }
        // The encoder has no gray with alpha.
        Format::Tiff => write(
            TiffEncoder::new(Cursor::new(&mut file)),
            &convert(picture, if shape.has_alpha() { 4 } else { shape.channels }, shape.depth),
        ),
        _ => {
            let cause = "it is a picture".into();
            return Err(Error::Unwritable { format, cause });
        }
    };
    written.map_err(|error| Error::Unwritable { format, cause: error.to_string() })?;
    Ok(file)
}

fn write(mut encoder: impl ImageEncoder, picture: &Picture) -> ImageResult<()> {
    use ColorType::*;
    let Picture { shape, bytes, metadata } = picture;
    // An encoder refuses only metadata that its format has no place for.
    if !metadata.profile.is_empty() {
        encoder.set_icc_profile(metadata.profile.clone()).ok();
    }
    if !metadata.exif.is_empty() {
        encoder.set_exif_metadata(metadata.exif.clone()).ok();
    }
    let colors = [[L8, La8, Rgb8, Rgba8], [L16, La16, Rgb16, Rgba16]];
    let color = colors[shape.depth - 1][shape.channels - 1];
    encoder.write_image(bytes, shape.width as u32, shape.height as u32, color.into())
}

/// The picture with other channels or fewer bits. If it loses its alpha, it is put on white.
fn convert(picture: &Picture, channels: usize, depth: usize) -> Cow<'_, Picture> {
    let from = picture.shape;
    let shape = Shape { channels, depth, ..from };
    if shape == from {
        return Cow::Borrowed(picture);
    }
    let mut bytes = vec![0; shape.row_bytes() * shape.height];
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for (source, target) in
        picture.bytes.chunks(from.row_bytes()).zip(bytes.chunks_mut(shape.row_bytes()))
    {
        from.load(source, &mut old);
        new.clear();
        for pixel in old.chunks_exact(from.channels) {
            let level = |channel: usize| {
                pixel.get(channel).map_or(1.0, |&s| f32::from(s) / f32::from(from.white()))
            };
            let alpha = level(from.colors());
            let cover = if shape.has_alpha() { 1.0 } else { alpha };
            let colors =
                (0..shape.colors()).map(|color| 1.0 - cover * (1.0 - level(color % from.colors())));
            let levels = colors.chain(shape.has_alpha().then_some(alpha));
            new.extend(levels.map(|level| (level * f32::from(shape.white()) + 0.5) as u16));
        }
        shape.store(&new, target);
    }
    Cow::Owned(Picture { shape, bytes, metadata: picture.metadata.clone() })
}
