//! Scores a version against a [`Finding`], and bounds the chance that an innocent one scores as high.
//!
//! A score is the sum of a weight for each position at which the version has a 1. The weights follow
//! from the leak, of which an innocent version is independent. So its score is a sum of independent
//! terms whose law is known exactly, whatever the leaker did, and Chernoff's bound applies.

mod basis;
mod bound;

use self::{
    basis::{Basis, RANK},
    bound::Law,
};
use super::{
    mark::Mark,
    tracing::{self, Code, WordSeed},
};
use crate::scheme::Finding;

/// Colluders can exaggerate wherever their copies differ, so no value counts for more than some multiple
/// of a typical bit. The first suits an average of copies, and the second a choice among them.
const CLIPS: [f32; 2] = [2.0, 0.8];

/// Once the layer is evident, only so many findings are worth scoring.
const CLEAREST: usize = 2;

/// The largest weight. They are whole numbers, so that sums are quick and exact.
const MAX_WEIGHT: f32 = 4_000.0;

/// The versions that are being scored show their mark or their word's seed only when asked.
pub trait Version {
    /// Its mark.
    fn mark(&self) -> Mark;

    /// What its tracing word is drawn from.
    fn word_seed(&self) -> WordSeed;
}

/// Scores versions against the findings of one leak.
pub(crate) struct Scorer {
    biases: Vec<u8>,
    scales: Vec<Scale>,
    /// How many scores are taken in all, each of which could be high by luck.
    tries: f64,
}

/// The weights from one finding.
struct Scale {
    /// Which bits of a mark's codeword the weights are for. Without it they are for a word.
    basis: Option<Basis>,
    weights: Vec<i16>,
    law: Law,
    /// No lower score is worth the time that its bound takes.
    threshold: f64,
}

impl Scorer {
    /// Names one of so many `versions` by luck with a chance below `risk`.
    pub fn new(findings: &[Finding], code: &Code, versions: u64, risk: f64) -> Self {
        let clips = &CLIPS[..if code.bits() == 0 { 1 } else { CLIPS.len() }];
        let tries = versions as f64 * (findings.len() * clips.len()) as f64;
        let mut findings = Vec::from_iter(findings);
        if findings.iter().any(|finding| finding.is_evident()) {
            findings.sort_by(|a, b| b.clarity().total_cmp(&a.clarity()));
            findings.truncate(CLEAREST);
        }
        let scale = |(finding, &clip): (&Finding, &f32)| {
            let (values, mut trust) = clipped(finding, clip);
            if clip < 1.0 {
                // Noise where copies differ makes trust follow the bits, and its mean would hide them.
                trust.iter_mut().for_each(|it| *it = f32::from(*it > 0.0));
            }
            let (basis, weights, biases) = match code.bits() {
                0 => {
                    let (basis, values) = Basis::strongest(&values);
                    (Some(basis), whole(&values), vec![128; values.len()])
                }
                _ => (None, whole(&symmetric(&values, &trust, &code.biases)), code.biases.clone()),
            };
            let law = Law::new(&weights, &biases);
            Some(Scale { threshold: law.threshold(risk / tries)?, basis, weights, law })
        };
        let pairs =
            findings.into_iter().flat_map(|finding| clips.iter().map(move |clip| (finding, clip)));
        Self { biases: code.biases.clone(), scales: pairs.filter_map(scale).collect(), tries }
    }

    /// Whether any version could score high enough.
    pub fn can_name(&self) -> bool {
        !self.scales.is_empty()
    }

    /// The chance that luck gives any innocent version such a score, if that is below the risk.
    /// `draws` is room to work in.
    pub fn chance(&self, version: &impl Version, draws: &mut Vec<u8>) -> Option<f64> {
        let message = (self.scales.first()?.basis.as_ref())
            .map(|_| super::codeword::message(&version.mark()));
        if message.is_none() {
            draws.resize(self.biases.len(), 0);
            tracing::draw(&version.word_seed(), draws);
        }
        let chance = |scale: &Scale| {
            let score = f64::from(match scale.basis.as_ref().zip(message.as_ref()) {
                Some((basis, message)) => {
                    sum_below(&basis.draws(message), &[1; RANK], &scale.weights)
                }
                None => sum_below(draws, &self.biases, &scale.weights),
            });
            (score >= scale.threshold).then(|| self.tries * scale.law.chance_of(score))
        };
        self.scales.iter().filter_map(chance).min_by(f64::total_cmp)
    }
}

