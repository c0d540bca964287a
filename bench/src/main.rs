//! Measures Argus beside its baselines. `docs/performance.md` explains the figures.
//!
//! With no arguments it runs every benchmark, and with names only those.

mod campaign;
mod chain;
mod clock;
mod costs;
mod delivery;
mod growth;
mod license;
mod limits;
mod marks;
mod pir;
mod process;
mod report;
mod roster;
mod scale;
mod streaming;
mod throughput;
mod tracing;
mod traffic;
mod transfer;
mod tree;
mod video;
mod works;

use std::env;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, ensure};

use crate::report::Report;

type Benchmark = fn(&mut Report) -> Result<()>;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    // This one is first because it reads the peak memory of the whole process.
    ("streaming", streaming::measure),
    ("tree", tree::measure),
    ("transfer", transfer::measure),
    ("pir", pir::measure),
    ("delivery", delivery::measure),
    ("throughput", throughput::measure),
    ("costs", costs::measure),
    ("traffic", traffic::measure),
    ("tracing", tracing::measure),
    ("marks", marks::measure),
    ("growth", growth::measure),
    ("roster", roster::measure),
    ("limits", limits::measure),
    ("scale", scale::measure),
    ("recording", works::recording),
    ("video", video::measure),
    ("film", works::film),
    ("folder", works::folder),
];

fn main() -> Result<()> {
    let known: Vec<_> = BENCHMARKS.iter().map(|&(name, _)| name).collect();
    let chosen: Vec<_> = env::args().skip(1).collect();
    if let [flag, program, arguments @ ..] = &chosen[..]
        && flag == process::WRAP
    {
        return process::wrap(program, arguments);
    }
    for name in &chosen {
        ensure!(known.contains(&&**name), "no benchmark {name}; there are {}", known.join(", "));
    }

    let program = env::current_exe()?;
    let target = program.ancestors().nth(2).context("the program is not in a target folder")?;
    let mut report = Report::new(target);
    println!("all cores: {}", rayon::current_num_threads());
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|chosen| chosen == name);
    let failed = run(BENCHMARKS.iter().filter(|(name, _)| is_chosen(name)), &mut report);
    report.finish()?;
    ensure!(failed.is_empty(), "cannot measure {}; the causes are above", failed.join(", "));
    Ok(())
}

/// Runs each benchmark whatever became of the ones before, and returns the names of those that failed.
fn run<'a>(
    benchmarks: impl Iterator<Item = &'a (&'a str, Benchmark)>,
    report: &mut Report,
) -> Vec<&'a str> {
    let mut failed = Vec::new();
    for &(name, measure) in benchmarks {
        println!("\n{name}");
        let outcome = catch_unwind(AssertUnwindSafe(|| measure(report)));
        if let Err(error) = outcome.unwrap_or_else(|_| Err(anyhow!("it panicked"))) {
            eprintln!("error: cannot measure {name}: {error:#}");
            failed.push(name);
        }
    }
    failed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Target;

    #[test]
    fn a_benchmark_that_fails_leaves_the_results_of_the_others() {
        let benchmarks: [(_, Benchmark); 3] = [
            ("refused", |_| Err(anyhow!("no node"))),
            ("broken", |_| panic!("on purpose")),
            ("sound", |report| {
                report.ratio("sound", 2.0, Target::AtLeast(1.0));
                Ok(())
            }),
        ];
        let folder = tempfile::tempdir().unwrap();
        let mut report = Report::new(folder.path());
        assert_eq!(run(benchmarks.iter(), &mut report), ["refused", "broken"]);
        report.finish().unwrap();
        let written = std::fs::read_to_string(folder.path().join("bench.json")).unwrap();
        assert_eq!(written, "{\n  \"sound\": 2.0\n}\n");
    }
}
