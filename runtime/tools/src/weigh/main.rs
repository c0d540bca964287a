//! Runs the runtime's benchmarks, and writes the files of weights. Run it through `make weights`.
//!
//! The benchmarks, the tracking of storage and the regression are `frame-benchmarking`'s. Its
//! command line is not used: that needs other features of the lowest crates, and so a second build
//! of the whole SDK.

mod bench;
mod source;

use std::fs;

use anyhow::{Context, Result, bail};

use bench::Bench;
use source::Target;

#[allow(dead_code)]
mod runtime {
    include!(concat!(env!("OUT_DIR"), "/runtime-benchmarks.rs"));
}

fn main() -> Result<()> {
    let code = runtime::WASM_BINARY.context("built without the runtime (SKIP_WASM_BUILD)")?;
    let bench = Bench::new(code)?;
    let pallets = bench.pallets()?;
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
        fs::write(target.path, source::render(&target, &costs)).context(target.path)?;
    }
    Ok(())
}
