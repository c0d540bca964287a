//! The bytes that describe a recording's copies.

use argus_media::{
    Format,
    sound::{Encoding, MAX_RESOLUTION, Shape, Spec},
};

use crate::error::Error;

const FLAC: u8 = 1;
const FLOAT: u8 = 2;
const OVERSHOOTS: u8 = 4;

/// What all copies share.
pub(super) struct Layout {
    /// WAV or FLAC.
    pub(super) format: Format,
    pub(super) shape: Shape,
    /// Coefficients are whole steps of a sample with this many bits.
    pub(super) resolution: u8,
}

impl Layout {
    /// Flags, channels, bits and resolution in a byte each; then the rate, the speakers and the
    /// length as little-endian `u32`.
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let Shape { spec, length, overshoots } = self.shape;
        let flags = FLAC * u8::from(self.format == Format::Flac)
            + FLOAT * u8::from(spec.encoding.is_float())
            + OVERSHOOTS * u8::from(overshoots);
        let mut bytes = vec![flags, spec.channels as u8, spec.encoding.bits(), self.resolution];
        bytes.extend([spec.rate, spec.speakers, length as u32].map(u32::to_le_bytes).concat());
        bytes
    }

    /// For slots, the upper half of the length follows.
    pub(super) fn to_long_bytes(&self) -> Vec<u8> {
        [&self.to_bytes()[..], &self.shape.length.to_le_bytes()[4..]].concat()
    }

    /// Reads the layout of a copy that is made in memory.
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let fits = |it: &Self| it.shape.spec.check_size(it.shape.length).is_ok();
        Self::read(bytes, 0).filter(fits).ok_or(Error::MalformedLayout)
    }

    pub(super) fn parse_long(bytes: &[u8]) -> Result<Self, Error> {
        let read = |(bytes, upper): (_, &_)| Self::read(bytes, u32::from_le_bytes(*upper));
        bytes.split_last_chunk().and_then(read).ok_or(Error::MalformedLayout)
    }

    /// The bytes in all samples, uncompressed.
    pub(super) fn plain_len(&self) -> u64 {
        let Shape { spec, length, .. } = self.shape;
        length * spec.channels as u64 * u64::from(spec.encoding.bits() / 8)
    }

    fn read(bytes: &[u8], upper_length: u32) -> Option<Self> {
        let (&[[flags, channels, bits, resolution], rate, speakers, length], []) =
            bytes.as_chunks()
        else {
            return None;
        };
        let spec = Spec {
            rate: u32::from_le_bytes(rate),
            channels: channels.into(),
            encoding: Encoding::new(flags & FLOAT != 0, bits.into())?,
            speakers: u32::from_le_bytes(speakers),
        };
        let format = if flags == FLAC { Format::Flac } else { Format::Wav };
        let shape = Shape {
            spec: spec.checked().ok()?,
            length: u64::from(upper_length) << 32 | u64::from(u32::from_le_bytes(length)),
            overshoots: flags & OVERSHOOTS != 0,
        };
        spec.check_duration(shape.length).ok()?;
        let possible = [0, FLAC, FLOAT, FLOAT | OVERSHOOTS].contains(&flags)
            && (8..=MAX_RESOLUTION).contains(&resolution)
            && (flags != FLAC || bits <= MAX_RESOLUTION)
            && shape.length > 0;
        possible.then_some(Self { format, shape, resolution })
    }
}
