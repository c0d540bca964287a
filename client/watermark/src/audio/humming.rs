//! The preview of a recording: its loudest tones, played anew. The mark lies far below those, and in the
//! phases, which are thrown away.

use std::f32::consts::TAU;

use super::{
    fourier::{Fourier, hann},
    pattern::RATE,
};
use crate::tip::{self, Noise, Preview};

/// The preview has the last so many samples of the first so many, since a start is often silent.
const LENGTH: usize = 8 * RATE;
pub(super) const REACH: usize = 30 * RATE;

const FRAME: usize = 1_024;

/// A frame keeps so many tones, if they have this share of its loudest.
const TONES: usize = 6;
const FLOOR: f32 = 0.06;

/// Each level is first raised or lowered at random, by about 2 dB.
const WOBBLE: f32 = 0.25;

/// From one channel at the rate of the detector.
pub(super) fn of(samples: &[f32], noise: Noise) -> Preview {
    let samples = &samples[samples.len().saturating_sub(LENGTH)..];
    let step = RATE / Preview::RATE;
    let (fourier, window, mut hum) =
        (Fourier::new(FRAME), hann(FRAME), vec![0.0; samples.len() / step]);
    for (start, frame) in samples.windows(FRAME).enumerate().step_by(FRAME / 2) {
        let spectrum = fourier.forward(frame.iter().zip(&window).map(|(a, b)| a * b).collect());
        let bins = spectrum[..FRAME / 2 / step].iter();
        let levels = Vec::from_iter(bins.map(|it| it.norm() * (WOBBLE * tip::normal(noise)).exp()));
        for bin in loudest(&levels) {
            let places = (start..start + FRAME).step_by(step);
            for ((sample, at), weight) in
                hum[start / step..].iter_mut().zip(places).zip(window.iter().step_by(step))
            {
                *sample +=
                    weight * levels[bin] * (TAU * (bin * at % FRAME) as f32 / FRAME as f32).sin();
            }
        }
    }
    let peak = hum.iter().fold(f32::MIN_POSITIVE, |peak, it| peak.max(it.abs()));
    Preview::Sound(hum.iter().map(|it| (128.5 + 120.0 * it / peak) as u8).collect())
}

fn loudest(levels: &[f32]) -> Vec<usize> {
    let is_peak = |&bin: &usize| levels[bin] > levels[bin - 1].max(levels[bin + 1]);
    let mut peaks = Vec::from_iter((4..levels.len() - 1).filter(is_peak));
    peaks.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
    let least = peaks.first().map_or(0.0, |&bin| FLOOR * levels[bin]);
    peaks.into_iter().take(TONES).filter(|&bin| levels[bin] > least).collect()
}
