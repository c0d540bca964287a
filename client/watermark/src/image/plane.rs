//! A rectangle of floats, and the filters that the scheme is built from.

use std::ops::Range;

use argus_media::picture::{Picture, Shape};
use rayon::prelude::*;

#[derive(Clone)]
pub(crate) struct Plane {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
}

impl Plane {
    /// A plane of zeros. Neither side may be zero.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, values: vec![0.0; width * height] }
    }

    /// A picture's brightness from 0 to 255, with one sample for every `step` pixels each way.
    pub fn luma(picture: &Picture, step: f32) -> Self {
        Self::mix(picture, step, [0.299, 0.587, 0.114])
    }

    /// The same, with other `shares` of red, green and blue.
    pub fn mix(picture: &Picture, step: f32, shares: [f32; 3]) -> Self {
        let shape = picture.shape;
        let taps = Taps::new(shape.height, step);
        let across = Taps::new(shape.width, step);
        let mut plane = Self::new(across.len(), taps.len());
        // Bands bound the memory: the whole picture is never held as floats.
        const BAND: usize = 32;
        let bands = plane.values.par_chunks_mut(BAND * across.len());
        bands.enumerate().for_each(|(band, values)| {
            let rows = band * BAND..band * BAND + values.len() / across.len();
            let sources = taps.sources(rows.start).start..taps.sources(rows.end - 1).end;
            let mut samples = Vec::new();
            let mut luma = Self::new(shape.width, sources.len());
            for (y, row) in sources.clone().zip(luma.rows_mut()) {
                let bytes = &picture.bytes[y * shape.row_bytes()..][..shape.row_bytes()];
                shape.load(bytes, &mut samples);
                luma_of(shape, shares, &samples, row);
            }
            let mut mixed = vec![0.0; shape.width];
            for (y, row) in rows.zip(values.chunks_mut(across.len())) {
                taps.mix_rows(y, |source| luma.row(source - sources.start), &mut mixed);
                across.apply(&mixed, row);
            }
        });
        plane
    }

    #[inline]
    pub fn row(&self, y: usize) -> &[f32] {
        &self.values[y * self.width..][..self.width]
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        self.values.chunks_exact_mut(self.width)
    }

    pub fn map(&self, f: impl Fn(f32) -> f32) -> Self {
        Self { values: self.values.iter().map(|&value| f(value)).collect(), ..*self }
    }

    /// Combines two planes of one size.
    pub fn zip(mut self, other: &Self, f: impl Fn(f32, f32) -> f32) -> Self {
        for (value, &other) in self.values.iter_mut().zip(&other.values) {
            *value = f(*value, other);
        }
        self
    }

    pub fn mean(&self) -> f32 {
        let sum: f64 = self.values.iter().map(|&value| f64::from(value)).sum();
        (sum / self.values.len() as f64) as f32
    }

    /// A Gaussian blur. Beyond its edges, the plane repeats its outermost values.
    pub fn blur(&self, sigma: f32) -> Self {
        let radius = (2.5 * sigma).ceil() as usize;
        let bell = |i: usize| (-0.5 * ((i as f32 - radius as f32) / sigma).powi(2)).exp();
        let total: f32 = (0..=2 * radius).map(bell).sum();
        let kernel: Vec<f32> = (0..=2 * radius).map(|i| bell(i) / total).collect();

        let mut blurred = Self::new(self.width, self.height);
        let mut padded = vec![0.0; self.width + 2 * radius];
        for (y, row) in blurred.rows_mut().enumerate() {
            padded.fill(0.0);
            for (i, &weight) in kernel.iter().enumerate() {
                let source = (y + i).saturating_sub(radius).min(self.height - 1);
                add_scaled(&mut padded[radius..], self.row(source), weight);
            }
            let (first, last) = (padded[radius], padded[radius + self.width - 1]);
            padded[..radius].fill(first);
            padded[radius + self.width..].fill(last);
            for (i, &weight) in kernel.iter().enumerate() {
                add_scaled(row, &padded[i..], weight);
            }
        }
        blurred
    }

    /// The plane at half the size.
    pub fn halve(&self) -> Self {
        self.shrink(2.0)
    }

    /// The plane with one sample for every `step` of its own, each way.
    pub fn shrink(&self, step: f32) -> Self {
        self.resample(
            step,
            [self.width, self.height].map(|side| (side as f32 / step).ceil() as usize),
        )
    }

    /// The first samples of the same, up to a `size`. A `step` below 1 enlarges the plane.
    pub fn resample(&self, step: f32, size: [usize; 2]) -> Self {
        let (across, down) = (Taps::new(self.width, step), Taps::new(self.height, step));
        let mut result = Self::new(size[0], size[1]);
        let mut mixed = vec![0.0; self.width];
        for (y, row) in result.rows_mut().enumerate() {
            down.mix_rows(y, |source| self.row(source), &mut mixed);
            across.apply(&mixed, row);
        }
        result
    }

    /// Like [`Self::at`], through Catmull and Rom's spline, which blurs less and reaches the edges.
    #[inline]
    pub fn sharply_at(&self, [x, y]: [f32; 2]) -> Option<f32> {
        if !(x >= 0.0 && y >= 0.0 && x <= self.width as f32 && y <= self.height as f32) {
            return None;
        }
        let taps = |at: f32, length: usize| {
            let second = (at + 0.5) as usize;
            let t = at + 0.5 - second as f32;
            let weights = [
                t * (t * (1.0 - 0.5 * t) - 0.5),
                t * t * (1.5 * t - 2.5) + 1.0,
                t * (t * (2.0 - 1.5 * t) + 0.5),
                t * t * (0.5 * t - 0.5),
            ];
            std::array::from_fn::<_, 4, _>(|i| {
                ((second + i).saturating_sub(2).min(length - 1), weights[i])
            })
        };
        let across = taps(x, self.width);
        let along = |row: &[f32]| across.iter().map(|&(x, weight)| weight * row[x]).sum::<f32>();
        Some(taps(y, self.height).iter().map(|&(y, weight)| weight * along(self.row(y))).sum())
    }

    /// The slopes across and down, which are zero on the edges.
    pub fn slopes(&self) -> [Self; 2] {
        [1, self.width].map(|stride| {
            let mut slope = Self::new(self.width, self.height);
            for (y, row) in slope.rows_mut().enumerate().take(self.height - 1).skip(1) {
                let [before, after] = [y * self.width + 1 - stride, y * self.width + 1 + stride]
                    .map(|at| &self.values[at..]);
                let inner = row[1..].iter_mut().take(self.width.saturating_sub(2));
                inner.zip(before).zip(after).for_each(|((slope, a), b)| *slope = 0.5 * (b - a));
            }
            slope
        })
    }

    /// The value between samples, of which the first lies at (0.5, 0.5). `None` outside the plane.
    #[inline]
    pub fn at(&self, [x, y]: [f32; 2]) -> Option<f32> {
        let (x, y) = (x - 0.5, y - 0.5);
        if !(x >= 0.0 && y >= 0.0 && x < (self.width - 1) as f32 && y < (self.height - 1) as f32) {
            return None;
        }
        let (left, top) = (x as u32, y as u32);
        let (dx, dy) = (x - left as f32, y - top as f32);
        let corner = &self.values[top as usize * self.width + left as usize..][..self.width + 2];
        let along = |i: usize| corner[i] + dx * (corner[i + 1] - corner[i]);
        Some(along(0) + dy * (along(self.width) - along(0)))
    }

    /// What a [`Self::blur`] removes.
    pub fn detail(&self, sigma: f32) -> Self {
        self.blur(sigma).zip(self, |smooth, value| value - smooth)
    }
}

