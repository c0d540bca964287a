//! What is checked and mended of Ogg Vorbis before its decoder sees it.

use std::io::{Cursor, Read};

use bitstream_io::{BitRead, BitReader, LittleEndian};
use memchr::memmem;

use crate::{
    error::Error,
    format::Format,
    sound::tags::{MAX_FIELDS, comment_count},
};

const IDENTIFICATION_BYTES: usize = 30;

/// A page never ends before this many bytes of a packet, unless the packet does.
const UNBROKEN_BYTES: usize = 255;

/// The most numbers that the codebooks of one stream may unpack to. Encoders stay under a tenth.
const MAX_CODEBOOK_VALUES: u64 = 1 << 22;

/// How many more such numbers each byte of a file pays for, since streams can be joined end to end.
const VALUES_PER_BYTE: u64 = 256;

/// Refuses a file with too many comments, which the decoder keeps at many times their size.
///
/// Their headers are searched for, since the decoder too finds pages wherever they are.
pub(super) fn check_comments(mut stream: impl Read) -> Result<(), Error> {
    let (mut bytes, mut comments) = (Vec::new(), 0);
    loop {
        let read = (&mut stream).take(1 << 16).read_to_end(&mut bytes).map_err(Error::Io)?;
        // What starts in the last bytes is looked at along with the next ones.
        let done = bytes.len().saturating_sub(if read == 0 { 0 } else { UNBROKEN_BYTES });
        let mut mappings = memmem::find_iter(&bytes, b"\x7fFLAC");
        if mappings.any(|at| bytes.get(at + 9..at + 13) == Some(b"fLaC")) {
            return Err(Error::unsupported_sound("FLAC inside Ogg"));
        }
        for magic in [&b"\x03vorbis"[..], b"OpusTags"] {
            for at in memmem::find_iter(&bytes, magic).take_while(|&at| at < done) {
                let header = &bytes[at..bytes.len().min(at + UNBROKEN_BYTES)];
                comments += comment_count(&header[magic.len()..])
                    .ok_or_else(|| Error::damaged(Format::Ogg, "its comments are malformed"))?;
            }
        }
        if comments > MAX_FIELDS {
            return Err(Error::damaged(Format::Ogg, "it has too many comments"));
        }
        if read == 0 {
            return Ok(());
        }
        bytes.drain(..done);
    }
}

/// What the Vorbis codebooks of a file may still unpack to. A few bytes can describe gigabytes.
pub(super) struct Codebooks {
    values_left: u64,
}

impl Codebooks {
    pub(super) fn for_file(bytes: u64) -> Self {
        Self {
            values_left: bytes.saturating_mul(VALUES_PER_BYTE).saturating_add(MAX_CODEBOOK_VALUES),
        }
    }

    /// Accounts for a stream with these `headers`: its identification, and then its setup.
    pub(super) fn admit(&mut self, headers: &[u8]) -> Result<(), &'static str> {
        let setup = headers.get(IDENTIFICATION_BYTES..).filter(|_| headers[0] == 1);
        let values = setup.and_then(|setup| codebook_values(&mut reader(setup)?));
        let values = values.ok_or("its codebooks are malformed")?;
        if values > self.values_left.min(MAX_CODEBOOK_VALUES) {
            return Err("its codebooks are too large");
        }
        self.values_left -= values;
        Ok(())
    }
}

type Setup<'a> = BitReader<Cursor<&'a [u8]>, LittleEndian>;

fn reader(setup: &[u8]) -> Option<Setup<'_>> {
    Some(BitReader::endian(Cursor::new(setup.strip_prefix(b"\x05vorbis")?), LittleEndian))
}

