//! Scores a version against a [`Finding`], and bounds the chance that an innocent one scores as high.
//!
//! A score is the sum of a weight for each position at which the version has a 1. The weights follow
//! from the leak, of which an innocent version is independent. So its score is a sum of independent
//! terms whose law is known exactly, whatever the leaker did, and Chernoff's bound applies.

mod basis;
mod bound;
mod pairs;

use zeroize::Zeroizing;

use self::{
    basis::{Basis, RANK},
    bound::{Law, sum_below, whole},
    pairs::Pairs,
};
use super::{
    mark::Mark,
    tracing::{self, Code, WordSeed},
};
use crate::scheme::{Finding, SEGMENTS};

/// Colluders can exaggerate wherever their copies differ, so no value counts for more than some multiple
/// of a typical bit. The first suits an average of copies, and the second a choice among them.
const CLIPS: [f32; 2] = [2.0, 0.8];

/// Once the layer is evident, only so many findings are worth scoring.
const CLEAREST: usize = 2;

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
    pairs: Option<Pairs>,
}

/// The weights from one finding: for some bits of a mark's codeword, and then for those of a word.
struct Scale {
    basis: Option<Basis>,
    weights: Vec<i16>,
    law: Law,
    /// A lower score names nobody.
    threshold: f64,
    /// One that is lower still does not even make one of a pair.
    suspicion: f64,
}

impl Scorer {
    /// Names one of so many `versions` by luck with a chance below `risk`.
    pub fn new(findings: &[Finding], code: &Code, versions: u64, risk: f64) -> Self {
        let clips = &CLIPS[..if code.bits() == 0 { 1 } else { CLIPS.len() }];
        let tries = versions as f64 * (findings.len() * clips.len()) as f64 / (1.0 - pairs::SHARE);
        let mut findings = Vec::from_iter(findings);
        if findings.iter().any(|finding| finding.is_evident()) {
            findings.sort_by(|a, b| b.clarity().total_cmp(&a.clarity()));
            findings.truncate(CLEAREST);
        }
        let pairs = (findings.iter().find(|it| it.repeats_mark && it.is_evident()))
            .map(|it| Pairs::new(&estimates(it)[..SEGMENTS], versions, risk));
        let scale = |finding, clip| Scale::new(finding, clip, code, risk / tries);
        let scales = findings
            .into_iter()
            .flat_map(|it| clips.iter().filter_map(move |&clip| scale(it, clip)));
        Self { biases: code.biases.clone(), scales: scales.collect(), tries, pairs }
    }

    /// Whether any version could score high enough.
    pub fn can_name(&self) -> bool {
        !self.scales.is_empty()
    }

    /// Whether a version may be named, alone or as one of a pair. `draws` is room to work in.
    pub fn suspects(&self, version: &impl Version, draws: &mut Vec<u8>) -> bool {
        self.scores(version, draws).any(|(scale, score)| score >= scale.suspicion)
    }

    /// For each of the `suspects`, the chance that luck gives any innocent version such a score, if that
    /// is below the risk.
    pub fn chances(&self, suspects: &[impl Version]) -> Vec<Option<f64>> {
        let mut draws = Zeroizing::new(Vec::new());
        let mut chances = Vec::from_iter(suspects.iter().map(|version| {
            let high =
                self.scores(version, &mut draws).filter(|(scale, score)| *score >= scale.threshold);
            high.map(|(scale, score)| self.tries * scale.law.chance_of(score))
                .min_by(f64::total_cmp)
        }));
        let marks = Vec::from_iter(suspects.iter().map(Version::mark));
        for (index, chance) in self.pairs.iter().flat_map(|pairs| pairs.name(&marks)) {
            chances[index] = Some(chances[index].map_or(chance, |alone| alone.min(chance)));
        }
        chances
    }

