//! What is checked of Ogg Vorbis before its decoder sees it.

use std::io::Read;

use bitstream_io::{BitRead, BitReader, LittleEndian};
use memchr::memmem;

use super::tags::{MAX_FIELDS, comment_count};
use crate::{error::Error, format::Format};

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
        const IDENTIFICATION_BYTES: usize = 30;
        let setup = headers.get(IDENTIFICATION_BYTES..).filter(|_| headers[0] == 1);
        let values = setup.and_then(|setup| codebook_values(setup.strip_prefix(b"\x05vorbis")?));
        let values = values.ok_or("its codebooks are malformed")?;
        if values > self.values_left.min(MAX_CODEBOOK_VALUES) {
            return Err("its codebooks are too large");
        }
        self.values_left -= values;
        Ok(())
    }
}

/// How many numbers the codebooks at the start of `setup` unpack to, counted until that is too many.
fn codebook_values(setup: &[u8]) -> Option<u64> {
    let mut reader = BitReader::endian(setup, LittleEndian);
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
