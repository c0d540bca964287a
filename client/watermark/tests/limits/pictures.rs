//! Crafted pictures.

use image::{DynamicImage, codecs::jpeg::JpegEncoder};
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params,
};

/// The side of a square just under the limit on pixels.
pub const LARGEST: u16 = 11_300;

/// A deflate stream of this many MiB of zeros.
pub fn deflated_zeros(mebibytes: usize) -> Vec<u8> {
    let mut compressor = CompressorOxide::new(create_comp_flags_from_zip_params(6, 0, 0));
    let mut block = Vec::new();
    compress_to_output(&mut compressor, &vec![0; 1 << 20], TDEFLFlush::Sync, |bytes| {
        block.extend(bytes);
        true
    });
    [block.repeat(mebibytes), vec![3, 0]].concat()
}

pub fn zlib_zeros(mebibytes: usize) -> Vec<u8> {
    let checksum = (((mebibytes << 20) % 65_521) as u32) << 16 | 1;
    [&[0x78, 0x9c], &deflated_zeros(mebibytes)[..], &checksum.to_be_bytes()].concat()
}

/// An RGB picture whose `pixels` are a zlib stream, and come after the `other` chunks.
pub fn png(width: u32, height: u32, other: &[u8], pixels: &[u8]) -> Vec<u8> {
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 2, 0, 0, 0]].concat();
    let [header, pixels, end] = [(b"IHDR", &header[..]), (b"IDAT", pixels), (b"IEND", &[])]
        .map(|(name, body)| png_chunk(name, body));
    [b"\x89PNG\r\n\x1a\n", &header[..], other, &pixels, &end].concat()
}

/// A sound picture of one pixel, with `other` chunks.
pub fn png_with(other: &[u8]) -> Vec<u8> {
    png(1, 1, other, &miniz_oxide::deflate::compress_to_vec_zlib(&[0; 4], 1))
}

pub fn png_chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let step = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * 0xedb8_8320);
    let sum = name.iter().chain(body).fold(!0, |sum, &b| (0..8).fold(sum ^ u32::from(b), step));
    [&(body.len() as u32).to_be_bytes(), name, body, &(!sum).to_be_bytes()].concat()
}

/// A picture with a chunk, such as a profile, that has a name and 1 GiB in a zlib stream.
pub fn png_with_bomb(name: &[u8; 4]) -> Vec<u8> {
    png_with(&png_chunk(name, &[b"name\0\0", &zlib_zeros(1024)[..]].concat()))
}

/// One block of a picture that claims to be a square with this side.
pub fn jpeg(side: u16) -> Vec<u8> {
    let mut file = Vec::new();
    DynamicImage::new_rgb8(8, 8).write_with_encoder(JpegEncoder::new(&mut file)).unwrap();
    resized(file, 0xc0, side)
}

/// A progressive picture of the largest size, whose last scan is repeated.
pub fn jpeg_with_scans(count: usize) -> Vec<u8> {
    let mut file = resized(include_bytes!("../fixtures/progressive.jpg").to_vec(), 0xc2, LARGEST);
    let last = file.windows(2).rposition(|pair| pair == [0xff, 0xda]).unwrap();
    let scans = file[last..file.len() - 2].repeat(count);
    file.splice(last..last, scans);
    file
}

fn resized(mut jpeg: Vec<u8>, marker: u8, side: u16) -> Vec<u8> {
    let frame = jpeg.windows(2).position(|pair| pair == [0xff, marker]).unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[side.to_be_bytes(); 2].concat());
    jpeg
}

pub fn riff_chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// A square canvas with this side, and `chunks`.
pub fn webp(side: u32, chunks: &[u8]) -> Vec<u8> {
    let side = &(side - 1).to_le_bytes()[..3];
    let header = riff_chunk(b"VP8X", &[&[0; 4], side, side].concat());
    riff_chunk(b"RIFF", &[b"WEBP", &header[..], chunks].concat())
}

/// The chunk of a lossy square with this side, and next to no data.
pub fn lossy_frame(side: u16) -> Vec<u8> {
    let side = side.to_le_bytes();
    riff_chunk(b"VP8 ", &[&b"\x10\x02\0\x9d\x01\x2a"[..], &side, &side, &[0; 32]].concat())
}

/// The chunk of a lossless square with this side, and no data.
pub fn lossless_frame(side: u16) -> Vec<u8> {
    let sides = u32::from(side - 1) * (1 << 14 | 1);
    riff_chunk(b"VP8L", &[&[0x2f][..], &sides.to_le_bytes()].concat())
}

/// A picture whose profile claims to have 4 GiB.
pub fn webp_with_endless_profile() -> Vec<u8> {
    webp(16, &[&lossy_frame(16)[..], b"ICCP\xf0\xff\xff\xff"].concat())
}

pub const UNCOMPRESSED: u32 = 1;
pub const JPEG: u32 = 7;
pub const DEFLATE: u32 = 8;

/// An RGB picture in one strip of `data`. Each of `tags` has a count and a value, or an offset at
/// which `data` is 8, and replaces the usual one.
pub fn tiff(side: u32, compression: u32, data: &[u8], tags: &[(u16, u32, u32)]) -> Vec<u8> {
    let mut all = vec![(256, 1, side), (257, 1, side), (258, 1, 8), (259, 1, compression)];
    all.extend([(262, 1, 2), (277, 1, 3)]);
    if tags.iter().all(|tag| tag.0 != 324) {
        all.extend([(273, 1, 8), (279, 1, data.len() as u32)]);
    }
    all.retain(|usual| tags.iter().all(|tag| tag.0 != usual.0));
    all.extend(tags);
    all.sort();
    let mut file = [b"II*\0", &(8 + data.len() as u32).to_le_bytes(), data].concat();
    file.extend((all.len() as u16).to_le_bytes());
    for (tag, count, value) in all {
        file.extend([u32::from(tag) | 4 << 16, count, value].map(u32::to_le_bytes).concat());
    }
    file.extend([0; 4]);
    file
}

/// A small picture in one tile that is gigabytes wide.
pub fn tiff_with_huge_tile() -> Vec<u8> {
    let data = zlib_zeros(1024);
    let tile = [(322, 1, 1 << 30), (323, 1, 16), (324, 1, 8), (325, 1, data.len() as u32)];
    tiff(16, DEFLATE, &data, &tile)
}

/// A column of pixels whose strips are all the same megabyte of empty blocks. They state that
/// `length`, or else their real one.
pub fn tiff_with_shared_strips(length: Option<u32>) -> Vec<u8> {
    const ROWS: u32 = 60_000;
    let empty_blocks = b"\0\0\0\xff\xff".repeat(200_000);
    let strip = [b"\x78\x9c", &empty_blocks[..], b"\x01\x03\0\xfc\xff\0\0\0\0\x03\0\x01"].concat();
    let [offsets, lengths] = [8, length.unwrap_or(strip.len() as u32)]
        .map(|value: u32| value.to_le_bytes().repeat(ROWS as usize));
    let lists = 8 + strip.len() as u32;
    let tags = [(256, 1, 1), (273, ROWS, lists), (278, 1, 1), (279, ROWS, lists + 4 * ROWS)];
    tiff(ROWS, DEFLATE, &[strip, offsets, lengths].concat(), &tags)
}
