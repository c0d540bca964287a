//! What leakers who have read the source do to their copies.

use std::{f32::consts::TAU, io::Cursor};

use argus_watermark::{Format, Mark, Strength, embed_with};
use image::{ImageFormat, RgbImage, imageops};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A lossless file as plain numbers: the bytes of a picture, or the samples of a WAV file of 16 bits.
pub struct Samples {
    values: Vec<f32>,
    /// The values in a row and in a pixel, or in a second and in a moment.
    strides: [usize; 2],
    /// What a WAV file has before its samples.
    header: Option<Vec<u8>>,
}

impl Samples {
    pub fn of(file: &[u8]) -> Self {
        if Format::of(file).unwrap() != Format::Wav {
            let picture = image::load_from_memory(file).unwrap().into_rgb8();
            let values = picture.iter().map(|&it| it.into()).collect();
            return Self { values, strides: [3 * picture.width() as usize, 3], header: None };
        }
        let (header, data) =
            file.split_at(file.windows(4).position(|it| it == b"data").unwrap() + 8);
        let (channels, rate) =
            (usize::from(header[22]), u32::from_le_bytes(*header[24..].first_chunk().unwrap()));
        let values = data.as_chunks().0.iter().map(|&it| i16::from_le_bytes(it).into()).collect();
        Self { values, strides: [channels * rate as usize, channels], header: Some(header.into()) }
    }

    /// A file of the same shape, with each `value`.
    fn file(&self, value: impl FnMut(usize) -> f32) -> Vec<u8> {
        let values = (0..self.values.len()).map(value).map(f32::round_ties_even);
        match &self.header {
            Some(header) => header
                .iter()
                .copied()
                .chain(values.flat_map(|it| (it as i16).to_le_bytes()))
                .collect(),
            None => {
                let (width, height) = (self.strides[0] / 3, self.values.len() / self.strides[0]);
                png(&RgbImage::from_vec(
                    width as u32,
                    height as u32,
                    values.map(|it| it as u8).collect(),
                )
                .unwrap())
            }
        }
    }
}

pub fn png(picture: &RgbImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

pub fn overwritten(copy: &[u8], id: u8) -> Vec<u8> {
    embed_with(copy, &Mark::from_bytes([id; 16]), Format::of(copy).unwrap(), Strength::Strong)
        .unwrap()
        .0
}

/// Marks a copy with two ids, and subtracts what the results have in common.
pub fn without_pilot(copy: &[u8]) -> Vec<u8> {
    let [plain, first, second] =
        [copy, &overwritten(copy, 1), &overwritten(copy, 2)].map(Samples::of);
    plain.file(|i| 2.0 * plain.values[i] - (first.values[i] + second.values[i]) / 2.0)
}

/// Moves each part of a picture by up to so many `pixels` each way, in waves of about 250.
pub fn bent(copy: &[u8], pixels: f32) -> Vec<u8> {
    let picture = image::load_from_memory(copy).unwrap().into_rgb8();
    let (right, bottom) = ((picture.width() - 1) as f32, (picture.height() - 1) as f32);
    png(&RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let (x, y) = (x as f32, y as f32);
        let across = x + pixels * (TAU * (y / 270.0 + x / 710.0)).sin();
        let down = y + pixels * (TAU * (x / 230.0 - y / 590.0) + 1.0).sin();
        imageops::interpolate_bilinear(&picture, across.clamp(0.0, right), down.clamp(0.0, bottom))
            .unwrap()
    }))
}

/// How several copies become one, value by value.
#[derive(Clone, Copy)]
pub enum Blend {
    /// With uniform noise of so many times the spread between the copies.
    Average(f32),
    Median,
    /// The median mirrored between the extremes. Of three, that is the value that differs.
    Outlier,
    /// From a random copy for each square of so many pixels, or each stretch of so many milliseconds.
    Splice(usize),
}

pub fn blend(copies: &[Samples], how: Blend) -> Vec<u8> {
    let (mut random, count) = (ChaCha8Rng::seed_from_u64(1), copies.len());
    let picks = Vec::from_iter((0..99_991).map(|_| random.random_range(0..count)));
    let (mut values, [row, step]) = (vec![0.0; count], copies[0].strides);
    let squares =
        copies[0].values.iter().zip(&copies[1].values).map(|(a, b)| f64::from(a - b).powi(2));
    let spread = (squares.sum::<f64>() / 2.0 / copies[0].values.len() as f64).sqrt() as f32;
    copies[0].file(|i| {
        values.iter_mut().zip(copies).for_each(|(value, copy)| *value = copy.values[i]);
        if matches!(how, Blend::Median | Blend::Outlier) {
            values.sort_by(f32::total_cmp);
        }
        let median = (values[count / 2] + values[(count - 1) / 2]) / 2.0;
        match how {
            Blend::Average(noise) => {
                values.iter().sum::<f32>() / count as f32
                    + noise * spread * random.random_range(-1.73..1.73)
            }
            Blend::Median => median,
            Blend::Outlier => values[0] + values[count - 1] - median,
            Blend::Splice(size) => {
                let piece = match copies[0].header {
                    Some(_) => i / step * 1_000 / (row / step) / size,
                    None => i / row / size * 317 + i % row / step / size,
                };
                values[picks[piece % picks.len()]]
            }
        }
    })
}

/// The rarer bit, or either if they are as common.
pub fn minority() -> impl FnMut(usize, usize) -> bool {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    move |ones, all| 2 * ones + random.random_range(0..2) <= all
}
