//! Finds a picture inside a plain surround: between black bars, or on a screen in a dark room.

use rayon::prelude::*;

use super::{
    evidence::{Frame, plane},
    quad::Quad,
};
use crate::{
    image::shared::{Plane, Point},
    video::pattern::VIEW,
};

/// Each side is approached along so many lines.
const LINES: usize = 32;

/// The picture begins where the brightness differs by this much from the edge of the frame.
const CONTRAST: f32 = 6.0;

/// A point is on a side if it is within so many samples of it.
const NEAR: f32 = 0.6;

/// The outline in one frame or in a mean of them, unless the picture fills it.
pub(super) fn of(luma: &Plane) -> Option<Quad> {
    let sides =
        [(0, false), (0, true), (1, false), (1, true)].map(|(axis, far)| side(luma, axis, far));
    sides.iter().any(Option::is_some).then(|| corners(sides))
}

/// The frames with each one's outline stretched to its edges, if they have one that moves.
pub(super) fn steadied(frames: &[Frame]) -> Option<Vec<Frame>> {
    let closed = |frame: &Frame| {
        let luma = plane(frame);
        let sides = [(0, false), (0, true), (1, false), (1, true)]
            .map(|(axis, far)| side(&luma, axis, far));
        sides.iter().all(Option::is_some).then(|| corners(sides))
    };
    let sample = Vec::from_iter(frames.iter().step_by(frames.len().div_ceil(24)).map(closed));
    let seen = Vec::from_iter(sample.iter().flatten());
    let moves =
        |it: &&[&Quad]| (0..2).any(|axis| (it[0].0[0][axis] - it[1].0[0][axis]).abs() > 0.3);
    if 4 * seen.len() < sample.len() || 3 * seen.windows(2).filter(moves).count() < seen.len() {
        return None;
    }
    let quads: Vec<_> = frames.par_iter().map(closed).collect();
    // A frame that is too dark to show its outline has that of the one before.
    let held = quads.into_iter().scan(*seen[0], |last, quad| {
        *last = quad.unwrap_or(*last);
        Some(*last)
    });
    let straighten = |(frame, quad): (&Frame, Quad)| {
        let (luma, warp) = (plane(frame), quad.warp());
        let at = |it: usize| warp.apply([it % VIEW[0], it / VIEW[0]].map(|it| it as f32 + 0.5));
        (0..frame.len()).map(|it| (luma.sharply_at(at(it)).unwrap_or(0.0) + 0.5) as u8).collect()
    };
    Some(frames.par_iter().zip(Vec::from_iter(held)).map(straighten).collect())
}

/// Where a side is along one axis, as an offset and a slope along the other.
type Line = [f32; 2];

/// From the left, right, top and bottom sides. One that is missing is the frame's own.
fn corners(sides: [Option<Line>; 4]) -> Quad {
    let edges = [0, VIEW[0], 0, VIEW[1]];
    let [left, right, top, bottom] =
        [0, 1, 2, 3].map(|it| sides[it].unwrap_or([edges[it] as f32, 0.0]));
    let meet = |[x0, x_slope]: Line, [y0, y_slope]: Line| {
        let x = (x0 + x_slope * y0) / (1.0 - x_slope * y_slope);
        [x, y0 + y_slope * x]
    };
    Quad([meet(left, top), meet(right, top), meet(right, bottom), meet(left, bottom)])
}

/// The side that is met when coming along an `axis`, from its `far` end or from zero.
fn side(luma: &Plane, axis: usize, far: bool) -> Option<Line> {
    let (length, breadth) = (VIEW[axis], VIEW[1 - axis]);
    let point = |line: usize| {
        let across = breadth / 5 + line * (breadth * 3 / 5) / LINES;
        let at = |depth: usize| {
            let along = if far { length - 1 - depth } else { depth };
            if axis == 0 { luma.row(across)[along] } else { luma.row(along)[across] }
        };
        let first = (1..length * 2 / 5).find(|&depth| (at(depth) - at(0)).abs() > CONTRAST)?;
        // The samples on the edge are as bright as their share of the picture.
        let (outside, inside) = (at(first.saturating_sub(2)), at(first + 2));
        let share = |depth| ((at(depth) - outside) / (inside - outside)).clamp(0.0, 1.0);
        let depth = (first + 2) as f32 - (first - 1..=first + 1).map(share).sum::<f32>();
        depth
            .is_finite()
            .then_some([across as f32 + 0.5, if far { length as f32 - depth } else { depth }])
    };
    let points = Vec::from_iter((0..LINES).filter_map(point));
    let on = |[offset, slope]: Line| {
        points.iter().filter(move |[t, it]| (offset + slope * t - it).abs() < NEAR).copied()
    };
    let through =
        points.iter().zip(points.iter().skip(points.len() / 3 + 1)).map(|(a, b)| fit(&[*a, *b]));
    let best = through.filter(|line| line[1].abs() < 0.3).max_by_key(|&line| on(line).count())?;
    let agreeing = Vec::from_iter(on(fit(&Vec::from_iter(on(best)))));
    (5 * agreeing.len() >= 3 * LINES).then(|| fit(&agreeing))
}

/// The line that is nearest to some points.
fn fit(points: &[Point]) -> Line {
    let mean =
        |of: &dyn Fn(&Point) -> f32| points.iter().map(of).sum::<f32>() / points.len() as f32;
    let (t, it) = (mean(&|p| p[0]), mean(&|p| p[1]));
    let slope = mean(&|p| (p[0] - t) * (p[1] - it)) / mean(&|p| (p[0] - t).powi(2));
    [it - slope * t, slope]
}
