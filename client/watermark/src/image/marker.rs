//! Adds the mark to a picture. A pixel depends only on the original and on its own segment's bit.

use rayon::prelude::*;

use super::{
    grid::{Grid, TILE_ROWS, VIEW_CELL, segment_at},
    mask,
    pattern::{CARRIERS, Carrier, Waves, pilot_tile},
    picture::{Picture, Shape},
    plane::{Plane, Taps, add_scaled},
};
use crate::{Error, PrivateKey, SEGMENTS};

/// The mean square of the public layer before rounding. A PSNR of 41 dB allows 5.16.
const BUDGET: f32 = 4.8;

/// The amplitudes of the parts, relative to the mask.
const PILOT: f32 = 0.45;
const PUBLIC: f32 = 0.89;
const PRIVATE: f32 = 0.42;

pub(super) struct Marker {
    grid: Grid,
    mask: Plane,
    /// The private carrier of each cell, if there is a private layer.
    private: Option<Vec<Carrier>>,
}

impl Marker {
    pub fn new(original: &Picture, key: Option<&PrivateKey>) -> Result<Self, Error> {
        let grid = Grid::of(original.shape);
        if !grid.holds_a_tile() {
            let Shape { width, height, .. } = original.shape;
            return Err(Error::PictureTooSmall { width, height });
        }
        Ok(Self {
            grid,
            mask: mask::amplitudes(&grid.view(original), BUDGET),
            private: key.map(|key| Carrier::private(key, grid.columns() * grid.rows())),
        })
    }

    /// Turns the original into the copy that carries `bits`.
    pub fn apply(&self, mut picture: Picture, bits: &[bool; SEGMENTS]) -> Picture {
        let (shape, cell) = (picture.shape, self.grid.cell);
        let signs = bits.map(|bit| if bit { 1.0 } else { -1.0 });
        let (waves, pilot) = (Waves::new(cell), pilot_tile(cell));
        let step = VIEW_CELL as f32 / cell as f32;
        let across = Taps::new(self.mask.width, step);
        let down = Taps::new(self.mask.height, step);

        let rows = picture.bytes.par_chunks_mut(shape.row_bytes());
        rows.enumerate().for_each(|(y, bytes)| {
            let (row, y_in_cell) = (y / cell, y % cell);
            let mut pattern = vec![0.0; shape.width];
            for (column, part) in pattern.chunks_mut(cell).enumerate() {
                let segment = segment_at(column, row);
                let x_in_tile = segment * cell % pilot.width;
                add_scaled(part, &pilot.row(y % (TILE_ROWS * cell))[x_in_tile..], PILOT);
                waves.add_row(CARRIERS[segment], y_in_cell, PUBLIC * signs[segment], part);
                if let Some(private) = &self.private {
                    let carrier = private[row * self.grid.columns() + column];
                    waves.add_row(carrier, y_in_cell, PRIVATE * signs[segment], part);
                }
            }
            let (mut coarse, mut mask) = (vec![0.0; self.mask.width], vec![0.0; shape.width]);
            down.mix_rows(y, |source| self.mask.row(source), &mut coarse);
            across.apply(&coarse, &mut mask);
            pattern.iter_mut().zip(mask).for_each(|(p, m)| *p *= m);
            brighten(shape, bytes, &pattern);
        });
        picture
    }
}

/// Adds the same amount to every color of each pixel, which leaves its hue alone.
fn brighten(shape: Shape, bytes: &mut [u8], amounts: &[f32]) {
    let white = f32::from(shape.white());
    let mut samples = Vec::new();
    shape.load(bytes, &mut samples);
    for (pixel, amount) in samples.chunks_exact_mut(shape.channels).zip(amounts) {
        let amount = amount * (white / 255.0) + 0.5;
        for sample in &mut pixel[..shape.colors()] {
            *sample = (f32::from(*sample) + amount).min(white) as u16;
        }
    }
    shape.store(&samples, bytes);
}
