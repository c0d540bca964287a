//! Tells from the phases of the pilot's tones which way up the grid is, and where it starts.

use std::{array, f32::consts::TAU};

use rustfft::num_complex::Complex32;

use super::{
    lattice::Lattice,
    spectrum::{Frequency, Spectrum, Window},
};
use crate::image::{
    pattern::{TONE_COUNT, TONES, tile_of_tones},
    view::Alignment,
    warp::{Point, Warp},
};

/// The share of the tones' magnitude that must add up in phase. Noise typically reaches 0.65.
const MIN_COHERENCE: f32 = 0.76;

/// Shifts tried along the side of a cell.
const STEPS: usize = 6;

/// A value for each tone.
type Chord = [Complex32; TONE_COUNT];

/// A pilot that was found.
#[derive(Clone, Copy)]
struct Fit {
    lattice: Lattice,
    /// The point of the tile that lies at the window's center.
    center: Point,
    coherence: f32,
    /// The mean magnitude of the tones that it accounts for.
    magnitude: f32,
}

/// Up to `pilots` alignments on a lattice, strongest first.
pub(super) fn alignments(
    spectrum: &Spectrum,
    window: &Window,
    lattice: Lattice,
    pilots: usize,
) -> Vec<Alignment> {
    let mut fits: Vec<Fit> = Vec::new();
    for _ in 0..pilots {
        let unexplained = |frequency| {
            spectrum.amplitude(frequency)
                - fits.iter().map(|fit| fit.amplitude(frequency)).sum::<Complex32>()
        };
        let fit = |lattice: Lattice| {
            Fit::best(lattice, TONES.map(|tone| unexplained(lattice.apply(tone.per_cell()))))
        };
        fits.extend(
            lattice
                .orientations()
                .map(fit)
                .into_iter()
                .max_by(|a, b| a.coherence.total_cmp(&b.coherence)),
        );
        if fits.last().is_some_and(|fit| fit.coherence > 0.93) {
            // What is left is noise.
            break;
        }
    }
    // Several pilots share the coherence, so then each is worth following up.
    fits.retain(|fit| pilots > 1 || fit.coherence >= MIN_COHERENCE);
    fits.iter().map(|fit| fit.alignment(window)).collect()
}

/// The tones' phases at a point of the tile.
fn phases([x, y]: Point) -> Chord {
    TONES.map(|tone| {
        let [u, v] = tone.per_cell();
        tone.phase * Complex32::cis(TAU * (u * x + v * y))
    })
}

impl Fit {
    /// The shift that best explains the amplitudes that were `seen`.
    fn best(lattice: Lattice, seen: Chord) -> Self {
        // A tone that falls on a peak of the picture's own must not outvote the others.
        let sizes = seen.map(|amplitude| amplitude.norm_sqr().sqrt());
        let limit = sizes.iter().sum::<f32>() / TONE_COUNT as f32 + f32::EPSILON;
        let votes: Chord = array::from_fn(|tone| seen[tone] / sizes[tone].max(limit));

        let center = summit(&votes);
        let phases = phases(center);
        let in_phase = |chord: &Chord| -> f32 {
            chord.iter().zip(phases).map(|(z, phase)| (z * phase.conj()).re).sum()
        };
        let perfect: f32 = sizes.iter().map(|size| size / size.max(limit)).sum();
        Self {
            lattice,
            center,
            coherence: in_phase(&votes) / (perfect + f32::EPSILON),
            magnitude: in_phase(&seen) / TONE_COUNT as f32,
        }
    }

    /// What this pilot adds to the spectrum at a frequency.
    fn amplitude(&self, [u, v]: Frequency) -> Complex32 {
        let of_tone = |(tone, phase): (Frequency, Complex32)| {
            let is_at = |sign: f32| (sign * tone[0] - u).abs() + (sign * tone[1] - v).abs() < 1e-4;
            is_at(1.0).then_some(phase).or(is_at(-1.0).then_some(phase.conj()))
        };
        let tones = TONES.map(|tone| self.lattice.apply(tone.per_cell()));
        let phase = tones.into_iter().zip(phases(self.center)).find_map(of_tone);
        self.magnitude * phase.unwrap_or_default()
    }

    fn alignment(&self, window: &Window) -> Alignment {
        // Frequencies and positions transform by each other's inverse transpose.
        let [[a, b], [c, d]] = self.lattice.inverse().0;
        let to_samples = Warp::linear([[a, c], [b, d]]);
        let half_side = window.columns.len().max(window.rows.len()) as f32 / 2.0;
        Alignment {
            warp: Warp::shift(window.center()) * to_samples * Warp::shift(self.center.map(|c| -c)),
            center: self.center,
            reach: half_side * self.lattice.determinant().abs().sqrt(),
        }
    }
}

/// The point of the tile where the pilot's phases agree best with `votes`.
fn summit(votes: &Chord) -> Point {
    let tile = tile_of_tones(STEPS, |tone| votes[tone].conj());
    let (mut index, mut top) = (0, 0.0);
    for (i, &value) in tile.values.iter().enumerate() {
        if value > top {
            (index, top) = (i, value);
        }
    }
    // Between steps the fastest tones turn by a fifth, so the summit is interpolated.
    let beyond = |stride: usize| match [index.wrapping_sub(stride), index + stride]
        .map(|i| tile.values.get(i))
    {
        [Some(before), Some(after)] => {
            0.5 * (after - before) / (2.0 * top - before - after).max(f32::EPSILON)
        }
        _ => 0.0,
    };
    let (x, y) = ((index % tile.width) as f32, (index / tile.width) as f32);
    [x + beyond(1), y + beyond(tile.width)].map(|steps| (steps + 0.5) / STEPS as f32)
}
