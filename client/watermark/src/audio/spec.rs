//! How a recording is sampled, and the limits on that.

use std::ops::{Range, RangeInclusive};

use super::{
    AudioError,
    pattern::{BAND, FRAMES_PER_SECOND},
};
use crate::{Format, MAX_FILE_BYTES};

/// The lower end leaves room for a telephone recording that was slowed down.
pub(super) const RATES: RangeInclusive<u32> = 6_000..=384_000;
pub(super) const MAX_CHANNELS: usize = 8;
pub(super) const MAX_HOURS: u64 = 24;

/// How samples are stored. In memory they are always `f32`, with full scale at ±1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// Integers of 8, 16, 24 or 32 bits.
    Integer(u8),
    /// Floats of 32 or 64 bits.
    Float(u8),
}

impl Encoding {
    pub(super) fn new(float: bool, bits: u16) -> Option<Self> {
        match (float, bits) {
            (false, 8 | 16 | 24 | 32) => Some(Self::Integer(bits as u8)),
            (true, 32 | 64) => Some(Self::Float(bits as u8)),
            _ => None,
        }
    }

    pub(super) fn bits(self) -> u8 {
        let (Self::Integer(bits) | Self::Float(bits)) = self;
        bits
    }

    pub(super) fn bytes(self) -> usize {
        usize::from(self.bits() / 8)
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::Float(_))
    }
}

/// How many steps of an integer sample with `bits` bits lie between zero and full scale.
pub(super) fn full_scale(bits: u8) -> f32 {
    (1u32 << (bits - 1)) as f32
}

/// How a recording is sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spec {
    pub(super) rate: u32,
    pub(super) channels: usize,
    pub(super) encoding: Encoding,
    /// Which speaker each channel feeds, as WAV's extensible header says it. Zero if unsaid.
    pub(super) speakers: u32,
}

impl Spec {
    pub(super) fn checked(self) -> Result<Self, AudioError> {
        if !RATES.contains(&self.rate) {
            Err(AudioError::SampleRate(self.rate))
        } else if !(1..=MAX_CHANNELS).contains(&self.channels) {
            Err(AudioError::Channels(self.channels))
        } else {
            Ok(self)
        }
    }

    /// Refuses a recording with `length` samples in each channel if that is too long.
    pub(super) fn check_duration(self, length: u64) -> Result<(), AudioError> {
        if length > MAX_HOURS * 3600 * u64::from(self.rate) {
            return Err(AudioError::TooLong);
        }
        Ok(())
    }

    /// Refuses a recording with `length` samples in each channel if it is too large for memory.
    pub(super) fn check_size(self, length: u64) -> Result<(), AudioError> {
        if length > (MAX_FILE_BYTES / self.stride()) as u64 {
            return Err(AudioError::TooLarge);
        }
        Ok(())
    }

    /// The bytes in one sample of every channel.
    pub(super) fn stride(self) -> usize {
        self.channels * self.encoding.bytes()
    }

    /// The samples from one frame to the next, which is also the number of bins in a frame.
    pub(super) fn hop(self) -> usize {
        (self.rate as usize + FRAMES_PER_SECOND / 2) / FRAMES_PER_SECOND
    }

    /// The bins that carry the mark. The top twentieth is left out, as resamplers drop it.
    pub(super) fn band(self) -> Range<usize> {
        BAND.start..BAND.end.min(self.hop() * 19 / 20)
    }
}

/// Everything about a copy except its sound and its tags.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// WAV or FLAC.
    pub(super) format: Format,
    pub(super) spec: Spec,
    /// The samples in each channel.
    pub(super) length: u64,
    /// Whether the samples are floats that exceed full scale already, and so need no limiter.
    pub(super) overshoots: bool,
}

impl Shape {
    /// How many frames cover the recording. Each sample lies in two.
    pub(super) fn frames(&self) -> u64 {
        self.length.div_ceil(self.spec.hop() as u64) + 1
    }
}
