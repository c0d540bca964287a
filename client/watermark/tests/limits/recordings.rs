//! Crafted recordings.

use bitstream_io::{BitWrite, BitWriter, LittleEndian};

use crate::pictures::riff_chunk;

const OGG: &[u8] = argus_testkit::samples::MUSIC;
const FRAGMENTED: &[u8] = include_bytes!("../fixtures/fragmented.m4a");

/// Just over the limit on duration.
const SECONDS: usize = 24 * 3600 + 600;

/// The start of a 16-bit file: `other` chunks, and the header of samples that claim `size` bytes.
pub fn wav(channels: u16, rate: u32, other: &[u8], size: u32) -> Vec<u8> {
    let format = [&[1, 0][..], &channels.to_le_bytes(), &rate.to_le_bytes(), &[0; 6], &[16, 0]];
    let format = riff_chunk(b"fmt ", &format.concat());
    [b"RIFF\0\0\0\0WAVE", &format[..], other, b"data", &size.to_le_bytes()].concat()
}

/// One sample, with a title of this many bytes that are not UTF-8.
pub fn wav_with_title(size: usize) -> Vec<u8> {
    let list = [b"INFO", &riff_chunk(b"INAM", &vec![0xff; size])[..]].concat();
    [wav(1, 8000, &riff_chunk(b"LIST", &list), 2), vec![0; 2]].concat()
}

/// A 16-bit file that claims the `stated` length, has `other` blocks, and then has `frames` of
/// 65,535 equal samples.
pub fn flac(channels: u8, rate: u32, stated: u64, other: &[u8], frames: usize) -> Vec<u8> {
    let sampling = u64::from(rate) << 44 | u64::from(channels - 1) << 41 | 15 << 36 | stated;
    let start = b"fLaC\0\0\0\x22\xff\xff\xff\xff\0\0\0\0\0\0";
    let mut file = [&start[..], &sampling.to_be_bytes(), &[0; 16], other, b"\x81\0\0\0"].concat();
    for number in 0..frames as u32 {
        let mut frame = vec![0xff, 0xf8, 0x70, (channels - 1) << 4];
        // Numbers are written as in UTF-8, here always in four bytes.
        frame.push(0xf0 | (number >> 18) as u8);
        frame.extend([12, 6, 0].map(|shift| 0x80 | (number >> shift & 0x3f) as u8));
        frame.extend([0xff, 0xfe]);
        frame.push(crc(&frame, 8, 0x07) as u8);
        frame.extend([0, 1, 0].repeat(channels.into()));
        frame.extend((crc(&frame, 16, 0x8005) as u16).to_be_bytes());
        file.extend(frame);
    }
    file
}

/// More than a day of sound in a file that claims the `stated` length.
pub fn endless_flac(channels: u8, rate: u32, stated: u64) -> Vec<u8> {
    flac(channels, rate, stated, &[], SECONDS * rate as usize / 65_535)
}

/// A short file with these metadata `blocks`.
pub fn flac_with(blocks: &[u8]) -> Vec<u8> {
    flac(1, 384_000, 0, blocks, 1)
}

pub fn flac_block(kind: u8, body: &[u8]) -> Vec<u8> {
    [&[kind], &(body.len() as u32).to_be_bytes()[1..], body].concat()
}

/// A Vorbis comment with this many empty fields.
pub fn comments(count: u32) -> Vec<u8> {
    [&[0; 4], &count.to_le_bytes(), &b"\x01\0\0\0=".repeat(count as usize)[..]].concat()
}

/// This many frames of silent MP3 at 8 kHz, each of 576 samples.
pub fn mp3(frames: usize) -> Vec<u8> {
    [&b"\xff\xe3\x18\xc0"[..], &[0; 68]].concat().repeat(frames)
}

pub fn endless_mp3() -> Vec<u8> {
    mp3(SECONDS * 8000 / 576)
}

pub fn endless_aac() -> Vec<u8> {
    b"\xff\xf1\x6c\x40\x01\x7f\xfc\x01\x18\x20\x07".repeat(SECONDS * 8000 / 1024)
}

/// A short file whose tag has these `frames`.
pub fn mp3_with(frames: &[u8]) -> Vec<u8> {
    let size = [21, 14, 7, 0].map(|shift| (frames.len() >> shift & 0x7f) as u8);
    [&b"ID3\x03\0\0"[..], &size, frames, &mp3(4)].concat()
}

/// A frame of chapters that are each inside the one before.
pub fn nested_chapters(depth: u32) -> Vec<u8> {
    let chapter = |left: u32| [&b"CHAP"[..], &(left * 27 - 10).to_be_bytes(), &[0; 19]].concat();
    (1..=depth).rev().flat_map(chapter).collect()
}

/// The identification, the comments and the setup of a real file.
fn vorbis_headers() -> [Vec<u8>; 3] {
    let (mut rest, mut packets) = (OGG, vec![Vec::new()]);
    while packets.len() <= 3 {
        let (lacing, body) = rest[27..].split_at(rest[26].into());
        rest = body;
        for &size in lacing {
            packets.last_mut().unwrap().extend(rest.split_off(..size.into()).unwrap());
            packets.extend((size < 255).then(Vec::new));
        }
    }
    std::array::from_fn(|index| packets[index].clone())
}

