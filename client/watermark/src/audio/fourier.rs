//! The Fourier transform of real signals, with zero padding and no errors to handle.

use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex32;

/// Transforms of one even length. Neither direction is scaled.
pub(super) struct Fourier {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

impl Fourier {
    pub(super) fn new(length: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        Self {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
        }
    }

    /// The spectrum of `samples`, which are padded with zeros or cut to the length.
    pub(super) fn forward(&self, mut samples: Vec<f32>) -> Vec<Complex32> {
        samples.resize(self.forward.len(), 0.0);
        let mut spectrum = self.forward.make_output_vec();
        (self.forward.process(&mut samples, &mut spectrum)).expect("both lengths fit");
        spectrum
    }

    /// The samples of `spectrum`. Padding a shorter one with zeros interpolates them.
    pub(super) fn inverse(&self, mut spectrum: Vec<Complex32>) -> Vec<f32> {
        let last = self.inverse.len() / 2;
        spectrum.resize(last + 1, Complex32::ZERO);
        (spectrum[0].im, spectrum[last].im) = (0.0, 0.0);
        let mut samples = self.inverse.make_output_vec();
        (self.inverse.process(&mut spectrum, &mut samples)).expect("lengths fit and ends are real");
        samples
    }
}

/// The spectrum of the correlation of `a` with `b`.
pub(super) fn correlate(a: &[Complex32], b: &[Complex32]) -> Vec<Complex32> {
    a.iter().zip(b).map(|(a, b)| a * b.conj()).collect()
}

pub(super) fn hann(length: usize) -> Vec<f32> {
    let angle = |i| std::f32::consts::PI * (i as f32 + 0.5) / length as f32;
    (0..length).map(|i| angle(i).sin().powi(2)).collect()
}

/// The index and the value of the largest of `values`.
pub(super) fn peak(values: impl IntoIterator<Item = f32>) -> (usize, f32) {
    let higher = |best: (usize, f32), next: (usize, f32)| if next.1 > best.1 { next } else { best };
    values.into_iter().enumerate().fold((0, f32::MIN), higher)
}
