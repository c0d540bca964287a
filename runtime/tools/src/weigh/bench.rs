//! Runs a benchmark in the executor that nodes use, on the genesis of the development chain.

use std::collections::BTreeMap;

use anyhow::{Context, Error, Result, anyhow, ensure};
use codec::{Decode, Encode};
use frame_benchmarking::{
    Analysis, BenchmarkBatch, BenchmarkConfig, BenchmarkList, BenchmarkMetadata, BenchmarkResult,
    BenchmarkSelector,
};
use sc_client_db::BenchmarkingState;
use sc_executor::WasmExecutor;
use sc_service::GenericChainSpec;
use sp_core::traits::CallContext;
use sp_externalities::Extensions;
use sp_runtime::BuildStorage;
use sp_runtime::traits::BlakeTwo256;
use sp_state_machine::StateMachine;
use sp_state_machine::backend::BackendRuntimeCode;

/// The values at which a parameter is sampled.
const STEPS: u32 = 16;
/// How often each value is visited, and the timed runs of one visit.
const PASSES: u32 = 4;
const REPEATS: u32 = 5;

/// The timed runs of one benchmark.
pub const RUNS: u32 = STEPS * PASSES * REPEATS;

type Host = (sp_io::SubstrateHostFunctions, frame_benchmarking::benchmarking::HostFunctions);
type State = BenchmarkingState<BlakeTwo256>;

/// What one benchmark found. Each part is a base, and a slope if there is a parameter.
pub struct Cost {
    pub name: String,
    pub picoseconds: Analysis,
    pub reads: Analysis,
    pub writes: Analysis,
}

pub struct Bench {
    executor: WasmExecutor<Host>,
    /// Counting storage accesses takes time, so they are counted on one state and timed on another.
    counting: State,
    timing: State,
}

impl Bench {
    pub fn new(code: &[u8]) -> Result<Self> {
        let spec: GenericChainSpec = GenericChainSpec::builder(code, None)
            .with_genesis_config_preset_name("development")
            .build();
        let genesis = spec.build_storage().map_err(Error::msg)?;
        let state = |count| State::new(genesis.clone(), None, false, count).map_err(Error::msg);
        Ok(Self {
            executor: WasmExecutor::builder().build(),
            counting: state(true)?,
            timing: state(false)?,
        })
    }

    pub fn pallets(&self) -> Result<Vec<BenchmarkList>> {
        self.call(&self.timing, "Benchmark_benchmark_metadata", false)
    }

    /// The costs of each pallet's benchmarks, in their order.
    pub fn measure(&self, pallets: &[BenchmarkList]) -> Result<Vec<Vec<Cost>>> {
        let mut timed = BTreeMap::<_, Vec<_>>::new();
        // Each pass visits every step of every benchmark, so that a slow moment of the machine
        // falls on all of them alike.
        for pass in 1..=PASSES {
            eprintln!("pass {pass} of {PASSES}");
            for (step, pallet) in
                (0..STEPS).flat_map(|step| pallets.iter().map(move |it| (step, it)))
            {
                for benchmark in &pallet.benchmarks {
                    let config = BenchmarkConfig {
                        internal_repeats: REPEATS,
                        ..config(pallet, benchmark, step)
                    };
                    let results = timed.entry((&pallet.pallet, &benchmark.name)).or_default();
                    results.extend(self.run(&self.timing, config)?);
                }
            }
        }
        let costs = |pallet: &BenchmarkList| {
            let cost =
                |it: &BenchmarkMetadata| self.cost(pallet, it, &timed[&(&pallet.pallet, &it.name)]);
            pallet.benchmarks.iter().map(cost).collect()
        };
        pallets.iter().map(costs).collect()
    }

    /// Checks that a benchmark does what it says, and counts its storage accesses.
    fn cost(
        &self,
        pallet: &BenchmarkList,
        benchmark: &BenchmarkMetadata,
        timed: &[BenchmarkResult],
    ) -> Result<Cost> {
        let name = String::from_utf8(benchmark.name.clone())?;
        ensure!(benchmark.components.len() <= 1, "{name} has more than one parameter");
        let mut counted = Vec::new();
        for config in (0..STEPS).map(|step| config(pallet, benchmark, step)) {
            self.run(&self.timing, BenchmarkConfig { verify: true, ..config.clone() })?;
            counted.extend(self.run(&self.counting, config)?);
        }
        Ok(Cost {
            name,
            picoseconds: Analysis::min_squares_iqr(
                &timed.into(),
                BenchmarkSelector::ExtrinsicTime,
            )?,
            reads: Analysis::min_squares_iqr(&counted, BenchmarkSelector::Reads)?,
            writes: Analysis::min_squares_iqr(&counted, BenchmarkSelector::Writes)?,
        })
    }

    fn run(&self, state: &State, config: BenchmarkConfig) -> Result<Vec<BenchmarkResult>> {
        let batches: Result<Vec<BenchmarkBatch>, String> =
            self.call(state, "Benchmark_dispatch_benchmark", config)?;
        Ok(batches.map_err(Error::msg)?.pop().context("the runtime has no such benchmark")?.results)
    }

    fn call<T: Decode>(&self, state: &State, method: &str, argument: impl Encode) -> Result<T> {
        let code = BackendRuntimeCode::new(state, sp_state_machine::backend::TryPendingCode::No);
        let answer = StateMachine::new(
            state,
            &mut Default::default(),
            &self.executor,
            method,
            &argument.encode(),
            &mut Extensions::new(),
            &code.runtime_code().map_err(Error::msg)?,
            CallContext::Offchain,
        )
        .execute()
        .map_err(|error| anyhow!("{method}: {error}"))?;
        Ok(T::decode(&mut &answer[..])?)
    }
}

fn config(pallet: &BenchmarkList, benchmark: &BenchmarkMetadata, step: u32) -> BenchmarkConfig {
    let at_step = |&(name, low, high)| (name, low + (high - low) * step / (STEPS - 1));
    BenchmarkConfig {
        pallet: pallet.pallet.clone(),
        instance: pallet.instance.clone(),
        benchmark: benchmark.name.clone(),
        selected_components: benchmark.components.iter().map(at_step).collect(),
        verify: false,
        internal_repeats: 1,
    }
}
