//! Finds the pilot in a spectrum, and from it the grid.
//!
//! Any scaling, rotation or shear moves the tones by one linear map, which two of them determine.
//! So every pair of high peaks is matched with every pair of tones, and the other tones vote. The
//! tones' phases then tell which way up the grid is and where it starts.

use std::{array, ops::Range, sync::LazyLock};

use rustfft::num_complex::Complex32;

use super::{
    pattern::{TONE_COUNT, TONES, tile_of_tones},
    plane::Plane,
    spectrum::{Frequency, Spectrum, Window},
    view::Alignment,
    warp::Warp,
};

/// The sides of a cell, in samples, that one level of the pyramid is searched for.
const CELL: Range<f32> = 2.3..9.0;

/// The most that a picture may be stretched along one direction relative to the other.
const MAX_STRETCH: f32 = 1.8;

/// The share of the tones' magnitude that must add up in phase. Noise typically reaches 0.65.
const MIN_COHERENCE: f32 = 0.75;

/// The linear map from a tone's periods per cell to its frequency in the picture, as rows.
#[derive(Clone, Copy)]
struct Lattice([[f32; 2]; 2]);

impl Lattice {
    fn apply(self, [u, v]: [f32; 2]) -> Frequency {
        let [[a, b], [c, d]] = self.0;
        [a * u + b * v, c * u + d * v]
    }

    /// The map that applies `first`, then this one.
    fn after(self, first: Self) -> Self {
        let [[a, b], [c, d]] = first.0;
        Self::with_columns(self.apply([a, c]), self.apply([b, d]))
    }

    fn with_columns([a, c]: [f32; 2], [b, d]: [f32; 2]) -> Self {
        Self([[a, b], [c, d]])
    }

    fn determinant(self) -> f32 {
        let [[a, b], [c, d]] = self.0;
        a * d - b * c
    }

    fn inverse(self) -> Self {
        let ([[a, b], [c, d]], det) = (self.0, self.determinant());
        Self([[d / det, -b / det], [-c / det, a / det]])
    }

    fn is_plausible(self) -> bool {
        let [[a, b], [c, d]] = self.0;
        let area = self.determinant().abs();
        (CELL.end.powi(-2)..CELL.start.powi(-2)).contains(&area)
            && a * a + b * b + c * c + d * d < area * (MAX_STRETCH + MAX_STRETCH.recip())
    }

    /// The eight mirror images and quarter turns, which all put peaks in the same places.
    fn orientations(self) -> [Self; 8] {
        array::from_fn(|i| {
            let sign = |bit: usize| if i >> bit & 1 == 0 { 1.0 } else { -1.0 };
            let (x, y) = (self.apply([sign(0), 0.0]), self.apply([0.0, sign(1)]));
            if i < 4 {
                Self::with_columns(x, y)
            } else {
                Self::with_columns(y, x)
            }
        })
    }
}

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
    let quadrant = TONES
        .iter()
        .map(|tone| tone.per_cell())
        .filter(|tone| tone[0] > 0.0);
    quadrant.flat_map(move |[u, v]| {
        let turn = Complex32::new(x, y) / Complex32::new(u, v);
        [
            Lattice([[turn.re, -turn.im], [turn.im, turn.re]]),
            Lattice([[x / u, 0.0], [0.0, y / v]]),
        ]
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
    let finalists = finalists(&spectrum, effort).into_iter();
    finalists
        .filter_map(|lattice| align(&spectrum, window, lattice))
        .collect()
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
    let magnitude = |lattice: Lattice| -> f32 {
        let vote = |&tone| (spectrum.power(lattice.apply(tone)) + 1.0).ln();
        tones.iter().map(vote).sum()
    };

    let peaks = spectrum.peaks(effort.single_peaks);
    let singles = peaks.iter().flat_map(|&peak| from_one_peak(peak));
    let highest = &peaks[..effort.paired_peaks.min(peaks.len())];
    let pairs = (highest.iter().enumerate())
        .flat_map(|(i, &first)| highest[..i].iter().map(move |&second| (first, second)))
        .filter(|&(first, second)| are_apart(first, second))
        .flat_map(|(first, second)| from_two_peaks(first, second));
    let mut ranked = Vec::new();
    (singles
        .chain(pairs)
        .filter(|lattice| lattice.is_plausible()))
    .for_each(|lattice| ranked.push((votes(lattice), lattice)));
    keep_best(&mut ranked, SHORTLIST);
    for entry in &mut ranked {
        *entry = climb(entry.1, spectrum.resolution(), magnitude);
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
        if !finalists
            .iter()
            .flat_map(|known| known.orientations())
            .any(is_same)
        {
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

/// Nudges a lattice by fractions of a bin for as long as its score rises.
fn climb(start: Lattice, resolution: Frequency, score: impl Fn(Lattice) -> f32) -> (f32, Lattice) {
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

/// The orientation and shift at which the tones' phases agree with the pilot's, if there is one.
fn align(spectrum: &Spectrum, window: &Window, lattice: Lattice) -> Option<Alignment> {
    /// Shifts tried along the side of a cell.
    const STEPS: usize = 6;
    let fits = lattice.orientations().map(|lattice| {
        let seen: [Complex32; TONE_COUNT] = TONES.map(|tone| {
            let amplitude = spectrum.amplitude(lattice.apply(tone.per_cell()));
            amplitude.conj() / amplitude.norm().max(1.5)
        });
        let agreement = tile_of_tones(STEPS, |tone| seen[tone]);
        let (mut index, mut best) = (0, 0.0);
        for (i, &value) in agreement.values.iter().enumerate() {
            if value > best {
                (index, best) = (i, value);
            }
        }
        let perfect = (2.0 / TONE_COUNT as f32).sqrt() * seen.iter().map(|z| z.norm()).sum::<f32>();
        let shift = [index % agreement.width, index / agreement.width];
        (
            best / perfect,
            lattice,
            shift.map(|i| (i as f32 + 0.5) / STEPS as f32),
        )
    });
    let (coherence, lattice, center) = fits.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let [[a, b], [c, d]] = lattice.inverse().0;
    let to_samples = Warp::linear([[a, c], [b, d]]);
    let half_side = window.columns.len().max(window.rows.len()) as f32 / 2.0;
    (coherence >= MIN_COHERENCE).then(|| Alignment {
        warp: Warp::shift(window.center()) * to_samples * Warp::shift(center.map(|c| -c)),
        center,
        reach: half_side * lattice.determinant().abs().sqrt(),
    })
}
