//! The spectrum of part of a picture, in which the pilot's tones stand out as peaks.

use std::{
    cell::RefCell,
    f32::consts::{FRAC_PI_2, TAU},
    ops::Range,
};

use rustfft::{FftPlanner, num_complex::Complex32};

use crate::image::{plane::Plane, warp::Point};

/// Periods in one sample, across and down.
pub(super) type Frequency = [f32; 2];

/// Peaks are taken from this band. Lower ones belong to the next level of the pyramid.
const BAND: Range<f32> = 0.055..0.45;

/// The noise floor is measured separately in patches, this many to one period per sample.
const PATCHES: usize = 48;

thread_local!(static PLANNER: RefCell<FftPlanner<f32>> = RefCell::new(FftPlanner::new()));

/// A rectangle of samples.
#[derive(Clone)]
pub(super) struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Window {
    pub fn center(&self) -> Point {
        [&self.columns, &self.rows].map(|range| (range.start + range.end) as f32 / 2.0)
    }
}

/// The half of a spectrum with frequencies that are positive across, scaled so that noise has a
/// mean power of 1 everywhere.
pub(super) struct Spectrum {
    /// Column after column, each from frequency −1/2 to 1/2.
    bins: Vec<Complex32>,
    /// The size of the transform, across and down.
    size: [usize; 2],
    /// How far the window's center is from its first sample.
    offset: Point,
}

impl Spectrum {
    pub fn of(plane: &Plane, window: &Window) -> Self {
        let lengths = [window.columns.len(), window.rows.len()];
        let size @ [width, height] = lengths.map(padded);
        let [across, down] = size.map(|n| PLANNER.with_borrow_mut(|p| p.plan_fft_forward(n)));
        let [fade_x, fade_y] = lengths.map(fade);
        let scratch_size = across.get_inplace_scratch_len().max(down.get_inplace_scratch_len());
        let mut scratch = vec![Complex32::ZERO; scratch_size];

        let mut bins = vec![Complex32::ZERO; width / 2 * height];
        // Rows go in batches, so that turning them into columns fills whole cache lines.
        const BATCH: usize = 8;
        let mut batch = vec![Complex32::ZERO; BATCH * width];
        for first in (0..lengths[1]).step_by(BATCH) {
            batch.fill(Complex32::ZERO);
            for (y, row) in (first..lengths[1]).zip(batch.chunks_mut(width)) {
                // Alternating signs move frequency zero to the middle of each column.
                let gain = if y % 2 == 0 { fade_y[y] } else { -fade_y[y] };
                let samples = &plane.row(window.rows.start + y)[window.columns.clone()];
                for ((bin, sample), fade) in row.iter_mut().zip(samples).zip(&fade_x) {
                    bin.re = sample * fade * gain;
                }
            }
            across.process_with_scratch(&mut batch, &mut scratch);
            for (x, column) in bins.chunks_mut(height).enumerate() {
                for (i, bin) in column[first..][..BATCH].iter_mut().enumerate() {
                    *bin = batch[i * width + x];
                }
            }
        }
        down.process_with_scratch(&mut bins, &mut scratch);

        let offset = lengths.map(|length| (length - 1) as f32 / 2.0);
        let mut spectrum = Self { bins, size, offset };
        spectrum.level_the_floor();
        spectrum
    }

    fn level_the_floor(&mut self) {
        let height = self.size[1];
        let [patch_x, patch_y] = self.size.map(|n| (n / PATCHES).max(16));
        for columns in self.bins.chunks_mut(patch_x * height) {
            for start in (0..height).step_by(patch_y) {
                let rows = start..height.min(start + patch_y);
                // The mean magnitude, which a peak raises much less than it does the mean power.
                let (mut sum, mut count) = (0.0, 0.0);
                for column in columns.chunks(height).step_by(2) {
                    for bin in column[rows.clone()].iter().step_by(2) {
                        sum += bin.norm_sqr().sqrt();
                        count += 1.0;
                    }
                }
                const RAYLEIGH_MEAN: f32 = 0.886;
                let gain = RAYLEIGH_MEAN * count / (sum + 1e-6);
                for column in columns.chunks_mut(height) {
                    column[rows.clone()].iter_mut().for_each(|bin| *bin *= gain);
                }
            }
        }
    }

