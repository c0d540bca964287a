//! The bytes of a picture's layout and of its variants.
//!
//! A variant holds the cells of its segment or slot one after another. Each sample is predicted from its
//! neighbors in the same cell, since the next cell may come from either variant, and what the
//! prediction misses is deflated.

use std::cmp;

use argus_media::picture::{Metadata, Picture, Shape};
use miniz_oxide::{
    deflate::core::{
        CompressionStrategy, CompressorOxide, TDEFLFlush, compress_to_output,
        create_comp_flags_from_zip_params,
    },
    inflate::decompress_to_vec_with_limit,
};

use crate::{
    error::Error,
    image::{
        embed::Brush,
        grid::{Cell, Grid},
    },
    outlet::Variants,
    scheme::Shares,
};

/// A plane of fewer bytes saves less with a Huffman code of its own than that code takes.
const MIN_BLOCK: usize = 256;

/// Width and height as little-endian `u16`, channels, bytes in a sample, the side of a cell, and metadata.
pub fn layout(picture: &Picture, grid: Grid) -> Vec<u8> {
    let shape = picture.shape;
    let mut bytes = Vec::new();
    bytes.extend((shape.width as u16).to_le_bytes());
    bytes.extend((shape.height as u16).to_le_bytes());
    bytes.extend([shape.channels as u8, shape.depth as u8, grid.cell as u8]);
    picture.metadata.write(&mut bytes);
    bytes
}

pub fn parse_layout(layout: &[u8]) -> Result<(Shape, Grid, Metadata), Error> {
    let Some((&[w0, w1, h0, h1, channels @ 1..=4, depth @ 1..=2, cell], metadata)) =
        layout.split_first_chunk()
    else {
        return Err(Error::MalformedLayout);
    };
    let shape = Shape {
        width: u16::from_le_bytes([w0, w1]).into(),
        height: u16::from_le_bytes([h0, h1]).into(),
        channels: channels.into(),
        depth: depth.into(),
    };
    Shape::check_size(shape.width, shape.height)?;
    let grid = Grid::all(shape).into_iter().find(|grid| grid.cell == usize::from(cell));
    grid.zip(Metadata::read(metadata))
        .map(|(grid, metadata)| (shape, grid, metadata))
        .ok_or(Error::MalformedLayout)
}

/// The picture of some layout, with one of the `variants` at each position.
pub fn join(
    (shape, grid, metadata): (Shape, Grid, Metadata),
    shares: Shares,
    variants: Variants,
) -> Result<Picture, Error> {
    let mut copy = Picture { shape, metadata, bytes: vec![0; shape.row_bytes() * shape.height] };
    for cells in (0..shares.positions()).map(|position| grid.cells_at(position, shares)) {
        // Deflating adds far less than this, even to noise.
        unpack(&variants.any(2 * plain_len(shape, &cells) + 1_024)?, &mut copy, &cells)?;
    }
    Ok(copy)
}

/// The variant of some `cells` of the `original` with this public and private bit.
pub fn pack(original: &Picture, brush: &Brush, cells: &[Cell], bits: [bool; 2]) -> Vec<u8> {
    let shape = original.shape;
    // One plane for each byte of a pixel, because their statistics differ.
    let mut planes = vec![Vec::new(); shape.pixel_bytes()];
    let (mut above, mut row) = (Vec::new(), Vec::new());
    for (columns, rows) in cells {
        above.clear();
        for y in rows.clone() {
            let start = y * shape.row_bytes() + columns.start * shape.pixel_bytes();
            let mut bytes = original.bytes[start..][..columns.len() * shape.pixel_bytes()].to_vec();
            brush.paint(shape, columns.clone(), y, |_| bits, &mut bytes);
            shape.load(&bytes, &mut row);
            shift_by_green(shape, &mut row, u16::wrapping_sub);
            for (i, channel) in (0..row.len()).zip((0..shape.channels).cycle()) {
                let miss = row[i].wrapping_sub(predict(shape, &above, &row, i));
                // Centered, so that a small miss of either sign leaves the high byte alone.
                let miss = miss.wrapping_add(0x80).to_le_bytes();
                for byte in 0..shape.depth {
                    planes[channel * shape.depth + byte].push(miss[byte]);
                }
            }
            std::mem::swap(&mut above, &mut row);
        }
    }
    // Misses are mostly noise, in which searching for matches costs more than it saves. The
    // exception is long runs, as in flat graphics or an alpha channel.
    let plain = deflate(&planes, CompressionStrategy::HuffmanOnly);
    cmp::min_by_key(plain, deflate(&planes, CompressionStrategy::RLE), Vec::len)
}

