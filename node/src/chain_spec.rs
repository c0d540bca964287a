//! The chains that `--chain` can name.

use argus_runtime::{DECIMALS, SS58_PREFIX, WASM_BINARY};
use sc_service::{ChainType, GenericChainSpec, Properties};
use sp_genesis_builder::{DEV_RUNTIME_PRESET, LOCAL_TESTNET_RUNTIME_PRESET};

/// Loads `dev`, `local`, or the chain spec in the file `id`.
pub fn load(id: &str) -> Result<GenericChainSpec, String> {
    match id {
        "" => Err("name a chain: --dev, --chain local, or --chain FILE".into()),
        "dev" => preset("dev", "Argus Development", ChainType::Development, DEV_RUNTIME_PRESET),
        "local" => preset("local", "Argus Local", ChainType::Local, LOCAL_TESTNET_RUNTIME_PRESET),
        path => GenericChainSpec::from_json_file(path.into()),
    }
}

fn preset(id: &str, name: &str, kind: ChainType, preset: &str) -> Result<GenericChainSpec, String> {
    let code = WASM_BINARY.ok_or("this node was built without its runtime (SKIP_WASM_BUILD)")?;
    let properties = Properties::from_iter([
        ("tokenSymbol".into(), "ARG".into()),
        ("tokenDecimals".into(), DECIMALS.into()),
        ("ss58Format".into(), SS58_PREFIX.into()),
    ]);
    Ok(GenericChainSpec::builder(code, None)
        .with_id(id)
        .with_name(name)
        .with_chain_type(kind)
        .with_properties(properties)
        .with_genesis_config_preset_name(preset)
        .build())
}
