//! The slots of a JPEG, whose variants are its own coefficients.
//!
//! Cells follow its blocks. The mark is only in the coarse coefficients of luma, so only those come in
//! variants. All others are as the original had them, in one slot that every copy shares.

use argus_media::picture::{
    Picture,
    blocks::{self, Block, Blocks, Coding, MAX_COEFFICIENT, ZIGZAG},
};
use bitstream_io::{BigEndian, BitRead, BitReader, BitWrite, BitWriter};
use miniz_oxide::{deflate::compress_to_vec, inflate::decompress_to_vec_with_limit};
use rand::Rng;

use crate::{
    error::Error,
    image::{
        embed::Brush,
        grid::{Cell, Grid},
    },
    scheme::PrivateKey,
};

/// The largest step of the marked coefficient `at` some place. Rounding to a larger one would be louder
/// than the mark.
fn max_step(at: usize) -> u8 {
    if at / 8 + at % 8 < 4 { 3 } else { 4 }
}

/// No block takes more bytes, in any slot.
pub const MAX_BLOCK_BYTES: usize = 320;

/// The places in a block of the coefficients that the carriers of a `grid` lie in.
fn marked(grid: Grid) -> impl Iterator<Item = usize> + Clone {
    let side = 1 + 32usize.div_ceil(grid.cell);
    ZIGZAG
        .iter()
        .copied()
        .filter(move |at| at / 8 < side && at % 8 < side && at / 8 + at % 8 <= side + 1)
}

/// The coding of copies, given that of their original.
pub fn coding(mut original: Coding, grid: Grid) -> Coding {
    marked(grid).for_each(|at| original.steps[0][at] = original.steps[0][at].min(max_step(at)));
    original
}

/// The column and row of each block in some `cells`.
fn places(cells: &[Cell]) -> impl Iterator<Item = [usize; 2]> {
    cells.iter().flat_map(|(columns, rows)| {
        rows.clone()
            .step_by(8)
            .flat_map(|y| columns.clone().step_by(8).map(move |x| [x / 8, y / 8]))
    })
}

/// What all copies share. Each block has the number of its values and then those, from the coarsest on.
pub fn pack_common(original: &Picture, coding: Coding, grid: Grid) -> Vec<u8> {
    let mut blocks = Blocks::of(original, coding);
    blocks.planes[0].iter_mut().for_each(|block| marked(grid).for_each(|at| block[at] = 0));
    let mut bytes = Vec::new();
    for (plane, order) in blocks.planes.iter().zip(orders(grid)) {
        // Counts and values have different statistics, so they stand apart.
        let (mut values, mut last) = (Vec::new(), 0);
        for mut block in plane.iter().copied() {
            (block[0], last) = (block[0] - last, block[0]);
            let count = order.iter().rposition(|&at| block[at] != 0).map_or(0, |end| end + 1);
            bytes.push(count as u8);
            for value in order[..count].iter().map(|&at| block[at]) {
                match i8::try_from(value) {
                    Ok(small @ -127..) => values.push(small.cast_unsigned()),
                    _ => values.extend([0x80, value as u8, (value >> 8) as u8]),
                }
            }
        }
        bytes.extend(values);
    }
    compress_to_vec(&bytes, 4)
}

pub fn unpack_common(packed: &[u8], blocks: &mut Blocks, grid: Grid) -> Option<()> {
    let most = blocks.planes.iter().map(Vec::len).sum::<usize>() * MAX_BLOCK_BYTES;
    let bytes = decompress_to_vec_with_limit(packed, most).ok()?;
    let mut rest = &bytes[..];
    for (plane, order) in blocks.planes.iter_mut().zip(orders(grid)) {
        let (counts, mut last) = (rest.split_off(..plane.len())?, 0i16);
        for (block, &count) in plane.iter_mut().zip(counts) {
            for &at in order.get(..count.into())? {
                block[at] = match *rest.split_off_first()? {
                    0x80 => i16::from_le_bytes(*rest.split_off(..2)?.first_chunk()?),
                    small => small.cast_signed().into(),
                };
            }
            last = last.wrapping_add(block[0]);
            block[0] = last;
        }
    }
    rest.is_empty().then_some(())
}

/// For each plane, the places of the coefficients that all copies share.
fn orders(grid: Grid) -> [Vec<usize>; 3] {
    let luma = ZIGZAG.iter().copied().filter(|&at| marked(grid).all(|it| it != at));
    [luma.collect(), ZIGZAG.to_vec(), ZIGZAG.to_vec()]
}