/// One deflate stream with a block, and so a Huffman code, for each plane that is worth it.
fn deflate(planes: &[Vec<u8>], strategy: CompressionStrategy) -> Vec<u8> {
    let flags = create_comp_flags_from_zip_params(6, 0, strategy as i32);
    let mut compressor = CompressorOxide::new(flags);
    let mut stream = Vec::new();
    for (index, plane) in planes.iter().enumerate() {
        let is_last = index + 1 == planes.len();
        let between = if plane.len() < MIN_BLOCK { TDEFLFlush::None } else { TDEFLFlush::Sync };
        let flush = if is_last { TDEFLFlush::Finish } else { between };
        compress_to_output(&mut compressor, plane, flush, |bytes| {
            stream.extend(bytes);
            true
        });
    }
    stream
}

/// The bytes in some `cells` of a picture, before they are packed.
fn plain_len(shape: Shape, cells: &[Cell]) -> usize {
    cells.iter().map(|(x, y)| x.len() * y.len() * shape.pixel_bytes()).sum()
}

fn unpack(variant: &[u8], picture: &mut Picture, cells: &[Cell]) -> Result<(), Error> {
    let shape = picture.shape;
    let size = plain_len(shape, cells);
    let pixels = size / shape.pixel_bytes();
    let planes = decompress_to_vec_with_limit(variant, size)
        .ok()
        .filter(|planes| planes.len() == size)
        .ok_or(Error::MalformedVariant)?;

    let (mut above, mut row) = (Vec::new(), Vec::new());
    let mut pixel = 0;
    for (columns, rows) in cells {
        above.clear();
        for y in rows.clone() {
            row.clear();
            for _ in columns.clone() {
                for channel in 0..shape.channels {
                    let mut miss = [0; 2];
                    for byte in 0..shape.depth {
                        miss[byte] = planes[(channel * shape.depth + byte) * pixels + pixel];
                    }
                    let miss = u16::from_le_bytes(miss).wrapping_sub(0x80);
                    row.push(
                        miss.wrapping_add(predict(shape, &above, &row, row.len())) & shape.white(),
                    );
                }
                pixel += 1;
            }
            above.clone_from(&row);
            shift_by_green(shape, &mut row, u16::wrapping_add);
            let start = y * shape.row_bytes() + columns.start * shape.pixel_bytes();
            shape.store(&row, &mut picture.bytes[start..]);
        }
    }
    Ok(())
}

/// Stores red and blue relative to green, or undoes that. The mark is then only in green.
fn shift_by_green(shape: Shape, row: &mut [u16], shift: impl Fn(u16, u16) -> u16) {
    if shape.colors() == 3 {
        // Half of the range keeps the differences of grayish pixels from wrapping around.
        let half = shape.white() / 2 + 1;
        for pixel in row.chunks_exact_mut(shape.channels) {
            pixel[0] = shift(pixel[0], pixel[1] ^ half) & shape.white();
            pixel[2] = shift(pixel[2], pixel[1] ^ half) & shape.white();
        }
    }
}

/// The median edge detector of JPEG-LS, for sample `i` of `row`. `above` is empty in a first row.
fn predict(shape: Shape, above: &[u16], row: &[u16], i: usize) -> u16 {
    match (i.checked_sub(shape.channels), above.get(i)) {
        (None, None) => 0,
        (None, Some(&up)) => up,
        (Some(before), None) => row[before],
        (Some(before), Some(&up)) => {
            let [left, up, corner] = [row[before], up, above[before]].map(i32::from);
            (left + up - corner).clamp(left.min(up), left.max(up)) as u16
        }
    }
}
