//! Gathers the samples of all tiles and planes into rows.

use super::{
    tags::*,
    tiles::{Compression, Tile},
};
use crate::{
    error::Error,
    picture::{
        decode::Size,
        ifd::{self, Directory, damaged, ends_early},
        inks::narrow,
        pixels::Shape,
    },
    purpose::Purpose,
};

const MAX_TILE_SIDE: usize = 1 << 16;
const MAX_SAMPLES: usize = 64;

/// The most bytes in all tiles once they are expanded.
const MAX_BYTES: u64 = 1 << 31;

/// How many pixels tiles may have beyond four times those of the picture.
const MAX_PADDING: usize = 1 << 24;

const SIGNED: usize = 2;
const FLOAT: usize = 3;

/// The first samples of each pixel, scaled to fill 8 or 16 bits. There may be five to a pixel.
pub struct Raster {
    pub shape: Shape,
    pub bytes: Vec<u8>,
}

/// How the samples in a tile are stored.
struct Storage {
    bits: usize,
    format: usize,
    predictor: usize,
    is_big_endian: bool,
    /// So many pixels across and down share their chroma.
    subsampling: [usize; 2],
}

impl Raster {
    pub fn read(
        directory: &Directory,
        [width, height]: Size,
        channels: usize,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let (samples, compression) = (directory.number(SAMPLES, 1)?, Compression::of(directory)?);
        let (side, offsets, lengths) = if directory.has(TILE_OFFSETS) {
            (
                [directory.number(TILE_WIDTH, 0)?, directory.number(TILE_HEIGHT, 0)?],
                TILE_OFFSETS,
                TILE_BYTES,
            )
        } else {
            ([width, directory.number(STRIP_ROWS, height)?.min(height)], STRIP_OFFSETS, STRIP_BYTES)
        };
        if !side.iter().all(|side| (1..=MAX_TILE_SIDE).contains(side))
            || !(channels..=MAX_SAMPLES).contains(&samples)
        {
            return Err(damaged("its tiles have an impossible size"));
        }
        let planes = if directory.number(PLANAR, 1)? == 2 { samples } else { 1 };
        let storage = Storage::of(directory, &compression, planes)?;
        let (columns, courses) = (width.div_ceil(side[0]), height.div_ceil(side[1]));
        let pixels = columns * side[0] * courses * side[1];
        if pixels > 4 * width * height + MAX_PADDING
            || pixels as u64 * (samples * storage.bits) as u64 / 8 > MAX_BYTES
        {
            return Err(damaged("its tiles are far larger than the picture"));
        }

        let (offsets, lengths) = (directory.numbers(offsets)?, directory.numbers(lengths)?);
        let (content, is_reversed) = (directory.content(), directory.number(FILL_ORDER, 1)? == 2);
        let shape = Shape { width, height, channels, depth: storage.bits.div_ceil(8).min(2) };
        let mut raster = Self { shape, bytes: vec![0; shape.row_bytes() * height] };
        // Blank tiles may share their bytes.
        let (mut allowed, mut found) = (content.len() + pixels, 0);
        let (tiles, inside) = (columns * courses, samples / planes);
        for (index, &offset) in offsets.iter().enumerate().take(tiles * planes.min(shape.channels))
        {
            let (left, top) = (index % columns * side[0], index % tiles / columns * side[1]);
            let line = storage.line_bytes(side[0], inside);
            let tile = Tile {
                width: side[0],
                rows: side[1],
                samples: inside,
                bytes: line * side[1].div_ceil(storage.subsampling[1]),
            };
            let mut bytes = content.get(offset..).unwrap_or_default();
            // Plain tiles cost no more than their pixels, and some programs misstate their lengths.
            if let Compression::None = compression {
                bytes = &bytes[..bytes.len().min(tile.bytes)];
            } else {
                bytes = &bytes[..bytes.len().min(lengths.get(index).copied().unwrap_or(0))];
                allowed =
                    allowed.checked_sub(bytes.len()).ok_or_else(|| damaged("its tiles overlap"))?;
            }
            let reversed = (is_reversed && !matches!(compression, Compression::Jpeg { .. }))
                .then(|| Vec::from_iter(bytes.iter().map(|byte| byte.reverse_bits())));
            let plain = compression.expand(reversed.as_deref().unwrap_or(bytes), tile)?;
            let mut y = top;
            for line in
                plain.chunks_exact(line).take((height - top).div_ceil(storage.subsampling[1]))
            {
                for row in
                    storage.rows(line, tile, purpose)?.iter().take(height.min(top + side[1]) - y)
                {
                    raster.place([left, y], index / tiles, row, inside);
                    (y, found) = (y + 1, found + 1);
                }
            }
        }
        let all = height * columns * planes.min(shape.channels);
        (found == all || purpose.is_leak() && 10 * found >= all)
            .then_some(raster)
            .ok_or_else(ends_early)
    }

    /// Stores a `row` with so many `samples` to a pixel, from one `channel` on.
    fn place(&mut self, [left, y]: [usize; 2], channel: usize, row: &[u16], samples: usize) {
        let shape = self.shape;
        let pixels = self.bytes[y * shape.row_bytes()..][..shape.row_bytes()]
            .chunks_exact_mut(shape.pixel_bytes());
        for (pixel, values) in pixels.skip(left).zip(row.chunks_exact(samples)) {
            for (bytes, &value) in
                pixel[channel * shape.depth..].chunks_exact_mut(shape.depth).zip(values)
            {
                match bytes {
                    [byte] => *byte = narrow(value),
                    _ => bytes.copy_from_slice(&value.to_ne_bytes()),
                }
            }
        }
    }
}

