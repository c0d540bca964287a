//! The modified discrete cosine transform, with a sine window.
//!
//! It is orthonormal: a change to the coefficients has the same energy in the samples, and every
//! coefficient can be changed without disturbing any other.

use std::{f64::consts::PI, sync::Arc};

use rustfft::{Fft, FftPlanner, num_complex::Complex32};

/// Turns frames of `2 * hop` samples into `hop` coefficients, and back.
///
/// The FFT has the length of a whole frame. The usual one, a quarter as long, needs an even hop,
/// and 22,050 Hz has an odd one.
pub(super) struct Mdct {
    fft: Arc<dyn Fft<f32>>,
    sample_twiddles: Vec<Complex32>,
    bin_twiddles: Vec<Complex32>,
    buffer: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Mdct {
    pub(super) fn new(hop: usize) -> Self {
        let n = hop as f64;
        let twiddle = |size: f64, angle: f64| {
            Complex32::new((size * angle.cos()) as f32, (-size * angle.sin()) as f32)
        };
        let sample = |i: f64| twiddle((PI * (i + 0.5) / (2.0 * n)).sin(), PI * i / (2.0 * n));
        let bin = |k: f64| twiddle((2.0 / n).sqrt(), PI * (n + 1.0) * (k + 0.5) / (2.0 * n));
        let fft = FftPlanner::new().plan_fft_forward(2 * hop);
        Self {
            sample_twiddles: (0..2 * hop).map(|i| sample(i as f64)).collect(),
            bin_twiddles: (0..hop).map(|k| bin(k as f64)).collect(),
            buffer: vec![Complex32::ZERO; 2 * hop],
            scratch: vec![Complex32::ZERO; fft.get_inplace_scratch_len()],
            fft,
        }
    }

    /// The coefficients of one frame.
    pub(super) fn forward(&mut self, samples: &[f32]) -> Vec<f32> {
        self.apply(samples, true).map(|value| value.re).collect()
    }

    /// One frame's share of the samples, to be added to the halves of its neighbors.
    pub(super) fn inverse(&mut self, coefficients: &[f32]) -> Vec<f32> {
        self.apply(coefficients, false).map(|value| value.re).collect()
    }

    /// The coefficients, with those of the sine transform as their imaginary parts. A small advance in
    /// time turns each by its frequency times that advance.
    pub(super) fn analytic(&mut self, samples: &[f32]) -> Vec<Complex32> {
        self.apply(samples, true).collect()
    }

    fn apply(&mut self, values: &[f32], forward: bool) -> impl Iterator<Item = Complex32> {
        let (before, after) = match forward {
            true => (&self.sample_twiddles, &self.bin_twiddles),
            false => (&self.bin_twiddles, &self.sample_twiddles),
        };
        self.buffer[values.len()..].fill(Complex32::ZERO);
        for ((slot, value), twiddle) in self.buffer.iter_mut().zip(values).zip(before) {
            *slot = twiddle * value;
        }
        (self.fft).process_with_scratch(&mut self.buffer, &mut self.scratch);
        self.buffer.iter().zip(after).map(|(value, twiddle)| value * twiddle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_overlapping_frames_restore_their_common_samples() {
        for hop in [160, 441] {
            let samples: Vec<_> = (0..3 * hop).map(|i| ((i * i) as f32).sin()).collect();
            let mut mdct = Mdct::new(hop);
            let [first, second] = [0, hop].map(|start| {
                let coefficients = mdct.forward(&samples[start..start + 2 * hop]);
                mdct.inverse(&coefficients)
            });
            for i in 0..hop {
                assert!((first[hop + i] + second[i] - samples[hop + i]).abs() < 1e-5);
            }
        }
    }
}
