//! Where an edit has moved the pilot's tones: any scaling, rotation or shear is one linear map.

use std::{array, ops::Range};

use super::spectrum::Frequency;

/// The sides of a cell, in samples, that one level of the pyramid is searched for.
const CELL: Range<f32> = 2.3..9.0;

/// The most that a picture may be stretched along one direction relative to the other.
const MAX_STRETCH: f32 = 1.8;

/// The linear map from a tone's periods per cell to its frequency in the picture, as rows.
#[derive(Clone, Copy)]
pub(super) struct Lattice(pub [[f32; 2]; 2]);

impl Lattice {
    pub fn apply(self, [u, v]: [f32; 2]) -> Frequency {
        let [[a, b], [c, d]] = self.0;
        [a * u + b * v, c * u + d * v]
    }

    /// The map that applies `first`, then this one.
    pub fn after(self, first: Self) -> Self {
        let [[a, b], [c, d]] = first.0;
        Self::with_columns(self.apply([a, c]), self.apply([b, d]))
    }

    pub fn with_columns([a, c]: [f32; 2], [b, d]: [f32; 2]) -> Self {
        Self([[a, b], [c, d]])
    }

    pub fn determinant(self) -> f32 {
        let [[a, b], [c, d]] = self.0;
        a * d - b * c
    }

    pub fn inverse(self) -> Self {
        let ([[a, b], [c, d]], det) = (self.0, self.determinant());
        Self([[d / det, -b / det], [-c / det, a / det]])
    }

    pub fn is_plausible(self) -> bool {
        let [[a, b], [c, d]] = self.0;
        let area = self.determinant().abs();
        (CELL.end.powi(-2)..CELL.start.powi(-2)).contains(&area)
            && a * a + b * b + c * c + d * d < area * (MAX_STRETCH + MAX_STRETCH.recip())
    }

    /// The eight mirror images and quarter turns, which all put peaks in the same places.
    pub fn orientations(self) -> [Self; 8] {
        array::from_fn(|i| {
            let sign = |bit: usize| if i >> bit & 1 == 0 { 1.0 } else { -1.0 };
            let (x, y) = (self.apply([sign(0), 0.0]), self.apply([0.0, sign(1)]));
            if i < 4 { Self::with_columns(x, y) } else { Self::with_columns(y, x) }
        })
    }
}
