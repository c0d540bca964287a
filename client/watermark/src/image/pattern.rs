//! The shapes that are added to a picture: a carrier in each cell, and the pilot over all of them.

use std::{
    array,
    f32::consts::{PI, TAU},
    sync::LazyLock,
};

use rand::RngCore;
use rustfft::num_complex::Complex32;
use sha2::{Digest, Sha256};

use super::{
    grid::{Grid, TILE_COLUMNS, TILE_ROWS},
    plane::{Plane, add_scaled},
};
use crate::scheme::{PrivateKey, SEGMENTS};

/// A carrier is a sum of standing waves with 1 to `ORDERS` half-periods along each side of its
/// cell. They all vanish on the cell's border, so neighbors join without a seam whatever their bits.
pub(crate) const ORDERS: usize = 4;
pub(crate) const WAVES: usize = ORDERS * ORDERS;

/// The relative amplitude of each wave. Slow ones survive blur, and fast ones stand out of texture.
#[rustfmt::skip]
pub(super) const AMPLITUDES: [f32; WAVES] = [
    1.0, 1.0, 0.7, 0.4,
    1.0, 1.0, 0.6, 0.4,
    0.7, 0.6, 0.5, 0.3,
    0.4, 0.4, 0.3, 0.0,
];

/// The sign of each wave in one cell.
#[derive(Clone, Copy)]
pub(crate) struct Carrier(u16);

/// The public carrier of each segment.
pub(crate) static CARRIERS: LazyLock<[Carrier; SEGMENTS]> =
    LazyLock::new(|| array::from_fn(|segment| Carrier(constant("carrier", segment))));

impl Carrier {
    /// The private carriers of a picture's cells, row by row. Unlike the public ones they never
    /// repeat, so averaging tiles does not reveal them.
    pub fn private(key: &PrivateKey, grid: Grid) -> Vec<Self> {
        let cells = grid.columns() * grid.rows();
        let mut stream = key.stream("argus/image/carriers");
        (0..cells).map(|_| Self(stream.next_u32() as u16)).collect()
    }

    /// Multiplies each wave's value by its sign.
    pub fn signed(self, values: &[f32; WAVES]) -> [f32; WAVES] {
        array::from_fn(|wave| self.sign(wave) * values[wave])
    }

    fn sign(self, wave: usize) -> f32 {
        if self.0 >> wave & 1 == 1 { 1.0 } else { -1.0 }
    }
}

/// The standing waves along one side of a cell, each with a mean square of 1.
pub(super) struct Waves {
    pub orders: [Vec<f32>; ORDERS],
    /// Brings a carrier's mean square to 1.
    unit: f32,
}

impl Waves {
    pub fn new(cell: usize) -> Self {
        let wave = |order: usize| {
            let angle = |i: usize| PI * (order + 1) as f32 * (i as f32 + 0.5) / cell as f32;
            (0..cell).map(|i| 2f32.sqrt() * angle(i).sin()).collect()
        };
        Self {
            orders: array::from_fn(wave),
            unit: AMPLITUDES.iter().map(|a| a * a).sum::<f32>().sqrt().recip(),
        }
    }

    /// Adds row `y` of a carrier, times `gain`, to `row`.
    pub fn add_row(&self, carrier: Carrier, y: usize, gain: f32, row: &mut [f32]) {
        for (across, values) in self.orders.iter().enumerate() {
            let term = |down: usize| {
                let wave = down * ORDERS + across;
                carrier.sign(wave) * AMPLITUDES[wave] * self.orders[down][y]
            };
            let weight: f32 = (0..ORDERS).map(term).sum();
            add_scaled(row, values, gain * self.unit * weight);
        }
    }
}

/// One plane wave of the pilot.
#[derive(Clone, Copy)]
pub(crate) struct Tone {
    /// Periods in [`TILE_COLUMNS`] cells, across and down.
    pub frequency: [i32; 2],
    /// The phase at the corner of the first cell.
    pub phase: Complex32,
}

impl Tone {
    /// Periods in one cell, across and down.
    pub fn per_cell(self) -> [f32; 2] {
        self.frequency.map(|periods| periods as f32 / TILE_COLUMNS as f32)
    }
}

/// Each of these stands for four tones, its images under mirroring and quarter turns. The sum of
/// each pair is even, which makes the tone repeat with the tiles.
const TONE_FAMILIES: [[i32; 2]; 6] = [[19, 7], [21, 17], [31, 5], [31, 19], [39, 13], [35, 29]];
pub(super) const TONE_COUNT: usize = 4 * TONE_FAMILIES.len();

/// The pilot, which is the same in every copy and shows the detector where the grid lies.
pub(crate) static TONES: LazyLock<[Tone; TONE_COUNT]> = LazyLock::new(|| {
    array::from_fn(|index| {
        let [u, v] = TONE_FAMILIES[index / 4];
        Tone {
            frequency: [[u, v], [v, u], [-u, v], [-v, u]][index % 4],
            phase: Complex32::cis(TAU * f32::from(constant("phase", index)) / 65536.0),
        }
    })
});

/// One tile of the pilot, with a mean square of 1.
pub(super) fn pilot_tile(cell: usize) -> Plane {
    tile_of_tones(cell, |_| Complex32::ONE)
}

/// One tile of the pilot with each tone multiplied by a `factor`, which is given the tone's index.
pub(super) fn tile_of_tones(cell: usize, factor: impl Fn(usize) -> Complex32) -> Plane {
    let mut tile = Plane::new(TILE_COLUMNS * cell, TILE_ROWS * cell);
    // Samples lie at odd multiples of half a step.
    let half_steps = 2 * tile.width as i32;
    let circle: Vec<_> =
        (0..half_steps).map(|i| Complex32::cis(TAU * i as f32 / half_steps as f32)).collect();
    for (index, tone) in TONES.iter().enumerate() {
        let amplitude = (2.0 / TONE_COUNT as f32).sqrt() * tone.phase * factor(index);
        let turn = |axis: usize, i: usize| {
            circle[(tone.frequency[axis] * (2 * i as i32 + 1)).rem_euclid(half_steps) as usize]
        };
        let (cosines, sines): (Vec<_>, Vec<_>) =
            (0..tile.width).map(|x| turn(0, x)).map(|z| (z.re, z.im)).unzip();
        for (y, row) in tile.rows_mut().enumerate() {
            let start = amplitude * turn(1, y);
            add_scaled(row, &cosines, start.re);
            add_scaled(row, &sines, -start.im);
        }
    }
    tile
}

/// Row `y` of a segment's cell, in a tile.
pub(super) fn row_in_tile(tile: &Plane, segment: usize, y: usize) -> &[f32] {
    let cell = tile.width / TILE_COLUMNS;
    &tile.row(segment / TILE_COLUMNS * cell + y)[segment % TILE_COLUMNS * cell..][..cell]
}

/// Sixteen arbitrary bits that are part of the format.
fn constant(name: &str, index: usize) -> u16 {
    let hash = Sha256::new_with_prefix("argus/image/")
        .chain_update(name)
        .chain_update((index as u32).to_le_bytes())
        .finalize();
    u16::from_le_bytes([hash[0], hash[1]])
}
