//! Measures each segment's bit in a view whose grid is known.

use std::array;

use super::{
    grid::{VIEW_CELL, segment_at},
    pattern::{AMPLITUDES, CARRIERS, ORDERS, WAVES, Waves},
    plane::Plane,
};
use crate::SEGMENTS;

/// How much of each wave each segment holds, summed over its cells.
pub(super) struct Fold(Vec<[f32; WAVES]>);

impl Fold {
    pub fn of(view: &Plane) -> Self {
        let detail = view.detail(1.2);
        let energy = detail.map(|d| d * d).blur(1.5);
        // The picture is the noise here, so quiet places count for more than busy ones.
        let evidence = detail.zip(&energy, |d, e| d / (e + 0.5).powf(0.8));

        let waves = Waves::new(VIEW_CELL);
        let mut sums = vec![[0.0; WAVES]; SEGMENTS];
        for y in 0..view.height {
            for (column, part) in evidence.row(y).chunks(VIEW_CELL).enumerate() {
                let sum = &mut sums[segment_at(column, y / VIEW_CELL)];
                for (across, wave) in waves.orders.iter().enumerate() {
                    let along: f32 = part.iter().zip(wave).map(|(p, w)| p * w).sum();
                    for (down, wave) in waves.orders.iter().enumerate() {
                        sum[down * ORDERS + across] += along * wave[y % VIEW_CELL];
                    }
                }
            }
        }
        Self(sums)
    }

    pub fn reading(&self) -> [f32; SEGMENTS] {
        array::from_fn(|segment| {
            let term = |w: usize| self.0[segment][w] * CARRIERS[segment].sign(w) * AMPLITUDES[w];
            (0..WAVES).map(term).sum()
        })
    }
}
