//! What the samples of a TIFF mean, and the gray or RGB pixels that they stand for.

use super::tags::*;
use crate::{
    error::Error,
    picture::{
        ifd::{Directory, damaged},
        inks::{self, Press, narrow},
        metadata::Metadata,
        pixels::Shape,
    },
};

pub struct Model {
    colors: Colors,
    /// Whether there is alpha, and the colors have been multiplied by it.
    alpha: Option<bool>,
}

enum Colors {
    Gray,
    /// Zero is white.
    Negative,
    Rgb,
    Palette(Vec<[u16; 3]>),
    Inks(Press),
    /// The shares of red, green and blue in luma, and the codes for the ends of each channel's range.
    YCbCr([f32; 3], [f32; 6]),
}

impl Model {
    pub fn of(directory: &Directory, metadata: &mut Metadata) -> Result<Self, Error> {
        let is_decoded = directory.number(COMPRESSION, UNCOMPRESSED)? == JPEG
            && directory.number(PLANAR, 1)? == 1;
        let colors = match directory.number(PHOTOMETRIC, 1)? {
            0 => Colors::Negative,
            1 => Colors::Gray,
            2 => Colors::Rgb,
            3 => Colors::Palette(palette(directory)?),
            5 if directory.number(INK_SET, 1)? == 1 => {
                metadata.lose(inks::SEPARATION);
                Colors::Inks(Press::new(directory.bytes(PROFILE).unwrap_or_default()))
            }
            Y_CB_CR if is_decoded => Colors::Rgb,
            Y_CB_CR => Colors::YCbCr(
                directory.ratios(LUMA_SHARES).unwrap_or([0.299, 0.587, 0.114]),
                directory.ratios(REFERENCES).unwrap_or([0.0, 255.0, 128.0, 255.0, 128.0, 255.0]),
            ),
            _ => {
                return Err(unusual(
                    "a TIFF in a rare color space, such as Lab or a camera's raw data",
                ));
            }
        };
        let mut model = Self { colors, alpha: None };
        let others = directory.number(SAMPLES, 1)?.saturating_sub(model.channels());
        model.alpha = match directory.numbers(EXTRA_SAMPLES)?.first() {
            Some(1) if others > 0 => Some(true),
            Some(2) | None if others > 0 => Some(false),
            _ => None,
        };
        (others > usize::from(model.alpha.is_some()))
            .then(|| metadata.lose("extra channels, such as spot colors"));
        Ok(model)
    }

    /// How many samples of each pixel it uses.
    pub fn channels(&self) -> usize {
        usize::from(self.alpha.is_some())
            + match self.colors {
                Colors::Gray | Colors::Negative | Colors::Palette(_) => 1,
                Colors::Rgb | Colors::YCbCr(..) => 3,
                Colors::Inks(_) => 4,
            }
    }

    /// The pixels that `bytes` with these samples stand for.
    pub fn develop(&self, from: Shape, bytes: Vec<u8>) -> (Shape, Vec<u8>) {
        if matches!(self.colors, Colors::Gray | Colors::Rgb) && self.alpha != Some(true) {
            return (from, bytes);
        }
        let colors = if matches!(self.colors, Colors::Gray | Colors::Negative) { 1 } else { 3 };
        let shape = Shape { channels: colors + usize::from(self.alpha.is_some()), ..from };
        let (mut pixels, mut samples) =
            (Vec::with_capacity(shape.row_bytes() * shape.height), Vec::new());
        for row in bytes.chunks_exact(from.row_bytes()) {
            from.load(row, &mut samples);
            samples.iter_mut().for_each(|sample| *sample *= 0xffff / from.white());
            for pixel in
                samples.chunks_exact_mut(from.channels).filter(|_| self.alpha == Some(true))
            {
                let (colors, alpha) = pixel.split_at_mut(from.channels - 1);
                let divide = |color: u16| {
                    (f32::from(color) * 65_535.0 / f32::from(alpha[0].max(1)) + 0.5) as u16
                };
                colors.iter_mut().for_each(|color| *color = divide(*color));
            }
            for (color, pixel) in
                self.row(&samples, from.channels).iter().zip(samples.chunks_exact(from.channels))
            {
                for &sample in color[..colors].iter().chain(self.alpha.and(pixel.last())) {
                    if shape.depth == 1 {
                        pixels.push(narrow(sample))
                    } else {
                        pixels.extend(sample.to_ne_bytes())
                    }
                }
            }
        }
        (shape, pixels)
    }

    fn row(&self, samples: &[u16], channels: usize) -> Vec<[u16; 3]> {
        let pixels = samples.chunks_exact(channels);
        match &self.colors {
            Colors::Gray => pixels.map(|it| [it[0]; 3]).collect(),
            Colors::Negative => pixels.map(|it| [!it[0]; 3]).collect(),
            Colors::Rgb => pixels.map(|it| [it[0], it[1], it[2]]).collect(),
            Colors::Palette(all) => pixels
                .map(|it| all[(usize::from(it[0]) * (all.len() - 1) + 0x7fff) / 0xffff])
                .collect(),
            Colors::Inks(press) => {
                press.print(&Vec::from_iter(pixels.map(|it| [it[0], it[1], it[2], it[3]])))
            }
            &Colors::YCbCr([r, g, b], ends) => {
                let color = |pixel: &[u16]| {
                    let [luma, blue, red] =
                        [(0, 255.0), (1, 127.0), (2, 127.0)].map(|(i, range): (usize, f32)| {
                            (f32::from(pixel[i]) / 257.0 - ends[2 * i]) * range
                                / (ends[2 * i + 1] - ends[2 * i])
                        });
                    let (red, blue) = (luma + red * (2.0 - 2.0 * r), luma + blue * (2.0 - 2.0 * b));
                    [red, (luma - r * red - b * blue) / g, blue].map(|it| (257.0 * it + 0.5) as u16)
                };
                pixels.map(color).collect()
            }
        }
    }
}

fn palette(directory: &Directory) -> Result<Vec<[u16; 3]>, Error> {
    let (all, count) = (directory.numbers(PALETTE)?, 1 << directory.number(BITS, 1)?.min(16));
    if all.len() != 3 * count {
        return Err(damaged("its palette has the wrong size"));
    }
    // Some old programs write entries of 8 bits.
    let scale = if all.iter().all(|&entry| entry < 256) { 257 } else { 1 };
    Ok((0..count).map(|i| [0, 1, 2].map(|color| all[color * count + i] as u16 * scale)).collect())
}