/// The sum of the weights at which a draw is below its bias.
fn sum_below(draws: &[u8], biases: &[u8], weights: &[i16]) -> i32 {
    let terms = draws.iter().zip(biases).zip(weights);
    terms.map(|((draw, bias), &weight)| i32::from(i16::from(draw < bias) * weight)).sum()
}

/// The best guess at each position's bit.
pub(crate) fn estimates(finding: &Finding) -> Vec<f32> {
    clipped(finding, CLIPS[0]).0
}

/// The best guess at each position's bit, or at the mean of the colluders' bits, up to `clip` times
/// the size of a typical one; and how far each guess can be trusted, from 0 to 1.
fn clipped(finding: &Finding, clip: f32) -> (Vec<f32>, Vec<f32>) {
    let finite = |value: f32| if value.is_finite() { value } else { 0.0 };
    let (mut agreement, mut full) = (0.0, f64::MIN_POSITIVE);
    for it in &finding.measures {
        agreement += f64::from(finite(it.halves[0] * it.halves[1]));
        full += f64::from(finite(it.weight * it.weight)) / 4.0;
    }
    let power = ((agreement / full) as f32).clamp(0.02, 1.0);
    let (mut values, trust): (Vec<_>, Vec<_>) = (finding.measures.iter())
        .map(|it| (it.halves[0] + it.halves[1], it.weight, it.weight + power.recip()))
        .map(|(sum, weight, total)| (finite(sum / total), finite(weight / total)))
        .unzip();
    let seen = values.iter().filter(|&&value| value != 0.0).count().max(1);
    let mean_square = values.iter().map(|value| value * value).sum::<f32>() / seen as f32;
    let most = clip * mean_square.min(power).sqrt();
    values.iter_mut().for_each(|value| *value = value.max(-most).min(most));
    (values, trust)
}

/// The weights of the symmetric score (Škorić and others, 2008).
///
/// What all positions of one bias have in common is true of every word. It would add to the spread of
/// innocent scores and nothing to a guilty one, so it is taken out.
fn symmetric(values: &[f32], trust: &[f32], biases: &[u8]) -> Vec<f32> {
    let mut sums = [(0.0, f32::MIN_POSITIVE); 256];
    for ((value, trust), &bias) in values.iter().zip(trust).zip(biases) {
        let (sum, total) = &mut sums[usize::from(bias)];
        (*sum, *total) = (*sum + value * trust, *total + trust * trust);
    }
    let weight = |((value, trust), &bias): ((&f32, &f32), &u8)| {
        let ((sum, total), p) = (sums[usize::from(bias)], f32::from(bias) / 256.0);
        (value - trust * sum / total) / (p * (1.0 - p)).sqrt()
    };
    values.iter().zip(trust).zip(biases).map(weight).collect()
}

