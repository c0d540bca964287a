//! Adds up the private layer's chips, position by position.

use rustfft::num_complex::Complex32;

use super::{lock::smoothed, passage::Passage, tracker::Residue};
use crate::{
    audio::pattern::{self, BAND, PrivateSigns},
    scheme::{Measure, PrivateKey, SEGMENTS, Shares},
};

pub(super) struct Tally {
    signs: PrivateSigns,
    shares: Shares,
    /// For each position, and for each half of it how much of its segment's public chips it has taken in.
    positions: Vec<(Measure, [f32; 2])>,
    /// For each segment, two sums whose ratio is how much of its public chips the leak has. Whatever
    /// those were overwritten with then does not count as private.
    public: Vec<(f32, f32)>,
}

impl Tally {
    pub fn new(key: &PrivateKey, shares: Shares) -> Self {
        Self {
            signs: PrivateSigns::new(key),
            shares,
            positions: vec![Default::default(); shares.positions()],
            public: vec![(0.0, 0.0); SEGMENTS],
        }
    }

    pub fn add(&mut self, passage: &Passage, residues: &[Residue]) {
        let share = pattern::private_share(self.shares);
        for Residue { frame, added, .. } in residues {
            let (index, amplitudes) = (passage.first + frame, &passage.amplitudes[*frame]);
            let (public, private) = (pattern::row(index), self.signs.row(index));
            let noise = smoothed(&Vec::from_iter(added.iter().map(Complex32::norm_sqr)), 4);
            for bin in BAND {
                let Some(segment) = public[bin].segment else {
                    continue;
                };
                let deviation =
                    (noise[bin] / 2.0 + 0.3 * amplitudes[bin].powi(2)).sqrt().max(1e-12);
                let (seen, chip) = (added[bin].re / deviation, amplitudes[bin] / deviation);
                let (public, private) = (public[bin].sign * chip, private[bin] * share * chip);
                let (measure, overlaps) =
                    &mut self.positions[pattern::position(self.shares, index, bin, segment)];
                measure.halves[index % 2] += private * seen;
                measure.weight += private * private;
                overlaps[index % 2] += private * public;
                self.public[segment].0 += public * seen;
                self.public[segment].1 += public * public;
            }
        }
    }

    pub fn measures(self) -> Vec<Measure> {
        let without_public =
            |((measure, overlaps), (sum, power)): (&(Measure, [f32; 2]), &(f32, f32))| Measure {
                halves: [0, 1]
                    .map(|half| measure.halves[half] - overlaps[half] * sum / (power + 1.0)),
                ..*measure
            };
        self.positions.iter().zip(self.public.iter().cycle()).map(without_public).collect()
    }
}
