//! Tries the upgrade to this runtime on stored states. Run it through `make try-runtime`.
//!
//! Each argument is a JSON file of a chain's keys and values, in hex. The runtime is built with the
//! SDK's `try-runtime` feature, and called as the SDK's `try-runtime on-runtime-upgrade` calls it:
//! it migrates, decodes every stored value, and checks each pallet's invariants.

use std::collections::BTreeMap;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use codec::{Decode, Encode};
use frame_support::weights::Weight;
use sc_executor::WasmExecutor;
use sp_core::Bytes;
use sp_core::storage::Storage;
use sp_core::traits::{CallContext, CodeExecutor, RuntimeCode, WrappedRuntimeCode};
use sp_io::{SubstrateHostFunctions, TestExternalities};

#[allow(dead_code)]
mod runtime {
    include!(concat!(env!("OUT_DIR"), "/try-runtime.rs"));
}

/// `UpgradeCheckSelect::All`. The SDK has that type only under the feature, which the host lacks.
const ALL_CHECKS: u8 = 1;

fn main() -> Result<()> {
    // The runtime logs which value or invariant is at fault.
    sp_tracing::try_init_simple();
    let code = runtime::WASM_BINARY.context("built without the runtime (SKIP_WASM_BUILD)")?;
    let executor = WasmExecutor::builder().build();
    let paths = Vec::from_iter(env::args().skip(1));
    ensure!(!paths.is_empty(), "name a file of state");
    for path in paths {
        let outcome = rehearse(&executor, code, &path).with_context(|| path.clone())?;
        println!("{path}: {outcome}");
    }
    Ok(())
}

fn rehearse(
    executor: &WasmExecutor<SubstrateHostFunctions>,
    code: &[u8],
    path: &str,
) -> Result<String> {
    let pairs: BTreeMap<Bytes, Bytes> = serde_json::from_slice(&fs::read(path)?)?;
    let count = pairs.len();
    let top = pairs.into_iter().map(|(key, value)| (key.0, value.0)).collect();
    let mut state = TestExternalities::new(Storage { top, ..Default::default() });

    let code_fetcher = &WrappedRuntimeCode(code.into());
    let code = RuntimeCode { code_fetcher, heap_pages: None, hash: vec![0] };
    let mut upgrade = || {
        let (method, checks) = ("TryRuntime_on_runtime_upgrade", ALL_CHECKS.encode());
        let (answer, _) =
            executor.call(&mut state.ext(), &code, method, &checks, CallContext::Offchain);
        let weights = <(Weight, Weight)>::decode(&mut &answer.map_err(|it| anyhow!("{it}"))?[..])?;
        anyhow::Ok((weights, *state.as_backend().root()))
    };
    let ((used, limit), root) = upgrade()?;
    ensure!(used.all_lte(limit), "the migrations weigh {used}, and a block has {limit}");
    ensure!(upgrade()?.1 == root, "the migrations change the state when they run again");
    let share = 100.0 * used.ref_time() as f64 / limit.ref_time() as f64;
    Ok(format!("{count} values pass, and the migrations take {share:.2}% of a block"))
}
