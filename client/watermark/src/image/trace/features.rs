//! Corners, each with the patch around it, at many scales (Brown, Szeliski and Winder, 2005).

use std::{array, iter};

use argus_media::picture::Picture;
use rayon::prelude::*;

use crate::image::{plane::Plane, warp::Point};

/// The finest scale has at most this many samples.
const MAX_SAMPLES: f32 = 400_000.0;

/// Each square of this side gives its best corner, so that faint parts of a picture have some too.
const SQUARE: usize = 14;

/// A patch has this many samples each way, this far apart.
const SIDE: usize = 8;
const SPACING: f32 = 3.5;

/// No corner is nearer to an edge than its patch reaches.
const MARGIN: usize = 18;

/// Has a mean of zero and a length of 2¹², so that comparing two is a sum of small products.
type Patch = [i16; SIDE * SIDE];

pub(super) struct Feature {
    /// Where it is, in pixels.
    pub at: Point,
    /// The pixels in a sample of its scale.
    pub size: f32,
    /// The direction in which the picture gets brighter there.
    pub angle: f32,
    patch: Patch,
}

/// A feature of the original, and the leak's that looks most like it.
pub(super) struct Match<'a> {
    pub original: &'a Feature,
    pub leak: &'a Feature,
    pub is_mirrored: bool,
    /// Black and white have changed places, which turns a feature's direction around.
    pub is_negative: bool,
}

pub(super) fn of(picture: &Picture) -> Vec<Feature> {
    let first = ((picture.shape.width * picture.shape.height) as f32 / MAX_SAMPLES).sqrt().max(1.0);
    let base = Plane::luma(picture, first);
    let octaves = |third: u8| {
        let step = (f32::from(third) / 3.0).exp2();
        iter::successors(Some((base.shrink(step), first * step)), |(plane, size)| {
            Some((plane.halve(), 2.0 * size))
        })
        .take_while(|(plane, _)| plane.width.min(plane.height) > 2 * MARGIN + 2)
    };
    let scales = Vec::from_iter((0..3).flat_map(octaves));
    scales.par_iter().flat_map_iter(|(plane, size)| corners(plane, *size)).collect()
}

fn corners(plane: &Plane, size: f32) -> Vec<Feature> {
    let [across, down] = plane.blur(1.0).slopes();
    let product = |a: &Plane, b: &Plane| a.clone().zip(b, |a, b| a * b).blur(1.8);
    let (xx, yy) = (product(&across, &across), product(&down, &down));
    let trace = xx.clone().zip(&yy, |xx, yy| xx + yy + 1e-6);
    let determinant =
        xx.zip(&yy, |xx, yy| xx * yy).zip(&product(&across, &down), |a, xy| a - xy * xy);
    let strength = determinant.zip(&trace, |determinant, trace| determinant / trace);
    let smooth = plane.blur(2.0);
    let directions = smooth.blur(3.5).slopes();

    let at = |[x, y]: [usize; 2]| strength.row(y)[x];
    let is_peak = |&[x, y]: &[usize; 2]| {
        let around = (y - 1..=y + 1).flat_map(|y| &strength.row(y)[x - 1..=x + 1]);
        at([x, y]) > 1e-4 && around.into_iter().all(|&other| other <= at([x, y]))
    };
    let squares = |length: usize| {
        (MARGIN..length - MARGIN)
            .step_by(SQUARE)
            .map(move |start| start..(start + SQUARE).min(length - MARGIN))
    };
    let mut features = Vec::new();
    for rows in squares(plane.height) {
        for columns in squares(plane.width) {
            let places = rows.clone().flat_map(|y| columns.clone().map(move |x| [x, y]));
            let Some([x, y]) = places.filter(is_peak).max_by(|&a, &b| at(a).total_cmp(&at(b)))
            else {
                continue;
            };
            let summit = |before, after| {
                let (before, here, after) = (at(before), at([x, y]), at(after));
                0.5 + 0.5 * (after - before) / (2.0 * here - before - after).max(1e-9)
            };
            let point = [
                x as f32 + summit([x - 1, y], [x + 1, y]),
                y as f32 + summit([x, y - 1], [x, y + 1]),
            ];
            let angle = directions[1].row(y)[x].atan2(directions[0].row(y)[x]);
            let patch = patch(&smooth, point, angle);
            features.push(Feature { at: point.map(|it| it * size), size, angle, patch });
        }
    }
    features
}

fn patch(plane: &Plane, [x, y]: Point, angle: f32) -> Patch {
    let (sin, cos) = angle.sin_cos();
    let values: [f32; SIDE * SIDE] = array::from_fn(|i| {
        let [along, aside] =
            [i % SIDE, i / SIDE].map(|it| SPACING * (it as f32 - (SIDE - 1) as f32 / 2.0));
        plane.at([x + along * cos - aside * sin, y + along * sin + aside * cos]).unwrap_or(0.0)
    });
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let length = values.iter().map(|value| (value - mean).powi(2)).sum::<f32>().sqrt();
    values.map(|value| (4_096.0 * (value - mean) / length.max(1e-6)) as i16)
}

/// For each feature of a leak, the original's that is most like it. The least ambiguous come first.
pub(super) fn matches<'a>(original: &'a [Feature], leak: &'a [Feature]) -> Vec<Match<'a>> {
    let best_for = |feature: &'a Feature| {
        let (mut best, mut second) = ((i32::MIN, None), i32::MIN);
        for [is_mirrored, is_negative] in
            [[false, false], [true, false], [false, true], [true, true]]
        {
            let patch: Patch = array::from_fn(|i| {
                let flip =
                    |index: usize, is_flipped| if is_flipped { SIDE - 1 - index } else { index };
                let at =
                    flip(i / SIDE, is_mirrored != is_negative) * SIDE + flip(i % SIDE, is_negative);
                if is_negative { -feature.patch[at] } else { feature.patch[at] }
            });
            for other in original {
                let products =
                    patch.iter().zip(&other.patch).map(|(&a, &b)| i32::from(a) * i32::from(b));
                let likeness: i32 = products.sum();
                if likeness > second {
                    second = likeness.min(best.0);
                    if likeness > best.0 {
                        best = (
                            likeness,
                            Some(Match {
                                original: other,
                                leak: feature,
                                is_mirrored,
                                is_negative,
                            }),
                        );
                    }
                }
            }
        }
        let distance = |likeness: i32| 1.01 - likeness as f32 / (1 << 24) as f32;
        best.1.map(|found| (distance(best.0) / distance(second), found))
    };
    let mut found: Vec<_> = leak.par_iter().filter_map(best_for).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, found)| found).collect()
}
