//! What a run prints, and the files that it leaves in cargo's target folder.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::{Map, Value};

/// What a ratio has to be.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

pub struct Report {
    folder: PathBuf,
    ratios: Vec<(&'static str, f64, Target)>,
}

impl Report {
    pub fn new() -> Result<Self> {
        let program = env::current_exe()?;
        let folder = program.ancestors().nth(2).context("the program is not in a target folder")?;
        Ok(Self { folder: folder.into(), ratios: Vec::new() })
    }

    /// Cargo's target folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Prints one measurement.
    pub fn figure(&self, what: impl Display, value: impl Display) {
        println!("  {what:<56} {value}");
    }

    /// Keeps a ratio for the table and for `bench.json`.
    pub fn ratio(&mut self, key: &'static str, ratio: f64, target: Target) {
        self.ratios.push((key, ratio, target));
    }

    /// Prints the table of ratios, and writes them to `bench.json`.
    pub fn finish(self) -> Result<()> {
        if self.ratios.is_empty() {
            return Ok(());
        }
        println!("\n{:<12} {:>8}  target", "key", "ratio");
        let mut json = Map::new();
        for (key, ratio, target) in self.ratios {
            let verdict = if target.is_met_by(ratio) { "met" } else { "MISSED" };
            println!("{key:<12} {ratio:>8.2}  {:<8} {verdict}", target.to_string());
            json.insert(key.into(), ratio.into());
        }
        let path = self.folder.join("bench.json");
        fs::write(&path, format!("{:#}\n", Value::from(json)))
            .with_context(|| format!("cannot write {}", path.display()))?;
        println!("\nwrote {}", path.display());
        Ok(())
    }
}

impl Target {
    fn is_met_by(self, ratio: f64) -> bool {
        match self {
            Self::AtLeast(limit) => ratio >= limit,
            Self::AtMost(limit) => ratio <= limit,
        }
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(limit) => write!(f, "≥ {limit}"),
            Self::AtMost(limit) => write!(f, "≤ {limit}"),
        }
    }
}

/// A number of bytes, in millions.
pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
