//! Turns coefficients into samples. Embedding and assembling both end here, so they agree.

use argus_media::sound::{Encoding, Shape, full_scale};

use super::limiter::Limiter;
use crate::{
    audio::{
        frame::{Coefficients, rotate_stereo, round},
        mdct::Mdct,
        pattern::Framing,
    },
    error::Error,
};

/// Yields a copy's samples, exactly as its file stores them.
pub(crate) struct Synthesizer<F> {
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
    pub(crate) fn new(shape: &Shape, next_frame: F) -> Self {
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
    pub(crate) fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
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
