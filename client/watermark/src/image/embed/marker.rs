//! Plans the mark of a picture: its grid, and how strong each carrier is.

use std::array;

use argus_media::picture::{Picture, Shape};

use super::mask::{self, Profile};
use crate::{
    error::Error,
    image::{
        grid::{CHOICES, Grid, segment_at},
        pattern::{CARRIERS, Carrier, Waves, pilot_tile, row_in_tile},
        plane::{Plane, add_scaled, dot},
        screen,
        tally::{Tally, evidence},
        view::{self, VIEW_CELL, View},
    },
    scheme::{PrivateKey, Reading, SEGMENTS},
};

/// The pilot's share of the public layer's power.
const PILOT_SHARE: f32 = 0.25;

/// The least and the most that a carrier is scaled by. The least keeps every variant marked.
const GAINS: (f32, f32) = (0.5, 2.5);

/// The coarsest grid is used on which a segment's signal is this many times the picture's own noise.
/// Coarse cells survive more blur and compression, but fine ones stand out better from texture.
const WANTED_CLARITY: [f32; CHOICES] = [40.0, 5.0, 0.0];

pub(crate) struct Marker {
    pub grid: Grid,
    pub profile: Profile,
    pub mask: Plane,
    /// Whether the picture is a page, whose ink gets an amplitude of its own.
    pub marks_ink: bool,
    /// For each segment, the signed amplitude of its public carrier in each variant.
    amplitudes: [[f32; 2]; SEGMENTS],
    /// The private carrier of each cell, if there is a private layer.
    pub private: Option<Vec<Carrier>>,
}

impl Marker {
    /// Plans a mark on one of the `grids`. It keeps to the `profile` at a `gain` of 1, which scales its amplitude.
    ///
    /// `is_marked` tells whether a reading of the original shows an earlier mark.
    pub fn new(
        original: &Picture,
        key: Option<&PrivateKey>,
        (grids, profile, gain): ([Grid; CHOICES], Profile, f32),
        is_page: bool,
        is_marked: impl Fn(&Reading) -> bool,
    ) -> Result<Self, Error> {
        let choices = grids.into_iter().zip(WANTED_CLARITY);
        for (grid, wanted) in choices.filter(|(grid, _)| grid.holds_a_tile()) {
            let view = view::unmoved(original, grid);
            let view = is_page.then(|| screen::removed(&view)).flatten().unwrap_or(view);
            let mask =
                mask::amplitudes(&view, grid.cell, profile).map(|amplitude| gain * amplitude);
            let leanings = leanings(&view, &mask);
            let noise = dot(&leanings, &leanings) / SEGMENTS as f32;
            // An earlier mark looks like noise too, but has to be replaced on its own grid.
            if noise * wanted * profile.doubt <= 1.0 || is_marked(&leanings) {
                return Ok(Self {
                    grid,
                    amplitudes: carrier_amplitudes(&leanings, &mask, gain * gain * profile.budget),
                    profile,
                    marks_ink: is_page,
                    mask,
                    private: key.map(|key| Carrier::private(key, grid)),
                });
            }
        }
        let Shape { width, height, .. } = original.shape;
        Err(Error::PictureTooSmall { width, height })
    }

    /// One tile of the public layer, in which every segment carries `bit`.
    pub(super) fn tile(&self, bit: bool) -> Plane {
        public_tile(self.grid.cell, |segment| self.amplitudes[segment][usize::from(bit)])
    }
}

/// One tile of the public layer: the pilot, and each segment's carrier at some `amplitude`.
fn public_tile(cell: usize, amplitude: impl Fn(usize) -> f32) -> Plane {
    let waves = Waves::new(cell);
    let pilot = PILOT_SHARE.sqrt();
    let mut tile = pilot_tile(cell).map(|value| pilot * value);
    for (y, row) in tile.rows_mut().enumerate() {
        for (column, part) in row.chunks_mut(cell).enumerate() {
            let segment = segment_at(column, y / cell);
            waves.add_row(CARRIERS[segment], y % cell, amplitude(segment), part);
        }
    }
    tile
}

/// Adds row `y` of a plane that is paved with `tile` to `row`.
fn lay_tiles(tile: &Plane, cell: usize, y: usize, row: &mut [f32]) {
    for (column, part) in row.chunks_mut(cell).enumerate() {
        add_scaled(part, row_in_tile(tile, segment_at(column, y / cell), y % cell), 1.0);
    }
}

/// How far the picture by itself pushes each segment toward `true`, in units of a plain carrier.
fn leanings(view: &Plane, mask: &Plane) -> [f32; SEGMENTS] {
    let read_with = |sign: f32| {
        let tile = public_tile(VIEW_CELL, |_| sign * (1.0 - PILOT_SHARE).sqrt());
        let mut pattern = Plane::new(view.width, view.height);
        for (y, row) in pattern.rows_mut().enumerate() {
            lay_tiles(&tile, VIEW_CELL, y, row);
        }
        let marked = pattern.zip(mask, |p, m| p * m).zip(view, |p, v| p + v);
        let plane = evidence(&marked);
        Tally::public(&View { plane, origin: [0, 0] }).plain_reading()
    };
    let (low, high) = rayon::join(|| read_with(-1.0), || read_with(1.0));
    array::from_fn(|s| (high[s] + low[s]) / (high[s] - low[s]).max(f32::EPSILON))
}

/// Spends the budget where it is needed: more on a variant that the picture leans against, and
/// less on one that it already leans toward. This is what lets a small, busy picture carry a mark.
fn carrier_amplitudes(
    leanings: &[f32; SEGMENTS],
    mask: &Plane,
    budget: f32,
) -> [[f32; 2]; SEGMENTS] {
    let mut shares = [0.0; SEGMENTS];
    for y in 0..mask.height {
        for (column, part) in mask.row(y).chunks(VIEW_CELL).enumerate() {
            let power: f32 = part.iter().map(|m| m * m).sum();
            shares[segment_at(column, y / VIEW_CELL)] += power / mask.values.len() as f32;
        }
    }
    let plain = (1.0 - PILOT_SHARE).sqrt();
    let aiming_at = |margin: f32| {
        let amplitude = |gain: f32| plain * gain.clamp(GAINS.0, GAINS.1);
        leanings.map(|leaning| [-amplitude(margin + leaning), amplitude(margin - leaning)])
    };
    let power = |amplitudes: &[[f32; 2]; SEGMENTS]| -> f32 {
        let of_segment =
            |([a, b], share): (&[f32; 2], f32)| share * (PILOT_SHARE + (a * a + b * b) / 2.0);
        amplitudes.iter().zip(shares).map(of_segment).sum()
    };
    let margins = (0..200).map(|step| 1.0 - step as f32 / 50.0);
    (margins.map(aiming_at).find(|amplitudes| power(amplitudes) <= budget))
        .unwrap_or([[-plain, plain]; SEGMENTS])
}
