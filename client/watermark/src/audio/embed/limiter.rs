//! Keeps the mark from pushing a loud master into clipping.

use argus_media::sound::{Shape, full_scale};

/// The gain changes along ramps of half a millisecond. Longer ones would turn down more of the
/// sound, and in a loud master that soon outweighs the mark itself.
const RAMPS_PER_SECOND: usize = 2000;

/// In a ramp that it turns down, the limiter changes the sound by about this many times the
/// energy of the mark.
const COST: f32 = 5.0;
/// The level from which the mark is likely to push a sample to full scale.
const NEAR_FULL_SCALE: f32 = 0.98;

/// The factor by which the limiter will raise the energy of a mark in the first `length` samples
/// of `channels`.
pub(super) fn overhead(shape: &Shape, channels: &[Vec<f32>], length: usize) -> f32 {
    if shape.overshoots {
        return 1.0;
    }
    let ramp = shape.spec.rate as usize / RAMPS_PER_SECOND;
    let is_loud = |index: &usize| {
        let mut samples = channels.iter().flat_map(|all| &all[index * ramp..][..ramp]);
        samples.any(|sample| sample.abs() > NEAR_FULL_SCALE)
    };
    let ramps = length / ramp;
    1.0 + COST * (0..ramps).filter(is_loud).count() as f32 / ramps as f32
}

/// Turns the sound down around each sample that would reach full scale.
pub(super) struct Limiter {
    ceiling: f32,
    channels: usize,
    /// The interleaved samples in one ramp.
    ramp: usize,
    /// Samples that wait until the ramp after them is known.
    pending: Vec<f32>,
    /// The gain at the start of `pending`.
    gain: f32,
}

impl Limiter {
    pub(super) fn new(shape: &Shape) -> Self {
        let spec = shape.spec;
        // Two steps below full scale is one below the largest sample, which would look clipped.
        let ceiling = 1.0 - 2.0 / full_scale(spec.encoding.bits().min(16));
        Self {
            ceiling: if shape.overshoots { f32::MAX } else { ceiling },
            channels: spec.channels,
            ramp: spec.rate as usize / RAMPS_PER_SECOND * spec.channels,
            pending: Vec::new(),
            gain: 1.0,
        }
    }

    /// Takes interleaved samples and returns those that are done: all of them after the `last`.
    pub(super) fn push(&mut self, samples: &[f32], last: bool) -> Vec<f32> {
        self.pending.extend(samples);
        let allowed = |ramp: &[f32]| {
            let peak = ramp.iter().fold(self.ceiling, |peak, x| peak.max(x.abs()));
            self.ceiling / peak
        };
        let allowed: Vec<_> = self.pending.chunks(self.ramp).map(allowed).collect();
        let done = match last {
            true => self.pending.len(),
            false => (self.pending.len() / self.ramp).saturating_sub(1) * self.ramp,
        };
        let mut block: Vec<_> = self.pending.drain(..done).collect();
        for (index, ramp) in block.chunks_mut(self.ramp).enumerate() {
            let start = self.gain.min(allowed[index]);
            self.gain = allowed[index].min(*allowed.get(index + 1).unwrap_or(&1.0));
            if start < 1.0 || self.gain < 1.0 {
                let slope = (self.gain - start) / (ramp.len() / self.channels) as f32;
                for (i, sample) in ramp.iter_mut().enumerate() {
                    *sample *= start + slope * (i / self.channels) as f32;
                }
            }
        }
        block
    }
}
