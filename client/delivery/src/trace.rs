//! Scores every version of every license against a leak.

use std::sync::atomic::{AtomicU64, Ordering};

use argus_primitives::Scope;
use argus_watermark::Mark;
use argus_watermark::file::FileError;
use argus_watermark::slots::Work;
use argus_watermark::tracing::{Code, Traces, Version, WordSeed};
use rayon::prelude::*;

use crate::bundle::Header;
use crate::seed::Versions;
use crate::{Progress, Seed};

/// A leak that has been aligned with its original and read.
pub struct Case {
    seed: Seed,
    code: Code,
    traces: Traces,
}

/// A version that a leak was made from.
pub struct Source {
    /// Whose it is.
    pub licensee: [u8; 32],
    /// Its mark, with which it is reported.
    pub mark: Mark,
    /// At least the chance that luck gives any innocent version as high a score.
    pub chance: f64,
}

struct Numbered<'a>(&'a Versions, u32);

impl Version for Numbered<'_> {
    fn mark(&self) -> Mark {
        self.0.mark(self.1)
    }

    fn word_seed(&self) -> WordSeed {
        self.0.word_seed(self.1)
    }
}

/// A version that is worth a second look.
struct Suspect {
    licensee: [u8; 32],
    mark: Mark,
    word_seed: WordSeed,
}

impl Version for Suspect {
    fn mark(&self) -> Mark {
        self.mark.clone()
    }

    fn word_seed(&self) -> WordSeed {
        self.word_seed.clone()
    }
}

impl Case {
    /// Reads a `leak` of the `original` that was sealed into the bundle with this `header`.
    pub fn open(
        seed: &Seed,
        header: &Header,
        [original, leak]: [&Work; 2],
        progress: Progress,
    ) -> Result<Self, FileError> {
        let key = seed.private_key(&header.salt);
        let code = Code::new(&key, header.tracing_bits.unwrap_or(0));
        Ok(Self {
            seed: seed.clone(),
            traces: Traces::read(original, leak, &key, (&code, header.style), progress)?,
            code,
        })
    }

    /// What was read.
    pub fn traces(&self) -> &Traces {
        &self.traces
    }

    /// The leak's sources among so many `versions` of each of the `licensees`, the surest first. The
    /// chance of naming any innocent one is below `risk`.
    pub fn sources(
        &self,
        (scope, versions): (&Scope, u32),
        licensees: &[[u8; 32]],
        risk: f64,
        progress: Progress,
    ) -> Vec<Source> {
        let (count, done) = (licensees.len() as u64, AtomicU64::new(0));
        let lineup = self.traces.lineup(&self.code, count * u64::from(versions), risk);
        if !lineup.can_name() {
            return Vec::new();
        }
        let of_license = |&licensee: &[u8; 32]| {
            let all = self.seed.license(scope, &licensee).versions();
            let sifted = lineup.sift((0..versions).map(|version| Numbered(&all, version)));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, count);
            Vec::from_iter(sifted.iter().map(|it| Suspect {
                licensee,
                mark: it.mark(),
                word_seed: it.word_seed(),
            }))
        };
        let suspects: Vec<_> = licensees.par_iter().flat_map_iter(of_license).collect();
        let source = |(Suspect { licensee, mark, .. }, chance)| Source { licensee, mark, chance };
        let mut sources = Vec::from_iter(lineup.name(suspects.into_iter()).into_iter().map(source));
        sources.sort_by(|a, b| a.chance.total_cmp(&b.chance));
        sources
    }
}