/// A file with these `headers`, and `count` long packets of silence.
fn ogg(headers: [Vec<u8>; 3], count: usize) -> Vec<u8> {
    let (mut file, mut number) = (Vec::new(), 0u32);
    let mut page = |flags: u8, position: u64, lacing: &[u8], body: &[u8]| {
        let place = [&position.to_le_bytes()[..], &[0; 4], &number.to_le_bytes(), &[0; 4]].concat();
        let mut page =
            [b"OggS\0", &[flags][..], &place, &[lacing.len() as u8], lacing, body].concat();
        let checksum = crc(&page, 32, 0x04c1_1db7);
        page[22..26].copy_from_slice(&checksum.to_le_bytes());
        file.extend(page);
        number += 1;
    };
    for (index, header) in headers.iter().enumerate() {
        let lacing = [vec![255; header.len() / 255], vec![(header.len() % 255) as u8]].concat();
        let parts = lacing.chunks(255).zip(header.chunks(255 * 255).chain([&[][..]]));
        for (part, (lacing, body)) in parts.enumerate() {
            page(if index == 0 { 2 } else { u8::from(part > 0) }, 0, lacing, body);
        }
    }
    for index in 1..=count.div_ceil(255) {
        page(0, (index as u64 * 255 - 1) * 1024, &[1; 255], &[0b1110; 255]);
    }
    file
}

pub fn endless_ogg() -> Vec<u8> {
    let mut headers = vorbis_headers();
    headers[0][12..16].copy_from_slice(&8000u32.to_le_bytes());
    ogg(headers, SECONDS * 8000 / 1024)
}

pub fn ogg_with_comments(count: u32) -> Vec<u8> {
    let [identification, _, setup] = vorbis_headers();
    ogg([identification, [b"\x03vorbis", &comments(count)[..], &[1]].concat(), setup], 1)
}

/// A file with 200 more codebooks, which each unpack to half a MiB for each of their `dimensions`.
pub fn ogg_with_huge_codebooks(dimensions: u32) -> Vec<u8> {
    const MORE: u8 = 200;
    let [identification, comments, setup] = vorbis_headers();
    let mut writer = BitWriter::endian(Vec::new(), LittleEndian);
    for _ in 0..MORE {
        let lengths =
            [(24, 0x56_4342), (16, dimensions), (24, 1 << 17), (1, 1), (5, 16), (18, 1 << 17)];
        let lattice = [(4, 1), (32, 0), (32, 0), (4, 0), (1, 0), (1, 0)];
        for (bits, value) in lengths.into_iter().chain(lattice) {
            writer.write_var::<u32>(bits, value).unwrap();
        }
    }
    let setup = [&setup[..7], &[setup[7] + MORE], &writer.into_writer(), &setup[8..]].concat();
    ogg([identification, comments, setup], 1)
}

pub fn mp4_box(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&(8 + body.len() as u32).to_be_bytes(), kind, body].concat()
}

/// Where the name of a box or a chunk first stands.
pub fn position(file: &[u8], name: &[u8; 4]) -> usize {
    file.windows(4).position(|bytes| bytes == name).unwrap()
}

fn mp4_part(kind: &[u8; 4]) -> std::ops::Range<usize> {
    let start = position(FRAGMENTED, kind) - 4;
    start..start + u32::from_be_bytes(*FRAGMENTED[start..].first_chunk().unwrap()) as usize
}

/// A short file with more `boxes` in its index.
pub fn mp4_with(boxes: &[u8]) -> Vec<u8> {
    let index = mp4_part(b"moov");
    let longer = mp4_box(b"moov", &[&FRAGMENTED[index.start + 8..index.end], boxes].concat());
    [&FRAGMENTED[..index.start], &longer, &FRAGMENTED[index.end..]].concat()
}

pub fn mp4_with_tracks(count: usize) -> Vec<u8> {
    mp4_with(&FRAGMENTED[mp4_part(b"trak")].repeat(count))
}

pub fn mp4_with_tags(count: usize) -> Vec<u8> {
    let title = mp4_box(b"\xa9nam", &mp4_box(b"data", b"\0\0\0\x01\0\0\0\0a"));
    let list = [&[0; 4], &mp4_box(b"ilst", &title.repeat(count))[..]].concat();
    mp4_with(&mp4_box(b"udta", &mp4_box(b"meta", &list)))
}

/// A file with a fragment for each count and size of packets.
pub fn mp4_with_packets(fragments: &[(u32, u32)]) -> Vec<u8> {
    const FRAGMENT_TO_DATA: u32 = 84;
    let words = |words: &[u32]| words.iter().flat_map(|w| w.to_be_bytes()).collect::<Vec<_>>();
    let mut file = FRAGMENTED[..mp4_part(b"moov").end].to_vec();
    for (number, &(count, size)) in (1..).zip(fragments) {
        let header = mp4_box(b"tfhd", &words(&[0x18, 1, 1024, size]));
        let run = mp4_box(b"trun", &words(&[1, count, FRAGMENT_TO_DATA]));
        let track = mp4_box(b"traf", &[header, run].concat());
        file.extend(mp4_box(b"moof", &[mp4_box(b"mfhd", &words(&[0, number])), track].concat()));
        file.extend(mp4_box(b"mdat", &vec![0; (count * size).max(1) as usize]));
    }
    file
}

fn crc(bytes: &[u8], bits: u32, polynomial: u32) -> u32 {
    let polynomial = polynomial << (32 - bits);
    let step = |sum: u32, _| (sum << 1) ^ ((sum >> 31) * polynomial);
    bytes.iter().fold(0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte) << 24, step)) >> (32 - bits)
}
