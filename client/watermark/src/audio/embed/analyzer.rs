//! Cuts a recording into frames, and decides how strong each chip may be.

use std::collections::VecDeque;

use argus_media::sound::Shape;

use super::{
    level::Level,
    limiter,
    mask::{self, Mask},
};
use crate::{
    audio::{
        mdct::Mdct,
        original::{Blocks, Original},
        pattern::{Framing, PERIOD},
        spreading::from_decibels,
    },
    error::Error,
};

/// How far the public layer stays below the sound in every period, in dB. The private layer
/// and rounding fit in what is left above 36 dB.
const SIGNAL_TO_MARK: f32 = 36.6;

/// One channel of a frame, before it is marked.
pub(crate) struct Spectrum {
    pub(crate) coefficients: Vec<f32>,
    /// The amplitude of each bin's chip, up to the end of the band.
    pub(crate) amplitudes: Vec<f32>,
}

/// Yields each frame's spectra, with the amplitudes that the masking model and the budget allow.
pub(crate) struct Analyzer<'a> {
    next_block: Blocks<'a>,
    shape: Shape,
    level: Level,
    mdct: Mdct,
    masks: Vec<Mask>,
    /// For each channel, the samples from the start of the next frame on.
    pending: Vec<Vec<f32>>,
    ready: VecDeque<Vec<Spectrum>>,
}

impl<'a> Analyzer<'a> {
    pub(crate) fn new(original: &'a Original, level: Level) -> Result<Self, Error> {
        let spec = original.shape.spec;
        Ok(Self {
            next_block: original.sound.play()?,
            shape: original.shape,
            level,
            mdct: Mdct::new(spec.hop()),
            masks: (0..spec.channels).map(|_| Mask::new(spec.band())).collect(),
            pending: vec![vec![0.0; spec.hop()]; spec.channels],
            ready: VecDeque::new(),
        })
    }

    pub(crate) fn next_frame(&mut self) -> Result<Vec<Spectrum>, Error> {
        loop {
            match self.ready.pop_front() {
                Some(frame) => return Ok(frame),
                None => self.analyze_period()?,
            }
        }
    }

    /// A period shares one budget, so that its loud frames pay for chips in its quiet ones.
    fn analyze_period(&mut self) -> Result<(), Error> {
        let hop = self.shape.spec.hop();
        self.fill((PERIOD + 1) * hop)?;
        let mut energy = 0.0;
        for start in (0..PERIOD).map(|frame| frame * hop) {
            let channels = self.pending.iter().zip(&mut self.masks);
            let spectra = channels.map(|(samples, mask)| {
                let samples = &samples[start..start + 2 * hop];
                let coefficients = self.mdct.forward(samples);
                energy += coefficients.iter().map(|value| value * value).sum::<f32>();
                Spectrum { amplitudes: mask.threshold(samples, &coefficients), coefficients }
            });
            self.ready.push_back(spectra.collect());
        }
        energy /= limiter::overhead(&self.shape, &self.pending, PERIOD * hop);
        self.pending.iter_mut().for_each(|samples| drop(samples.drain(..PERIOD * hop)));
        let spectra = self.ready.iter_mut().flatten();
        let mut thresholds: Vec<_> = spectra.map(|spectrum| &mut spectrum.amplitudes).collect();
        let budget = energy * from_decibels(-SIGNAL_TO_MARK) * self.level.budget;
        mask::allot(&mut thresholds, budget, self.level.gain);
        Ok(())
    }

    fn fill(&mut self, length: usize) -> Result<(), Error> {
        let channels = self.pending.len();
        while self.pending[0].len() < length {
            let silence = || vec![0.0; length * channels];
            let block = (self.next_block)()?.unwrap_or_else(silence);
            for (channel, samples) in self.pending.iter_mut().enumerate() {
                samples.extend(block.chunks_exact(channels).map(|all| all[channel]));
            }
        }
        Ok(())
    }
}
