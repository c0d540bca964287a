//! Names the versions that a leak was made from.
//!
//! [`Traces::read`] aligns a leak with its original and reads both layers. A [`Lineup`] then tells, of
//! one [`Version`] after another, whether it is among the leak's sources.

pub use crate::code::{
    score::Version,
    tracing::{Code, Colluders, WordSeed, bits_against, resisted_by},
};
use crate::{
    code::{Mark, score::Scorer},
    content,
    error::TraceError,
    file::FileError,
    medium::Case,
    scheme::{Finding, PrivateKey, SEGMENTS, Shares},
    slots::Work,
};

/// A version is named only if the chance of naming any innocent one is below this.
pub const RISK: f64 = 1e-6;

/// Why a trace names nobody.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Untraced {
    /// No part of the leak was found in the original.
    NotThisWork,
    /// It is this work, but too little is left of the mark: the leak is too small or too worn, or
    /// was never a copy from this campaign.
    TooLittle,
    /// The mark is there, and fits no version: more licensees mixed their copies than the code resists.
    Mixed,
}

/// What a leak shows of the copies that it was made from.
pub struct Traces {
    findings: Vec<Finding>,
    public: Option<Mark>,
}

impl Traces {
    /// Compares a `leak` with the `original` that was marked with this `key` and `code`, and in the
    /// `style` of its plan unless it is of format 1.
    pub fn read(
        original: &Work,
        leak: &Work,
        key: &PrivateKey,
        (code, style): (&Code, Option<u8>),
        progress: &dyn Fn(u64, u64),
    ) -> Result<Self, FileError> {
        let shares = Shares(code.bits() / SEGMENTS);
        let case = Case {
            original: original.content(),
            leak: leak.content(),
            key,
            shares,
            style,
            progress,
        };
        let findings = content::findings(&case).map_err(|error| match error {
            TraceError::Original(cause) => original.refusal(cause),
            TraceError::Leak(cause) => leak.refusal(cause),
        })?;
        // A leak that is cut short has no public mark to give, and its private layer still counts.
        Ok(Self { findings, public: leak.detect().ok().flatten() })
    }

    /// The share of the original that the leak was seen to hold, from 0 to 1.
    pub fn found(&self) -> f32 {
        self.findings.iter().map(|finding| finding.found).fold(0.0, f32::max)
    }

    /// The reason to give if no version is named.
    pub fn doubt(&self) -> Untraced {
        if self.findings.iter().any(Finding::is_evident) {
            Untraced::Mixed
        } else if self.found() > 0.0 {
            Untraced::TooLittle
        } else {
            Untraced::NotThisWork
        }
    }

    /// A test for each of so many `versions`, which names any innocent one with less than this `risk`.
    pub fn lineup(&self, code: &Code, versions: u64, risk: f64) -> Lineup {
        let scorer = Scorer::new(&self.findings, code, versions, risk);
        let public = self.public.clone().map(|mark| (mark, versions as f64 * 0.5f64.powi(128)));
        Lineup { scorer, public }
    }
}

/// Tells the versions that a leak was made from.
pub struct Lineup {
    scorer: Scorer,
    /// The public mark, and the chance that some version has it by luck.
    public: Option<(Mark, f64)>,
}

impl Lineup {
    /// Whether it could name any version at all.
    pub fn can_name(&self) -> bool {
        self.scorer.can_name() || self.public.is_some()
    }

    /// Those of `versions` that are named, each with a bound on the chance that this is an error.
    pub fn name<V: Version>(&self, versions: impl Iterator<Item = V>) -> Vec<(V, f64)> {
        let mut draws = zeroize::Zeroizing::new(Vec::new());
        let chance = |version: V| {
            let public = self.public.as_ref().filter(|(mark, _)| *mark == version.mark());
            let chances = [public.map(|it| it.1), self.scorer.chance(&version, &mut draws)];
            chances.into_iter().flatten().min_by(f64::total_cmp).map(|chance| (version, chance))
        };
        versions.filter_map(chance).collect()
    }
}