fn luma_of(shape: Shape, [red, green, blue]: [f32; 3], samples: &[u16], luma: &mut [f32]) {
    fn each<const N: usize>(samples: &[u16], luma: &mut [f32], f: impl Fn([f32; N]) -> f32) {
        for (value, pixel) in luma.iter_mut().zip(samples.as_chunks::<N>().0) {
            *value = f(std::array::from_fn(|i| f32::from(pixel[i])));
        }
    }
    let white = f32::from(shape.white());
    let unit = 255.0 / white;
    let mix = |r: f32, g: f32, b: f32| red * r + green * g + blue * b;
    // Editors discard what lies under transparent pixels, so the mark must not depend on it.
    let on_gray = |value: f32, alpha: f32| 128.0 + (value * unit - 128.0) * (alpha / white);
    match shape.channels {
        1 => each(samples, luma, |[v]| v * unit),
        2 => each(samples, luma, |[v, a]| on_gray(v, a)),
        3 => each(samples, luma, |[r, g, b]| mix(r, g, b) * unit),
        _ => each(samples, luma, |[r, g, b, a]| on_gray(mix(r, g, b), a)),
    }
}

#[inline]
pub(crate) fn add_scaled(sums: &mut [f32], values: &[f32], weight: f32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += weight * value;
    }
}

#[inline]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The weights that resample one axis with a triangle filter.
pub(super) struct Taps {
    /// For each result, the first source that it draws on.
    starts: Vec<usize>,
    /// For each result, `span` weights.
    weights: Vec<f32>,
    span: usize,
}

impl Taps {
    /// Takes one result for every `step` of `length` sources.
    pub fn new(length: usize, step: f32) -> Self {
        let radius = step.max(1.0);
        let span = ((2.0 * radius).ceil() as usize).min(length);
        let (mut starts, mut weights) = (Vec::new(), Vec::new());
        for result in 0..(length as f32 / step).ceil() as usize {
            let center = ((result as f32 + 0.5) * step - 0.5).clamp(0.0, (length - 1) as f32);
            let start = ((center - radius + 1.0) as usize).min(length - span);
            let weight = |source: usize| (radius - (source as f32 - center).abs()).max(0.0);
            let total: f32 = (start..start + span).map(weight).sum();
            starts.push(start);
            weights.extend((start..start + span).map(|source| weight(source) / total));
        }
        Self { starts, weights, span }
    }

    /// How many results there are.
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn sources(&self, result: usize) -> Range<usize> {
        self.starts[result]..self.starts[result] + self.span
    }

    /// Resamples along a row.
    pub fn apply(&self, sources: &[f32], results: &mut [f32]) {
        let taps = self.starts.iter().zip(self.weights.chunks_exact(self.span));
        for (result, (&start, weights)) in results.iter_mut().zip(taps) {
            *result = dot(weights, &sources[start..]);
        }
    }

    /// One result alone, from `sources` that begin with the `first`.
    #[inline]
    pub fn one(&self, result: usize, sources: &[f32], first: usize) -> f32 {
        dot(
            &self.weights[result * self.span..][..self.span],
            &sources[self.starts[result] - first..],
        )
    }

    /// Resamples across rows: makes row `result` from the rows that `row` looks up.
    pub fn mix_rows<'a>(&self, result: usize, row: impl Fn(usize) -> &'a [f32], mixed: &mut [f32]) {
        mixed.fill(0.0);
        let weights = &self.weights[result * self.span..];
        for (source, &weight) in self.sources(result).zip(weights) {
            add_scaled(mixed, row(source), weight);
        }
    }
}
