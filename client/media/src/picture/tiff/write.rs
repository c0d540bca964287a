//! Writes TIFF, a page at a time, in deflated strips.

use image::ImageResult;
use miniz_oxide::deflate::compress_to_vec_zlib;

use super::tags::*;
use crate::picture::{
    encode::{OTHER_TEXTS, Writer, convert},
    ifd::{self, BYTE, OPAQUE, Value},
    metadata::exif,
    pixels::Picture,
};

const STRIP_LENGTH: usize = 1 << 18;

pub(crate) const WRITER: Writer = Writer {
    write,
    has_pages: true,
    losses: |Picture { shape, metadata, .. }| {
        let has_gray_profile = shape.channels == 2 && !metadata.profile.is_empty();
        let profile = has_gray_profile.then_some("the gray color profile");
        Vec::from_iter(metadata.has_other_texts().then_some(OTHER_TEXTS).into_iter().chain(profile))
    },
};

fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    // Many readers, release 1 among them, refuse gray with alpha.
    let channels = if picture.shape.has_alpha() { 4 } else { picture.shape.channels };
    let Picture { shape, bytes, metadata } = &*convert(picture, channels, picture.shape.depth);
    let profile = if channels == picture.shape.channels { &metadata.profile } else { &Vec::new() };
    if file.is_empty() {
        file.extend([&ifd::HEADER[..4], &[0; 4]].concat());
    }
    let (link, _) = ifd::chain(file).last().unwrap_or_default();
    let rows = (STRIP_LENGTH / shape.row_bytes()).max(1);
    let (mut offsets, mut lengths, mut samples) = (Vec::new(), Vec::new(), Vec::new());
    for strip in bytes.chunks(rows * shape.row_bytes()) {
        let mut plain = Vec::with_capacity(strip.len());
        for row in strip.chunks(shape.row_bytes()) {
            shape.load(row, &mut samples);
            for (i, sample) in samples.iter().enumerate() {
                let before = i.checked_sub(shape.channels).map_or(0, |i| samples[i]);
                plain.extend(&sample.wrapping_sub(before).to_le_bytes()[..shape.depth]);
            }
        }
        let packed = compress_to_vec_zlib(&plain, 3);
        offsets.push(file.len());
        lengths.push(packed.len());
        file.extend(packed);
    }

    let mut fields = metadata.fields(&|tag| exif::DESCRIPTIVE.contains(&tag));
    let lists = [
        (WIDTH, &[shape.width][..]),
        (HEIGHT, &[shape.height]),
        (STRIP_ROWS, &[rows]),
        (STRIP_OFFSETS, &offsets),
        (STRIP_BYTES, &lengths),
    ];
    fields.extend(lists.map(|(tag, numbers)| (tag, Value::longs(numbers))));
    let photometric = if shape.colors() == 1 { 1 } else { 2 };
    let settings = [
        (COMPRESSION, DEFLATE),
        (PHOTOMETRIC, photometric),
        (SAMPLES, shape.channels),
        (PLANAR, 1),
        (PREDICTOR, 2),
    ];
    let settings = settings.into_iter().chain(shape.has_alpha().then_some((EXTRA_SAMPLES, 2)));
    fields.extend(settings.map(|(tag, number)| (tag, Value::shorts(&[number]))));
    fields.insert(BITS, Value::shorts(&vec![8 * shape.depth; shape.channels]));
    for (tag, kind, block) in
        [(PROFILE, OPAQUE, profile), (XMP, BYTE, &metadata.xmp), (IPTC, OPAQUE, &metadata.iptc)]
    {
        fields.extend((!block.is_empty()).then(|| (tag, Value::Plain(kind, block.clone()))));
    }

    file.resize(file.len().next_multiple_of(2), 0);
    let offset = (file.len() as u32).to_le_bytes();
    file[link..link + 4].copy_from_slice(&offset);
    ifd::append(file, &fields);
    Ok(())
}
