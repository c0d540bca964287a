//! Names the versions that a leak was made from.
//!
//! [`Traces::read`] aligns a leak with its original and reads both layers. A [`Lineup`] then tells, of
//! one [`Version`] after another, whether it is among the leak's sources.

use std::path::{Path, PathBuf};

pub use crate::code::{
    score::Version,
    tracing::{Code, Colluders, WordSeed, bits_against, resisted_by},
};
use crate::{
    code::{Mark, score::Scorer},
    error::Error,
    file::FileError,
    folder,
    scheme::{Finding, PrivateKey, SEGMENTS, Shares},
    slots::{OneOrMany, Work},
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
    source: Option<PathBuf>,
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
        let OneOrMany::File(leak) = &leak.0 else {
            let cause = Error::Folder("a leak is traced file by file; pick one".into());
            return Err(FileError::new(leak.path(), cause));
        };
        let marking = (Shares(code.bits() / SEGMENTS), style);
        let (findings, source) = match (&original.0, style.and_then(folder::order_of)) {
            (OneOrMany::File(file), None) => (file.findings(leak, key, marking, progress)?, None),
            (OneOrMany::File(file), Some(order)) => {
                (folder::findings_in(file, leak, (key, order), progress)?, None)
            }
            (OneOrMany::Folder(folder), Some(order)) => {
                folder.trace(leak, (key, order), progress)?
            }
            (OneOrMany::Folder(folder), None) => {
                let cause =
                    Error::Folder("the campaign was created with a file, not a folder".into());
                return Err(FileError::new(&folder.root, cause));
            }
        };
        // A leak that is cut short has no public mark to give, and its private layer still counts.
        Ok(Self { findings, public: leak.detect().ok().flatten(), source })
    }

    /// Which file of a folder the leak was found in.
    pub fn source(&self) -> Option<&Path> {
        self.source.as_deref()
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
        let public = self.public.clone().map(|mark| (mark, versions as f64 * 0.5f64.powi(112)));
        Lineup { scorer, public }
    }
}

/// Tells the versions that a leak was made from.
pub struct Lineup {
    scorer: Scorer,
    /// The public mark, and the chance that some version has its random bits by luck.
    public: Option<(Mark, f64)>,
}

impl Lineup {
    /// Whether it could name any version at all.
    pub fn can_name(&self) -> bool {
        self.scorer.can_name() || self.public.is_some()
    }

    /// The few of `versions` that could be named. Any part of all versions can be sifted by itself.
    pub fn sift<V: Version>(&self, versions: impl Iterator<Item = V>) -> Vec<V> {
        let mut draws = zeroize::Zeroizing::new(Vec::new());
        versions
            .filter(|it| self.by_mark(it).is_some() || self.scorer.suspects(it, &mut draws))
            .collect()
    }

    /// Those of `versions` that are named, each with a bound on the chance that this is an error.
    pub fn name<V: Version>(&self, versions: impl Iterator<Item = V>) -> Vec<(V, f64)> {
        let suspects = self.sift(versions);
        let scored = self.scorer.chances(&suspects);
        let least = |(version, scored)| {
            let chance =
                [self.by_mark(&version), scored].into_iter().flatten().min_by(f64::total_cmp)?;
            Some((version, chance))
        };
        suspects.into_iter().zip(scored).filter_map(least).collect()
    }

    fn by_mark(&self, version: &impl Version) -> Option<f64> {
        self.public.as_ref().filter(|(mark, _)| *mark == version.mark()).map(|it| it.1)
    }
}