/// The variants of the `cells` at a `position`, for each pair of a public and a private bit.
pub fn pack(
    (original, brush, coding): (&Picture, &Brush, Coding),
    (position, cells): (usize, &[Cell]),
    variants: &[[bool; 2]],
    key: &PrivateKey,
) -> Vec<Vec<u8>> {
    let (marked, mut dither) = (marked(brush.grid()), key.stream("argus/image/dither"));
    dither.set_stream(position as u64);
    let mut coders = Vec::from_iter(
        variants.iter().map(|_| (Rice::new(), BitWriter::endian(Vec::new(), BigEndian))),
    );
    for [column, row] in places(cells) {
        let exact = Blocks::luma(original, [column, row]);
        // Plain rounding would drop a mark of less than half a step. This keeps it on average.
        let offsets = Vec::from_iter(marked.clone().map(|_| dither.random::<f32>()));
        for (&bits, (rice, writer)) in variants.iter().zip(&mut coders) {
            let (columns, mut amounts) =
                (8 * column..original.shape.width.min(8 * column + 8), [0.0; 64]);
            for (y, line) in (8 * row..original.shape.height).zip(amounts.chunks_mut(8)) {
                line[..columns.len()].copy_from_slice(&brush.amounts(columns.clone(), y, |_| bits));
            }
            let mark = blocks::transform(&amounts);
            for (at, offset) in marked.clone().zip(&offsets) {
                let steps = ((exact[at] + mark[at]) / f32::from(coding.steps[0][at]) + offset)
                    .floor() as i16;
                rice.write(writer, at, steps.clamp(-MAX_COEFFICIENT, MAX_COEFFICIENT))
                    .expect("memory takes all");
            }
        }
    }
    let finish = |(_, mut writer): (_, BitWriter<Vec<u8>, BigEndian>)| {
        writer.byte_align().map(|()| writer.into_writer())
    };
    coders.into_iter().flat_map(finish).collect()
}

pub fn unpack(
    variant: &[u8],
    blocks: &mut Blocks,
    grid: Grid,
    cells: &[Cell],
) -> Result<(), Error> {
    let (mut reader, mut rice, [columns, _]) =
        (BitReader::endian(variant, BigEndian), Rice::new(), blocks.size(0));
    for [column, row] in places(cells) {
        let block: &mut Block = &mut blocks.planes[0][row * columns + column];
        for at in marked(grid) {
            block[at] = rice.read(&mut reader, at).ok_or(Error::MalformedVariant)?;
        }
    }
    reader.into_reader().is_empty().then_some(()).ok_or(Error::MalformedVariant)
}

/// How many blocks some `cells` have.
pub fn count(cells: &[Cell]) -> usize {
    places(cells).count()
}

/// An exponential Golomb code whose order follows the last values. A slot is too short for a table.
struct Rice {
    /// Sixteen times the recent size of a block's mean, and of its other coefficients.
    sizes: [u32; 2],
    mean: i16,
}

impl Rice {
    fn new() -> Self {
        Self { sizes: [1_024, 64], mean: 0 }
    }

    fn order(&self, at: usize) -> u32 {
        (self.sizes[at.min(1)] / 24 + 1).ilog2()
    }

    fn note(&mut self, at: usize, folded: u32, value: i16) {
        let size = &mut self.sizes[at.min(1)];
        *size = (2 * *size + 16 * folded) / 3;
        self.mean = if at == 0 { value } else { self.mean };
    }

    fn write(&mut self, writer: &mut impl BitWrite, at: usize, value: i16) -> std::io::Result<()> {
        let miss = i32::from(value) - if at == 0 { self.mean.into() } else { 0 };
        let (folded, order) = ((miss << 1 ^ miss >> 31).cast_unsigned(), self.order(at));
        let length = (folded + (1 << order)).ilog2();
        self.note(at, folded, value);
        writer.write_var(2 * length - order + 1, folded + (1 << order))
    }

    fn read(&mut self, reader: &mut impl BitRead, at: usize) -> Option<i16> {
        let order = self.order(at);
        let length = reader.read_unary::<1>().ok()?.checked_add(order).filter(|&it| it < 15)?;
        let folded = (1 << length | reader.read_var::<u32>(length).ok()?) - (1 << order);
        let value = ((folded >> 1) as i16 ^ -((folded & 1) as i16)).wrapping_add(if at == 0 {
            self.mean
        } else {
            0
        });
        self.note(at, folded, value);
        Some(value)
    }
}
