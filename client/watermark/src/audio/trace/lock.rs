//! Finds one frame of the original in a leak to within a sample, by correlating their waveforms.

use rustfft::num_complex::Complex32;

use super::{
    leak::{Leak, Lock},
    passage::Passage,
};
use crate::{
    audio::{
        fourier::{Fourier, hann, peak},
        mdct::Mdct,
        pattern::HOP,
    },
    error::Error,
};

/// How far a leak's speed or pitch may be from the original's.
pub(super) const MAX_DETUNING: f64 = 0.13;

/// The speeds that are tried are this far apart, which a frame's ends hardly notice.
const SPEED_STEP: f64 = 0.003;

/// The samples of the leak that a frame is looked for in: up to 44 ms each way.
const LENGTH: usize = 2_048;

/// A frame's correlation with unrelated sound stays below the first. Above the second, no other speed
/// has to be tried.
const CHANCE: f32 = 0.2;
const PLAIN: f32 = 0.45;

/// The transforms that locking and tracking need, and the speed that was last found.
pub(super) struct Locksmith {
    pub speed: f64,
    pub mdct: Mdct,
    fourier: Fourier,
    window: Vec<f32>,
}

impl Locksmith {
    pub fn new() -> Self {
        Self {
            speed: 1.0,
            mdct: Mdct::new(HOP),
            fourier: Fourier::new(LENGTH),
            window: hann(2 * HOP),
        }
    }

    /// The lock on a `frame` that is `near` some place, at any speed; and −1 if the leak is inverted.
    pub fn pick(
        &self,
        passage: &Passage,
        frame: usize,
        leak: &mut Leak,
        near: Lock,
    ) -> Result<Option<(Lock, f32)>, Error> {
        let (key, mut best) = (self.key(passage.frame(frame)), (near, 0f32));
        let steps = (MAX_DETUNING / SPEED_STEP) as i32;
        let others = (-steps..=steps).map(|step| 1.0 + f64::from(step) * SPEED_STEP);
        for (tried, speed) in [near.speed].into_iter().chain(others).enumerate() {
            if tried == 1 && best.1.abs() > PLAIN {
                break;
            }
            let found = self.slide(&key, leak, Lock { speed, ..near })?;
            best = if found.1.abs() > best.1.abs() { found } else { best };
        }
        Ok((best.1.abs() > CHANCE).then(|| (best.0, best.1.signum())))
    }

    /// The lock on a `frame` after the leak has jumped, as it does to change its tempo.
    pub fn follow(
        &self,
        frame: &[f32],
        leak: &mut Leak,
        near: Lock,
    ) -> Result<Option<Lock>, Error> {
        let (lock, fit) = self.slide(&self.key(frame), leak, near)?;
        Ok((fit.abs() > CHANCE).then_some(lock))
    }

    fn key(&self, frame: &[f32]) -> Vec<Complex32> {
        flattened(
            self.fourier.forward(frame.iter().zip(&self.window).map(|(a, b)| a * b).collect()),
        )
    }

    /// The best place for a `key` at one speed, and its correlation there.
    fn slide(&self, key: &[Complex32], leak: &mut Leak, near: Lock) -> Result<(Lock, f32), Error> {
        const FADE: usize = 64;
        let mut samples = leak.around(near, LENGTH)?;
        for i in 0..FADE {
            let gain = self.window[i * HOP / FADE];
            samples[i] *= gain;
            samples[LENGTH - 1 - i] *= gain;
        }
        let spectrum = flattened(self.fourier.forward(samples));
        let fits =
            self.fourier.inverse(spectrum.iter().zip(key).map(|(a, b)| a * b.conj()).collect());
        let (lag, _) = peak(fits[1..LENGTH - 2 * HOP].iter().map(|fit| fit.abs()));
        let [before, here, after] = [lag, lag + 1, lag + 2].map(|lag| fits[lag]);
        let between = 0.5 * (after - before) / (2.0 * here - before - after);
        let between = if between.abs() < 1.0 { f64::from(between) } else { 0.0 };
        let shift = (lag + 1 + HOP) as f64 + between - (LENGTH / 2) as f64;
        // A frame holds this share of what is searched, so a perfect fit comes to about 1.
        let share = (0.65 * (2 * HOP) as f32 / LENGTH as f32).sqrt();
        Ok((Lock { at: near.at + shift * near.speed, ..near }, here / LENGTH as f32 / share))
    }
}

/// A spectrum with a power of 1 everywhere, or bass would smear the peak of a correlation. What is far
/// below the rest is mostly not the original's any more, and stays low.
fn flattened(mut spectrum: Vec<Complex32>) -> Vec<Complex32> {
    let powers = Vec::from_iter(spectrum.iter().map(Complex32::norm_sqr));
    let floor = 1e-6 * powers.iter().sum::<f32>() / powers.len() as f32 + 1e-20;
    spectrum
        .iter_mut()
        .zip(smoothed(&powers, 6))
        .for_each(|(bin, power)| *bin /= (power + floor).sqrt());
    let length =
        (spectrum.iter().map(Complex32::norm_sqr).sum::<f32>() / spectrum.len() as f32).sqrt();
    spectrum.iter_mut().for_each(|bin| *bin /= length.max(1e-9));
    spectrum
}

/// The mean of the values within `reach` of each.
pub(super) fn smoothed(values: &[f32], reach: usize) -> Vec<f32> {
    let last = values.len() - 1;
    let padded = Vec::from_iter(
        (0..values.len() + 2 * reach).map(|i| values[i.saturating_sub(reach).min(last)]),
    );
    let mut sums = vec![0.0; values.len()];
    for offset in 0..=2 * reach {
        sums.iter_mut()
            .zip(&padded[offset..])
            .for_each(|(sum, value)| *sum += value / (2 * reach + 1) as f32);
    }
    sums
}