fn whole(values: &[f32]) -> Vec<i16> {
    let most = values.iter().fold(f32::MIN_POSITIVE, |most, value| value.abs().max(most));
    values.iter().map(|value| (value / most * MAX_WEIGHT).round() as i16).collect()
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use sha2::{Digest, Sha256};

    use super::{super::codeword::encode, *};
    use crate::scheme::{Measure, PrivateKey};

    struct Numbered(u64);

    impl Version for Numbered {
        fn mark(&self) -> Mark {
            Mark::from_bytes(*self.word_seed().first_chunk().unwrap())
        }

        fn word_seed(&self) -> WordSeed {
            <[u8; 32]>::from(Sha256::digest(self.0.to_le_bytes())).into()
        }
    }

    /// From how many of so many colluders have a 1, to what the leak has.
    type Strategy = fn(usize, usize, &mut ChaCha8Rng) -> f32;

    fn sign(bit: bool) -> f32 {
        if bit { 1.0 } else { -1.0 }
    }

    const STRATEGIES: [Strategy; 7] = [
        |ones, all, _| (2 * ones) as f32 / all as f32 - 1.0,
        |ones, all, rng| sign(rng.random_range(0..all) < ones),
        |ones, all, rng| sign(2 * ones + rng.random_range(0..2) > all),
        |ones, all, rng| sign(ones == all || ones > 0 && 2 * ones + rng.random_range(0..2) <= all),
        |ones, all, rng| sign(ones == all || ones > 0 && rng.random()),
        |ones, _, _| sign(ones > 0),
        |ones, all, rng| if ones % all == 0 { sign(ones > 0) } else { 5.0 * sign(rng.random()) },
    ];

    fn code(bits: usize) -> Code {
        Code::new(&PrivateKey::from_bytes([1; 32]), bits)
    }

    /// A finding with noise of a third of a bit's size. What is exaggerated looks like noise.
    fn leak(code: &Code, colluders: Range<u64>, strategy: Strategy) -> Finding {
        let mut rng = ChaCha8Rng::seed_from_u64(colluders.start);
        let words = Vec::from_iter(colluders.map(Numbered).map(|version| match code.bits() {
            0 => encode(&version.mark()).to_vec(),
            _ => code.word(&version.word_seed()).to_vec(),
        }));
        let measure = |position| {
            let ones = words.iter().filter(|word: &&Vec<bool>| word[position]).count();
            let value = strategy(ones, words.len(), &mut rng);
            let weight = 9.0 / (value * value).max(1.0);
            let halves = [(); 2].map(|()| weight / 2.0 * (value + rng.random_range(-0.8..0.8)));
            Measure { halves, weight }
        };
        Finding { measures: (0..words[0].len()).map(measure).collect(), found: 1.0 }
    }

    fn named(scorer: &Scorer, versions: Range<u64>) -> usize {
        let mut draws = Vec::new();
        versions.filter_map(|number| scorer.chance(&Numbered(number), &mut draws)).count()
    }

    #[test]
    fn whatever_colluders_choose_one_is_named_among_ten_million() {
        for (bits, count) in [(2_048, 4), (8_192, 8)] {
            let code = code(bits);
            for (index, strategy) in STRATEGIES.into_iter().enumerate() {
                let is_caught = |trial: &u64| {
                    let colluders = trial * count..(trial + 1) * count;
                    let finding = leak(&code, colluders.clone(), strategy);
                    named(&Scorer::new(&[finding], &code, 10_000_000, 1e-6), colluders) > 0
                };
                let caught = (0..20).filter(is_caught).count();
                assert!(caught >= 19, "{caught} of 20, for {count} with strategy {index}");
            }
        }
    }

    #[test]
    fn sixty_good_bits_of_a_codeword_name_a_copy_and_forty_cannot() {
        let code = code(0);
        for (seen, expected) in [(60, 1), (40, 0)] {
            let mut finding = leak(&code, 0..1, STRATEGIES[0]);
            finding.measures[seen..].fill(Measure::default());
            assert_eq!(named(&Scorer::new(&[finding], &code, 10_000_000, 1e-6), 0..1), expected);
        }
    }

    /// Three codewords give one that is close to many others, were dependent bits counted.
    #[test]
    fn with_a_loose_risk_innocents_are_named_no_more_often_than_it_says() {
        for bits in [0, 2_048] {
            let code = code(bits);
            for strategy in STRATEGIES {
                let scorer = Scorer::new(&[leak(&code, 0..3, strategy)], &code, 1, 0.05);
                let errors = named(&scorer, 3..10_003);
                assert!((1..500).contains(&errors), "{errors} in 10,000, with {bits} bits");
            }
        }
    }

    #[test]
    fn a_finding_of_nothing_or_of_nonsense_names_nobody() {
        for (bits, value) in [(0, 0.0), (512, 0.0), (0, f32::NAN), (512, f32::INFINITY)] {
            let measures = vec![Measure { halves: [value; 2], weight: value }; 512];
            assert!(
                !Scorer::new(&[Finding { measures, found: 1.0 }], &code(bits), 1, 0.1).can_name()
            );
        }
    }
}
