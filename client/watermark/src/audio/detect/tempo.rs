//! Folds a recording whose tempo was changed at the same pitch.
//!
//! The usual tools cut the sound into grains and overlap them at a new spacing, shifting each to
//! where it fits best. A grain still holds its piece of the pilot. Alone that is too faint to place
//! it, but the faint matches of all grains lie along one line, whose slope is the tempo. Near that
//! line a grain's best matches are likely to be right. The bits that they give, however faintly, are
//! three times as much to match as the pilot, so the grains are then placed again.

use std::{array, ops::Range};

use rustfft::num_complex::Complex32;

use super::{
    fold::{FINE_FOURIER, FOURIER, Fold, PILOT, expected},
    speed::{RARE, USUAL},
};
use crate::{
    audio::{
        fourier::{correlate, hann, peak},
        pattern::PERIOD_SAMPLES,
    },
    scheme::{Reading, SEGMENTS},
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

/// The grains are placed again in this many parts, each by the bits of the others. By its own, a grain
/// would only stay where it is.
const PARTS: usize = 12;
const ROUNDS: usize = 3;

/// The cell at the first grain, and the cells that it moves a grain.
type Line = (usize, f32);

/// For each range of tempos in which the grains follow a line, folds with each back where it was.
pub(super) fn folds(white: &[f32]) -> impl Iterator<Item = Fold> + use<> {
    let window = hann(GRAIN);
    let grains: Vec<Vec<f32>> = (white.windows(GRAIN).step_by(STEP))
        .map(|grain| grain.iter().zip(&window).map(|(x, w)| x * w).collect())
        .collect();
    let matches: Vec<_> = grains.iter().map(|grain| matches(grain, &PILOT)).collect();
    let lines =
        Vec::from_iter([USUAL].into_iter().chain(RARE).filter_map(|range| line(&matches, range)));
    lines.into_iter().flat_map(move |line| {
        let (grains, mut matches) = (grains.clone(), matches.clone());
        (0..=ROUNDS).map(move |round| {
            if round > 0 {
                matches = rematch(&grains, &matches, line);
            }
            fold(&grains, &matches, line, 0..grains.len())
        })
    })
}

/// The matches of each grain with the mark that the other grains suggest.
fn rematch(grains: &[Vec<f32>], old: &[[Match; CELLS]], line: Line) -> Vec<[Match; CELLS]> {
    let part = |index: usize| grains.len() * index / PARTS..grains.len() * (index + 1) / PARTS;
    let readings: [Reading; PARTS] =
        array::from_fn(|index| fold(grains, old, line, part(index)).reading());
    let of_part = |index: usize| {
        let others: Reading = array::from_fn(|at| {
            readings.iter().map(|it| it[at]).sum::<f32>() - readings[index][at]
        });
        let size = (others.iter().map(|x| x * x).sum::<f32>() / SEGMENTS as f32)
            .sqrt()
            .max(f32::MIN_POSITIVE);
        let mark = expected(&others.map(|x| (0.8 * x / size).tanh()));
        grains[part(index)].iter().map(move |grain| matches(grain, &mark))
    };
    (0..PARTS).flat_map(of_part).collect()
}

fn fold(
    grains: &[Vec<f32>],
    matches: &[[Match; CELLS]],
    (start, slope): Line,
    part: Range<usize>,
) -> Fold {
    let mut fold = Fold::new();
    for index in part {
        let first = start + (index as f32 * slope) as usize + CELLS - JITTER;
        // A grain that straddles two of the tool's belongs in two places.
        for offset in 0..=2 * JITTER {
            let found = matches[index][(first + offset) % CELLS];
            let doubt = CHANCE + 1.0 + 0.1 * offset.abs_diff(JITTER).pow(2) as f32;
            // Roughly the probability that the match is right.
            let weight = 1.0 / (1.0 + (3.0 * (doubt - found.score)).exp());
            let share = if found.position.is_multiple_of(2) { 1.0 } else { 0.5 };
            for start in found.position / 2..=found.position.div_ceil(2) {
                fold.add(start, grains[index].iter().map(|x| x * weight * share));
            }
        }
    }
    fold
}

/// A grain's best match with the spectrum of a `mark`, in each cell.
fn matches(grain: &[f32], mark: &[Complex32]) -> [Match; CELLS] {
    let fits = FINE_FOURIER.inverse(correlate(mark, &FOURIER.forward(grain.to_vec())));
    // A sample of the fits tells their spread well enough.
    let sample = fits.iter().step_by(16);
    let power = sample.clone().map(|x| x * x).sum::<f32>() / sample.len() as f32;
    let deviation = power.sqrt().max(f32::MIN_POSITIVE);
    array::from_fn(|cell| {
        let start = 2 * CELL * cell;
        let (offset, height) = peak(fits[start..start + 2 * CELL].iter().copied());
        Match { position: start + offset, score: height / deviation }
    })
}

/// The line with the best matches.
fn line(matches: &[[Match; CELLS]], [slowest, fastest]: [f64; 2]) -> Option<Line> {
    // Each row is there twice, so that any rotation of it is one slice.
    let evidence = |found: &Match| (found.score - CHANCE).clamp(0.0, 3.0).powi(2);
    let rows: Vec<Vec<f32>> =
        (matches.iter()).map(|row| row.iter().chain(row).map(evidence).collect()).collect();
    let unchanged = (STEP / CELL) as f32;
    let count = rows.len().max(1) as f32;
    let [first, last] = [slowest, fastest].map(|ratio| (ratio as f32 * unchanged * count) as usize);
    let slope = |index: usize| (first + index) as f32 / count;

    let mut scores = Vec::new();
    for slope in (0..=last - first).map(slope) {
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
