//! Guesses how large each coefficient is from the common ones near it, which is what compresses a
//! variant without knowing the variants around it.

use std::ops::Range;

use argus_media::sound::Spec;

use crate::audio::pattern::{self, Framing, PILOT_SPACING};

/// Walks one channel in the order that it is stored, and guesses each coefficient's magnitude.
pub(super) struct Model {
    band: Range<usize>,
    /// The magnitudes around each bin in the frames before.
    pub(super) history: Vec<f32>,
}

impl Model {
    pub(super) fn for_each_channel(spec: Spec) -> Vec<Self> {
        let new = |_| Self { band: spec.band(), history: vec![0.0; spec.hop()] };
        (0..spec.channels).map(new).collect()
    }

    /// Calls `code` with the bin, the segment and the likely magnitude of every coefficient. It
    /// returns the coefficient, of which only the common ones are looked at.
    pub(super) fn walk(
        &mut self,
        frame: usize,
        mut code: impl FnMut(usize, Option<usize>, f32) -> Option<i64>,
    ) -> Option<()> {
        let row = pattern::row(frame);
        let segment = |bin| self.band.contains(&bin).then(|| row[bin].segment).flatten();
        let common = |bin: &usize| segment(*bin).is_none();
        let bins = 0..self.history.len();

        // Going up, each common coefficient is guessed from those below it and from the past.
        let mut magnitudes = vec![0.0; bins.len()];
        let mut below = vec![(0.0, 0.0); bins.len()];
        let (mut now, mut before) = (self.history[0], self.history[0]);
        for bin in bins.clone() {
            if common(&bin) {
                let guess = self.guess(bin, now, before);
                magnitudes[bin] = code(bin, None, guess)?.unsigned_abs() as f32;
                now += (magnitudes[bin] - now) * self.agility(bin);
                before += (self.history[bin] - before) * self.agility(bin);
            }
            below[bin] = (now, before);
        }
        // Going down, the others are guessed from the common ones on both sides.
        for bin in (0..self.band.end + 4 * PILOT_SPACING).rev().filter(|bin| bins.contains(bin)) {
            match segment(bin) {
                None => {
                    now += (magnitudes[bin] - now) * self.agility(bin);
                    before += (self.history[bin] - before) * self.agility(bin);
                }
                Some(segment) => {
                    let (lower_now, lower_before) = below[bin];
                    let guess =
                        self.guess(bin, (now + lower_now) / 2.0, (before + lower_before) / 2.0);
                    code(bin, Some(segment), guess)?;
                }
            }
        }
        for bin in bins.filter(common) {
            self.history[bin] += (magnitudes[bin] - self.history[bin]) * 0.3;
        }
        Some(())
    }

    /// The bin's past, scaled by how its neighbors changed, and hedged with their present.
    fn guess(&self, bin: usize, now: f32, before: f32) -> f32 {
        now * (0.5 + 0.5 * (self.history[bin] + 0.1) / (before + 0.1)).min(16.0)
    }

    /// How quickly the running means follow. Above the band every bin is common, and sound is flatter.
    fn agility(&self, bin: usize) -> f32 {
        if bin < self.band.end { 0.35 } else { 0.12 }
    }
}
