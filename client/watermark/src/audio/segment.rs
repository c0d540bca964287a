//! The bytes of a recording's layout and of its variants.
//!
//! A segment is the coefficients that carry its bit, all through the recording. The rest, pilots
//! and bins outside the band, is the same in every copy, and is dealt to the segments frame by
//! frame. Those common coefficients also tell how large the others near them are, which is what
//! compresses a variant without knowing the variants around it. The tags lead the first segment.

mod rice;

use std::ops::Range;

use argus_media::{
    Format,
    limits::MAX_TAG_BYTES,
    sound::{Encoding, MAX_RESOLUTION, Shape, Spec, full_scale},
};

use super::{
    frame::{Coefficients, Frame},
    pattern::{self, Framing, PILOT_SPACING},
};
use crate::{error::Error, scheme::SEGMENTS};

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

    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes).ok_or(Error::MalformedLayout)
    }

    fn read(bytes: &[u8]) -> Option<Self> {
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
            length: u32::from_le_bytes(length).into(),
            overshoots: flags & OVERSHOOTS != 0,
        };
        spec.check_duration(shape.length).ok()?;
        spec.check_size(shape.length).ok()?;
        let possible = [0, FLAC, FLOAT, FLOAT | OVERSHOOTS].contains(&flags)
            && (8..=MAX_RESOLUTION).contains(&resolution)
            && (flags != FLAC || bits <= MAX_RESOLUTION)
            && shape.length > 0;
        possible.then_some(Self { format, shape, resolution })
    }
}

/// Walks one channel in the order that it is stored, and guesses each coefficient's magnitude.
struct Model {
    band: Range<usize>,
    /// The magnitudes around each bin in the frames before.
    history: Vec<f32>,
}

impl Model {
    fn for_each_channel(spec: Spec) -> Vec<Self> {
        let new = |_| Self { band: spec.band(), history: vec![0.0; spec.hop()] };
        (0..spec.channels).map(new).collect()
    }

    /// Calls `code` with the bin, the segment and the likely magnitude of every coefficient. It
    /// returns the coefficient, of which only the common ones are looked at.
    fn walk(
        &mut self,
        frame: usize,
        mut code: impl FnMut(usize, usize, f32) -> Option<i64>,
    ) -> Option<()> {
        let row = pattern::row(frame);
        let segment = |bin| self.band.contains(&bin).then(|| row[bin].segment).flatten();
        let common = |bin: &usize| segment(*bin).is_none();
        let bins = 0..self.history.len();

        // Going up, each common coefficient is guessed from those below it and from the past.
        let mut magnitudes = vec![0.0; bins.len()];
        let mut below = vec![(0.0, 0.0); bins.len()];
        let (mut now, mut before) = (self.history[0], self.history[0]);
        for bin in bins.clone() {
            if common(&bin) {
                let guess = self.guess(bin, now, before);
                magnitudes[bin] = code(bin, frame % SEGMENTS, guess)?.unsigned_abs() as f32;
                now += (magnitudes[bin] - now) * self.agility(bin);
                before += (self.history[bin] - before) * self.agility(bin);
            }
            below[bin] = (now, before);
        }
        // Going down, the others are guessed from the common ones on both sides.
        for bin in (0..self.band.end + 4 * PILOT_SPACING).rev().filter(|bin| bins.contains(bin)) {
            match segment(bin) {
                None => {
                    now += (magnitudes[bin] - now) * self.agility(bin);
                    before += (self.history[bin] - before) * self.agility(bin);
                }
                Some(segment) => {
                    let (lower_now, lower_before) = below[bin];
                    let guess =
                        self.guess(bin, (now + lower_now) / 2.0, (before + lower_before) / 2.0);
                    code(bin, segment, guess)?;
                }
            }
        }
        for bin in bins.filter(common) {
            self.history[bin] += (magnitudes[bin] - self.history[bin]) * 0.3;
        }
        Some(())
    }

    /// The bin's past, scaled by how its neighbors changed, and hedged with their present.
    fn guess(&self, bin: usize, now: f32, before: f32) -> f32 {
        now * (0.5 + 0.5 * (self.history[bin] + 0.1) / (before + 0.1)).min(16.0)
    }

