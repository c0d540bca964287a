//! Band-limited interpolation at any ratio, and with no delay, which alignment depends on.

use std::f64::consts::PI;

use argus_media::sound::Spec;

use crate::{
    audio::pattern::{Framing, HOP},
    error::Error,
};

/// The positions between two samples that have a kernel of their own.
const PHASES: usize = 256;
/// The zero crossings on each side of a kernel's center.
const CROSSINGS: f64 = 12.0;
/// Sums are kept in this many lanes, so that they compile to vector instructions.
const LANES: usize = 8;

/// Reads a signal between its samples.
pub(crate) struct Interpolator {
    taps: usize,
    kernels: Vec<[f32; LANES]>,
}

impl Interpolator {
    /// An interpolator for reading every `step` samples without aliasing.
    pub(crate) fn new(step: f64) -> Self {
        let stretch = step.max(1.0);
        let taps = ((2.0 * CROSSINGS * stretch) as usize).next_multiple_of(LANES);
        let weight = |index: usize| {
            let (phase, tap) = (index / taps, index % taps);
            let distance = (tap + 1) as f64 - (taps / 2) as f64 - phase as f64 / PHASES as f64;
            let (angle, edge) = (PI * distance / stretch, 2.0 * PI * distance / taps as f64);
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            let blackman = 0.42 + 0.5 * edge.cos() + 0.08 * (2.0 * edge).cos();
            (sinc * blackman / stretch) as f32
        };
        let kernels = (0..PHASES * taps / LANES)
            .map(|group| std::array::from_fn(|lane| weight(group * LANES + lane)));
        Self { taps, kernels: kernels.collect() }
    }

    /// The value at `position`, or zero where the kernel reaches past an end of `samples`.
    pub(crate) fn at(&self, samples: &[f32], position: f64) -> f32 {
        let fine = (position * PHASES as f64 + 0.5) as usize;
        let start = (fine / PHASES + 1).checked_sub(self.taps / 2);
        let Some(around) = start.and_then(|start| samples.get(start..start + self.taps)) else {
            return 0.0;
        };
        let kernel = &self.kernels[fine % PHASES * (self.taps / LANES)..];
        let mut sums = [0.0; LANES];
        for (samples, weights) in around.as_chunks::<LANES>().0.iter().zip(kernel) {
            for lane in 0..LANES {
                sums[lane] += samples[lane] * weights[lane];
            }
        }
        sums.iter().sum()
    }
}

/// Brings a stream of blocks to what detectors work on: one channel at 16 kHz.
pub(crate) struct Downmix {
    channels: usize,
    step: f64,
    interpolator: Interpolator,
    pending: Vec<f32>,
    /// Where in `pending` the next sample is read.
    position: f64,
    ended: bool,
}

impl Downmix {
    /// Each frame of the recording becomes exactly one frame at 16 kHz, even where its duration
    /// was rounded to whole samples.
    pub(crate) fn new(spec: Spec) -> Self {
        Self::with_step(spec.channels, spec.hop() as f64 / HOP as f64)
    }

    /// One sample comes out for every `step` that go in.
    pub(crate) fn with_step(channels: usize, step: f64) -> Self {
        let interpolator = Interpolator::new(step);
        Self {
            channels,
            step,
            pending: vec![0.0; interpolator.taps],
            // A sample stands for the middle of its interval, at either rate.
            position: interpolator.taps as f64 + (step - 1.0) / 2.0,
            interpolator,
            ended: false,
        }
    }

    /// The next `count` samples, or fewer at the end of the stream.
    pub(crate) fn take(
        &mut self,
        count: usize,
        mut next_block: impl FnMut() -> Result<Option<Vec<f32>>, Error>,
    ) -> Result<Vec<f32>, Error> {
        let taps = self.interpolator.taps;
        let mut samples = Vec::new();
        loop {
            let end = self.pending.len().saturating_sub(taps / 2 + 1) as f64;
            while samples.len() < count && self.position < end {
                samples.push(self.interpolator.at(&self.pending, self.position));
                self.position += self.step;
            }
            if samples.len() == count || self.ended {
                return Ok(samples);
            }
            let used = (self.position as usize).saturating_sub(taps);
            self.pending.drain(..used);
            self.position -= used as f64;
            if let Some(block) = next_block()? {
                let mixed = block.chunks_exact(self.channels);
                (self.pending).extend(mixed.map(|all| all.iter().sum::<f32>()));
            } else {
                self.pending.resize(self.pending.len() + taps / 2 + 1, 0.0);
                self.ended = true;
            }
        }
    }
}
