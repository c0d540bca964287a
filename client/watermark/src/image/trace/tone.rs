//! Predicts what a leak's edits of tone, color and sharpness would make of the original.

use std::array;

use argus_media::picture::Picture;

use super::least_squares::LeastSquares;
use crate::image::{grid::Grid, plane::Plane, view::VIEW_CELL};

/// Both pictures are blurred by this many of a view's samples before they are sampled.
pub(super) const BLUR: f32 = 0.5;

/// Changes that are slower than this many samples are left out of every comparison.
pub(super) const DETAIL: f32 = 3.0;

/// The points on the curve of tones.
const KNOTS: usize = 12;

/// With their opposites, the neighbors that a blur or a sharpening draws on.
#[rustfmt::skip]
const NEIGHBORS: [[isize; 2]; 15] = [
    [0, 0], [1, 0], [2, 0], [3, 0], [0, 3],
    [-2, 1], [-1, 1], [0, 1], [1, 1], [2, 1],
    [-2, 2], [-1, 2], [0, 2], [1, 2], [2, 2],
];

/// The original, at a view's size.
pub(super) struct Original {
    pub luma: Plane,
    /// The details of red and of blue beyond the brightness, which another way to gray would mix in.
    colors: [Plane; 2],
}

/// A picture's `mix` of colors, blurred for a view that has a sample to every `step` pixels; and the
/// pixels in one of its own samples. It has enough of those to be read anywhere between them.
pub(super) fn source(picture: &Picture, step: f32, mix: Option<[f32; 3]>) -> (Plane, f32) {
    const MAX_SAMPLES: f32 = 16e6;
    let pixels = (picture.shape.width * picture.shape.height) as f32;
    let own = (step / 2.5).max((pixels / MAX_SAMPLES).sqrt()).max(1.0);
    let plane = mix.map_or_else(|| Plane::luma(picture, own), |mix| Plane::mix(picture, own, mix));
    (plane.blur(BLUR * step / own), own)
}

impl Original {
    pub fn of(picture: &Picture, grid: Grid) -> Self {
        let step = grid.cell as f32 / VIEW_CELL as f32;
        let view = |mix| {
            let (source, own) = source(picture, step, mix);
            let size = [picture.shape.width, picture.shape.height]
                .map(|side| side * VIEW_CELL / grid.cell);
            let mut view = Plane::new(size[0], size[1]);
            for (y, row) in view.rows_mut().enumerate() {
                for (x, value) in row.iter_mut().enumerate() {
                    *value = source
                        .sharply_at([x, y].map(|it| (it as f32 + 0.5) * step / own))
                        .unwrap_or(0.0);
                }
            }
            view
        };
        let luma = view(None);
        let color = |mix| view(Some(mix)).zip(&luma, |color, luma| color - luma).detail(DETAIL);
        let colors = rayon::join(|| color([1.0, 0.0, 0.0]), || color([0.0, 0.0, 1.0])).into();
        Self { luma, colors }
    }

    /// The details that the `leak` would have without a mark, given those that it has.
    pub fn predict(&self, leak: &Plane, seen: &Plane, cover: &Cover) -> Plane {
        let toned = cover.detail(&toned(&self.luma, leak, &cover.0), DETAIL);
        let (width, last) = (toned.width as isize, toned.values.len() as isize - 1);
        let factors = |at: usize| -> [f32; NEIGHBORS.len() + 2] {
            let value =
                |offset: isize| toned.values[(at as isize + offset).clamp(0, last) as usize];
            array::from_fn(|i| match NEIGHBORS.get(i) {
                Some([across, down]) => {
                    value(down * width + across) + value(-down * width - across) - 2.0 * value(0)
                }
                None => self.colors[i - NEIGHBORS.len()].values[at] * cover.0.values[at],
            })
        };
        let missed = seen.clone().zip(&toned, |seen, toned| seen - toned);
        let noise = missed.map(|it| it * it).blur(2.0);
        let mut sums = LeastSquares::new();
        for at in (0..toned.values.len()).step_by(7).filter(|&at| cover.0.values[at] > 0.0) {
            sums.add(factors(at), missed.values[at], (noise.values[at] + 4.0).recip());
        }
        let filter = sums.solve([20.0; NEIGHBORS.len() + 2]);
        let filtered = |at: usize| {
            toned.values[at] + factors(at).iter().zip(filter).map(|(a, b)| a * b).sum::<f32>()
        };
        let filtered = Plane { values: (0..toned.values.len()).map(filtered).collect(), ..toned };

        // Denoising, local contrast and a vignette change details by a factor that varies slowly.
        let local = |a: &Plane| a.clone().zip(&filtered, |a, b| a * b).halve().blur(2.0);
        let gains =
            local(seen).zip(&local(&filtered), |common, power| (common + 2.0) / (power + 2.0));
        let gains = gains.resample(0.5, [filtered.width, filtered.height]);
        gains.zip(&filtered, |gain, value| gain.clamp(0.0, 3.0) * value).zip(&cover.0, |a, b| a * b)
    }
}

/// 1 where a leak covers the original, and 0 where it does not.
pub(super) struct Cover(pub Plane);

impl Cover {
    /// What a blur removes from the covered part of `plane`. The rest counts for nothing, and is zero.
    pub fn detail(&self, plane: &Plane, sigma: f32) -> Plane {
        let covered = plane.clone().zip(&self.0, |value, cover| value * cover).blur(sigma);
        let smooth = covered.zip(&self.0.blur(sigma), |sum, cover| sum / cover.max(1e-6));
        smooth.zip(plane, |smooth, value| value - smooth).zip(&self.0, |value, cover| value * cover)
    }
}

/// The `original` through the curve of tones that brings it nearest to the `leak`.
pub(super) fn toned(original: &Plane, leak: &Plane, cover: &Plane) -> Plane {
    let spacing = 256.0 / (KNOTS - 1) as f32;
    // The curve is an offset, a slope, and a change of slope at each inner knot.
    let factors = |value: f32| -> [f32; KNOTS] {
        array::from_fn(|i| if i == 0 { 1.0 } else { (value - (i - 1) as f32 * spacing).max(0.0) })
    };
    let at_value = |curve: &[f32; KNOTS], value| {
        factors(value).iter().zip(curve).map(|(a, b)| a * b).sum::<f32>()
    };
    let stride = (original.values.len() / 5_000) | 1;
    let mut curve = None;
    for _ in 0..4 {
        let mut sums = LeastSquares::new();
        for at in (0..original.values.len()).step_by(stride).filter(|&at| cover.values[at] > 0.0) {
            // What was painted over fits no curve, and counts for less each time.
            let miss =
                curve.map_or(0.0, |curve| leak.values[at] - at_value(&curve, original.values[at]));
            sums.add(
                factors(original.values[at]),
                leak.values[at],
                (1.0 + miss * miss / 50.0).recip(),
            );
        }
        curve = Some(sums.solve(array::from_fn(|i| if i < 2 { 0.0 } else { 2_000.0 })));
    }
    let curve = curve.unwrap_or_default();
    let table = Vec::from_iter((0..=257u16).map(|value| at_value(&curve, value.into())));
    original.map(|value| {
        let below = (value as usize).min(256);
        table[below] + (value - below as f32) * (table[below + 1] - table[below])
    })
}