    fn scores<'a, V: Version>(
        &'a self,
        version: &V,
        draws: &'a mut Vec<u8>,
    ) -> impl Iterator<Item = (&'a Scale, f64)> + use<'a, V> {
        let has_basis = self.scales.iter().any(|scale| scale.basis.is_some());
        let message = has_basis.then(|| super::codeword::message(&version.mark()));
        draws.resize(self.scales.iter().map(|it| it.word_weights().len()).max().unwrap_or(0), 0);
        if !draws.is_empty() {
            tracing::draw(&version.word_seed(), draws);
        }
        self.scales.iter().map(move |scale| {
            let of_mark = (scale.basis.as_ref().zip(message.as_ref()))
                .map_or(0, |(basis, it)| sum_below(&basis.draws(it), &[1; RANK], &scale.weights));
            (scale, f64::from(of_mark + sum_below(draws, &self.biases, scale.word_weights())))
        })
    }
}

impl Scale {
    /// `None` if no score is as unlikely as `chance`.
    fn new(finding: &Finding, clip: f32, code: &Code, chance: f64) -> Option<Self> {
        let (values, mut trust) = clipped(finding, clip);
        if clip < 1.0 {
            // Noise where copies differ makes trust follow the bits, and its mean would hide them.
            trust.iter_mut().for_each(|it| *it = f32::from(*it > 0.0));
        }
        let word = if finding.repeats_mark { SEGMENTS } else { 0 };
        let (basis, of_mark) =
            finding.repeats_mark.then(|| Basis::strongest(&values[..word])).unzip();
        let of_mark = of_mark.unwrap_or_default();
        // A mark's bit has a bias of one half, at which the symmetric score doubles a value.
        let all = of_mark.iter().map(|value| 2.0 * value);
        let weights = whole(&Vec::from_iter(all.chain(symmetric(
            &values[word..],
            &trust[word..],
            &code.biases,
        ))));
        let law = Law::new(&weights, &[&vec![128; of_mark.len()], &code.biases[..]].concat());
        let threshold = law.threshold(chance)?;
        let suspicion = basis.as_ref().and(law.threshold(pairs::SUSPICIOUS)).unwrap_or(threshold);
        Some(Self { basis, weights, law, threshold, suspicion: suspicion.min(threshold) })
    }

    fn word_weights(&self) -> &[i16] {
        &self.weights[if self.basis.is_some() { RANK } else { 0 }..]
    }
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
        let measures = (0..words[0].len()).map(measure).collect();
        Finding { measures, repeats_mark: code.bits() == 0, found: 1.0 }
    }

    fn named(scorer: &Scorer, versions: Range<u64>) -> usize {
        let mut draws = Vec::new();
        let suspects = versions.map(Numbered).filter(|it| scorer.suspects(it, &mut draws));
        scorer.chances(&Vec::from_iter(suspects)).into_iter().flatten().count()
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
    fn two_who_choose_between_their_codewords_are_named_as_a_pair() {
        let code = code(0);
        let is_caught = |trial: &u64| {
            let colluders = 2 * trial..2 * trial + 2;
            let scorer = Scorer::new(
                &[leak(&code, colluders.clone(), STRATEGIES[1])],
                &code,
                10_000_000,
                1e-6,
            );
            let caught = named(&scorer, colluders);
            assert_eq!(named(&scorer, 0..2_000), caught);
            caught > 0
        };
        let caught = (0..40).filter(is_caught).count();
        assert!(caught >= 38, "{caught} of 40");
    }

    #[test]
    fn bits_of_a_codeword_and_of_a_word_add_up() {
        let code = code(2_048);
        let part = |code: &Code, seen: usize| {
            let mut measures = leak(code, 0..1, STRATEGIES[0]).measures;
            measures[seen..].fill(Measure::default());
            measures
        };
        for (of_mark, of_word, expected) in [(36, 0, 0), (0, 36, 0), (36, 36, 1)] {
            let measures = [part(&self::code(0), of_mark), part(&code, of_word)].concat();
            let finding = Finding { measures, repeats_mark: true, found: 1.0 };
            assert_eq!(named(&Scorer::new(&[finding], &code, 10_000_000, 1e-6), 0..99), expected);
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
                !Scorer::new(
                    &[Finding { measures, repeats_mark: bits == 0, found: 1.0 }],
                    &code(bits),
                    1,
                    0.1
                )
                .can_name()
            );
        }
    }
}
