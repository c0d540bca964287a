//! Folds a recording whose tempo was changed at the same pitch.
//!
//! The usual tools cut the sound into grains and overlap them at a new spacing, shifting each to
//! where it fits best. A grain still holds its piece of the pilot. Alone that is too faint to place
//! it, but the faint matches of all grains lie along one line, whose slope is the tempo. Near that
//! line a grain's best match is likely to be right.

use super::{
    fold::{FINE_FOURIER, FOURIER, Fold, PILOT},
    speed::MAX_CHANGE,
};
use crate::audio::{
    fourier::{correlate, hann, peak},
    pattern::PERIOD_SAMPLES,
};

/// 40 ms, overlapped by half.
const GRAIN: usize = 640;
const STEP: usize = GRAIN / 2;
/// A period is divided into cells of 10 ms, and a grain keeps its best match in each.
const CELL: usize = 160;
const CELLS: usize = PERIOD_SAMPLES / CELL;
/// How many cells a grain may lie from the line.
const JITTER: usize = 2;
/// The standard score that chance gives the best match in a cell.
const CHANCE: f32 = 2.8;
/// The standard score, among all lines, from which the best is believed.
const MIN_LINE_SCORE: f32 = 5.0;

/// Where in the period a grain fits, in half samples, and the standard score of that.
#[derive(Clone, Copy)]
struct Match {
    position: usize,
    score: f32,
}

/// Puts each grain back where it was in the period, if the grains follow a line.
pub(super) fn fold(white: &[f32]) -> Option<Fold> {
    let window = hann(GRAIN);
    let grains: Vec<Vec<f32>> = (white.windows(GRAIN).step_by(STEP))
        .map(|grain| grain.iter().zip(&window).map(|(x, w)| x * w).collect())
        .collect();
    let matches: Vec<_> = grains.iter().map(|grain| matches(grain)).collect();
    let (start, slope) = line(&matches)?;

    let mut fold = Fold::new();
    for (index, (grain, matches)) in grains.iter().zip(&matches).enumerate() {
        let first = start + (index as f32 * slope) as usize + CELLS - JITTER;
        let near = |offset: usize| matches[(first + offset) % CELLS];
        let best = near(peak((0..=2 * JITTER).map(|offset| near(offset).score)).0);
        // Roughly the probability that the match is right.
        let weight = 1.0 / (1.0 + (3.0 * (CHANCE + 1.0 - best.score)).exp());
        let share = if best.position % 2 == 0 { 1.0 } else { 0.5 };
        for start in best.position / 2..=best.position.div_ceil(2) {
            fold.add(start, grain.iter().map(|x| x * weight * share));
        }
    }
    Some(fold)
}

/// A grain's best match in each cell.
fn matches(grain: &[f32]) -> [Match; CELLS] {
    let fits = FINE_FOURIER.inverse(correlate(&PILOT, &FOURIER.forward(grain.to_vec())));
    // A sample of the fits tells their spread well enough.
    let sample = fits.iter().step_by(16);
    let power = sample.clone().map(|x| x * x).sum::<f32>() / sample.len() as f32;
    let deviation = power.sqrt().max(f32::MIN_POSITIVE);
    std::array::from_fn(|cell| {
        let start = 2 * CELL * cell;
        let (offset, height) = peak(fits[start..start + 2 * CELL].iter().copied());
        Match { position: start + offset, score: height / deviation }
    })
}

/// The line with the best matches: its cell at the first grain, and the cells it moves a grain.
fn line(matches: &[[Match; CELLS]]) -> Option<(usize, f32)> {
    // Each row is there twice, so that any rotation of it is one slice.
    let evidence = |found: &Match| (found.score - CHANCE).clamp(0.0, 3.0).powi(2);
    let rows: Vec<Vec<f32>> =
        (matches.iter()).map(|row| row.iter().chain(row).map(evidence).collect()).collect();
    let unchanged = (STEP / CELL) as f32;
    let reach = (MAX_CHANGE as f32 * unchanged * rows.len() as f32) as usize;
    let slope = |index: usize| unchanged + (index as f32 - reach as f32) / rows.len().max(1) as f32;

    let mut scores = Vec::new();
    for slope in (0..=2 * reach).map(slope) {
        let mut sums = [0.0; CELLS];
        for (index, row) in rows.iter().enumerate() {
            let shifted = &row[(index as f32 * slope) as usize % CELLS..];
            sums.iter_mut().zip(shifted).for_each(|(sum, x)| *sum += x);
        }
        let widened =
            |cell| sums[(cell + CELLS - 1) % CELLS] + sums[cell] + sums[(cell + 1) % CELLS];
        scores.extend((0..CELLS).map(widened));
    }
    let mean = scores.iter().sum::<f32>() / scores.len() as f32;
    let variance = scores.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / scores.len() as f32;
    let (best, height) = peak(scores);
    (height - mean > MIN_LINE_SCORE * variance.sqrt()).then(|| (best % CELLS, slope(best / CELLS)))
}
