//! How a sound masks its neighbors in frequency, which embedding and detecting both go by.

/// How fast masking fades toward higher and lower frequencies, in dB for each Bark.
const UPWARD_SLOPE: f32 = 15.0;
const DOWNWARD_SLOPE: f32 = 27.0;

pub(super) fn from_decibels(decibels: f32) -> f32 {
    (decibels * (std::f32::consts::LN_10 / 10.0)).exp()
}

/// Smears a power spectrum as the ear does. A flat one stays as it is.
pub(super) struct Spreading {
    /// For each bin, what reaches it from the bin below, and what it passes to that bin.
    decays: Vec<(f32, f32)>,
    flat: Vec<f32>,
}

impl Spreading {
    pub(super) fn new(bins: usize, bin_hertz: f32) -> Self {
        let bark = |bin: usize| {
            let hertz = bin as f32 * bin_hertz;
            13.0 * (0.00076 * hertz).atan() + 3.5 * (hertz / 7500.0).powi(2).atan()
        };
        let decay = |bin| {
            let step = bark(bin + 1) - bark(bin);
            let [up, down] = [UPWARD_SLOPE, DOWNWARD_SLOPE].map(|s| from_decibels(-s * step));
            (up, down)
        };
        let mut spreading = Self { decays: (0..bins).map(decay).collect(), flat: vec![1.0; bins] };
        spreading.flat = spreading.apply(&spreading.flat);
        spreading
    }

    pub(super) fn apply(&self, power: &[f32]) -> Vec<f32> {
        let mut below = 0.0;
        let rising = power.iter().zip(&self.decays).map(|(power, (up, _))| {
            below = below * up + power;
            below
        });
        let mut spread: Vec<_> = rising.collect();
        let mut above = 0.0;
        for bin in (0..spread.len()).rev() {
            spread[bin] = (spread[bin] + above) / self.flat[bin];
            above = (above + power[bin]) * self.decays[bin].1;
        }
        spread
    }
}
