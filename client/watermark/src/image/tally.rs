//! Measures each segment's bit in a view.

use std::array;

use super::{
    pattern::{AMPLITUDES, CARRIERS, ORDERS, WAVES, Waves},
    plane::{Plane, add_scaled, dot},
    view::{VIEW_CELL, View},
};
use crate::scheme::{Reading, SEGMENTS};

/// How much of each wave of a carrier was measured.
pub(super) type Response = [f32; WAVES];

/// What a plane of brightness says about a mark with cells of about [`VIEW_CELL`] samples.
///
/// The picture is the noise here. Its slow changes are filtered out, and quiet places count for
/// more than busy ones.
pub(super) fn evidence(luma: &Plane) -> Plane {
    /// Keeps a surface that compression has wiped flat from counting as perfectly quiet.
    const ROUNDING_NOISE: f32 = 0.5;
    let detail = luma.detail(0.7);
    let energy = detail.map(|d| d * d).blur(1.5);
    detail.zip(&energy, |detail, energy| {
        // Not quite the inverse of the energy, because the mask makes the mark stronger in texture.
        let energy = energy + ROUNDING_NOISE;
        detail / (energy * energy.sqrt()).sqrt()
    })
}

/// The response of each cell, in the order of [`View::cells`].
pub(super) fn responses(view: &View) -> impl Iterator<Item = Response> {
    let waves = Waves::new(VIEW_CELL).orders;
    view.cells().map(move |cell| {
        let columns: [[f32; VIEW_CELL]; ORDERS] = array::from_fn(|down| {
            let mut sums = [0.0; VIEW_CELL];
            (0..VIEW_CELL).for_each(|y| add_scaled(&mut sums, view.row(cell, y), waves[down][y]));
            sums
        });
        array::from_fn(|wave| dot(&columns[wave / ORDERS], &waves[wave % ORDERS]))
    })
}

/// For each segment, the sum of its cells' responses, signed so that a `true` bit is positive.
pub(super) struct Tally(pub Vec<Response>);

impl Tally {
    /// The tally of the public layer in a view of [`evidence`].
    pub fn public(view: &View) -> Self {
        let mut sums = vec![[0.0; WAVES]; SEGMENTS];
        for (cell, response) in view.cells().zip(responses(view)) {
            add_scaled(&mut sums[view.segment(cell)], &response, 1.0);
        }
        Self(sums.iter().zip(&*CARRIERS).map(|(sum, carrier)| carrier.signed(sum)).collect())
    }

    /// The reading that suits an unedited copy.
    pub fn plain_reading(&self) -> Reading {
        array::from_fn(|segment| dot(&self.0[segment], &AMPLITUDES))
    }

    /// The reading in which each wave counts for as much as is left of it.
    ///
    /// Blur and compression destroy some waves and spare others. A wave that survives agrees with
    /// the verdict of the rest, which can be measured without knowing a single bit.
    pub fn reading(&self) -> Reading {
        let mut weights = AMPLITUDES;
        for _ in 0..2 {
            let verdicts: Vec<f32> = self.0.iter().map(|sum| dot(sum, &weights)).collect();
            weights = array::from_fn(|wave| {
                let (mut agreement, mut power) = (0.0, f32::MIN_POSITIVE);
                for (sum, verdict) in self.0.iter().zip(&verdicts) {
                    agreement += sum[wave] * (verdict - sum[wave] * weights[wave]).signum();
                    power += sum[wave] * sum[wave];
                }
                agreement.max(0.0) / power
            });
        }
        array::from_fn(|segment| dot(&self.0[segment], &weights))
    }
}
