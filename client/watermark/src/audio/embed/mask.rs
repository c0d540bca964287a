//! The masking model: how much noise a sound hides, and how much of that the mark uses.

use std::ops::Range;

use crate::audio::spreading::{Spreading, from_decibels};

/// How far noise has to stay below noise, and below a tone, in dB.
const BELOW_NOISE: f32 = 10.0;
const BELOW_TONE: f32 = 20.0;
/// Noise this far below a whole frame, spread over the band, is taken as hidden whatever the
/// spectrum. It is what carries the mark through a passage that has only bass.
const FLOOR: f32 = 1e-6;
/// How much the threshold may rise from one frame to the next, so that noise does not precede
/// an attack.
const MAX_RISE: f32 = 4.0;
/// A frame whose quietest eighth is further below its mean than this has its threshold lowered.
const MAX_DIP: f32 = 30.0;
/// The bins over which a spectrum is judged to be tonal or flat.
const FLATNESS_BINS: usize = 16;

/// Follows the masking threshold of one channel from frame to frame.
pub(super) struct Mask {
    band: Range<usize>,
    spreading: Spreading,
    previous: Vec<f32>,
}

impl Mask {
    pub(super) fn new(band: Range<usize>) -> Self {
        Self { spreading: Spreading::new(band.end, 25.0), previous: vec![0.0; band.end], band }
    }

    /// The noise power that each bin of the next frame hides, up to the end of the band.
    pub(super) fn threshold(&mut self, samples: &[f32], coefficients: &[f32]) -> Vec<f32> {
        // A single coefficient swings with the phase of a tone; its neighbors swing the other way.
        let square = |bin: usize| coefficients[bin].powi(2);
        let power: Vec<_> = (0..self.band.end)
            .map(|k| 0.5 * square(k) + 0.25 * (square(k.saturating_sub(1)) + square(k + 1)))
            .collect();
        let (steadiness, variance) = steadiness(samples);
        let floor = FLOOR * variance * coefficients.len() as f32 / self.band.len() as f32;

        let mut threshold = self.spreading.apply(&power);
        let bins = threshold.iter_mut().zip(&mut self.previous);
        for ((threshold, previous), margin) in bins.zip(margins(&power)) {
            let hidden = (*threshold * margin).max(floor);
            *threshold = hidden.min(*previous * MAX_RISE) * steadiness;
            *previous = hidden;
        }
        threshold[..self.band.start].fill(0.0);
        threshold
    }
}

/// For each bin, how far noise has to stay below the sound, given how tonal the sound is there.
fn margins(power: &[f32]) -> impl Iterator<Item = f32> {
    const GROUP: usize = FLATNESS_BINS / 4;
    let sums = |group: &[f32]| {
        let powers = group.iter().map(|power| power.max(1e-30));
        (powers.clone().sum(), powers.map(f32::log10).sum())
    };
    let groups: Vec<(f32, f32)> = power.chunks_exact(GROUP).map(sums).collect();
    (0..power.len().div_ceil(GROUP)).flat_map(move |group| {
        let around = &groups[group.saturating_sub(2).min(groups.len() - 4)..][..4];
        let mean = around.iter().map(|sums| sums.0).sum::<f32>() / FLATNESS_BINS as f32;
        let mean_log = around.iter().map(|sums| sums.1).sum::<f32>() / FLATNESS_BINS as f32;
        // The arithmetic mean of noise is about 1.5 dB above its geometric mean.
        let tonality = ((10.0 * (mean.log10() - mean_log) - 1.5) / 8.0).clamp(0.0, 1.0);
        [from_decibels(-BELOW_NOISE - (BELOW_TONE - BELOW_NOISE) * tonality); GROUP]
    })
}

/// How evenly a frame is filled with sound, from 0 if part of it is silent to 1; and its variance.
///
/// The mark fills a whole frame, so it has to hide under the quietest part.
fn steadiness(samples: &[f32]) -> (f32, f32) {
    let variance = |part: &[f32]| {
        let mean = part.iter().sum::<f32>() / part.len() as f32;
        part.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / part.len() as f32
    };
    let parts: Vec<_> = samples.chunks_exact(samples.len() / 8).map(variance).collect();
    let mean = parts.iter().sum::<f32>() / parts.len() as f32;
    let quietest = parts.into_iter().fold(mean, f32::min);
    let steadiness = MAX_DIP * quietest / mean.max(f32::MIN_POSITIVE);
    (steadiness.min(1.0), mean)
}

/// Turns thresholds into the amplitudes of chips, whose total energy is at most `budget`
/// before they are multiplied by `gain`.
///
/// A chip at its threshold tells about as much anywhere, but costs more where the sound is loud.
/// So chips reach their thresholds up to a knee, and above it get weaker as the sound gets louder.
pub(super) fn allot(thresholds: &mut [&mut Vec<f32>], budget: f32, gain: f32) {
    let power = |threshold: f32, knee: f32| threshold.min(knee * (knee / threshold));
    let energy = |knee: f32| -> f32 {
        let frame = |frame: &&mut Vec<f32>| frame.iter().map(|&t| power(t, knee)).sum::<f32>();
        thresholds.iter().map(frame).sum()
    };
    let (mut low, mut high) = (-200.0, 120.0);
    for _ in 0..14 {
        let middle = (low + high) / 2.0;
        match energy(from_decibels(middle)) > budget {
            true => high = middle,
            false => low = middle,
        }
    }
    let knee = from_decibels(low);
    for threshold in thresholds.iter_mut().flat_map(|frame| frame.iter_mut()) {
        *threshold = power(*threshold, knee).sqrt() * gain;
    }
}
