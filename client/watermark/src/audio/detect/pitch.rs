//! Finds by how much a recording's pitch was shifted at the same tempo.
//!
//! The usual tools resample the sound, and then bring it back to its length in grains. Each grain so
//! holds a resampled piece of the pilot, at about the time at which that belongs. Many ratios are tried
//! on the pilot, and under the right one the grains' best matches lie along one line.

use std::sync::LazyLock;

use rustfft::num_complex::Complex32;

use super::{
    fold::{FOURIER, PILOT},
    resample::Interpolator,
};
use crate::audio::{
    fourier::{Fourier, correlate, hann, peak},
    pattern::PERIOD_SAMPLES,
};

/// The ratios that are tried are so far apart, and reach a semitone each way.
const STEP: f64 = 0.003;
const STEPS: usize = 21;

/// 30 ms, of which so many are looked at.
const GRAIN: usize = 480;
const GRAINS: usize = 260;

/// A period is divided into cells of 20 ms, and a grain keeps its best match in each.
const CELLS: usize = 49;

/// Holds a period at the lowest pitch, and a grain.
const LENGTH: usize = 18_432;

/// The standard score that chance gives the best match in a cell.
const CHANCE: f32 = 2.9;

/// The standard score, among all lines under all ratios, from which the best is believed.
const MIN_SCORE: f32 = 5.0;

static WIDE: LazyLock<Fourier> = LazyLock::new(|| Fourier::new(LENGTH));

fn ratio(index: f64) -> f64 {
    1.0 + (index - STEPS as f64) * STEP
}

/// The spectrum of a period of the pilot and a grain more, at each pitch.
static PILOTS: LazyLock<Vec<Vec<Complex32>>> = LazyLock::new(|| {
    let (pilot, interpolator) = (FOURIER.inverse(PILOT.clone()).repeat(3), Interpolator::new(1.0));
    let shifted = |ratio: f64| {
        let places = (0..(PERIOD_SAMPLES as f64 / ratio) as usize + GRAIN)
            .map(|i| PERIOD_SAMPLES as f64 + i as f64 * ratio);
        WIDE.forward(places.map(|at| interpolator.at(&pilot, at)).collect())
    };
    (0..=2 * STEPS).map(|index| shifted(ratio(index as f64))).collect()
});

/// The ratio by which the pitch of a whitened signal was raised, if its grains agree on one.
pub(super) fn shift(white: &[f32]) -> Option<f64> {
    let (window, mut sums) = (hann(GRAIN), vec![[0.0f32; CELLS]; PILOTS.len()]);
    let (count, spacing) = (white.len() / GRAIN, (white.len() / GRAIN / GRAINS).max(1));
    for start in (0..count).step_by(spacing).take(GRAINS).map(|grain| grain * GRAIN) {
        let grain =
            WIDE.forward(white[start..].iter().zip(&window).map(|(x, w)| x * w.sqrt()).collect());
        for (index, (pilot, sums)) in PILOTS.iter().zip(&mut sums).enumerate() {
            let (fits, ratio) = (WIDE.inverse(correlate(pilot, &grain)), ratio(index as f64));
            let period = &fits[..(PERIOD_SAMPLES as f64 / ratio) as usize];
            let sample = period.iter().step_by(16);
            let deviation = (sample.clone().map(|x| x * x).sum::<f32>() / sample.len() as f32)
                .sqrt()
                .max(f32::MIN_POSITIVE);
            let own = (start % PERIOD_SAMPLES * CELLS + PERIOD_SAMPLES / 2) / PERIOD_SAMPLES;
            for cell in 0..CELLS {
                let part = &period[cell * period.len() / CELLS..(cell + 1) * period.len() / CELLS];
                let best = part.as_chunks::<8>().0.iter().fold([0.0f32; 8], |best, next| {
                    std::array::from_fn(|i| if next[i] > best[i] { next[i] } else { best[i] })
                });
                let score = best.into_iter().fold(0.0, f32::max) / deviation;
                sums[(cell + CELLS - own % CELLS) % CELLS] +=
                    (score - CHANCE).clamp(0.0, 3.0).powi(2);
            }
        }
    }
    // A grain may lie a cell off the line.
    let scores = Vec::from_iter(
        sums.iter().flat_map(|sums| (0..CELLS).map(|cell| sums[cell] + sums[(cell + 1) % CELLS])),
    );
    let mean = scores.iter().sum::<f32>() / scores.len() as f32;
    let variance = scores.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / scores.len() as f32;
    let (best, height) = peak(scores.iter().copied());
    let [lower, higher] = [best.wrapping_sub(CELLS), best + CELLS]
        .map(|at| scores.get(at).map_or(0.0, |it| (it - mean).max(0.0)));
    let between = f64::from((higher - lower) / (lower + height - mean + higher));
    (height - mean > MIN_SCORE * variance.sqrt()).then(|| ratio((best / CELLS) as f64 + between))
}

/// A whitened signal at its old pitch, and so at another tempo.
pub(super) fn undo(white: &[f32], ratio: f64) -> Vec<f32> {
    let interpolator = Interpolator::new(1.0);
    (0..(white.len() as f64 * ratio) as usize)
        .map(|i| interpolator.at(white, i as f64 / ratio))
        .collect()
}
