//! Finds the pilot's tones among the peaks of a spectrum.
//!
//! One or two peaks are taken for tones, which determines a lattice, and the other tones vote on it.

use std::sync::LazyLock;

use rustfft::num_complex::Complex32;

use super::{
    lattice::Lattice,
    phase,
    spectrum::{Frequency, Spectrum, Window},
};
use crate::image::{
    pattern::{TONE_COUNT, TONES, Tone},
    plane::Plane,
    view::Alignment,
};

/// A [`loudness`] that noise, at about 1.2, does not reach.
const UNMISTAKABLE: f32 = 2.0;

/// For each pair of tones that is distinct up to orientation, the map that takes it to the axes.
static TONE_PAIRS: LazyLock<Vec<Lattice>> = LazyLock::new(|| {
    let mut pairs = Vec::new();
    for first in TONES.iter().step_by(4).map(|tone| tone.per_cell()) {
        for [u, v] in TONES.iter().map(|tone| tone.per_cell()) {
            for second in [[u, v], [-u, -v]] {
                if are_apart(first, second) {
                    pairs.push(Lattice::with_columns(first, second).inverse());
                }
            }
        }
    }
    pairs
});

/// Whether two directions differ enough to pin a map down.
fn are_apart(a: [f32; 2], b: [f32; 2]) -> bool {
    Lattice::with_columns(a, b).determinant().abs() > 0.5 * a[0].hypot(a[1]) * b[0].hypot(b[1])
}

/// The lattices that put a tone on `peak` by a rotation and scaling, or by stretching the axes.
fn from_one_peak([x, y]: Frequency) -> impl Iterator<Item = Lattice> {
    let quadrant = TONES.iter().map(|tone| tone.per_cell()).filter(|tone| tone[0] > 0.0);
    quadrant.flat_map(move |[u, v]| {
        let turn = Complex32::new(x, y) / Complex32::new(u, v);
        [Lattice([[turn.re, -turn.im], [turn.im, turn.re]]), Lattice([[x / u, 0.0], [0.0, y / v]])]
    })
}

/// The lattices that put tones on both peaks.
fn from_two_peaks(first: Frequency, second: Frequency) -> impl Iterator<Item = Lattice> {
    let seen = Lattice::with_columns(first, second);
    TONE_PAIRS.iter().map(move |&pair| seen.after(pair))
}

/// How hard one window is searched.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many peaks are each taken for a tone.
    pub single_peaks: usize,
    /// How many peaks are taken for tones two at a time.
    pub paired_peaks: usize,
    /// How many lattices have their phases checked.
    pub finalists: usize,
}

/// The alignments that a window of `evidence` suggests, best first.
pub(super) fn alignments(evidence: &Plane, window: &Window, effort: Effort) -> Vec<Alignment> {
    let spectrum = Spectrum::of(evidence, window);
    let align = |lattice| {
        // A collage, or a copy that was moved and marked again, has several pilots on one lattice.
        let pilots = if loudness(&spectrum, lattice) > UNMISTAKABLE { 3 } else { 1 };
        phase::alignments(&spectrum, window, lattice, pilots)
    };
    finalists(&spectrum, effort).into_iter().flat_map(align).collect()
}

fn finalists(spectrum: &Spectrum, effort: Effort) -> Vec<Lattice> {
    const SHORTLIST: usize = 48;
    let tones = TONES.map(|tone| tone.per_cell());
    // The cap keeps a few huge peaks, such as those of a brick wall, from outvoting the rest.
    let votes = |lattice: Lattice| {
        let mut votes = 0.0;
        for (index, &tone) in tones.iter().enumerate() {
            // Most lattices are wrong, which half of the tones are enough to show.
            if index == TONE_COUNT / 2 && votes < 2.0 * index as f32 {
                break;
            }
            votes += spectrum.power(lattice.apply(tone)).min(6.0);
        }
        votes
    };

    let peaks = spectrum.peaks(effort.single_peaks);
    let singles = peaks.iter().flat_map(|&peak| from_one_peak(peak));
    let highest = &peaks[..effort.paired_peaks.min(peaks.len())];
    let pairs = (highest.iter().enumerate())
        .flat_map(|(i, &first)| highest[..i].iter().map(move |&second| (first, second)))
        .filter(|&(first, second)| are_apart(first, second))
        .flat_map(|(first, second)| from_two_peaks(first, second));
    let mut ranked = Vec::new();
    (singles.chain(pairs).filter(|lattice| lattice.is_plausible()))
        .for_each(|lattice| ranked.push((votes(lattice), lattice)));
    keep_best(&mut ranked, SHORTLIST);
    for entry in &mut ranked {
        *entry = climb(spectrum, entry.1);
    }
    keep_best(&mut ranked, SHORTLIST);

    let mut finalists: Vec<Lattice> = Vec::new();
    let [step_u, step_v] = spectrum.resolution();
    for (_, lattice) in ranked {
        let is_same = |other: Lattice| {
            [[1.0, 0.0], [0.0, 1.0]].into_iter().all(|axis| {
                let (a, b) = (lattice.apply(axis), other.apply(axis));
                (a[0] - b[0]).abs() < step_u && (a[1] - b[1]).abs() < step_v
            })
        };
        if !finalists.iter().flat_map(|known| known.orientations()).any(is_same) {
            finalists.push(lattice);
        }
    }
    finalists.truncate(effort.finalists);
    finalists
}

fn keep_best(ranked: &mut Vec<(f32, Lattice)>, count: usize) {
    let by_score = |a: &(f32, _), b: &(f32, _)| b.0.total_cmp(&a.0);
    if ranked.len() > count {
        ranked.select_nth_unstable_by(count, by_score);
        ranked.truncate(count);
    }
    ranked.sort_by(by_score);
}

/// The mean logarithm of the power at a lattice's tones, noise included.
fn loudness(spectrum: &Spectrum, lattice: Lattice) -> f32 {
    let of_tone = |tone: &Tone| (spectrum.power(lattice.apply(tone.per_cell())) + 1.0).ln();
    TONES.iter().map(of_tone).sum::<f32>() / TONE_COUNT as f32
}

/// Nudges a lattice by fractions of a bin for as long as its loudness rises.
fn climb(spectrum: &Spectrum, start: Lattice) -> (f32, Lattice) {
    let resolution = spectrum.resolution();
    let score = |lattice| loudness(spectrum, lattice);
    let mut best = (score(start), start);
    for step in [1.0, -1.0, 0.5, -0.5, 0.5, -0.5, 0.25, -0.25] {
        for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let mut nudged = best.1;
            nudged.0[row][column] += step * resolution[row];
            let score = score(nudged);
            if score > best.0 {
                best = (score, nudged);
            }
        }
    }
    best
}