impl Storage {
    fn of(directory: &Directory, compression: &Compression, planes: usize) -> Result<Self, Error> {
        let (all, format) = (directory.numbers(BITS)?, directory.number(SAMPLE_FORMAT, 1)?);
        let bits = all.first().copied().unwrap_or(1);
        let is_jpeg = matches!(compression, Compression::Jpeg { .. });
        let is_known = match format {
            _ if is_jpeg => bits == 8,
            FLOAT => matches!(bits, 32 | 64),
            _ => matches!(bits, 1..=16 | 32) && format <= 4,
        };
        if !is_known || all.iter().any(|&it| it != bits) {
            return Err(unusual("a TIFF with a rare size of sample, such as half floats"));
        }
        let is_y_cb_cr = directory.number(PHOTOMETRIC, 1)? == Y_CB_CR;
        let subsampling = match directory.numbers(SUBSAMPLING)?[..] {
            _ if !is_y_cb_cr || is_jpeg && planes == 1 => [1, 1],
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => [across, down],
            _ => [2, 2],
        };
        let has_predictor = matches!(compression, Compression::Lzw | Compression::Deflate);
        let predictor = if has_predictor { directory.number(PREDICTOR, 1)? } else { 1 };
        let is_plain = (bits, planes, predictor) == (8, 1, 1) && directory.number(SAMPLES, 1)? == 3;
        if subsampling != [1, 1] && !is_plain
            || predictor > 3
            || predictor > 1 && !bits.is_multiple_of(8)
        {
            return Err(unusual("a TIFF with a rare order of samples"));
        }
        Ok(Self {
            bits,
            format,
            predictor,
            is_big_endian: ifd::is_big_endian(directory.content()),
            subsampling,
        })
    }

    /// The bytes in a row of a tile, or in those rows that share their chroma.
    fn line_bytes(&self, width: usize, samples: usize) -> usize {
        match self.subsampling {
            [1, 1] => (width * samples * self.bits).div_ceil(8),
            [across, down] => width.div_ceil(across) * (across * down + 2),
        }
    }

    /// The rows in a line, scaled to 16 bits.
    fn rows(&self, line: &[u8], tile: Tile, purpose: Purpose) -> Result<Vec<Vec<u16>>, Error> {
        let [across, down] = self.subsampling;
        if across * down > 1 {
            let pixel = |x: usize, y: usize| {
                let unit = &line[x / across * (across * down + 2)..];
                [y * across + x % across, across * down, across * down + 1]
                    .map(|at| 257 * u16::from(unit[at]))
            };
            return Ok((0..down)
                .map(|y| (0..tile.width).flat_map(|x| pixel(x, y)).collect())
                .collect());
        }
        let mut numbers = self.numbers(line, tile);
        let full = u64::MAX >> (64 - self.bits);
        if self.predictor == 2 {
            (tile.samples..numbers.len()).for_each(|i| {
                numbers[i] = numbers[i].wrapping_add(numbers[i - tile.samples]) & full
            });
        }
        if self.format != FLOAT {
            let (sign, scale) =
                (if self.format == SIGNED { full / 2 + 1 } else { 0 }, 65_535.0 / full as f64);
            return Ok(vec![
                numbers
                    .iter()
                    .map(|it| (f64::from((it ^ sign) as u32) * scale + 0.5) as u16)
                    .collect(),
            ]);
        }
        let level = |&bits: &u64| {
            if self.bits == 32 { f32::from_bits(bits as u32) } else { f64::from_bits(bits) as f32 }
        };
        if purpose == Purpose::Master && numbers.iter().any(|it| level(it) > 1.01) {
            return Err(Error::Unsupported {
                name: "an HDR TIFF, brighter than white",
                help: "map its tones to 16 bits first",
            });
        }
        Ok(vec![numbers.iter().map(|it| (level(it) * 65_535.0 + 0.5) as u16).collect()])
    }

    fn numbers(&self, line: &[u8], tile: Tile) -> Vec<u64> {
        let (count, width) = (tile.width * tile.samples, self.bits / 8);
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        if self.predictor == 3 {
            // The highest bytes of all numbers come first, and each byte is a difference.
            let mut bytes = line.to_vec();
            (tile.samples..bytes.len())
                .for_each(|i| bytes[i] = bytes[i].wrapping_add(bytes[i - tile.samples]));
            (0..count).map(|i| bytes[i..].iter().step_by(count).fold(0, append)).collect()
        } else if !self.bits.is_multiple_of(8) {
            let bit = |at: usize| u64::from(line[at / 8] >> (7 - at % 8) & 1);
            (0..count)
                .map(|i| (0..self.bits).fold(0, |number, k| number << 1 | bit(i * self.bits + k)))
                .collect()
        } else if self.is_big_endian {
            line.chunks_exact(width).map(|bytes| bytes.iter().fold(0, append)).collect()
        } else {
            line.chunks_exact(width).map(|bytes| bytes.iter().rfold(0, append)).collect()
        }
    }
}
