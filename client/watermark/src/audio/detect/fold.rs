//! Adds up the periods of a whitened recording, finds the pilot in the sum and reads the bits.

use std::{f32::consts::TAU, sync::LazyLock};

use rustfft::num_complex::Complex32;

use super::resample::Interpolator;
use crate::{
    audio::{
        fourier::{Fourier, correlate, peak},
        mdct::Mdct,
        pattern::{self, BAND, HOP, PERIOD, PERIOD_SAMPLES},
    },
    scheme::{Judge, Reading, SEGMENTS},
};

/// The squared standard score at which the pilot counts as found. Noise rarely gets there, and a
/// mark that can be decoded has several times as much.
const MIN_SCORE: f32 = 40.0;
/// The bins of a fold's spectrum that are equalized together: 350 Hz.
const EQUALIZER_BINS: usize = 343;

pub(super) static FOURIER: LazyLock<Fourier> = LazyLock::new(|| Fourier::new(PERIOD_SAMPLES));
/// For correlations at every half sample.
pub(super) static FINE_FOURIER: LazyLock<Fourier> =
    LazyLock::new(|| Fourier::new(2 * PERIOD_SAMPLES));

/// The spectrum of one period of the pilot, starting with the first sample of frame 0.
pub(super) static PILOT: LazyLock<Vec<Complex32>> = LazyLock::new(|| expected(&[0.0; SEGMENTS]));

/// The same for the whole mark, given what each bit is on average, from −1 to 1.
pub(super) fn expected(bits: &Reading) -> Vec<Complex32> {
    let (mut mdct, mut mark) = (Mdct::new(HOP), Fold::new());
    for frame in 0..PERIOD {
        let chips =
            pattern::row(frame).map(|chip| chip.sign * chip.segment.map_or(1.0, |at| bits[at]));
        mark.add(frame * HOP, mdct.inverse(&chips));
    }
    FOURIER.forward(mark.0)
}

/// The sum of a signal's periods. The mark adds up in it, and the sound averages out.
pub(crate) struct Fold(Vec<f32>);

impl Fold {
    pub(super) fn new() -> Self {
        Self(vec![0.0; PERIOD_SAMPLES])
    }

    /// Folds a signal whose period has become `period` samples by a change of speed.
    pub(crate) fn at_period(white: &[f32], period: f64) -> Self {
        static INTERPOLATOR: LazyLock<Interpolator> = LazyLock::new(|| Interpolator::new(1.0));
        let (step, interpolator) = (period / PERIOD_SAMPLES as f64, &*INTERPOLATOR);
        let positions = (0..(white.len() as f64 / step) as usize).map(|i| i as f64 * step);
        let mut fold = Self::new();
        fold.add(0, positions.map(|at| interpolator.at(white, at)));
        fold
    }

    /// Adds `samples` from position `start` on, wrapping around.
    pub(super) fn add(&mut self, start: usize, samples: impl IntoIterator<Item = f32>) {
        let slots = (start % PERIOD_SAMPLES..PERIOD_SAMPLES).chain((0..PERIOD_SAMPLES).cycle());
        for (slot, sample) in slots.zip(samples) {
            self.0[slot] += sample;
        }
    }

    /// The bits of a fold whose pilot is known to start with it.
    pub(super) fn reading(&self) -> Reading {
        despread(FOURIER.forward(self.0.clone()))
    }

    /// Finds the pilot, whatever its delay and its phase.
    pub(crate) fn lock(&self) -> Option<Lock> {
        let mut spectrum = FOURIER.forward(self.0.clone());
        let correlation = correlate(&spectrum, &PILOT);
        let quadrature = correlation.iter().map(|bin| bin * -Complex32::I).collect();
        let [real, imaginary] = [correlation, quadrature].map(|part| FINE_FOURIER.inverse(part));
        let envelope = real.iter().zip(&imaginary).map(|(a, b)| a * a + b * b);
        let variance = envelope.clone().sum::<f32>() / (2 * real.len()) as f32;
        let (delay, height) = peak(envelope);
        let score = height / variance.max(f32::MIN_POSITIVE);
        if score < MIN_SCORE {
            return None;
        }

        let phase = imaginary[delay].atan2(real[delay]);
        for (index, bin) in spectrum.iter_mut().enumerate() {
            let turns = (index * delay % real.len()) as f32 / real.len() as f32;
            *bin *= Complex32::cis(TAU * turns - phase);
        }
        Some(Lock { spectrum, score })
    }
}

/// A fold that was shifted and turned so that its pilot matches [`PILOT`].
pub(crate) struct Lock {
    spectrum: Vec<Complex32>,
    /// The squared standard score of the pilot.
    pub(crate) score: f32,
}

impl Lock {
    pub(super) fn new() -> Self {
        Self { spectrum: vec![Complex32::ZERO; PILOT.len()], score: 0.0 }
    }

    /// Adds the evidence of another part of the recording.
    pub(super) fn merge(&mut self, other: &Self) {
        for (sum, bin) in self.spectrum.iter_mut().zip(&other.spectrum) {
            *sum += bin;
        }
    }

    /// Reads the bits as they are, and then after undoing what a filter did to each band.
    /// Estimating the filter adds noise, so neither reading is always the better one.
    pub(super) fn offer(&self, judge: &mut dyn Judge) -> bool {
        judge.accepts(&despread(self.spectrum.clone()))
            || judge.accepts(&despread(self.equalized()))
    }

    fn equalized(&self) -> Vec<Complex32> {
        let mut equalized = self.spectrum.clone();
        let pilots = PILOT.chunks(EQUALIZER_BINS);
        for (band, pilot) in equalized.chunks_mut(EQUALIZER_BINS).zip(pilots) {
            let products = correlate(band, pilot);
            let gain: Complex32 = products.iter().sum();
            let noise: f32 = products.iter().map(Complex32::norm_sqr).sum();
            let weight = match gain.norm_sqr() > noise {
                true => gain.conj() / noise * (1.0 - noise / gain.norm_sqr()),
                false => Complex32::ZERO,
            };
            band.iter_mut().for_each(|bin| *bin *= weight);
        }
        equalized
    }
}

fn despread(spectrum: Vec<Complex32>) -> Reading {
    let mut samples = FOURIER.inverse(spectrum);
    samples.extend_from_within(..HOP);
    let mut mdct = Mdct::new(HOP);
    let mut reading = [0.0; SEGMENTS];
    for (frame, samples) in samples.windows(2 * HOP).step_by(HOP).enumerate() {
        let coefficients = mdct.forward(samples);
        for (chip, value) in pattern::row(frame)[BAND].iter().zip(&coefficients[BAND]) {
            if let Some(segment) = chip.segment {
                reading[segment] += chip.sign * value;
            }
        }
    }
    reading
}
