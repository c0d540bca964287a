//! What a run prints, and the files that it leaves in cargo's target folder.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::{Map, Value};

/// What a ratio has to be.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// The ratio only gives the scale.
    None,
}

pub struct Report {
    folder: PathBuf,
    ratios: Vec<(String, f64, Target)>,
}

impl Report {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), ratios: Vec::new() }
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
    pub fn ratio(&mut self, key: &str, ratio: f64, target: Target) {
        self.ratios.push((key.into(), ratio, target));
    }

    /// Prints the table of ratios, and writes them to `bench.json`.
    pub fn finish(self) -> Result<()> {
        if self.ratios.is_empty() {
            return Ok(());
        }
        println!("\n{:<16} {:>8}  target", "key", "ratio");
        let mut json = Map::new();
        for (key, ratio, target) in self.ratios {
            println!("{key:<16} {ratio:>8.2}  {}", target.judge(ratio));
            json.insert(key, ratio.into());
        }
        let path = self.folder.join("bench.json");
        fs::write(&path, format!("{:#}\n", Value::from(json)))
            .with_context(|| format!("cannot write {}", path.display()))?;
        println!("\nwrote {}", path.display());
        Ok(())
    }
}

impl Target {
    fn judge(self, ratio: f64) -> String {
        let (target, is_met) = match self {
            Self::AtLeast(limit) => (format!("≥ {limit}"), ratio >= limit),
            Self::AtMost(limit) => (format!("≤ {limit}"), ratio <= limit),
            Self::None => return "none".into(),
        };
        format!("{target:<8} {}", if is_met { "met" } else { "MISSED" })
    }
}

/// A number of bytes, in millions.
pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
