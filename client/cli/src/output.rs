//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use argus_client::{Arg, Balance, Stage, Terms};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use crate::duration::Blocks;

/// Prints a line of the result. Unlike `println!`, it does not panic on a closed pipe.
macro_rules! say {
    ($($format:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($format)*)
    }};
}

/// Prints a line of progress, if anyone is listening.
macro_rules! note {
    ($($format:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), $($format)*);
    }};
}

pub(crate) use {note, say};

/// The form that results take.
#[derive(Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    pub fn result(self, text: impl Display, value: Value) -> io::Result<()> {
        if self.json { json(&value) } else { say!("{text}") }
    }
}

/// A bar that is drawn only if standard error is a terminal, and goes when it is dropped.
pub fn progress_bar(things: &'static str, count: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos} of {len} {msg}, {eta} left");
    ProgressBar::new(count as u64)
        .with_style(style.expect("the template is valid"))
        .with_message(things)
        .with_finish(ProgressFinish::AndClear)
}

/// Draws a bar for each stage of long work that it is told of. It goes once its stage is done.
pub fn stages() -> impl Fn(Stage, u64, u64) + Send + Sync {
    let current = Mutex::new(None::<(Stage, ProgressBar)>);
    move |stage, done, total| {
        let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
        current.take_if(|(shown, _)| *shown != stage || done >= total);
        if done < total {
            let (_, bar) = current.get_or_insert_with(|| (stage, stage_bar(stage)));
            bar.set_length(total);
            bar.set_position(done);
        }
    }
}

fn stage_bar(stage: Stage) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {msg} {percent}%, {eta} left");
    let doing = match stage {
        Stage::Sealing => "sealing",
        Stage::Downloading => "downloading the bundle",
        Stage::Checking => "checking the bundle",
        Stage::Opening => "opening the copy",
        Stage::Aligning => "aligning the leak",
        Stage::Scoring => "scoring the licenses",
        _ => "working",
    };
    progress_bar(doing, 0).with_style(style.expect("the template is valid"))
}

/// Prints an error's cause, and the next step if there is one.
pub fn error(error: &anyhow::Error) {
    note!("error: {error:#}");
    if let Some(help) = error.downcast_ref().and_then(argus_client::Error::help) {
        note!("  help: {help}");
    }
}

pub fn json(value: &Value) -> io::Result<()> {
    say!("{value}")
}

/// The power of ten above a bound on a chance.
pub fn chance(bound: f64) -> String {
    format!("1e{}", bound.log10().floor() + 1.0)
}

/// A stranger's text in quotes, with all that could move the cursor or reorder a line escaped.
pub fn quoted(text: &str) -> String {
    format!("{text:?}")
}

pub fn hash(bytes: &[u8; 32]) -> String {
    format!("0x{}", hex::encode(bytes))
}

/// JSON numbers lose precision past 2^53, so amounts are strings in the smallest unit.
pub fn amount_json(amount: Balance) -> Value {
    amount.to_string().into()
}

pub fn terms_json(terms: &Terms) -> Value {
    json!({
        "versions": terms.versions,
        "periods": terms.periods,
        "period_length": terms.period_length,
        "appeal_window": terms.appeal_window,
        "bounty": amount_json(terms.bounty),
        "guaranteed": amount_json(terms.guaranteed),
        "ranks": terms.ranks,
        "owner_bond": amount_json(terms.owner_bond),
        "licensee_bond": amount_json(terms.licensee_bond),
    })
}

/// The terms in words, indented.
pub fn terms_text(terms: &Terms) -> String {
    let Terms { versions, periods, ranks, .. } = terms;
    let [duration, period, appeal_window] =
        [periods.saturating_mul(terms.period_length), terms.period_length, terms.appeal_window]
            .map(Blocks);
    let [bounty, guaranteed, owner_bond, licensee_bond, exposure] =
        [terms.bounty, terms.guaranteed, terms.owner_bond, terms.licensee_bond, terms.exposure()]
            .map(Arg);
    [
        format!("  versions  {versions} for each license"),
        format!("  duration  {duration}, in {periods} periods of {period}, and {appeal_window} to appeal"),
        format!(
            "  bounty    {bounty} for each license, of which {guaranteed} backs ranks 1 to {ranks}"
        ),
        format!("  bonds     {owner_bond} from the owner, {licensee_bond} from the licensee"),
        format!("  exposure  {exposure}, which a licensee gains by reporting their own copy"),
    ]
    .join("\n")
}

/// Writes columns that are as wide as their longest cell. Amounts line up on the right.
pub fn table<const N: usize>(
    out: &mut dyn Write,
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = std::iter::once(header.map(String::from)).chain(rows).collect();
    let columns: [_; N] = std::array::from_fn(|column| {
        let cells = || rows.iter().map(|row| &row[column]);
        let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
        (width, cells().any(|cell| cell.ends_with(" ARG")))
    });
    for row in &rows {
        let cells = row.iter().zip(columns).map(|(cell, (width, is_amount))| match is_amount {
            true => format!("  {cell:>width$}"),
            false => format!("  {cell:<width$}"),
        });
        writeln!(out, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}
