//! Perspective maps, which say where each point of the grid lies in an edited picture.

use std::{array, ops::Mul};

pub(crate) type Point = [f32; 2];

/// A homography. `a * b` applies `b` first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Warp(pub [[f32; 3]; 3]);

impl Warp {
    /// The linear map with these rows.
    pub fn linear([[a, b], [c, d]]: [[f32; 2]; 2]) -> Self {
        Self([[a, b, 0.0], [c, d, 0.0], [0.0, 0.0, 1.0]])
    }

    pub fn scale(factor: f32) -> Self {
        Self::linear([[factor, 0.0], [0.0, factor]])
    }

    pub fn shift([x, y]: Point) -> Self {
        Self([[1.0, 0.0, x], [0.0, 1.0, y], [0.0, 0.0, 1.0]])
    }

    #[inline]
    pub fn apply(self, [x, y]: Point) -> Point {
        let row = |i: usize| self.0[i][0] * x + self.0[i][1] * y + self.0[i][2];
        let nearness = row(2).recip();
        [row(0) * nearness, row(1) * nearness]
    }

    pub fn inverse(self) -> Self {
        // The adjugate will do, because a common factor does not change a homography.
        let m = |row: usize, column: usize| self.0[row % 3][column % 3];
        Self(array::from_fn(|i| {
            array::from_fn(|j| {
                m(j + 1, i + 1) * m(j + 2, i + 2) - m(j + 1, i + 2) * m(j + 2, i + 1)
            })
        }))
    }
}

impl Mul for Warp {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        let entry = |i: usize, j: usize| (0..3).map(|k| self.0[i][k] * first.0[k][j]).sum();
        Self(array::from_fn(|i| array::from_fn(|j| entry(i, j))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_undoes_a_perspective() {
        let warp = Warp([[5.0, 1.0, 30.0], [-2.0, 6.0, 9.0], [0.001, -0.002, 1.0]]);
        let [x, y] = warp.inverse().apply(warp.apply([12.0, -7.0]));
        assert!((x - 12.0).abs() < 1e-3 && (y + 7.0).abs() < 1e-3);
    }
}
