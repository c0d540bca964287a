//! Reads and writes JPEG.
//!
//! The `image` crate's own decoder is not used: it returns garbage, and no error, for some
//! non-interleaved and unusually subsampled files.

pub mod blocks;
mod huffman;
mod segments;

use std::io::{BufReader, Cursor, Read};

use image::{
    ImageResult,
    codecs::jpeg::{JpegDecoder, JpegEncoder},
    metadata::Orientation,
};
use jpeg_decoder::{Decoder, PixelFormat};

use super::{
    decode::{self, Reader, Request},
    encode::{DEPTH, Writer, convert, encode},
    inks::{self, Press, narrow},
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::{error::Error, format::Format};

const QUALITY: u8 = 95;

/// How far into a file its size is looked for. A profile of 16 MiB can come first.
const MAX_HEADER_BYTES: u64 = 32 << 20;

/// Encoders write about ten scans. Each costs a pass over the picture, however few bytes it has.
const MAX_SCANS: usize = 64;

/// Cameras leave some bytes after the end of a picture.
const MAX_PADDING: usize = 4_096;

const UNUSUAL: Error = Error::Unsupported {
    name: "an arithmetic-coded, hierarchical or deep JPEG",
    help: "convert it to PNG first; the mark survives that",
};

pub(super) const READER: Reader = Reader {
    stated_size: |head, file| stated_size(head.chain(BufReader::new(file.take(MAX_HEADER_BYTES)))),
    ..Reader::plain(read)
};

pub(super) const WRITER: Writer = Writer {
    write,
    has_pages: false,
    losses: |Picture { shape, metadata, .. }| {
        let alpha = shape.has_alpha().then_some("transparency: it is put on white");
        [alpha, (shape.depth > 1).then_some(DEPTH), segments::loss(metadata)]
            .into_iter()
            .flatten()
            .collect()
    },
};

fn read(content: &[u8], request: &Request) -> Result<Picture, Error> {
    let (scans, trailer) = count_scans(content);
    if scans > MAX_SCANS {
        return Err(damaged("it has too many scans"));
    }
    let [width, height] = stated_size(content)?;
    if !can_hold(content, width * height)
        || scans == 0
        || trailer.is_none() && !request.purpose.is_leak()
    {
        return Err(damaged("it ends early"));
    }
    request.admit([width, height])?;
    let Some(trailer) = trailer else {
        // Where a file ends between its restart markers or in a table, only the other decoder goes on.
        let lenient = |_| {
            decode::decode(
                JpegDecoder::new(Cursor::new(content)),
                damaged,
                Metadata::default(),
                true,
            )
        };
        return decode(&[content, &[0xff, 0xd9]].concat()).or_else(lenient);
    };
    let mut picture = decode(content)?;
    (trailer > MAX_PADDING).then(|| picture.metadata.lose(segments::OTHER_PICTURES));
    Ok(picture)
}

fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    let plain = convert(picture, picture.shape.colors(), 1);
    encode(JpegEncoder::new_with_quality(&mut *file, QUALITY), &plain)?;
    // The encoder's first segment says that the density is unknown.
    let end = 6 + segments::segments(file).next().map_or(0, |(_, body)| body.len());
    file.splice(..end, segments::start(&picture.metadata));
    Ok(())
}

/// Whether a file has its end, no more scans than is usual, and room for so many pixels.
pub(super) fn is_whole(content: &[u8], pixels: usize) -> bool {
    matches!(count_scans(content), (..=MAX_SCANS, Some(_))) && can_hold(content, pixels)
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
fn can_hold(content: &[u8], pixels: usize) -> bool {
    // With the coarsest sampling, a block of 64 samples stands for twice as many pixels.
    pixels / 128 <= 8 * content.len()
}

/// Decodes a file whose size was accepted.
fn decode(content: &[u8]) -> Result<Picture, Error> {
    let mut decoder = Decoder::new(content);
    let samples = decoder.decode().map_err(explain)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    // Lossless samples of other than 8 bits take two bytes, whatever the stated format is.
    let pixels = usize::from(info.width) * usize::from(info.height);
    if samples.len() != pixels * info.pixel_format.pixel_bytes() {
        return Err(UNUSUAL);
    }

    let (mut metadata, profile) =
        (segments::read_metadata(content), decoder.icc_profile().unwrap_or_default());
    metadata.keep_profile(&profile);
    let (channels, bytes) = match info.pixel_format {
        PixelFormat::L8 => (1, samples),
        PixelFormat::RGB24 => (3, samples),
        PixelFormat::CMYK32 => {
            metadata.lose(inks::SEPARATION);
            let press = Press::new(&profile);
            let print = |inks: &[[u8; 4]]| {
                press.print(&Vec::from_iter(
                    inks.iter().map(|it| it.map(|ink| 257 * u16::from(ink))),
                ))
            };
            (
                3,
                samples
                    .as_chunks()
                    .0
                    .chunks(1 << 12)
                    .flat_map(print)
                    .flatten()
                    .map(narrow)
                    .collect(),
            )
        }
        PixelFormat::L16 => return Err(UNUSUAL),
    };
    let shape = Shape { width: info.width.into(), height: info.height.into(), channels, depth: 1 };
    let orientation = decoder.exif_data().and_then(Orientation::from_exif_chunk);
    Picture { shape, bytes, metadata }.turned(orientation.unwrap_or(Orientation::NoTransforms))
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

/// Also gives the bytes after the end marker, or `None` if the file stops before that, which decoders
/// would let pass.
fn count_scans(mut rest: &[u8]) -> (usize, Option<usize>) {
    let mut scans = 0;
    while let Some(next_marker) = memchr::memchr(0xff, rest) {
        rest = match rest[next_marker + 1..] {
            [0xd9, ref trailer @ ..] => return (scans, Some(trailer.len())),
            // Skipping whole segments passes over the end marker of an embedded thumbnail.
            [marker @ (0xc0..=0xcf | 0xda..=0xfe), high, low, ..] => {
                scans += usize::from(marker == 0xda);
                rest.get(next_marker + 2 + usize::from(u16::from_be_bytes([high, low]))..)
                    .unwrap_or_default()
            }
            _ => &rest[next_marker + 1..],
        }
    }
    (scans, None)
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
        assert!(crate::picture::read(&file).err().unwrap().to_string().contains("too many scans"));
    }
}
