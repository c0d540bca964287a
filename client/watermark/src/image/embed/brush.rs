//! Adds the mark to a picture. A pixel depends only on the original and on the bits of its own cell.

use std::ops::Range;

use argus_media::picture::{Picture, Shape};
use rayon::prelude::*;

use super::marker::Marker;
use crate::{
    image::{
        grid::{Grid, segment_at},
        page,
        pattern::{Waves, row_in_tile},
        plane::{Plane, Taps, add_scaled},
        view::VIEW_CELL,
    },
    scheme::Bits,
};

pub(crate) struct Brush<'a> {
    marker: &'a Marker,
    /// The public layer for `false` and for `true`.
    tiles: [Plane; 2],
    waves: Waves,
    /// From the mask's samples to pixels.
    across: Taps,
    down: Taps,
}

impl<'a> Brush<'a> {
    pub fn new(marker: &'a Marker) -> Self {
        let step = VIEW_CELL as f32 / marker.grid.cell as f32;
        Self {
            marker,
            tiles: [false, true].map(|bit| marker.tile(bit)),
            waves: Waves::new(marker.grid.cell),
            across: Taps::new(marker.mask.width, step),
            down: Taps::new(marker.mask.height, step),
        }
    }

    /// Turns the original into the copy that carries `bits` in both layers.
    pub fn apply(&self, mut picture: Picture, bits: &Bits) -> Picture {
        let shape = picture.shape;
        picture.bytes.par_chunks_mut(shape.row_bytes()).enumerate().for_each(|(y, bytes)| {
            self.paint(shape, 0..shape.width, y, |segment| [bits[segment]; 2], bytes);
        });
        picture
    }

    /// Marks the `bytes` of some `columns` in row `y`. `bits` gives a
    /// segment's public and private bit.
    pub fn paint(
        &self,
        shape: Shape,
        columns: Range<usize>,
        y: usize,
        bits: impl Fn(usize) -> [bool; 2],
        bytes: &mut [u8],
    ) {
        let mut amounts = self.amounts(columns.clone(), y, bits);
        let mut samples = Vec::new();
        shape.load(bytes, &mut samples);
        if self.marker.marks_ink {
            let gain = page::INK_AMPLITUDE / self.marker.mask.values[0];
            for (amount, _) in amounts
                .iter_mut()
                .zip(samples.chunks_exact(shape.channels))
                .filter(|it| page::is_ink(shape, it.1))
            {
                *amount = (*amount * gain).clamp(-page::INK_REACH, page::INK_REACH);
            }
        }
        brighten(shape, &mut samples, &amounts);
        shape.store(&samples, bytes);
    }

    pub fn grid(&self) -> Grid {
        self.marker.grid
    }

    /// What the mark adds to the brightness of some `columns` in row `y`, in 255ths of white.
    pub fn amounts(
        &self,
        columns: Range<usize>,
        y: usize,
        bits: impl Fn(usize) -> [bool; 2],
    ) -> Vec<f32> {
        let Marker { grid, mask, private, profile, .. } = self.marker;
        let (cell, row, before) = (grid.cell, y / grid.cell, columns.start % grid.cell);
        let mut pattern = vec![0.0; before + columns.len()];
        for (column, part) in (columns.start / cell..).zip(pattern.chunks_mut(cell)) {
            let segment = segment_at(column, row);
            let [public_bit, private_bit] = bits(segment);
            add_scaled(
                part,
                row_in_tile(&self.tiles[usize::from(public_bit)], segment, y % cell),
                1.0,
            );
            if let Some(carriers) = private {
                let gain = if private_bit { profile.private } else { -profile.private };
                self.waves.add_row(carriers[row * grid.columns() + column], y % cell, gain, part);
            }
        }

        pattern.drain(..before);
        let sources =
            self.across.sources(columns.start).start..self.across.sources(columns.end - 1).end;
        let mut coarse = vec![0.0; sources.len()];
        self.down.mix_rows(y, |source| &mask.row(source)[sources.clone()], &mut coarse);
        for (amount, x) in pattern.iter_mut().zip(columns) {
            *amount *= self.across.one(x, &coarse, sources.start);
        }
        pattern
    }
}

/// Adds the same amount to every color of each pixel, which leaves its hue alone.
fn brighten(shape: Shape, samples: &mut [u16], amounts: &[f32]) {
    let white = f32::from(shape.white());
    for (pixel, amount) in samples.chunks_exact_mut(shape.channels).zip(amounts) {
        let amount = amount * (white / 255.0) + 0.5;
        for sample in &mut pixel[..shape.colors()] {
            *sample = (f32::from(*sample) + amount).min(white) as u16;
        }
    }
}