/// Reverses the steps by which each mapping couples channels, in `headers` that were admitted.
///
/// They have to be undone from the last, and the decoder goes from the first. That matters where a
/// channel is in several, as in 5.1.
pub(super) fn reverse_couplings(headers: &mut [u8]) -> Option<()> {
    let channels = u32::from(*headers.get(11).filter(|&&count| count > 2)?);
    let (setup, step) =
        (headers.get(IDENTIFICATION_BYTES..)?.to_vec(), 2 * (channels - 1).ilog2() + 2);
    let mut reader = reader(&setup)?;
    codebook_values(&mut reader)?;
    skip_to_mappings(&mut |count| reader.read_var::<u32>(count).ok())?;
    for _ in 0..=reader.read_var::<u32>(6).ok()? {
        let mut bits = |count| reader.read_var::<u32>(count).ok();
        let submaps = if bits(17)? >> 16 == 1 { bits(4)? + 1 } else { 1 };
        let steps = if bits(1)? == 1 { bits(8)? + 1 } else { 0 };
        let pairs = (0..steps).map(|_| bits(step)).collect::<Option<Vec<_>>>()?;
        let end = 8 * (IDENTIFICATION_BYTES + 7) + reader.position_in_bits().ok()? as usize;
        for (index, bit) in
            (0..pairs.len()).flat_map(|index| (0..step).map(move |bit| (index, bit)))
        {
            let at = end - (index + 1) * step as usize + bit as usize;
            headers[at / 8] =
                headers[at / 8] & !(1 << (at % 8)) | ((pairs[index] >> bit & 1) as u8) << (at % 8);
        }
        reader.skip(2 + 4 * channels * u32::from(submaps > 1) + 24 * submaps).ok()?;
    }
    Some(())
}

/// Passes over the transforms, the floors and the residues.
fn skip_to_mappings(bits: &mut dyn FnMut(u32) -> Option<u32>) -> Option<()> {
    let skip = |bits: &mut dyn FnMut(u32) -> Option<u32>, count: u32, size: u32| {
        (0..count).try_for_each(|_| bits(size).map(drop))
    };
    let transforms = bits(6)? + 1;
    skip(bits, transforms, 16)?;
    for _ in 0..=bits(6)? {
        if bits(16)? == 0 {
            skip(bits, 2, 27)?;
            let books = bits(4)? + 1;
            skip(bits, books, 8)?;
            continue;
        }
        let classes = (0..bits(5)?).map(|_| bits(4)).collect::<Option<Vec<_>>>()?;
        let mut sizes = Vec::new();
        for _ in 0..classes.iter().max().map_or(0, |last| last + 1) {
            sizes.push(bits(3)? + 1);
            let subclasses = bits(2)?;
            skip(bits, subclasses.min(1) + (1 << subclasses), 8)?;
        }
        let range = bits(6)? >> 2;
        skip(bits, classes.iter().map(|&class| sizes[class as usize]).sum(), range)?;
    }
    for _ in 0..=bits(6)? {
        skip(bits, 11, 8)?;
        let classes = bits(14)? % 64 + 1;
        let mut books = 0;
        for _ in 0..classes {
            books += bits(3)?.count_ones() + if bits(1)? == 1 { bits(5)?.count_ones() } else { 0 };
        }
        skip(bits, books, 8)?;
    }
    Some(())
}

/// How many numbers the codebooks at the start of a setup unpack to, counted until that is too many.
fn codebook_values(reader: &mut Setup) -> Option<u64> {
    let mut bits = |count| reader.read_var::<u32>(count).ok();
    let mut values = 0;
    for _ in 0..=bits(8)? {
        let (_sync, dimensions, entries) = (bits(24)?, bits(16)?, bits(24)?);
        values += u64::from(entries);
        if bits(1)? == 1 {
            // In order of length, as a count for each.
            let (mut length, mut left) = (bits(5)? + 1, entries);
            while left > 0 {
                left = left.checked_sub(bits(left.ilog2() + 1)?).filter(|_| length <= 32)?;
                length += 1;
            }
        } else {
            let is_sparse = bits(1)? == 1;
            for _ in 0..entries {
                if !is_sparse || bits(1)? == 1 {
                    bits(5)?;
                }
            }
        }
        let vectors = u64::from(entries) * u64::from(dimensions);
        let stored = match bits(4)? {
            0 => continue,
            _ if values + vectors > MAX_CODEBOOK_VALUES => return Some(values + vectors),
            1 => lattice_side(entries, dimensions)?,
            _ => entries * dimensions,
        };
        values += vectors;
        let (_least, _step, width, _cumulative) = (bits(32)?, bits(32)?, bits(4)? + 1, bits(1)?);
        (0..stored).try_for_each(|_| bits(width).map(drop))?;
    }
    Some(values)
}

/// The whole root of `entries`, rounded as the decoder does. `None` if that is too large.
fn lattice_side(entries: u32, dimensions: u32) -> Option<u32> {
    let side = (entries as f32).powf(1.0 / dimensions as f32) as u32;
    (dimensions > 0 && side.checked_pow(dimensions)? <= entries).then_some(side)
}
