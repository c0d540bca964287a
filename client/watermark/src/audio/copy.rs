//! Turns coefficients into a file. Embedding and assembling both end here, so they agree.

use std::{
    f32::consts::FRAC_1_SQRT_2,
    io::{Read, Seek, Write},
};

use super::{
    flac,
    limiter::Limiter,
    marker::Coefficients,
    mdct::Mdct,
    spec::{Encoding, Shape, full_scale},
    wav,
};
use crate::{Error, Format};

/// Writes the copy whose frames `next_frame` yields. `tags` are encoded for the shape's format.
pub(super) fn write(
    output: impl Read + Write + Seek,
    shape: &Shape,
    tags: &[u8],
    next_frame: impl FnMut() -> Result<Coefficients, Error>,
) -> Result<(), Error> {
    let mut synthesizer = Synthesizer::new(shape, next_frame);
    match shape.format {
        Format::Wav => wav::write(output, shape, tags, || synthesizer.next_block()),
        _ => flac::write(output, shape, tags, || synthesizer.next_block()),
    }
}

/// Turns left and right into mid and side, or back. Any other set of channels stays as it is.
pub(super) fn rotate_stereo(channels: &mut Coefficients) {
    if let [first, second] = &mut channels[..] {
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = ((*a + *b) * FRAC_1_SQRT_2, (*a - *b) * FRAC_1_SQRT_2);
        }
    }
}

/// The nearest whole number, without the library call that `f32::round` makes on plain x86-64.
/// It is never a negative zero, which an integer could not carry through a variant.
pub(super) fn round(value: f32) -> f32 {
    // A sum of this size has no bits left for a fraction.
    const SHIFT: f64 = (3u64 << 51) as f64;
    (f64::from(value) + SHIFT - SHIFT) as f32
}

/// Yields a copy's samples, exactly as its file stores them.
pub(super) struct Synthesizer<F> {
    shape: Shape,
    next_frame: F,
    mdct: Mdct,
    /// For each channel, the last frame's samples. Empty before the first frame.
    previous: Vec<Vec<f32>>,
    limiter: Limiter,
    /// The samples of each channel that are still to be made.
    left: u64,
}

impl<F: FnMut() -> Result<Coefficients, Error>> Synthesizer<F> {
    pub(super) fn new(shape: &Shape, next_frame: F) -> Self {
        Self {
            shape: *shape,
            next_frame,
            mdct: Mdct::new(shape.spec.hop()),
            previous: Vec::new(),
            limiter: Limiter::new(shape),
            left: shape.length,
        }
    }

    /// The next samples, with the channels interleaved.
    pub(super) fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        if self.left == 0 {
            return Ok(None);
        }
        if self.previous.is_empty() {
            self.previous = self.next_samples()?;
        }
        let current = self.next_samples()?;
        let (hop, channels) = (self.shape.spec.hop(), self.shape.spec.channels);
        let length = self.left.min(hop as u64) as usize;
        let mut block = vec![0.0; length * channels];
        for (channel, (old, new)) in self.previous.iter().zip(&current).enumerate() {
            let slots = block.chunks_exact_mut(channels);
            for ((slot, old), new) in slots.zip(&old[hop..]).zip(new) {
                slot[channel] = old + new;
            }
        }
        self.previous = current;
        self.left -= length as u64;

        let mut block = self.limiter.push(&block, self.left == 0);
        if let Encoding::Integer(bits) = self.shape.spec.encoding {
            let steps = full_scale(bits);
            (block.iter_mut()).for_each(|sample| *sample = round(*sample * steps) / steps);
        }
        Ok(Some(block))
    }

    fn next_samples(&mut self) -> Result<Vec<Vec<f32>>, Error> {
        let mut frame = (self.next_frame)()?;
        rotate_stereo(&mut frame);
        Ok(frame.iter().map(|bins| self.mdct.inverse(bins)).collect())
    }
}
