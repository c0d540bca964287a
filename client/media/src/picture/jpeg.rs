//! Reads and writes JPEG.
//!
//! The `image` crate's own decoder is not used: it returns garbage, and no error, for some
//! non-interleaved and unusually subsampled files.

use std::io::{BufReader, Read};

use image::{
    DynamicImage, GrayImage, ImageResult, RgbImage, codecs::jpeg::JpegEncoder,
    metadata::Orientation,
};
use jpeg_decoder::{Decoder, PixelFormat};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};

use super::{
    decode::Reader,
    encode::{convert, encode},
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::{error::Error, format::Format};

const QUALITY: u8 = 95;

/// How far into a file its size is looked for. A profile of 16 MiB can come first.
const MAX_HEADER_BYTES: u64 = 32 << 20;

/// Encoders write about ten scans. Each costs a pass over the picture, however few bytes it has.
const MAX_SCANS: usize = 64;

const UNUSUAL: Error = Error::Unsupported {
    name: "an arithmetic-coded, hierarchical or deep JPEG",
    help: "convert it to PNG first; the mark survives that",
};

pub(super) const READER: Reader = Reader {
    stated_size: |head, file| stated_size(head.chain(BufReader::new(file.take(MAX_HEADER_BYTES)))),
    is_animated: |_| false,
    read: |content, wanted| {
        wanted(size(content)?)?;
        decode(content)
    },
};

pub(super) fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    encode(
        JpegEncoder::new_with_quality(file, QUALITY),
        &convert(picture, picture.shape.colors(), 1),
    )
}

/// The width and height of a file that is within the limits, and can hold that many pixels.
fn size(content: &[u8]) -> Result<[usize; 2], Error> {
    match count_scans(content) {
        None => return Err(damaged("it ends early")),
        Some(scans) if scans > MAX_SCANS => return Err(damaged("it has too many scans")),
        Some(_) => {}
    }
    let [width, height] = stated_size(content)?;
    if !can_hold(content, width * height) {
        return Err(damaged("it ends early"));
    }
    Ok([width, height])
}

/// The width and height in a file's header, if they are within the limits.
fn stated_size(file: impl Read) -> Result<[usize; 2], Error> {
    let mut decoder = Decoder::new(file);
    decoder.read_info().map_err(explain)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    let [width, height] = [info.width, info.height].map(usize::from);
    Shape::check_size(width, height)?;
    Ok([width, height])
}

/// Whether `content` has a bit for each block. Decoders make up the blocks that are missing.
pub(super) fn can_hold(content: &[u8], pixels: usize) -> bool {
    // With the coarsest sampling, a block of 64 samples stands for twice as many pixels.
    pixels / 128 <= 8 * content.len()
}

/// Decodes a file whose [`size`] was accepted.
fn decode(content: &[u8]) -> Result<Picture, Error> {
    let mut decoder = Decoder::new(content);
    let samples = decoder.decode().map_err(explain)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    // Lossless samples of other than 8 bits take two bytes, whatever the stated format is.
    let pixels = usize::from(info.width) * usize::from(info.height);
    if samples.len() != pixels * info.pixel_format.pixel_bytes() {
        return Err(UNUSUAL);
    }

    let profile = decoder.icc_profile().unwrap_or_default();
    let (width, height) = (info.width.into(), info.height.into());
    let rgb = |samples| RgbImage::from_raw(width, height, samples).map(DynamicImage::from);
    let image = match info.pixel_format {
        PixelFormat::L8 => GrayImage::from_raw(width, height, samples).map(DynamicImage::from),
        PixelFormat::RGB24 => rgb(samples),
        PixelFormat::CMYK32 => rgb(print(&samples, &profile).unwrap_or_else(|| overlay(&samples))),
        PixelFormat::L16 => None,
    };
    let mut image = image.ok_or(UNUSUAL)?;
    let exif = decoder.exif_data().unwrap_or_default();
    image
        .apply_orientation(Orientation::from_exif_chunk(exif).unwrap_or(Orientation::NoTransforms));
    Picture::new(image, Metadata::new(&profile, exif, &[]))
}

