//! A decoded picture, with the depth, channels and metadata that it came with.

use ::image::{ColorType, DynamicImage};
use rayon::prelude::*;

use super::{
    metadata::Metadata,
    plane::{Plane, Taps},
};
use crate::Error;

const MAX_PIXELS: usize = 128_000_000;
const MAX_SIDE: usize = 65_535;

/// The size of a picture and of its pixels, known to be within the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub width: usize,
    pub height: usize,
    /// Gray, gray with alpha, RGB or RGB with alpha: 1 to 4.
    pub channels: usize,
    /// Bytes in a sample: 1 or 2.
    pub depth: usize,
}

impl Shape {
    /// Refuses a size before anything is allocated for it.
    pub fn check_size(width: usize, height: usize) -> Result<(), Error> {
        let limit = if width.max(height) > MAX_SIDE {
            "65,535 pixels a side"
        } else if width * height > MAX_PIXELS {
            "128 megapixels"
        } else {
            return Ok(());
        };
        Err(Error::PictureTooLarge { width, height, limit })
    }

    /// How many channels are not alpha.
    pub fn colors(self) -> usize {
        if self.channels < 3 { 1 } else { 3 }
    }

    pub fn has_alpha(self) -> bool {
        self.channels > self.colors()
    }

    /// The value of a sample at full intensity.
    pub fn white(self) -> u16 {
        if self.depth == 1 { 0xff } else { 0xffff }
    }

    pub fn pixel_bytes(self) -> usize {
        self.channels * self.depth
    }

    pub fn row_bytes(self) -> usize {
        self.width * self.pixel_bytes()
    }

    /// Replaces `samples` with those stored in `bytes`.
    pub fn load(self, bytes: &[u8], samples: &mut Vec<u16>) {
        samples.clear();
        if self.depth == 1 {
            samples.extend(bytes.iter().map(|&byte| u16::from(byte)));
        } else {
            samples.extend(bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes));
        }
    }

    /// The inverse of [`Self::load`].
    pub fn store(self, samples: &[u16], bytes: &mut [u8]) {
        if self.depth == 1 {
            for (byte, &sample) in bytes.iter_mut().zip(samples) {
                *byte = sample as u8;
            }
        } else {
            for (pair, sample) in bytes.as_chunks_mut().0.iter_mut().zip(samples) {
                *pair = sample.to_ne_bytes();
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Picture {
    pub shape: Shape,
    /// Rows of interleaved samples, in native byte order.
    pub bytes: Vec<u8>,
    pub metadata: Metadata,
}

impl Picture {
    pub fn new(image: DynamicImage, metadata: Metadata) -> Result<Self, Error> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        if width == 0 || height == 0 {
            return Err(Error::PictureTooSmall { width, height });
        }
        let image = match image.color() {
            ColorType::Rgb32F => image.into_rgb16().into(),
            ColorType::Rgba32F => image.into_rgba16().into(),
            _ => image,
        };
        let channels = usize::from(image.color().channel_count());
        let depth = usize::from(image.color().bytes_per_pixel()) / channels;
        Ok(Self {
            shape: Shape { width, height, channels, depth },
            bytes: image.into_bytes(),
            metadata,
        })
    }

    /// The brightness from 0 to 255, with one sample for every `step` pixels each way.
    pub fn luma(&self, step: f32) -> Plane {
        let shape = self.shape;
        let taps = Taps::new(shape.height, step);
        let across = Taps::new(shape.width, step);
        let mut plane = Plane::new(across.len(), taps.len());
        // Bands bound the memory: the whole picture is never held as floats.
        const BAND: usize = 32;
        let bands = plane.values.par_chunks_mut(BAND * across.len());
        bands.enumerate().for_each(|(band, values)| {
            let rows = band * BAND..band * BAND + values.len() / across.len();
            let sources = taps.sources(rows.start).start..taps.sources(rows.end - 1).end;
            let mut samples = Vec::new();
            let mut luma = Plane::new(shape.width, sources.len());
            for (y, row) in sources.clone().zip(luma.rows_mut()) {
                let bytes = &self.bytes[y * shape.row_bytes()..][..shape.row_bytes()];
                shape.load(bytes, &mut samples);
                luma_of(shape, &samples, row);
            }
            let mut mixed = vec![0.0; shape.width];
            for (y, row) in rows.zip(values.chunks_mut(across.len())) {
                taps.mix_rows(y, |source| luma.row(source - sources.start), &mut mixed);
                across.apply(&mixed, row);
            }
        });
        plane
    }
}

fn luma_of(shape: Shape, samples: &[u16], luma: &mut [f32]) {
    fn each<const N: usize>(samples: &[u16], luma: &mut [f32], f: impl Fn([f32; N]) -> f32) {
        for (value, pixel) in luma.iter_mut().zip(samples.as_chunks::<N>().0) {
            *value = f(std::array::from_fn(|i| f32::from(pixel[i])));
        }
    }
    let white = f32::from(shape.white());
    let unit = 255.0 / white;
    let mix = |r: f32, g: f32, b: f32| 0.299 * r + 0.587 * g + 0.114 * b;
    // Editors discard what lies under transparent pixels, so the mark must not depend on it.
    let on_gray = |value: f32, alpha: f32| 128.0 + (value * unit - 128.0) * (alpha / white);
    match shape.channels {
        1 => each(samples, luma, |[v]| v * unit),
        2 => each(samples, luma, |[v, a]| on_gray(v, a)),
        3 => each(samples, luma, |[r, g, b]| mix(r, g, b) * unit),
        _ => each(samples, luma, |[r, g, b, a]| on_gray(mix(r, g, b), a)),
    }
}
