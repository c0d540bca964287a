//! A mark has the same sign in every channel. If one of two is inverted, their mix cancels it.

use super::original::{Blocks, Sound};
use crate::error::Error;

/// How the first two channels of a recording go together.
#[derive(Default)]
pub(super) struct Agreement {
    common: f64,
    power: f64,
}

impl Agreement {
    pub(super) fn of(sound: &dyn Sound, channels: usize) -> Result<Self, Error> {
        let (mut agreement, mut next_block) = (Self::default(), sound.play()?);
        while let Some(block) = next_block()? {
            agreement.add(&block, channels);
        }
        Ok(agreement)
    }

    pub(super) fn add(&mut self, block: &[f32], channels: usize) {
        for sample in block.chunks_exact(channels) {
            if let [left, right, ..] = *sample {
                self.common += f64::from(2.0 * left * right);
                self.power += f64::from(left * left + right * right);
            }
        }
    }

    /// Whether one may have been inverted.
    pub(super) fn is_doubtful(&self) -> bool {
        self.common < 0.1 * self.power
    }
}

pub(super) fn invert_second(block: &mut [f32], channels: usize) {
    block.iter_mut().skip(1).step_by(channels).for_each(|sample| *sample = -*sample);
}

/// A sound of so many channels, with its second inverted.
pub(super) struct Inverted<'a>(pub &'a dyn Sound, pub usize);

impl Sound for Inverted<'_> {
    fn play(&self) -> Result<Blocks<'_>, Error> {
        let mut next_block = self.0.play()?;
        Ok(Box::new(move || {
            let mut block = next_block()?;
            block.iter_mut().for_each(|block| invert_second(block, self.1));
            Ok(block)
        }))
    }
}
