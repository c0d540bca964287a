//! How copies are marked, and what the user is told of them.

use std::path::Path;

use argus_client::{Colluders, Fidelity, Outcome, Strength, Unmarked};
use argus_watermark::slots::Order;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};

use crate::output::note;

#[derive(Clone, Copy, clap::Args)]
pub struct Level {
    /// A fainter mark is harder to notice, and a stronger one survives more. A program's has no strength
    #[arg(long, default_value = "normal", value_parser = strength())]
    pub strength: Strength,
}

#[derive(Clone, Copy, clap::Args)]
pub struct Marking {
    /// How many licensees can mix their copies, and still have one of them named: 1, 4 or 8. With 1
    /// the bundle is half as large, and with 8 each delivery takes four times as long
    #[arg(long, value_name = "COUNT", default_value = "4", value_parser = colluders)]
    colluders: Colluders,
    #[command(flatten)]
    level: Level,
    /// Put the files of a folder that cannot be marked into the copies as they are
    #[arg(long)]
    include_unmarked: bool,
}

impl Marking {
    pub fn order(self) -> Order {
        Order {
            colluders: self.colluders,
            strength: self.level.strength,
            includes_unmarked: self.include_unmarked,
        }
    }
}

fn strength() -> impl TypedValueParser<Value = Strength> {
    PossibleValuesParser::new(["faint", "normal", "strong"]).map(|name| match name.as_str() {
        "faint" => Strength::Faint,
        "strong" => Strength::Strong,
        _ => Strength::Normal,
    })
}

fn colluders(text: &str) -> Result<Colluders, &'static str> {
    text.parse().ok().and_then(Colluders::new).ok_or("use 1, 4 or 8")
}

pub fn warn(outcome: &Outcome) {
    if outcome.fidelity != Fidelity::Full {
        note!("warning: the mark had to be stronger than usual, and may be noticed");
    }
    warn_of_losses(&outcome.dropped);
    list(
        "these are in a copy with no mark, so a leak of one alone names nobody",
        &outcome.unmarked,
    );
    list(
        "these cannot be marked, and are left out; --include-unmarked adds such files",
        &outcome.left_out,
    );
}

fn list(warning: &str, parts: &[Unmarked]) {
    if !parts.is_empty() {
        note!("warning: {warning}:");
    }
    for Unmarked { part, cause, .. } in parts {
        note!("  {part}: {cause}");
    }
}

pub fn parts_json(parts: &[Unmarked]) -> Value {
    parts.iter().map(|it| json!({ "part": it.part, "cause": it.cause })).collect()
}

pub fn warn_of_losses(dropped: &[&str]) {
    if !dropped.is_empty() {
        note!("warning: a copy does not keep {}", dropped.join(", "));
    }
}

/// Says so if a copy could not be saved under the name that was `asked` for.
pub fn warn_of_name(asked: &Path, saved: &Path) {
    if asked != saved {
        note!(
            "warning: the copy cannot be written in the format that {} names, so it is {}",
            asked.display(),
            saved.display()
        );
    }
}

pub fn json(file: &Path, outcome: &Outcome) -> Value {
    let stronger = outcome.fidelity != Fidelity::Full;
    json!({
        "file": file.to_string_lossy(),
        "stronger": stronger,
        "dropped": outcome.dropped,
        "unmarked": parts_json(&outcome.unmarked),
        "left_out": parts_json(&outcome.left_out),
    })
}
