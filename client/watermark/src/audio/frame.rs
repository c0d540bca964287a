//! A frame's coefficients, as they are marked, stored in variants, and turned into samples.

use std::{f32::consts::FRAC_1_SQRT_2, ops::Range};

use super::pattern;
use crate::scheme::Bits;

/// The coefficients of a frame, by channel and bin. Stereo is held as mid and side.
pub(super) type Coefficients = Vec<Vec<f32>>;

/// A frame in all its variants.
pub(crate) struct Frame {
    pub(super) index: usize,
    pub(super) band: Range<usize>,
    /// As it is if every position has the first of its variants, the second, and so on.
    pub(super) variants: Vec<Coefficients>,
}

impl Frame {
    /// The frame as it is in the copy whose segments carry `bits` in both layers.
    pub(super) fn select(mut self, bits: &Bits) -> Coefficients {
        let (ones, mut chosen) =
            (self.variants.pop().unwrap_or_default(), self.variants.swap_remove(0));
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

/// Turns left and right into mid and side, or back. Any other set of channels stays as it is.
pub(super) fn rotate_stereo(channels: &mut Coefficients) {
    if let [first, second] = &mut channels[..] {
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = ((*a + *b) * FRAC_1_SQRT_2, (*a - *b) * FRAC_1_SQRT_2);
        }
    }
}

/// The nearest whole number, without the library call that `f32::round` makes on plain x86-64.
/// It is never a negative zero, which an integer could not carry through a variant.
pub(super) fn round(value: f32) -> f32 {
    // A sum of this size has no bits left for a fraction.
    const SHIFT: f64 = (3u64 << 51) as f64;
    (f64::from(value) + SHIFT - SHIFT) as f32
}
