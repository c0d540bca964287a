//! Runs the runtime's benchmarks, and writes the files of weights. Run it through `make weights`.
//!
//! The benchmarks, the tracking of storage and the regression are `frame-benchmarking`'s. Its
//! command line is not used: that needs other features of the lowest crates, and so a second build
//! of the whole SDK.

mod bench;
mod source;

use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use bench::Bench;
use source::Target;

#[allow(dead_code)]
mod runtime {
    include!(concat!(env!("OUT_DIR"), "/runtime-benchmarks.rs"));
}

fn main() -> Result<()> {
    let code = runtime::WASM_BINARY.context("built without the runtime (SKIP_WASM_BUILD)")?;
    let bench = Bench::new(code)?;
    let (mut pallets, only) = (bench.pallets()?, Vec::from_iter(env::args().skip(1)));
    if !only.is_empty() {
        for pallet in &mut pallets {
            pallet.benchmarks.retain(|it| only.iter().any(|name| name.as_bytes() == it.name));
        }
        let found: usize = pallets.iter().map(|pallet| pallet.benchmarks.len()).sum();
        ensure!(found == only.len(), "not each of {only:?} is a benchmark");
    }
    for (pallet, costs) in pallets.iter().zip(bench.measure(&pallets)?) {
        let target = match &pallet.pallet[..] {
            b"pallet_argus" => {
                Target { path: "pallets/argus/src/weights/measured.rs", owner: "crate" }
            }
            b"pallet_balances" => {
                Target { path: "runtime/src/balances_weights.rs", owner: "pallet_balances" }
            }
            other => bail!("no file for the weights of {}", String::from_utf8_lossy(other)),
        };
        let source = match only.is_empty() {
            true => source::render(&target, &costs),
            false => costs.iter().fold(fs::read_to_string(target.path)?, source::patch),
        };
        fs::write(target.path, source).context(target.path)?;
    }
    Ok(())
}
