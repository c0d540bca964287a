//! Cuts a recording into frames and makes both variants of each.

use std::{collections::VecDeque, ops::Range};

use super::{
    copy, limiter,
    mask::{self, Mask},
    mdct::Mdct,
    original::Original,
    pattern::{self, PERIOD, PrivateSigns},
    source::Source,
    spec::{Shape, full_scale},
};
use crate::{Error, Fidelity, PrivateKey, SEGMENTS};

/// How far the public layer stays below the sound in every period, in dB. The private layer
/// and rounding fit in what is left above 36 dB.
const SIGNAL_TO_MARK: f32 = 36.6;
/// The amplitude of the private layer relative to the public one. It can be weak because its
/// reader subtracts the original.
const PRIVATE_SHARE: f32 = 0.25;

/// How much stronger than usual a mark is.
#[derive(Clone, Copy)]
pub(super) struct Strength {
    /// Multiplies the amplitude of every chip, and so can lift it above the masking threshold.
    pub(super) gain: f32,
    /// Multiplies the energy that the chips share, which keeps each under its threshold.
    pub(super) budget: f32,
}

impl Strength {
    /// The strengths that are tried in turn, until the mark reads back. Only a very short or noisy
    /// recording, or one that carries another mark already, needs more than the first.
    pub(super) fn ladder() -> impl Iterator<Item = Self> {
        let louder = [1.0, 1.2, 1.5].map(|gain| Self { gain, budget: 1.0 });
        let wider = [2.0, 4.0, 8.0, 20.0, 60.0, 200.0].map(|budget| Self { gain: 1.5, budget });
        louder.into_iter().chain(wider)
    }

    pub(super) fn fidelity(self) -> Fidelity {
        if self.budget > 1.0 { Fidelity::Reduced } else { Fidelity::Full }
    }
}

/// One channel of a frame, before it is marked.
pub(super) struct Spectrum {
    coefficients: Vec<f32>,
    /// The amplitude of each bin's chip, up to the end of the band.
    pub(super) amplitudes: Vec<f32>,
}

/// The coefficients of a frame, by channel and bin. Stereo is held as mid and side.
pub(super) type Coefficients = Vec<Vec<f32>>;

/// A frame in both variants.
pub(super) struct Frame {
    pub(super) index: usize,
    band: Range<usize>,
    /// As it is if every bit is `false`, and if every bit is `true`.
    pub(super) variants: [Coefficients; 2],
}

impl Frame {
    /// The frame as it is in the copy whose segments carry `bits`.
    pub(super) fn select(self, bits: &[bool; SEGMENTS]) -> Coefficients {
        let [mut chosen, ones] = self.variants;
        let row = pattern::row(self.index);
        for (chosen, ones) in chosen.iter_mut().zip(&ones) {
            for bin in self.band.clone() {
                if row[bin].segment.is_some_and(|segment| bits[segment]) {
                    chosen[bin] = ones[bin];
                }
            }
        }
        chosen
    }
}

/// Yields a recording's frames in order, and silent ones after its end.
pub(super) struct Marker<'a> {
    analyzer: Analyzer<'a>,
    index: usize,
    band: Range<usize>,
    /// For a copy that can also be assembled: the private layer, and the steps in full scale to
    /// which its coefficients are rounded.
    delivery: Option<(PrivateSigns, f32)>,
}

impl<'a> Marker<'a> {
    pub(super) fn new(
        original: &Original<'a>,
        key: Option<&PrivateKey>,
        strength: Strength,
    ) -> Result<Self, Error> {
        Ok(Self {
            analyzer: Analyzer::new(original, strength)?,
            index: 0,
            band: original.shape.spec.band(),
            delivery: key.map(|key| (PrivateSigns::new(key), full_scale(original.resolution))),
        })
    }

    pub(super) fn next_frame(&mut self) -> Result<Frame, Error> {
        let spectra = self.analyzer.next_frame()?;
        let index = self.index;
        self.index += 1;
        let row = pattern::row(index);
        let private = self.delivery.as_mut().map(|(signs, _)| signs.row(index));

        let variant = |bit: f32| {
            let chip = |bin: usize| match row[bin].segment {
                None => row[bin].sign,
                Some(_) => bit * (row[bin].sign + private.map_or(0.0, |s| s[bin] * PRIVATE_SHARE)),
            };
            let mark = |spectrum: &Spectrum| {
                let mut marked = spectrum.coefficients.clone();
                for bin in self.band.clone() {
                    marked[bin] += spectrum.amplitudes[bin] * chip(bin);
                }
                marked
            };
            let mut coefficients: Coefficients = spectra.iter().map(mark).collect();
            copy::rotate_stereo(&mut coefficients);
            if let Some((_, steps)) = self.delivery {
                for value in coefficients.iter_mut().flatten() {
                    *value = copy::round(*value * steps) / steps;
                }
            }
            coefficients
        };
        Ok(Frame { index, band: self.band.clone(), variants: [variant(-1.0), variant(1.0)] })
    }
}

/// Yields each frame's spectra, with the amplitudes that the masking model and the budget allow.
pub(super) struct Analyzer<'a> {
    source: Source<'a>,
    shape: Shape,
    strength: Strength,
    mdct: Mdct,
    masks: Vec<Mask>,
    /// For each channel, the samples from the start of the next frame on.
    pending: Vec<Vec<f32>>,
    ready: VecDeque<Vec<Spectrum>>,
}

impl<'a> Analyzer<'a> {
    pub(super) fn new(original: &Original<'a>, strength: Strength) -> Result<Self, Error> {
        let spec = original.shape.spec;
        Ok(Self {
            source: Source::open(original.input)?,
            shape: original.shape,
            strength,
            mdct: Mdct::new(spec.hop()),
            masks: (0..spec.channels).map(|_| Mask::new(spec.band())).collect(),
            pending: vec![vec![0.0; spec.hop()]; spec.channels],
            ready: VecDeque::new(),
        })
    }

    pub(super) fn next_frame(&mut self) -> Result<Vec<Spectrum>, Error> {
        loop {
            match self.ready.pop_front() {
                Some(frame) => return Ok(frame),
                None => self.analyze_period()?,
            }
        }
    }

    /// Moves on by a period without analyzing it.
    pub(super) fn skip_period(&mut self) -> Result<(), Error> {
        let length = PERIOD * self.shape.spec.hop();
        self.fill(length)?;
        for samples in &mut self.pending {
            samples.drain(..length);
        }
        Ok(())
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
        self.skip_period()?;
        let spectra = self.ready.iter_mut().flatten();
        let mut thresholds: Vec<_> = spectra.map(|spectrum| &mut spectrum.amplitudes).collect();
        let budget = energy * mask::from_decibels(-SIGNAL_TO_MARK) * self.strength.budget;
        mask::allot(&mut thresholds, budget, self.strength.gain);
        Ok(())
    }

    fn fill(&mut self, length: usize) -> Result<(), Error> {
        let channels = self.pending.len();
        while self.pending[0].len() < length {
            let silence = || vec![0.0; length * channels];
            let block = self.source.next_block()?.unwrap_or_else(silence);
            for (channel, samples) in self.pending.iter_mut().enumerate() {
                samples.extend(block.chunks_exact(channels).map(|all| all[channel]));
            }
        }
        Ok(())
    }
}
