//! Makes the variants of each frame.

use std::ops::Range;

use argus_media::sound::full_scale;

use super::{
    analyzer::{Analyzer, Spectrum},
    level::Level,
};
use crate::{
    audio::{
        frame::{Coefficients, Frame, rotate_stereo, round},
        original::Original,
        pattern::{self, Framing, PrivateSigns},
    },
    error::Error,
    scheme::{PrivateKey, Shares},
};

/// Yields a recording's frames in order, and silent ones after its end.
pub(crate) struct Marker<'a> {
    analyzer: Analyzer<'a>,
    index: usize,
    band: Range<usize>,
    shares: Shares,
    /// For a copy that can also be assembled: the private layer, and the steps in full scale to
    /// which its coefficients are rounded.
    delivery: Option<(PrivateSigns, f32)>,
}

impl<'a> Marker<'a> {
    pub(crate) fn new(
        original: &'a Original,
        key: Option<&PrivateKey>,
        shares: Shares,
        level: Level,
    ) -> Result<Self, Error> {
        Ok(Self {
            analyzer: Analyzer::new(original, level)?,
            index: 0,
            shares,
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

        let variant = |bits: &[bool; 2]| {
            let [public_bit, private_bit] = bits.map(|bit| if bit { 1.0 } else { -1.0 });
            let private_bit = private_bit * pattern::private_share(self.shares);
            let chip = |bin: usize| match row[bin].segment {
                None => row[bin].sign,
                Some(_) => {
                    public_bit * row[bin].sign
                        + private.as_ref().map_or(0.0, |s| private_bit * s[bin])
                }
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
        let variants = self.shares.variants().iter().map(variant).collect();
        Ok(Frame { index, band: self.band.clone(), variants })
    }
}
