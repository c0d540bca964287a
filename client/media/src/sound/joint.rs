//! Files that were joined end to end may differ in rate or in channels. A leak goes on as it began.

use std::f64::consts::PI;

use crate::{error::Error, limits::RATES, purpose::Purpose};

/// The samples on each side of a place that count toward its value.
const REACH: usize = 8;

/// Decoded samples, with the channels interleaved.
pub(super) struct Block {
    pub rate: u32,
    pub channels: usize,
    pub samples: Vec<f32>,
}

/// Brings blocks to the sampling of the first.
pub(super) struct Joint {
    rate: u32,
    channels: usize,
    purpose: Purpose,
    /// The mix of the blocks that differ, and the place in it of the next sample.
    pending: Vec<f32>,
    place: f64,
}

impl Joint {
    pub fn new(first: &Block, purpose: Purpose) -> Self {
        Self {
            rate: first.rate,
            channels: first.channels,
            purpose,
            pending: Vec::new(),
            place: REACH as f64,
        }
    }

    pub fn conform(&mut self, block: Block) -> Result<Vec<f32>, Error> {
        if (block.rate, block.channels) == (self.rate, self.channels) {
            return Ok(block.samples);
        } else if !self.purpose.is_leak() {
            return Err(Error::unsupported_sound(
                "a joint of recordings that differ in rate or channels",
            ));
        } else if !RATES.contains(&block.rate) {
            return Err(Error::SampleRate(block.rate));
        }
        let mixed = block.samples.chunks_exact(block.channels.max(1));
        self.pending.extend(mixed.map(|all| all.iter().sum::<f32>() / all.len() as f32));
        let (step, mut samples) = (f64::from(block.rate) / f64::from(self.rate), Vec::new());
        while self.place as usize + REACH < self.pending.len() {
            let weighted = |at: usize| {
                let angle = PI * (at as f64 - self.place) + 1e-9;
                let window = 0.5 + 0.5 * (angle / REACH as f64).cos();
                self.pending[at] * ((angle / step.max(1.0)).sin() / angle * window) as f32
            };
            let value: f32 =
                (self.place as usize + 1 - REACH..=self.place as usize + REACH).map(weighted).sum();
            samples.extend(std::iter::repeat_n(value, self.channels));
            self.place += step;
        }
        let used = (self.place as usize - REACH).min(self.pending.len());
        self.pending.drain(..used);
        self.place -= used as f64;
        Ok(samples)
    }
}
