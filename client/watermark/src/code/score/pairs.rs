//! Names two who have switched between their codewords, neither of which is close enough to the leak.
//!
//! Wherever the leak differs from one of them, it has the other's bit. So a version is scored on only
//! those bits. An innocent one is independent of the leak and of every other version, and the bound
//! holds once each ordered pair of versions counts as a try.

use super::{
    basis::{Basis, RANK},
    bound::{Law, sum_below, whole},
};
use crate::code::{
    codeword::{encode, message},
    mark::Mark,
};

/// The share of the risk that pairs may use up.
pub(super) const SHARE: f64 = 0.01;

/// A version is worth pairing if an innocent one reaches its score with this chance at most.
pub(super) const SUSPICIOUS: f64 = 1e-3;

/// Only so many suspects are paired, those closest to the leak.
const CLOSEST: usize = 4;

pub(super) struct Pairs {
    /// The best guess at each bit of the leak.
    values: Vec<f32>,
    tries: f64,
    risk: f64,
}

impl Pairs {
    pub fn new(values: &[f32], versions: u64, risk: f64) -> Self {
        Self { values: values.to_vec(), tries: (versions as f64).powi(2) / SHARE, risk }
    }

    /// The places of those among these `marks` that are named, each with the chance of an error.
    pub fn name(&self, marks: &[Mark]) -> Vec<(usize, f64)> {
        let closeness = |mark| self.agreements(mark).sum::<f32>();
        let mut closest = Vec::from_iter(marks.iter().map(closeness).enumerate());
        closest.sort_by(|a, b| b.1.total_cmp(&a.1));
        closest.truncate(CLOSEST);

        let mut named = Vec::new();
        for &(partner, _) in &closest {
            let unexplained = (self.agreements(&marks[partner]).zip(&self.values))
                .map(|(agreement, &value)| if agreement < 0.0 { value } else { 0.0 });
            let (basis, values) = Basis::strongest(&Vec::from_iter(unexplained));
            let weights = whole(&values);
            let law = Law::new(&weights, &[128; RANK]);
            for &(index, _) in closest.iter().filter(|it| it.0 != partner) {
                let score = sum_below(&basis.draws(&message(&marks[index])), &[1; RANK], &weights);
                let chance = self.tries * law.chance_of(score.into());
                named.extend((chance < self.risk).then_some((index, chance)));
            }
        }
        named
    }

    /// Each value, positive where the mark's codeword agrees with it.
    fn agreements(&self, mark: &Mark) -> impl Iterator<Item = f32> + use<'_> {
        self.values.iter().zip(encode(mark)).map(|(&value, bit)| if bit { value } else { -value })
    }
}
