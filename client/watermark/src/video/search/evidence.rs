//! What frames say about chips. The film is the noise here.

use std::{array, ops::Range};

use rayon::prelude::*;

use super::quad::Quad;
use crate::{
    image::shared::{Plane, add_scaled},
    video::pattern::{self, CELL, CHIPS, Chips, GRID, VIEW},
};

/// What stays for this many seconds before and after a frame belongs to the film.
const REACH: f32 = 0.75;

/// Keeps a surface that compression has frozen from counting as perfectly quiet.
const ROUNDING_NOISE: f32 = 0.3;

/// The brightness of each sample of a view.
pub(crate) type Frame = Vec<u8>;

pub(crate) fn plane(frame: &Frame) -> Plane {
    Plane { width: VIEW[0], height: VIEW[1], values: frame.iter().map(|&it| it.into()).collect() }
}

pub(super) fn mean(frames: &[Frame]) -> Plane {
    let mut sum = Plane::new(VIEW[0], VIEW[1]);
    frames.iter().for_each(|frame| add(&mut sum, frame, 1.0));
    sum.map(|it| it / frames.len() as f32)
}

fn add(sum: &mut Plane, frame: &Frame, weight: f32) {
    sum.values.iter_mut().zip(frame).for_each(|(sum, &it)| *sum += weight * f32::from(it));
}

/// For each frame, its brief and fine changes. Quiet places count for more than busy ones.
pub(super) struct Evidence(Vec<Plane>);

impl Evidence {
    pub fn of(frames: &[Frame], rate: f32) -> Self {
        let (reach, mut changes) = ((REACH * rate).ceil() as usize, Vec::new());
        for shot in shots(frames) {
            let (mut sum, mut window) = (Plane::new(VIEW[0], VIEW[1]), 0..0);
            for (at, frame) in shot.iter().enumerate() {
                let next = at.saturating_sub(reach)..shot.len().min(at + reach + 1);
                shot[window.end..next.end].iter().for_each(|it| add(&mut sum, it, 1.0));
                shot[window.start..next.start].iter().for_each(|it| add(&mut sum, it, -1.0));
                window = next;
                let share = (window.len() as f32).recip();
                changes.push(plane(frame).zip(&sum, |it, sum| it - sum * share));
            }
        }
        changes.par_iter_mut().for_each(|change| {
            let detail = change.detail(1.2);
            let energy = detail.map(|it| it * it).blur(1.6);
            *change = detail.zip(&energy, |detail, energy| detail / (energy + ROUNDING_NOISE));
        });
        Self(changes)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn sum(&self, frames: Range<usize>) -> Plane {
        let mut sum = Plane::new(VIEW[0], VIEW[1]);
        for frame in self.0.iter().take(frames.end).skip(frames.start) {
            add_scaled(&mut sum.values, &frame.values, 1.0);
        }
        sum
    }

    pub fn sums(&self, quad: Quad) -> Sums {
        let mut sums = vec![[0.0; CHIPS]];
        let sampler = Sampler::new(quad);
        sums.par_extend(self.0.par_iter().map(|frame| sampler.chips(frame)));
        for at in 1..sums.len() {
            let (before, rest) = sums.split_at_mut(at);
            add_scaled(&mut rest[0], &before[at - 1], 1.0);
        }
        Sums(sums)
    }
}

/// The runs of frames between cuts.
fn shots(frames: &[Frame]) -> Vec<&[Frame]> {
    let change = |pair: &[Frame]| {
        let sum: u32 = pair[0].iter().zip(&pair[1]).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
        sum as f32 / pair[0].len() as f32
    };
    let changes = Vec::from_iter(frames.windows(2).map(change));
    // A film that was sped up to another rate repeats frames, so two changes before are looked at.
    let is_cut = |at: usize| changes[at] > 8.0 + 2.0 * changes[at - 1].max(changes[at - 2]);
    let cuts = (2..changes.len()).filter(|&at| is_cut(at)).map(|at| at + 1);
    let bounds = Vec::from_iter([0].into_iter().chain(cuts).chain([frames.len()]));
    bounds.windows(2).map(|pair| &frames[pair[0]..pair[1]]).collect()
}

/// The chips of a plane in which the marked frame lies at `quad`.
pub(super) fn chips(plane: &Plane, quad: Quad) -> Chips {
    Sampler::new(quad).chips(plane)
}

/// For each sample of the marked view, the first of the four that it lies among in a leak's, and the
/// weight of each. There are none if the views are one.
struct Sampler(Vec<(u32, [f32; 4])>);

impl Sampler {
    fn new(quad: Quad) -> Self {
        let (warp, count) = (quad.warp(), if quad == Quad::WHOLE { 0 } else { VIEW[0] * VIEW[1] });
        let taps = |at: usize| {
            let [x, y] = warp.apply([at % VIEW[0], at / VIEW[0]].map(|it| it as f32 + 0.5));
            let is_inside =
                (0.0..VIEW[0] as f32).contains(&x) && (0.0..VIEW[1] as f32).contains(&y);
            let [(left, dx), (top, dy)] = [(x, VIEW[0]), (y, VIEW[1])].map(|(it, side)| {
                let first = ((it - 0.5) as u32).min(side as u32 - 2);
                (first, (it - 0.5 - first as f32).clamp(0.0, 1.0))
            });
            let weights = [(1.0 - dx) * (1.0 - dy), dx * (1.0 - dy), (1.0 - dx) * dy, dx * dy];
            if is_inside { (top * VIEW[0] as u32 + left, weights) } else { (0, [0.0; 4]) }
        };
        Self((0..count).map(taps).collect())
    }

    fn chips(&self, plane: &Plane) -> Chips {
        let moved = Vec::from_iter(self.0.iter().map(|&(first, [a, b, c, d])| {
            let near = &plane.values[first as usize..][..VIEW[0] + 2];
            a * near[0] + b * near[1] + c * near[VIEW[0]] + d * near[VIEW[0] + 1]
        }));
        let view = if moved.is_empty() { &plane.values } else { &moved };
        let waves: [_; CELL] = array::from_fn(|it| pattern::waves((it as f32 + 0.5) / CELL as f32));
        let mut chips = [0.0; CHIPS];
        for (band, chips) in view.chunks(CELL * VIEW[0]).zip(chips.chunks_mut(4 * GRID[0])) {
            for down in 0..2 {
                let mut line = [0.0; VIEW[0]];
                band.chunks(VIEW[0])
                    .zip(waves)
                    .for_each(|(row, it)| add_scaled(&mut line, row, it[down]));
                for (cell, chips) in line.as_chunks::<CELL>().0.iter().zip(chips.chunks_mut(4)) {
                    for across in 0..2 {
                        chips[2 * down + across] =
                            cell.iter().zip(waves).map(|(a, b)| a * b[across]).sum();
                    }
                }
            }
        }
        chips
    }
}

/// The chips of all frames before each one, added up.
pub(super) struct Sums(Vec<Chips>);

impl Sums {
    pub fn frames(&self) -> usize {
        self.0.len() - 1
    }

    /// The chips in a span of time, which may begin and end within a frame.
    pub fn between(&self, frames: Range<f32>) -> Chips {
        let mut chips = [0.0; CHIPS];
        for (time, sign) in [(frames.start, -1.0), (frames.end, 1.0)] {
            let before = (time as usize).min(self.frames() - 1);
            let share = (time - before as f32).min(1.0);
            add_scaled(&mut chips, &self.0[before], sign * (1.0 - share));
            add_scaled(&mut chips, &self.0[before + 1], sign * share);
        }
        chips
    }
}
