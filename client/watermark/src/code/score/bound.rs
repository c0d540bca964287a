//! Chernoff's bound on a sum of weights, each of which counts with a probability of its own.

/// The largest tilt that is tried. At this one, even a weight of 1 is all but sure to count.
const MAX_TILT: f64 = 40.0;

/// A bound can be too small for a float, and it never is zero.
const MIN_CHANCE: f64 = 1e-300;

/// The largest weight. They are whole numbers, so that sums are quick and exact.
const MAX_WEIGHT: f32 = 4_000.0;

/// Weights in the proportions of these `values`.
pub(super) fn whole(values: &[f32]) -> Vec<i16> {
    let most = values.iter().fold(f32::MIN_POSITIVE, |most, value| value.abs().max(most));
    values.iter().map(|value| (value / most * MAX_WEIGHT).round() as i16).collect()
}

/// The sum of the weights at which a draw is below its bias.
pub(super) fn sum_below(draws: &[u8], biases: &[u8], weights: &[i16]) -> i32 {
    let terms = draws.iter().zip(biases).zip(weights);
    terms.map(|((draw, bias), &weight)| i32::from(i16::from(draw < bias) * weight)).sum()
}

/// The law of an innocent score: each weight, with the chance that it counts.
pub(super) struct Law(Vec<(f64, f64)>);

impl Law {
    /// `biases` are in 256ths.
    pub fn new(weights: &[i16], biases: &[u8]) -> Self {
        let terms = weights.iter().zip(biases).filter(|(weight, _)| **weight != 0);
        Self(terms.map(|(&weight, &bias)| (weight.into(), f64::from(bias) / 256.0)).collect())
    }

    /// A score that is reached with less than this `chance`, unless even the highest is likelier.
    pub fn threshold(&self, chance: f64) -> Option<f64> {
        let is_enough =
            |(score, growth): (f64, f64), tilt: f64| growth - tilt * score < chance.ln();
        let tilt = self.least_tilt(is_enough);
        Some(self.tilted(tilt)).filter(|&point| is_enough(point, tilt)).map(|(score, _)| score)
    }

    /// At least the chance of a `score` or more. The bound holds at any tilt, and is best at this.
    pub fn chance_of(&self, score: f64) -> f64 {
        let tilt = self.least_tilt(|(mean, _), _| mean >= score);
        (self.tilted(tilt).1 - tilt * score).exp().max(MIN_CHANCE)
    }

    fn least_tilt(&self, is_enough: impl Fn((f64, f64), f64) -> bool) -> f64 {
        let (mut low, mut high) = (1e-9, MAX_TILT);
        for _ in 0..24 {
            let middle = f64::sqrt(low * high);
            *if is_enough(self.tilted(middle), middle) { &mut high } else { &mut low } = middle;
        }
        high
    }

    /// The mean score under a `tilt`, and the logarithm of the mean of e^(tilt · score) without it.
    fn tilted(&self, tilt: f64) -> (f64, f64) {
        self.0.iter().fold((0.0, 0.0), |(mean, growth), &(weight, p)| {
            // Scaled by the larger of the two outcomes, so that nothing overflows.
            let top = (tilt * weight).max(0.0);
            let (counts, does_not) = (p * (tilt * weight - top).exp(), (1.0 - p) * (-top).exp());
            (mean + weight * counts / (counts + does_not), growth + top + (counts + does_not).ln())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_is_above_the_exact_chance_and_near_it() {
        let (weights, biases) =
            ([9, -4, 7, 1, 12, -8, 3, 3, 20, 5], [18, 54, 128, 202, 238].repeat(2));
        let outcome = |bits: u32| {
            (0..10).fold((0.0, 1.0), |(score, chance), i| {
                let p = f64::from(biases[i]) / 256.0;
                match bits >> i & 1 {
                    1 => (score + f64::from(weights[i]), chance * p),
                    _ => (score, chance * (1.0 - p)),
                }
            })
        };
        let law = Law::new(&weights, &biases);
        for score in (45..=60).map(f64::from) {
            let exact: f64 =
                (0..1_024).map(outcome).filter(|it| it.0 >= score).map(|it| it.1).sum();
            assert!((0.999_999 * exact..12.0 * exact).contains(&law.chance_of(score)), "{score}");
        }
        assert!(law.threshold(0.05).is_some_and(|score| law.chance_of(score) <= 0.050_001));
        assert_eq!(law.threshold(1e-9), None);
    }
}