    /// How quickly the running means follow. Above the band every bin is common, and sound is flatter.
    fn agility(&self, bin: usize) -> f32 {
        if bin < self.band.end { 0.35 } else { 0.12 }
    }
}

/// Writes frames into both variants of every segment.
pub(super) struct Packer {
    steps: f32,
    models: Vec<Model>,
    segments: Vec<[rice::Writer; 2]>,
}

impl Packer {
    pub(super) fn new(layout: &Layout, tags: &[u8]) -> Self {
        let start = |segment| match segment {
            0 => [&(tags.len() as u32).to_le_bytes(), tags].concat(),
            _ => Vec::new(),
        };
        let pair = |segment| [start(segment), start(segment)].map(rice::Writer::new);
        Self {
            steps: full_scale(layout.resolution),
            models: Model::for_each_channel(layout.shape.spec),
            segments: (0..SEGMENTS).map(pair).collect(),
        }
    }

    pub(super) fn push(&mut self, frame: &Frame) {
        for (channel, model) in self.models.iter_mut().enumerate() {
            let variants = [0, 1].map(|bit| &frame.variants[bit][channel]);
            let audible = variants.iter().copied().flatten().any(|&value| value != 0.0);
            for writer in &mut self.segments[frame.index % SEGMENTS] {
                writer.flag(audible);
            }
            if audible {
                model.walk(frame.index, |bin, segment, magnitude| {
                    let values = variants.map(|variant| (variant[bin] * self.steps) as i64);
                    for (writer, value) in self.segments[segment].iter_mut().zip(values) {
                        writer.put(value, magnitude);
                    }
                    Some(values[0])
                });
            }
        }
    }

    pub(super) fn finish(self) -> Vec<[Vec<u8>; 2]> {
        let pairs = self.segments.into_iter();
        pairs.map(|pair| pair.map(rice::Writer::finish)).collect()
    }
}

/// Reads frames from one variant of every segment.
pub(super) struct Unpacker<'a> {
    steps: f32,
    models: Vec<Model>,
    segments: Vec<rice::Reader<'a>>,
    index: usize,
}

impl<'a> Unpacker<'a> {
    /// Also returns the tags.
    pub(super) fn new(layout: &Layout, variants: &'a [Vec<u8>]) -> Result<(Self, &'a [u8]), Error> {
        let (first, others) = variants.split_first().ok_or(Error::MalformedVariant)?;
        let (tags, first) = first
            .split_first_chunk()
            .and_then(|(size, rest)| rest.split_at_checked(u32::from_le_bytes(*size) as usize))
            // The last chunk or block that fits may have its header beyond the limit.
            .filter(|(tags, _)| tags.len() <= MAX_TAG_BYTES + 16)
            .ok_or(Error::MalformedVariant)?;
        let variants = [first].into_iter().chain(others.iter().map(Vec::as_slice));
        let unpacker = Self {
            steps: full_scale(layout.resolution),
            models: Model::for_each_channel(layout.shape.spec),
            segments: variants.map(rice::Reader::new).collect(),
            index: 0,
        };
        Ok((unpacker, tags))
    }

    pub(super) fn next_frame(&mut self) -> Result<Coefficients, Error> {
        let index = self.index;
        self.index += 1;
        let channel = |model: &mut Model| {
            let mut coefficients = vec![0.0; model.history.len()];
            if self.segments[index % SEGMENTS].flag()? {
                model.walk(index, |bin, segment, magnitude| {
                    let value = self.segments[segment].get(magnitude)?;
                    coefficients[bin] = value as f32 / self.steps;
                    Some(value)
                })?;
            }
            Some(coefficients)
        };
        let channels: Option<_> = self.models.iter_mut().map(channel).collect();
        channels.ok_or(Error::MalformedVariant)
    }

    /// Checks that no variant has anything left over.
    pub(super) fn finish(mut self) -> Result<(), Error> {
        let used_up = self.segments.iter_mut().all(rice::Reader::is_at_end);
        used_up.then_some(()).ok_or(Error::MalformedVariant)
    }
}
