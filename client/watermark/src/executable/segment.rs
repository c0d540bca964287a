//! The bytes of a program's layout and of its variants.
//!
//! The layout is the program with a hole of zeros at each site, so it has neither form of any. It
//! is one Zstandard frame, which states its size, of: the number of holes as a little-endian `u32`, the holes, and the
//! program. A variant is the bytes that fill its segment's holes, in order: as one frame if that is
//! shorter, and else as they are.

use std::io::Read;

use argus_media::limits::{MAX_CODE_BYTES, MAX_FILE_BYTES};
use rayon::prelude::*;

use super::site::Site;
use crate::{error::Error, medium::Split, scheme::SEGMENTS};

const COMPRESSION_LEVEL: i32 = 9;

/// The decoder keeps a window of 16 MiB at most, which is four times what that level uses.
const MAX_WINDOW_LOG: u32 = 24;

/// No instruction that is a site has fewer than two bytes.
const MIN_HOLE_BYTES: usize = 2;
const MAX_HOLES: usize = MAX_CODE_BYTES / MIN_HOLE_BYTES;

/// Where a site was cut out.
struct Hole {
    /// The distance from the end of the hole before.
    gap: u32,
    length: u8,
    segment: u16,
}

impl Hole {
    /// Holes are stored as this many planes, one for each byte, which compresses better.
    const BYTES: usize = 7;

    fn to_bytes(&self) -> [u8; Self::BYTES] {
        let ([a, b, c, d], [e, f]) = (self.gap.to_le_bytes(), self.segment.to_le_bytes());
        [a, b, c, d, self.length, e, f]
    }

    fn from_bytes([a, b, c, d, length, e, f]: [u8; Self::BYTES]) -> Self {
        Self { gap: u32::from_le_bytes([a, b, c, d]), length, segment: u16::from_le_bytes([e, f]) }
    }
}

/// Cuts `sites`, which are in order and disjoint, out of `content`.
pub(super) fn split(content: &[u8], sites: &[Site]) -> Split {
    let mut plain = (sites.len() as u32).to_le_bytes().to_vec();
    plain.resize(plain.len() + Hole::BYTES * sites.len(), 0);
    plain.extend(content);
    let (planes, program) = plain[4..].split_at_mut(Hole::BYTES * sites.len());

    let mut fillings = vec![[Vec::new(), Vec::new()]; SEGMENTS];
    let mut end = 0;
    for (index, site) in sites.iter().enumerate() {
        let bytes = site.bytes();
        let hole = Hole {
            gap: (bytes.start - end) as u32,
            length: bytes.len() as u8,
            segment: site.segment() as u16,
        };
        for (plane, byte) in hole.to_bytes().into_iter().enumerate() {
            planes[plane * sites.len() + index] = byte;
        }
        for (filling, bit) in fillings[site.segment()].iter_mut().zip([false, true]) {
            let start = filling.len();
            filling.extend(&content[bytes.clone()]);
            site.write(bit, &mut filling[start..]);
        }
        end = bytes.end;
        program[bytes].fill(0);
    }

    Split {
        layout: compress(&plain),
        segments: fillings.into_par_iter().map(|pair| pair.map(pack)).collect(),
    }
}

pub(super) fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let (planes, mut program) = open(layout).ok_or(Error::MalformedLayout)?;
    let count = planes.len() / Hole::BYTES;
    let hole = |index| Hole::from_bytes(std::array::from_fn(|p| planes[p * count + index]));

    // The whole layout is checked first, so that its errors are the same whatever the variants.
    let mut sizes = [0; SEGMENTS];
    let mut end = 0;
    for hole in (0..count).map(hole) {
        end += u64::from(hole.gap) + u64::from(hole.length);
        match sizes.get_mut(usize::from(hole.segment)) {
            Some(size) if end <= program.len() as u64 => *size += usize::from(hole.length),
            _ => return Err(Error::MalformedLayout),
        }
    }

    let fillings: Option<Vec<_>> =
        variants.iter().zip(sizes).map(|(variant, size)| unpack(variant, size)).collect();
    let fillings = fillings.ok_or(Error::MalformedVariant)?;
    let mut unused: Vec<&[u8]> = fillings.iter().map(Vec::as_slice).collect();
    let mut end = 0;
    for hole in (0..count).map(hole) {
        let start = end + hole.gap as usize;
        let filling = &mut unused[usize::from(hole.segment)];
        let (bytes, rest) = filling.split_at(hole.length.into());
        end = start + bytes.len();
        program[start..end].copy_from_slice(bytes);
        *filling = rest;
    }
    Ok(program)
}

/// The planes of the holes, and the program. Their sizes are checked before they are inflated, and
/// memory grows only as bytes really come out.
fn open(layout: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    let stated = usize::try_from(zstd::zstd_safe::get_frame_content_size(layout).ok()??).ok()?;
    if zstd::zstd_safe::find_frame_compressed_size(layout) != Ok(layout.len()) {
        return None;
    }
    let mut frame = zstd::Decoder::with_buffer(layout).ok()?;
    frame.window_log_max(MAX_WINDOW_LOG).ok()?;
    let mut read = |size: usize| {
        let mut bytes = Vec::new();
        (&mut frame).take(size as u64).read_to_end(&mut bytes).ok()?;
        (bytes.len() == size).then_some(bytes)
    };
    let count = u32::from_le_bytes(read(4)?.try_into().ok()?) as usize;
    let plane_bytes = (count <= MAX_HOLES).then(|| count * Hole::BYTES)?;
    let program_bytes = stated.checked_sub(4 + plane_bytes)?;
    if !(MIN_HOLE_BYTES * count..=MAX_FILE_BYTES).contains(&program_bytes) {
        return None;
    }
    let parts = (read(plane_bytes)?, read(program_bytes)?);
    matches!(frame.read(&mut [0]), Ok(0)).then_some(parts)
}

/// A small program has a few bytes in each variant, which a frame's header alone would outweigh.
fn pack(filling: Vec<u8>) -> Vec<u8> {
    let frame = compress(&filling);
    if frame.len() < filling.len() { frame } else { filling }
}

fn unpack(variant: &[u8], size: usize) -> Option<Vec<u8>> {
    if variant.len() == size {
        return Some(variant.to_vec());
    }
    let filling = zstd::bulk::decompress(variant, size).ok()?;
    (filling.len() == size).then_some(filling)
}

fn compress(bytes: &[u8]) -> Vec<u8> {
    zstd::bulk::compress(bytes, COMPRESSION_LEVEL).expect("any bytes compress at a valid level")
}