fn explain(error: jpeg_decoder::Error) -> Error {
    match error {
        jpeg_decoder::Error::Unsupported(_) => UNUSUAL,
        other => damaged(other),
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged(Format::Jpeg, cause)
}

/// `None` if the file stops before its end marker, which decoders would let pass.
fn count_scans(mut rest: &[u8]) -> Option<usize> {
    let mut scans = 0;
    loop {
        let next_marker = memchr::memchr(0xff, rest)?;
        rest = match rest[next_marker + 1..] {
            [0xd9, ..] => return Some(scans),
            // Skipping whole segments passes over the end marker of an embedded thumbnail.
            [marker @ (0xc0..=0xcf | 0xda..=0xfe), high, low, ..] => {
                scans += usize::from(marker == 0xda);
                rest.get(next_marker + 2 + usize::from(u16::from_be_bytes([high, low]))..)?
            }
            _ => &rest[next_marker + 1..],
        }
    }
}

/// The sRGB colors of CMYK inks, if a `profile` says how they print.
fn print(inks: &[u8], profile: &[u8]) -> Option<Vec<u8>> {
    let press = ColorProfile::new_from_slice(profile)
        .ok()
        .filter(|p| p.color_space == DataColorSpace::Cmyk)?;
    let screen = ColorProfile::new_srgb();
    let transform = press
        .create_transform_8bit(Layout::Rgba, &screen, Layout::Rgb, TransformOptions::default())
        .ok()?;
    let mut colors = vec![0; inks.len() / 4 * 3];
    transform.transform(inks, &mut colors).ok()?;
    Some(colors)
}

/// The colors of CMYK inks that act as ideal filters, which is what viewers assume without a profile.
fn overlay(inks: &[u8]) -> Vec<u8> {
    let color = |&[cyan, magenta, yellow, black]: &[u8; 4]| {
        [cyan, magenta, yellow].map(|ink| ((u16::from(!ink) * u16::from(!black) + 127) / 255) as u8)
    };
    inks.as_chunks().0.iter().flat_map(color).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fixture(name: &str) -> Vec<u8> {
        std::fs::read(format!("tests/fixtures/{name}.jpg")).unwrap()
    }

    #[test]
    fn unusual_files_decode_to_the_picture_that_they_were_made_from() {
        let coffee = image::load_from_memory(argus_testkit::samples::PHOTO).unwrap();
        let source = coffee.crop_imm(330, 200, 67, 45).into_bytes();
        // With each file, the mean error that libjpeg leaves.
        for (name, loss) in [
            ("non-interleaved", 3.6),
            ("sampled-3x2", 4.4),
            ("coarse-luma", 7.6),
            ("progressive", 3.6),
            ("cmyk", 2.3),
        ] {
            let decoded = decode(&fixture(name)).unwrap().bytes;
            assert_eq!(decoded.len(), source.len());
            let error: usize =
                source.iter().zip(decoded).map(|(a, b)| usize::from(a.abs_diff(b))).sum();
            assert!((error as f32) < 1.1 * loss * source.len() as f32, "{name} is off by {error}");
        }
    }

    #[test]
    fn arithmetic_coding_is_named() {
        let error = decode(&fixture("arithmetic")).err().unwrap();
        assert!(error.to_string().contains("arithmetic-coded"));
    }

    #[test]
    fn endless_scans_are_refused() {
        let mut file = fixture("progressive");
        let last_scan = file.windows(2).rposition(|pair| pair == [0xff, 0xda]).unwrap();
        let scans = file[last_scan..file.len() - 2].repeat(MAX_SCANS);
        file.splice(last_scan..last_scan, scans);
        assert!(size(&file).err().unwrap().to_string().contains("too many scans"));
    }
}
