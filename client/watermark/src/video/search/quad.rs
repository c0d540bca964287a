//! Where the corners of the marked frame lie in a leak.

use crate::{
    image::shared::{Point, Warp},
    video::pattern::VIEW,
};

const SIZE: Point = [VIEW[0] as f32, VIEW[1] as f32];

/// In samples of the leak's view, from the top left corner and clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quad(pub [Point; 4]);

impl Quad {
    pub const WHOLE: Self = Self([[0.0, 0.0], [SIZE[0], 0.0], SIZE, [0.0, SIZE[1]]]);

    /// From a map of the marked view into the leak's.
    pub fn of(warp: Warp) -> Self {
        Self(Self::WHOLE.0.map(|corner| warp.apply(corner)))
    }

    /// The leak shows this `share` of each side, around a point that is so much of the frame `off` its middle.
    pub fn zoomed(share: f32, off: Point) -> Self {
        let place = |corner: Point, axis: usize| {
            (corner[axis] - SIZE[axis] * (0.5 + off[axis])) / share + SIZE[axis] / 2.0
        };
        Self(Self::WHOLE.0.map(|corner| [place(corner, 0), place(corner, 1)]))
    }

    pub fn mirrored(self) -> Self {
        Self([1, 0, 3, 2].map(|corner| self.0[corner]))
    }

    /// The perspective that takes the marked view's corners to these.
    pub fn warp(self) -> Warp {
        let [first, right, far, below] = self.0;
        let skew = [0, 1].map(|axis| first[axis] - right[axis] + far[axis] - below[axis]);
        let [a, b] = [right, below].map(|it| [it[0] - far[0], it[1] - far[1]]);
        let cross = |u: Point, v: Point| u[0] * v[1] - u[1] * v[0];
        let (g, h) = (cross(skew, b) / cross(a, b), cross(a, skew) / cross(a, b));
        let row = |axis: usize| {
            [
                right[axis] * (1.0 + g) - first[axis],
                below[axis] * (1.0 + h) - first[axis],
                first[axis],
            ]
        };
        Warp([row(0), row(1), [g, h, 1.0]])
            * Warp::linear([[SIZE[0].recip(), 0.0], [0.0, SIZE[1].recip()]])
    }

    /// Moves sides and corners for as long as that raises its `rating`.
    pub fn climb(mut self, rating: impl Fn(Self) -> f32) -> Self {
        let moves: [(usize, &[usize]); 4] =
            [(0, &[0, 3]), (0, &[1, 2]), (1, &[0, 1]), (1, &[2, 3])];
        let singly =
            moves.iter().flat_map(|&(axis, side)| side.chunks(1).map(move |it| (axis, it)));
        let mut height = rating(self);
        for step in [1.0, 1.0, 0.5, 0.25] {
            for (axis, corners) in moves.into_iter().chain(singly.clone()) {
                for step in [step, -step] {
                    let mut moved = self;
                    corners.iter().for_each(|&corner| moved.0[corner][axis] += step);
                    let reached = rating(moved);
                    if reached > height {
                        (self, height) = (moved, reached);
                        break;
                    }
                }
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_warp_of_a_quad_leads_to_its_corners() {
        let quad = Quad([[9.0, 4.0], [180.0, 11.0], [171.0, 99.0], [15.0, 104.0]]);
        let mut pairs =
            Quad::of(quad.warp()).0.into_iter().flatten().zip(quad.0.into_iter().flatten());
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-3));
    }
}
