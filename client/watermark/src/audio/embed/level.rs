//! How strong a mark has to be to read back.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use argus_media::sound::Shape;

use crate::{
    error::{AudioError, Error},
    scheme::Strength,
};

/// How much stronger than usual a mark is.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    /// Multiplies the amplitude of every chip, and so can lift it above the masking threshold.
    pub(crate) gain: f32,
    /// Multiplies the energy that the chips share, which keeps each under its threshold.
    pub(crate) budget: f32,
}

impl Level {
    /// The strengths that are tried in turn, until the mark reads back. Only a very short or noisy
    /// recording, or one that carries another mark already, needs more than the first.
    fn ladder(strength: Strength) -> impl Iterator<Item = Self> {
        let louder = [1.0, 1.2, 1.5].map(|gain| Self { gain, budget: 1.0 });
        let wider = [2.0, 4.0, 8.0, 20.0, 60.0, 200.0].map(|budget| Self { gain: 1.5, budget });
        // They are 3 dB apart.
        let scale = match strength {
            Strength::Faint => FRAC_1_SQRT_2,
            Strength::Normal => 1.0,
            Strength::Strong => SQRT_2,
        };
        louder.into_iter().chain(wider).map(move |it| Self { gain: it.gain * scale, ..it })
    }

    /// What `attempt` makes of the lowest strength at which the mark reads back.
    pub(crate) fn weakest<T>(
        shape: &Shape,
        strength: Strength,
        mut attempt: impl FnMut(Self) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let milliseconds = shape.length * 1000 / u64::from(shape.spec.rate);
        // A mark would have to be plainly audible to fit into less.
        if milliseconds >= 500 {
            for level in Self::ladder(strength) {
                if let Some(result) = attempt(level)? {
                    return Ok(result);
                }
            }
        }
        Err(match milliseconds {
            ..1000 => AudioError::TooShort { milliseconds }.into(),
            _ => Error::Unmarkable,
        })
    }
}
