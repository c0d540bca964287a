//! How a recording is sampled, and the limits on that.

use crate::{
    error::Error,
    limits::{MAX_CHANNELS, MAX_FILE_BYTES, MAX_HOURS, RATES},
};

/// How samples are stored. In memory they are always `f32`, with full scale at ±1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Integers of 8, 16, 24 or 32 bits.
    Integer(u8),
    /// Floats of 32 or 64 bits.
    Float(u8),
}

impl Encoding {
    /// The encoding with so many `bits`, if there is one.
    pub fn new(float: bool, bits: u16) -> Option<Self> {
        match (float, bits) {
            (false, 8 | 16 | 24 | 32) => Some(Self::Integer(bits as u8)),
            (true, 32 | 64) => Some(Self::Float(bits as u8)),
            _ => None,
        }
    }

    /// The bits in a sample.
    pub fn bits(self) -> u8 {
        let (Self::Integer(bits) | Self::Float(bits)) = self;
        bits
    }

    pub(super) fn bytes(self) -> usize {
        usize::from(self.bits() / 8)
    }

    /// Whether samples are floats.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float(_))
    }
}

/// How many steps of an integer sample with `bits` bits lie between zero and full scale.
#[inline]
pub fn full_scale(bits: u8) -> f32 {
    (1u32 << (bits - 1)) as f32
}

/// How a recording is sampled.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// The samples that each channel has in a second.
    pub rate: u32,
    /// How many channels there are.
    pub channels: usize,
    /// How samples are stored.
    pub encoding: Encoding,
    /// Which speaker each channel feeds, as WAV's extensible header says it. Zero if unsaid.
    pub speakers: u32,
}

impl Spec {
    /// Refuses a rate or a number of channels that is outside the limits.
    pub fn checked(self) -> Result<Self, Error> {
        if !RATES.contains(&self.rate) {
            Err(Error::SampleRate(self.rate))
        } else if !(1..=MAX_CHANNELS).contains(&self.channels) {
            Err(Error::Channels(self.channels))
        } else {
            Ok(self)
        }
    }

    /// Refuses a recording with `length` samples in each channel if that is too long.
    pub fn check_duration(self, length: u64) -> Result<(), Error> {
        if length > MAX_HOURS * 3600 * u64::from(self.rate) {
            return Err(Error::RecordingTooLong);
        }
        Ok(())
    }

    /// Refuses a recording with `length` samples in each channel if it is too large for memory.
    pub fn check_size(self, length: u64) -> Result<(), Error> {
        if length > (MAX_FILE_BYTES / self.stride()) as u64 {
            return Err(Error::RecordingTooLarge);
        }
        Ok(())
    }

    /// The bytes in one sample of every channel.
    pub(super) fn stride(self) -> usize {
        self.channels * self.encoding.bytes()
    }
}

/// Everything about a copy except its format, its sound and its tags.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How it is sampled.
    pub spec: Spec,
    /// The samples in each channel.
    pub length: u64,
    /// Whether the samples are floats that exceed full scale already.
    pub overshoots: bool,
}
