//! Turns files into pictures and back.

use std::io::Cursor;

use ::image::{
    ColorType, DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, ImageReader, Limits,
    codecs::{jpeg::JpegEncoder, png::PngEncoder},
};

use super::picture::{Picture, Shape};
use crate::{Error, Format};

const JPEG_QUALITY: u8 = 95;

pub(super) fn decode(content: &[u8]) -> Result<Picture, Error> {
    let format = Format::of(content)?;
    let damaged = |cause: String| Error::Damaged { format, cause };
    let codec = match format {
        Format::Png => ImageFormat::Png,
        Format::Jpeg => ImageFormat::Jpeg,
    };
    if !is_complete(content, format) {
        return Err(damaged("it ends early".into()));
    }
    let mut reader = ImageReader::with_format(Cursor::new(content), codec);
    reader.limits(Limits::default());
    let mut decoder = reader.into_decoder().map_err(|e| damaged(e.to_string()))?;
    let (width, height) = decoder.dimensions();
    Shape::check_size(width as usize, height as usize)?;
    let profile = decoder.icc_profile().ok().flatten().unwrap_or_default();
    let orientation = decoder.orientation();
    let mut image = DynamicImage::from_decoder(decoder).map_err(|e| damaged(e.to_string()))?;
    if let Ok(orientation) = orientation {
        image.apply_orientation(orientation);
    }
    let color = image.color();
    Ok(Picture {
        shape: Shape {
            width: image.width() as usize,
            height: image.height() as usize,
            channels: color.channel_count().into(),
            depth: (color.bytes_per_pixel() / color.channel_count()).into(),
        },
        bytes: image.into_bytes(),
        profile,
    })
}

/// Whether a file reaches its end marker. Decoders paint the missing part gray instead of failing.
fn is_complete(content: &[u8], format: Format) -> bool {
    if format == Format::Png {
        return content
            .windows(8)
            .rev()
            .any(|w| w == b"IEND\xae\x42\x60\x82");
    }
    let mut rest = content;
    loop {
        rest = match rest {
            [] => return false,
            [0xff, 0xd9, ..] => return true,
            // Skipping whole segments passes over the end marker of an embedded thumbnail.
            [0xff, 0xc0..=0xcf | 0xda..=0xfe, high, low, ..] => {
                let length = usize::from(u16::from_be_bytes([*high, *low]));
                rest.get(2 + length..).unwrap_or_default()
            }
            [_, rest @ ..] => rest,
        }
    }
}

pub(super) fn encode(picture: &Picture, format: Format) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let written = match format {
        Format::Png => write(PngEncoder::new(&mut file), picture),
        Format::Jpeg => write(
            JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY),
            &flatten(picture),
        ),
    };
    written.map_err(|error| Error::Unwritable {
        format,
        cause: error.to_string(),
    })?;
    Ok(file)
}

fn write(mut encoder: impl ImageEncoder, picture: &Picture) -> ::image::ImageResult<()> {
    use ColorType::*;
    let shape = picture.shape;
    let color = [[L8, La8, Rgb8, Rgba8], [L16, La16, Rgb16, Rgba16]];
    let color = color[shape.depth - 1][shape.channels - 1];
    if !picture.profile.is_empty() {
        let profile = picture.profile.clone();
        (encoder.set_icc_profile(profile)).map_err(::image::ImageError::Unsupported)?;
    }
    let (width, height) = (shape.width as u32, shape.height as u32);
    encoder.write_image(&picture.bytes, width, height, color.into())
}

/// The picture in 8 bits, on white where it is transparent.
fn flatten(picture: &Picture) -> Picture {
    let shape = picture.shape;
    let white = f32::from(shape.white());
    let (mut bytes, mut samples) = (Vec::new(), Vec::new());
    for row in picture.bytes.chunks(shape.row_bytes()) {
        shape.load(row, &mut samples);
        for pixel in samples.chunks_exact(shape.channels) {
            let alpha = if shape.has_alpha() {
                f32::from(pixel[shape.colors()]) / white
            } else {
                1.0
            };
            let on_white = |&v: &u16| (255.5 - 255.0 * alpha * (1.0 - f32::from(v) / white)) as u8;
            bytes.extend(pixel[..shape.colors()].iter().map(on_white));
        }
    }
    Picture {
        shape: Shape {
            channels: shape.colors(),
            depth: 1,
            ..shape
        },
        bytes,
        profile: picture.profile.clone(),
    }
}
