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
mod traffic;
mod transfer;
mod tree;
#[path = "../../client/cli/tests/commands/wire.rs"]
mod wire;

use std::env;

use anyhow::{Context, Result, ensure};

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
    ("marks", marks::measure),
    ("growth", growth::measure),
    ("roster", roster::measure),
    ("limits", limits::measure),
    ("scale", scale::measure),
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

    let mut report = Report::new()?;
    println!("all cores: {}", rayon::current_num_threads());
    for &(name, measure) in BENCHMARKS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            println!("\n{name}");
            measure(&mut report).with_context(|| format!("cannot measure {name}"))?;
        }
    }
    report.finish()
}
