//! Puts a node together: database, transaction pool, network and RPC, around [`Consensus`].

use std::path::PathBuf;
use std::sync::Arc;

use argus_runtime::{OpaqueBlock as Block, RuntimeApi};
use sc_consensus_grandpa::GrandpaPruningFilter;
use sc_executor::{DEFAULT_HEAP_ALLOC_STRATEGY, HeapAllocStrategy, WasmExecutor};
use sc_network::NetworkBackend;
use sc_network::config::FullNetworkConfiguration;
use sc_network_sync::strategy::warp::WarpSyncConfig;
use sc_service::config::ExecutorConfiguration;
use sc_service::{
    BuildNetworkParams, Configuration, Error, GenesisBlockBuilder, SpawnTasksParams, TaskManager,
};
use sc_telemetry::{Telemetry, TelemetryWorker};
use sp_runtime::traits::Block as BlockT;

use crate::consensus::{Consensus, Host};
use crate::pool::Gated;
use crate::prover::Prover;
use crate::{final_state, rpc};

pub type Hash = <Block as BlockT>::Hash;
pub type Client =
    sc_service::TFullClient<Block, RuntimeApi, WasmExecutor<sp_io::SubstrateHostFunctions>>;
pub type Backend = sc_service::TFullBackend<Block>;
pub type Pool = sc_transaction_pool::TransactionPoolHandle<Block, Client>;

// Options that only tests have a use for. A doc comment would become the command's description.
#[derive(Clone, Debug, clap::Args)]
pub struct Tuning {
    /// Keep each runtime's machine code in this folder, so that many nodes start quickly. Whoever
    /// can write there can run code in the node.
    #[arg(long, env = "ARGUS_CODE_CACHE", hide = true)]
    code_cache: Option<PathBuf>,

    /// Take a block that is not final for settled at this depth.
    #[arg(long, default_value_t = final_state::FORK_DEPTH, hide = true)]
    fork_depth: u64,
}

/// Starts every task of a node. They run until the returned manager is dropped.
pub fn start<Network: NetworkBackend<Block, Hash>>(
    config: Configuration,
    Tuning { code_cache, fork_depth }: Tuning,
) -> Result<TaskManager, Error> {
    let (telemetry_worker, mut telemetry) = telemetry(&config)?.unzip();
    let telemetry_handle = telemetry.as_ref().map(Telemetry::handle);
    let registry = config.prometheus_registry().cloned();

    let mut database = config.db_config();
    database.pruning_filters = vec![Arc::new(GrandpaPruningFilter)];
    let backend = Arc::new(Backend::new(database, fork_depth)?);
    let executor = executor(&config.executor, code_cache);
    let genesis = GenesisBlockBuilder::new(
        config.chain_spec.as_storage_builder(),
        !config.no_genesis(),
        backend.clone(),
        executor.clone(),
    )?;
    let (client, backend, keystore, mut tasks) = sc_service::new_full_parts_with_genesis_builder(
        &config,
        telemetry_handle.clone(),
        executor,
        backend,
        genesis,
        false,
    )?;
    let client: Arc<Client> = Arc::new(client);
    if let Some(worker) = telemetry_worker {
        tasks.spawn_handle().spawn("telemetry", None, worker.run());
    }

    let is_validator = config.role.is_authority().into();
    let pool = sc_transaction_pool::Builder::new(
        tasks.spawn_essential_handle(),
        client.clone(),
        is_validator,
    )
    .with_options(config.transaction_pool.clone())
    .with_prometheus(registry.as_ref());
    let pool = Arc::new(pool.build());
    let gated_pool = Arc::new(Gated::new(pool.clone()));

    let host = Host {
        client: client.clone(),
        backend: backend.clone(),
        fork_depth,
        pool: pool.clone(),
        keystore: keystore.keystore(),
        telemetry: telemetry_handle,
        tasks: tasks.spawn_essential_handle(),
    };
    let metrics = Network::register_notification_metrics(registry.as_ref());
    let mut net_config = FullNetworkConfiguration::<_, _, Network>::new(&config.network, registry);
    let consensus = Consensus::new(host, &config, &mut net_config, metrics.clone())?;

    let (network, system_rpc_tx, tx_handler_controller, sync_service, _bitswap) =
        sc_service::build_network(BuildNetworkParams {
            config: &config,
            net_config,
            client: client.clone(),
            transaction_pool: gated_pool.clone(),
            spawn_handle: tasks.spawn_handle(),
            spawn_essential_handle: tasks.spawn_essential_handle(),
            import_queue: consensus.import_queue(&config)?,
            warp_sync_config: Some(WarpSyncConfig::WithProvider(consensus.finality_proofs())),
            metrics,
            block_announce_validator_builder: None,
            block_relay: None,
            gap_sync_body_policy: None,
        })?;

    let spec = config.chain_spec.cloned_box();
    let prover = Arc::new(Prover::new(client.clone(), consensus.history(), spec));
    // The validator's keys reach the keystore in `spawn_tasks`, which also consumes the settings.
    let participation = (&config).into();
    sc_service::spawn_tasks(SpawnTasksParams {
        config,
        client: client.clone(),
        backend,
        task_manager: &mut tasks,
        keystore: keystore.keystore(),
        transaction_pool: gated_pool,
        rpc_builder: Box::new(move |_| {
            rpc::module(&client, &pool, &prover).map_err(|error| Error::Application(error.into()))
        }),
        network: network.clone(),
        system_rpc_tx,
        tx_handler_controller,
        sync_service: sync_service.clone(),
        telemetry: telemetry.as_mut(),
        tracing_execute_block: None,
    })?;

    consensus.join(participation, network, sync_service, tasks.spawn_handle())?;
    Ok(tasks)
}

/// The SDK's own executor has no way to set a cache.
fn executor(config: &ExecutorConfiguration, code_cache: Option<PathBuf>) -> WasmExecutor {
    let Some(folder) = code_cache else {
        return sc_service::new_wasm_executor(config);
    };
    let fixed = |pages| HeapAllocStrategy::Static { extra_pages: pages as u32 };
    let heap = config.default_heap_pages.map_or(DEFAULT_HEAP_ALLOC_STRATEGY, fixed);
    WasmExecutor::builder()
        .with_cache_path(folder)
        .with_execution_method(config.wasm_method)
        .with_onchain_heap_alloc_strategy(heap)
        .with_offchain_heap_alloc_strategy(heap)
        .with_max_runtime_instances(config.max_runtime_instances)
        .with_runtime_cache_size(config.runtime_cache_size)
        .build()
}

/// Telemetry is off unless the operator or the chain spec names an endpoint.
fn telemetry(config: &Configuration) -> Result<Option<(TelemetryWorker, Telemetry)>, Error> {
    let Some(endpoints) = config.telemetry_endpoints.clone().filter(|all| !all.is_empty()) else {
        return Ok(None);
    };
    let worker = TelemetryWorker::new(16)?;
    let telemetry = worker.handle().new_telemetry(endpoints);
    Ok(Some((worker, telemetry)))
}
