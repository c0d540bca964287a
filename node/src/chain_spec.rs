//! The chains that `--chain` can name.

use std::collections::BTreeMap;

use argus_runtime::{DECIMALS, SS58_PREFIX, WASM_BINARY};
use sc_chain_spec::{ChainSpec, ChainSpecBuilder, ChainType, GenericChainSpec, Properties};
use sc_network::config::MultiaddrWithPeerId;
use sc_telemetry::TelemetryEndpoints;
use serde::Deserialize;
use serde::de::IgnoredAny;
use sp_core::Bytes;
use sp_core::storage::{StorageKey, well_known_keys};
use sp_genesis_builder::{DEV_RUNTIME_PRESET, LOCAL_TESTNET_RUNTIME_PRESET};
use sp_io::hashing::twox_128;
use sp_runtime::BuildStorage;

use crate::text;

/// Loads `dev`, `local`, or the chain spec in the file `id`.
pub fn load(id: &str) -> Result<GenericChainSpec, String> {
    let preset = |name, kind, preset| {
        Ok(builder(id, name, kind)?.with_genesis_config_preset_name(preset).build())
    };
    // Building a genesis compiles the runtime twice, so tests that start many nodes build it once.
    if let ("dev", Ok(built)) = (id, std::env::var("ARGUS_DEV_SPEC")) {
        return from_file(&built).map_err(|cause| format!("{built}: {cause}"));
    }
    match id {
        "" => Err("name a chain: --dev, --chain local, or --chain FILE".into()),
        "dev" => preset("Argus Development", ChainType::Development, DEV_RUNTIME_PRESET),
        "local" => preset("Argus Local", ChainType::Local, LOCAL_TESTNET_RUNTIME_PRESET),
        path => from_file(path).map_err(|cause| format!("{path}: {cause}")),
    }
}

/// A chain with this node's runtime, which lacks only its genesis.
pub fn builder(id: &str, name: &str, kind: ChainType) -> Result<ChainSpecBuilder, String> {
    let code = WASM_BINARY.ok_or("this node was built without its runtime (SKIP_WASM_BUILD)")?;
    let properties = Properties::from_iter([
        ("tokenSymbol".into(), "ARG".into()),
        ("tokenDecimals".into(), DECIMALS.into()),
        ("ss58Format".into(), SS58_PREFIX.into()),
    ]);
    let builder = GenericChainSpec::builder(code, None);
    Ok(builder.with_id(id).with_name(name).with_chain_type(kind).with_properties(properties))
}

fn from_file(path: &str) -> Result<GenericChainSpec, String> {
    let json = text::read(path.as_ref(), 256)?;
    let outline: Outline =
        serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&json))
            .map_err(|error| error.to_string())?;
    outline.check()?;

    let spec: GenericChainSpec = GenericChainSpec::from_json_bytes(json.into_bytes())?;
    let sudo_key = [twox_128(b"Sudo"), twox_128(b"Key")].concat();
    if spec.chain_type() == ChainType::Live && spec.build_storage()?.top.contains_key(&sudo_key) {
        return Err("sudo.key: a chain whose chainType is Live cannot have a master key; \
                    make its spec with `argus-node genesis`"
            .into());
    }
    Ok(spec)
}

/// The fields of a chain spec. The SDK reads them too, but its errors do not say which is wrong.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[allow(dead_code, reason = "reading a field is the check")]
struct Outline {
    name: String,
    id: String,
    #[serde(default)]
    chain_type: ChainType,
    boot_nodes: Vec<MultiaddrWithPeerId>,
    telemetry_endpoints: Option<TelemetryEndpoints>,
    protocol_id: Option<String>,
    properties: Option<Properties>,
    genesis: Genesis,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Genesis {
    Raw {
        top: BTreeMap<StorageKey, Bytes>,
    },
    #[serde(rename = "runtimeGenesis")]
    Settings {
        code: Bytes,
    },
    StateRootHash(IgnoredAny),
}

impl Outline {
    fn check(&self) -> Result<(), String> {
        check_id(&self.id)?;
        let decimals = self.properties.as_ref().and_then(|all| all.get("tokenDecimals"));
        if decimals.is_some_and(|decimals| *decimals != DECIMALS) {
            return Err(format!("properties.tokenDecimals: ARG has {DECIMALS} decimals"));
        }
        match &self.genesis {
            Genesis::Raw { top }
                if !top.contains_key(&StorageKey(well_known_keys::CODE.into())) =>
            {
                Err("genesis.raw.top: the runtime, under the key 0x3a636f6465, is missing".into())
            }
            Genesis::Settings { code } if code.is_empty() => {
                Err("genesis.runtimeGenesis.code: the runtime is missing".into())
            }
            _ => Ok(()),
        }
    }
}

/// A chain's id becomes the name of a folder.
pub fn check_id(id: &str) -> Result<(), String> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    match (1..=64).contains(&id.len()) && id.chars().all(allowed) {
        true => Ok(()),
        false => Err("id: must be 1 to 64 letters, digits, hyphens or underscores".into()),
    }
}
