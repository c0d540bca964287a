//! Makes both variants of each frame.

use std::ops::Range;

use argus_media::sound::full_scale;

use super::{
    analyzer::{Analyzer, Spectrum},
    strength::Strength,
};
use crate::{
    audio::{
        frame::{Coefficients, Frame, rotate_stereo, round},
        original::Original,
        pattern::{self, Framing, PrivateSigns},
    },
    error::Error,
    scheme::PrivateKey,
};

/// The amplitude of the private layer relative to the public one. It can be weak because its
/// reader subtracts the original.
const PRIVATE_SHARE: f32 = 0.25;

/// Yields a recording's frames in order, and silent ones after its end.
pub(crate) struct Marker<'a> {
    analyzer: Analyzer<'a>,
    index: usize,
    band: Range<usize>,
    /// For a copy that can also be assembled: the private layer, and the steps in full scale to
    /// which its coefficients are rounded.
    delivery: Option<(PrivateSigns, f32)>,
}

impl<'a> Marker<'a> {
    pub(crate) fn new(
        original: &'a Original,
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

    pub(crate) fn next_frame(&mut self) -> Result<Frame, Error> {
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
            rotate_stereo(&mut coefficients);
            if let Some((_, steps)) = self.delivery {
                for value in coefficients.iter_mut().flatten() {
                    *value = round(*value * steps) / steps;
                }
            }
            coefficients
        };
        Ok(Frame { index, band: self.band.clone(), variants: [variant(-1.0), variant(1.0)] })
    }
}
