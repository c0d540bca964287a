//! A decoded picture, with the depth, channels and metadata that it came with.

use image::{DynamicImage, metadata::Orientation};

use super::metadata::Metadata;
use crate::{
    error::Error,
    limits::{MAX_PIXELS, MAX_SIDE},
};

/// The size of a picture and of its pixels, known to be within the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The pixels in a row.
    pub width: usize,
    /// The rows.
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
    #[inline]
    pub fn colors(self) -> usize {
        if self.channels < 3 { 1 } else { 3 }
    }

    /// Whether the last channel is alpha.
    pub fn has_alpha(self) -> bool {
        self.channels > self.colors()
    }

    /// The value of a sample at full intensity.
    #[inline]
    pub fn white(self) -> u16 {
        if self.depth == 1 { 0xff } else { 0xffff }
    }

    /// The bytes in a pixel.
    #[inline]
    pub fn pixel_bytes(self) -> usize {
        self.channels * self.depth
    }

    /// The bytes in a row.
    #[inline]
    pub fn row_bytes(self) -> usize {
        self.width * self.pixel_bytes()
    }

    /// Replaces `samples` with those stored in `bytes`.
    #[inline]
    pub fn load(self, bytes: &[u8], samples: &mut Vec<u16>) {
        samples.clear();
        if self.depth == 1 {
            samples.extend(bytes.iter().map(|&byte| u16::from(byte)));
        } else {
            samples.extend(bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes));
        }
    }

    /// The inverse of [`Self::load`].
    #[inline]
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

/// A decoded picture.
#[derive(Clone)]
pub struct Picture {
    /// Its size, channels and depth.
    pub shape: Shape,
    /// Rows of interleaved samples, in native byte order.
    pub bytes: Vec<u8>,
    /// What its file had besides the pixels.
    pub metadata: Metadata,
}

impl Picture {
    /// From what a decoder of 8 or 16 bits gave.
    pub(super) fn new(
        image: DynamicImage,
        metadata: Metadata,
        orientation: Orientation,
    ) -> Result<Self, Error> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let channels = usize::from(image.color().channel_count());
        let depth = usize::from(image.color().bytes_per_pixel()) / channels;
        Self {
            shape: Shape { width, height, channels, depth },
            bytes: image.into_bytes(),
            metadata,
        }
        .turned(orientation)
    }

    /// The way that it is meant to be seen.
    pub(super) fn turned(mut self, orientation: Orientation) -> Result<Self, Error> {
        let (from @ Shape { width, height, .. }, turn) = (self.shape, orientation.to_exif());
        if width == 0 || height == 0 {
            return Err(Error::EmptyPicture { width, height });
        } else if turn == 1 {
            return Ok(self);
        }
        let (swaps, mirrors, flips) =
            (turn > 4, matches!(turn, 2 | 3 | 7 | 8), matches!(turn, 3 | 4 | 6 | 7));
        if swaps {
            self.shape = Shape { width: height, height: width, ..from };
            self.metadata.density = self.metadata.density.map(|[across, down]| [down, across]);
        }
        let mut bytes = Vec::with_capacity(self.bytes.len());
        for (y, x) in
            (0..self.shape.height).flat_map(|y| (0..self.shape.width).map(move |x| (y, x)))
        {
            let (x, y) = if swaps { (y, x) } else { (x, y) };
            let (x, y) =
                (if mirrors { width - 1 - x } else { x }, if flips { height - 1 - y } else { y });
            bytes.extend(&self.bytes[(y * width + x) * from.pixel_bytes()..][..from.pixel_bytes()]);
        }
        Ok(Self { bytes, ..self })
    }
}
