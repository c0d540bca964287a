//! A JPEG as its quantized blocks, from which a file is written with no further loss.

use std::{array, f32::consts::PI, sync::LazyLock};

use super::{
    huffman::{self, Symbol},
    segments::{self, segment, segments},
};
use crate::picture::{
    metadata::Metadata,
    pixels::{Picture, Shape},
};

/// Eight rows of eight coefficients, in steps.
pub type Block = [i16; 64];

/// The largest coefficient that a file can hold.
pub const MAX_COEFFICIENT: i16 = 1_023;

/// Where each coefficient stands in a block, from the coarsest to the finest.
pub static ZIGZAG: LazyLock<[usize; 64]> = LazyLock::new(|| {
    let mut order = array::from_fn(|i| i);
    order.sort_by_key(|i| (i / 8 + i % 8, if (i / 8 + i % 8) % 2 == 1 { i / 8 } else { i % 8 }));
    order
});

/// How finely a JPEG is coded.
#[derive(Clone, Copy)]
pub struct Coding {
    /// The step of each coefficient of luma, and of chroma.
    pub steps: [[u8; 64]; 2],
    /// So many pixels across and down share their chroma: 1 or 2.
    pub sampling: [usize; 2],
}

impl Coding {
    /// The bytes that it is stored in.
    pub const LEN: usize = 130;

    /// That of a gray or YCbCr file which is sampled in a usual way.
    pub fn of(content: &[u8]) -> Option<Self> {
        let (mut tables, mut frame) = ([[0; 64]; 4], &[][..]);
        for (marker, mut body) in segments(content) {
            while marker == 0xdb
                && let Some(&id) = body.split_off_first()
            {
                let (table, steps) = (tables.get_mut(usize::from(id))?, body.split_off(..64)?);
                ZIGZAG.iter().zip(steps).for_each(|(&at, &step)| table[at] = step);
            }
            frame = if (0xc0..=0xc2).contains(&marker) { body.get(6..)? } else { frame };
        }
        let (luma, chroma, factors) = match *frame {
            [_, _, luma] => (luma, luma, 0x11),
            [0 | 1, factors, luma, _, 0x11, chroma, _, 0x11, _] => (luma, chroma, factors),
            _ => return None,
        };
        let steps = [*tables.get(usize::from(luma))?, *tables.get(usize::from(chroma))?];
        Self::from_bytes(&[steps.as_flattened(), &[factors >> 4, factors & 15]].concat())
    }

    /// Both tables, and then the sampling.
    pub fn to_bytes(self) -> Vec<u8> {
        [self.steps.as_flattened(), &self.sampling.map(|it| it as u8)].concat()
    }

    /// The inverse of [`Self::to_bytes`], for bytes that are not trusted.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&[luma, chroma], &[across @ 1..=2, down @ 1..=2]) = bytes.as_chunks() else {
            return None;
        };
        (!bytes.contains(&0))
            .then_some(Self { steps: [luma, chroma], sampling: [across.into(), down.into()] })
    }
}

/// The blocks of a gray or RGB picture of 8 bits.
#[derive(Clone)]
pub struct Blocks {
    shape: Shape,
    coding: Coding,
    /// Luma, and then any chroma, row by row.
    pub planes: Vec<Vec<Block>>,
}

impl Blocks {
    /// Those of an even gray.
    pub fn blank(shape: Shape, coding: Coding) -> Self {
        let sampling = if shape.colors() == 1 { [1, 1] } else { coding.sampling };
        let mut blocks = Self { shape, coding: Coding { sampling, ..coding }, planes: Vec::new() };
        let blank = |plane| vec![[0; 64]; blocks.size(plane).iter().product()];
        blocks.planes = (0..shape.colors()).map(blank).collect();
        blocks
    }

    /// Those of a picture. If it was decoded from a file with this `coding`, they are nearly that file's own.
    pub fn of(picture: &Picture, coding: Coding) -> Self {
        let mut blocks = Self::blank(picture.shape, coding);
        for plane in 0..blocks.planes.len() {
            let ([columns, _], steps) = (blocks.size(plane), coding.steps[plane.min(1)]);
            let sampling = if plane == 0 { [1, 1] } else { coding.sampling };
            for (index, block) in blocks.planes[plane].iter_mut().enumerate() {
                let exact = transform(&samples(
                    picture,
                    plane,
                    sampling,
                    [index % columns, index / columns],
                ));
                *block = array::from_fn(|i| {
                    (exact[i] / f32::from(steps[i]) + 0.5f32.copysign(exact[i])) as i16
                });
            }
        }
        blocks
    }

    /// The exact coefficients of the luma in a picture's block at some column and row.
    pub fn luma(picture: &Picture, place: [usize; 2]) -> [f32; 64] {
        transform(&samples(picture, 0, [1, 1], place))
    }