    /// The distance between neighboring bins, across and down.
    pub fn resolution(&self) -> Frequency {
        self.size.map(|n| (n as f32).recip())
    }

    #[inline]
    fn index(&self, [u, v]: Frequency) -> Option<usize> {
        let (width, height) = (self.size[0] as i32 as f32, self.size[1] as i32 as f32);
        // Without a branch on the sign, which the search could never predict.
        let (x, y) = (u.abs() * width + 0.5, (v * 1f32.copysign(u) + 0.5) * height + 0.5);
        (x < width / 2.0 && y >= 0.0 && y < height)
            .then(|| x as u32 as usize * self.size[1] + y as u32 as usize)
    }

    fn frequency(&self, x: f32, y: f32) -> Frequency {
        [x / self.size[0] as f32, y / self.size[1] as f32 - 0.5]
    }

    /// The power in the nearest bin. Beyond the spectrum's edge it is that of noise.
    #[inline]
    pub fn power(&self, frequency: Frequency) -> f32 {
        self.index(frequency).map_or(1.0, |index| self.bins[index].norm_sqr())
    }

    /// The nearest bin, with the phase that its wave has at the window's center.
    pub fn amplitude(&self, frequency: Frequency) -> Complex32 {
        let Some(index) = self.index(frequency) else {
            return Complex32::ZERO;
        };
        let [u, v] = self.frequency((index / self.size[1]) as f32, (index % self.size[1]) as f32);
        let value =
            self.bins[index] * Complex32::cis(TAU * (u * self.offset[0] + v * self.offset[1]));
        if frequency[0] < 0.0 { value.conj() } else { value }
    }

    /// The highest `count` peaks, located to a fraction of a bin.
    pub fn peaks(&self, count: usize) -> Vec<Frequency> {
        const LOWEST_POWER: f32 = 3.5;
        let height = self.size[1];
        let power = |index: usize| self.bins[index].norm_sqr();
        let mut peaks = Vec::new();
        for index in height..self.bins.len() - height {
            let top = power(index);
            if top < LOWEST_POWER {
                continue;
            }
            let sides = [index - height, index + height, index - 1, index + 1].map(power);
            if sides.iter().any(|&side| side >= top) {
                continue;
            }
            let vertex =
                |before: f32, after: f32| 0.5 * (after - before) / (2.0 * top - before - after);
            let (x, y) = (index / height, index % height);
            let [u, v] = self.frequency(
                x as f32 + vertex(sides[0], sides[1]),
                y as f32 + vertex(sides[2], sides[3]),
            );
            // Frames, horizons and JPEG's blocks crowd the axes with peaks of their own.
            let on_axis = x < 3 || y.abs_diff(height / 2) < 3;
            if !on_axis && BAND.contains(&(u * u + v * v).sqrt()) {
                peaks.push((top, [u, v]));
            }
        }
        peaks.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        peaks.iter().take(count).map(|peak| peak.1).collect()
    }
}

/// A fast transform size of about twice `length`, so that no peak falls between two bins.
fn padded(length: usize) -> usize {
    let at_least = (length * 7 / 4).max(32);
    let sizes = [4, 5, 6].map(|factor| factor * at_least.div_ceil(factor).next_power_of_two());
    sizes.into_iter().fold(usize::MAX, usize::min)
}

/// Weights that fade the ends of a window, so that a strong peak does not smear over weak ones.
fn fade(length: usize) -> Vec<f32> {
    let weight = |i: usize| {
        let inside = (i.min(length - 1 - i) as f32 + 0.5) / (length as f32 / 32.0);
        (inside.min(1.0) * FRAC_PI_2).sin()
    };
    (0..length).map(weight).collect()
}
