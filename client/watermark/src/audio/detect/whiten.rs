//! Suppresses the sound so that the mark stands out.
//!
//! To the detector the sound is noise. Each bin is weighted by the amplitude that the mark probably
//! has there, over the power of that noise. Correlating the result with a chip then gives a
//! log-likelihood ratio, so any two readings can simply be added.

use crate::audio::{
    fourier::{Fourier, hann},
    pattern::{BAND, HOP, RATE},
    spreading::Spreading,
};

/// 48 ms: long enough to see between the partials of a note, short enough to follow speech.
const LENGTH: usize = 768;
/// Squared Hann windows add up to a constant at this overlap.
const STEP: usize = LENGTH / 3;
const BINS: usize = LENGTH / 2 + 1;
/// The frames on either side that count toward the level of a passage: half a second.
const LEVEL_REACH: usize = 30;
/// Where the mark stops following the masking threshold, relative to the level of a passage.
const KNEE: f32 = 3e-4;
/// What lies this far below the knee is taken for a filter's stop band, or for silence.
const FLOOR: f32 = 0.01;
/// Half the length of a pulse, in samples.
const PULSE_REACH: usize = 10;

/// Whitens stretches of sound at 16 kHz.
pub(crate) struct Whitener {
    fourier: Fourier,
    window: Vec<f32>,
    spreading: Spreading,
}

impl Whitener {
    pub(crate) fn new() -> Self {
        Self {
            fourier: Fourier::new(LENGTH),
            window: hann(LENGTH),
            spreading: Spreading::new(BINS, RATE as f32 / LENGTH as f32),
        }
    }

    pub(crate) fn apply(&self, samples: &[f32]) -> Vec<f32> {
        // The band, with room for a change of speed.
        let band = BAND.start..BINS * 19 / 20;
        let padded = [&[0.0; LENGTH], samples, &[0.0; LENGTH]].concat();
        let spectra: Vec<_> = (padded.windows(LENGTH).step_by(STEP))
            .map(|frame| frame.iter().zip(&self.window).map(|(x, w)| x * w).collect())
            .map(|frame| self.fourier.forward(frame))
            .collect();
        let levels: Vec<f32> = (spectra.iter())
            .map(|spectrum| spectrum[band.clone()].iter().map(|bin| bin.norm_sqr()).sum())
            .collect();

        let mut white = vec![0.0; padded.len()];
        for (index, mut spectrum) in spectra.into_iter().enumerate() {
            let around = index.saturating_sub(LEVEL_REACH)..levels.len().min(index + LEVEL_REACH);
            let level = levels[around.clone()].iter().sum::<f32>() / (around.len() * BINS) as f32;
            let knee = (level * KNEE).max(1e-18);
            let power: Vec<_> = spectrum.iter().map(|bin| bin.norm_sqr()).collect();
            let spread = self.spreading.apply(&power);
            for bin in band.clone() {
                let mark = spread[bin].min(spread[bin].sqrt() * knee.sqrt());
                let sound = (power[bin - 1] + power[bin] + power[bin + 1]) / 3.0;
                // The mark counts as noise too: a bin far below it is a hole that a codec left.
                spectrum[bin] *= mark.sqrt() / (sound + mark + FLOOR * knee) / LENGTH as f32;
            }
            spectrum[..band.start].fill(0.0.into());
            spectrum.truncate(band.end);
            let frame = self.fourier.inverse(spectrum);
            for ((sum, x), w) in white[index * STEP..].iter_mut().zip(frame).zip(&self.window) {
                *sum += x * w;
            }
        }
        soften_pulses(&mut white);
        white[LENGTH..LENGTH + samples.len()].to_vec()
    }
}

/// Turns down the moments that stand out from their frame. A voice or a drum is still a train of
/// pulses after whitening, and the mark is clearest between them.
fn soften_pulses(white: &mut [f32]) {
    let power: Vec<_> = white.iter().map(|x| x * x).collect();
    let moment = moving_mean(&moving_mean(&power, PULSE_REACH), PULSE_REACH);
    let frame = moving_mean(&power, HOP);
    for ((sample, moment), frame) in white.iter_mut().zip(moment).zip(frame) {
        *sample *= frame / (moment + 0.3 * frame).max(f32::MIN_POSITIVE);
    }
}

/// The mean of the values within `reach` of each one.
fn moving_mean(values: &[f32], reach: usize) -> Vec<f32> {
    let at =
        |index: Option<usize>| index.and_then(|i| values.get(i)).map_or(0.0, |&x| f64::from(x));
    let mut sum: f64 = values.iter().take(reach).copied().map(f64::from).sum();
    let mean = |index: usize| {
        sum += at(Some(index + reach)) - at(index.checked_sub(reach + 1));
        sum.max(0.0) as f32 / (2 * reach + 1) as f32
    };
    (0..values.len()).map(mean).collect()
}