    /// The blocks across and down a plane.
    pub fn size(&self, plane: usize) -> [usize; 2] {
        let sides = [self.shape.width, self.shape.height];
        array::from_fn(|axis| {
            let factor = self.coding.sampling[axis];
            sides[axis].div_ceil(8 * factor) * if plane == 0 { factor } else { 1 }
        })
    }

    /// A baseline file.
    pub fn write(&self, metadata: &Metadata) -> Vec<u8> {
        let (mut file, count) = (segments::start(metadata), self.planes.len() as u8);
        for (id, steps) in (0..count.min(2)).zip(self.coding.steps) {
            file.extend(segment(0xdb, &[&[id][..], &ZIGZAG.map(|at| steps[at])].concat()));
        }
        let [across, down] = self.coding.sampling.map(|it| it as u8);
        let sides = [self.shape.height, self.shape.width].map(|side| (side as u16).to_be_bytes());
        let planes = [[1, across << 4 | down, 0], [2, 0x11, 1], [3, 0x11, 1]];
        file.extend(segment(
            0xc0,
            &[&[8], sides.as_flattened(), &[count], planes[..count.into()].as_flattened()].concat(),
        ));

        let (tables, scan) = huffman::encode(|put| self.symbols(put));
        file.extend(segment(0xc4, &tables));
        let planes = [[1, 0x00], [2, 0x11], [3, 0x11]];
        file.extend(segment(
            0xda,
            &[&[count], planes[..count.into()].as_flattened(), &[0, 63, 0]].concat(),
        ));
        [file, scan, vec![0xff, 0xd9]].concat()
    }

    fn symbols(&self, put: &mut dyn FnMut(Symbol)) {
        let ([columns, rows], [across, down], zigzag) =
            (self.size(1), self.coding.sampling, &*ZIGZAG);
        let mut last = [0; 3];
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let luma = (0..across * down).map(|i| {
                (0, (row * down + i / across) * columns * across + column * across + i % across)
            });
            for (plane, index) in
                luma.chain((1..self.planes.len()).map(|plane| (plane, row * columns + column)))
            {
                let (block, table) = (&self.planes[plane][index], 2 * plane.min(1));
                let value = |at: usize| block[at].clamp(-MAX_COEFFICIENT, MAX_COEFFICIENT);
                put(Symbol::new(
                    table,
                    0,
                    value(0) - std::mem::replace(&mut last[plane], value(0)),
                ));
                let mut zeros = 0;
                for value in zigzag[1..].iter().map(|&at| value(at)) {
                    if value == 0 {
                        zeros += 1;
                        continue;
                    }
                    (0..zeros / 16).for_each(|_| put(Symbol::new(table + 1, 15, 0)));
                    put(Symbol::new(table + 1, std::mem::take(&mut zeros) % 16, value));
                }
                (zeros > 0).then(|| put(Symbol::new(table + 1, 0, 0)));
            }
        }
    }
}

/// The samples of one plane in a block, around zero. Beyond its edges, a picture repeats its last pixels.
fn samples(
    picture: &Picture,
    plane: usize,
    [across, down]: [usize; 2],
    [column, row]: [usize; 2],
) -> [f32; 64] {
    const SHARES: [[f32; 3]; 3] =
        [[0.299, 0.587, 0.114], [-0.168_736, -0.331_264, 0.5], [0.5, -0.418_688, -0.081_312]];
    let (shape, shares) = (picture.shape, SHARES[plane]);
    let mut sums = [if plane == 0 { -128.0 } else { 0.0 }; 64];
    for y in 0..8 * down {
        let line = &picture.bytes[(8 * down * row + y).min(shape.height - 1) * shape.row_bytes()..];
        for x in 0..8 * across {
            let value = match line
                [(8 * across * column + x).min(shape.width - 1) * shape.channels..]
                [..shape.colors()]
            {
                [r, g, b] => {
                    shares[0] * f32::from(r) + shares[1] * f32::from(g) + shares[2] * f32::from(b)
                }
                ref gray => f32::from(gray[0]),
            };
            sums[(y >> (down - 1)) * 8 + (x >> (across - 1))] += value / (across * down) as f32;
        }
    }
    sums
}

/// The cosine transform of a block of samples.
pub fn transform(samples: &[f32; 64]) -> [f32; 64] {
    static WAVES: LazyLock<[[f32; 8]; 8]> = LazyLock::new(|| {
        let wave = |x: usize, u: usize| {
            (PI * u as f32 * (x as f32 + 0.5) / 8.0).cos()
                * if u == 0 { 0.125f32.sqrt() } else { 0.5 }
        };
        array::from_fn(|x| array::from_fn(|u| wave(x, u)))
    });
    // Each pass transforms the columns, and transposes.
    let pass = |from: &[f32; 64]| {
        let mut to = [0.0; 64];
        for (row, weights) in from.as_chunks::<8>().0.iter().zip(&*WAVES) {
            for (sums, value) in to.as_chunks_mut::<8>().0.iter_mut().zip(row) {
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += value * weight);
            }
        }
        to
    };
    pass(&pass(samples))
}
