//! Collects results, and prints them as Markdown tables.

use std::{collections::BTreeMap, fmt, time::Instant};

use anyhow::{Result, ensure};
use argus_watermark::Mark;

/// Measurements, by what they measure.
#[derive(Default)]
pub struct Figures(BTreeMap<&'static str, Vec<f64>>);

impl Figures {
    pub fn add(&mut self, name: &'static str, value: f64) {
        self.0.entry(name).or_default().push(value);
    }

    /// Adds the milliseconds that `work` takes.
    pub fn time<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.add(name, start.elapsed().as_secs_f64() * 1e3);
        result
    }

    pub fn mean(&self, name: &str) -> f64 {
        self.0.get(name).map_or(f64::NAN, |values| values.iter().sum::<f64>() / values.len() as f64)
    }

    /// NaN if nothing was measured.
    pub fn lowest(&self, name: &str) -> f64 {
        self.0.get(name).into_iter().flatten().copied().fold(f64::NAN, f64::min)
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| figure | mean | lowest | highest |\n|---|---|---|---|")?;
        for (name, values) in &self.0 {
            let mean = self.mean(name);
            let (lowest, highest) =
                (self.lowest(name), values.iter().copied().fold(f64::NAN, f64::max));
            let digits = if name.ends_with("ms") { 0 } else { 2 };
            writeln!(f, "| {name} | {mean:.digits$} | {lowest:.digits$} | {highest:.digits$} |")?;
        }
        Ok(())
    }
}

/// For each edit, which photos kept their mark.
pub struct Survival {
    title: &'static str,
    rows: Vec<Row>,
}

struct Row {
    edit: &'static str,
    kept: usize,
    lost: Vec<String>,
}

impl Survival {
    pub fn new(title: &'static str) -> Self {
        Self { title, rows: Vec::new() }
    }

    pub fn add(
        &mut self,
        edit: &'static str,
        photo: &str,
        found: Option<Mark>,
        truth: &Mark,
    ) -> Result<()> {
        ensure!(found.iter().all(|mark| mark == truth), "a wrong mark was read after: {edit}");
        let index = self.rows.iter().position(|row| row.edit == edit).unwrap_or_else(|| {
            self.rows.push(Row { edit, kept: 0, lost: Vec::new() });
            self.rows.len() - 1
        });
        match found {
            Some(_) => self.rows[index].kept += 1,
            None => self.rows[index].lost.push(photo.to_owned()),
        }
        Ok(())
    }

    pub fn share(&self) -> f64 {
        let kept: usize = self.rows.iter().map(|row| row.kept).sum();
        let lost: usize = self.rows.iter().map(|row| row.lost.len()).sum();
        kept as f64 / (kept + lost) as f64
    }
}

impl fmt::Display for Survival {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {} | read | lost in |\n|---|---|---|", self.title)?;
        for Row { edit, kept, lost } in &self.rows {
            writeln!(f, "| {edit} | {kept}/{} | {} |", kept + lost.len(), lost.join(", "))?;
        }
        writeln!(f, "| **all** | **{:.1}%** | |", 100.0 * self.share())
    }
}
