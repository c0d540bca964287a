//! The first state of the two chains for development.

use alloc::vec;
use alloc::vec::Vec;

use frame_support::build_struct_json_patch;
use pallet_argus::primitives::{ARG, Balance, BlockNumber};
use sp_genesis_builder::{DEV_RUNTIME_PRESET, LOCAL_TESTNET_RUNTIME_PRESET, PresetId};
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};

use crate::{
    ArgusConfig, AuraConfig, BalancesConfig, GrandpaConfig, RuntimeGenesisConfig, SudoConfig,
};

const ENDOWMENT: Balance = 1_000_000_000 * ARG;

/// The shortest period and appeal window, short enough to watch a whole campaign.
const SHORTEST: BlockNumber = 10;

const ALICE: (Sr25519Keyring, Ed25519Keyring) = (Sr25519Keyring::Alice, Ed25519Keyring::Alice);
const BOB: (Sr25519Keyring, Ed25519Keyring) = (Sr25519Keyring::Bob, Ed25519Keyring::Bob);

pub fn preset_names() -> Vec<PresetId> {
    vec![DEV_RUNTIME_PRESET.into(), LOCAL_TESTNET_RUNTIME_PRESET.into()]
}

pub fn preset(id: &PresetId) -> Option<Vec<u8>> {
    let validators: &[_] = match id.as_str() {
        DEV_RUNTIME_PRESET => &[ALICE],
        LOCAL_TESTNET_RUNTIME_PRESET => &[ALICE, BOB],
        _ => return None,
    };
    let patch = build_struct_json_patch!(RuntimeGenesisConfig {
        balances: BalancesConfig {
            balances: Sr25519Keyring::well_known()
                .map(|key| (key.to_account_id(), ENDOWMENT))
                .collect(),
        },
        aura: AuraConfig {
            authorities: validators.iter().map(|(key, _)| key.public().into()).collect(),
        },
        grandpa: GrandpaConfig {
            authorities: validators.iter().map(|(_, key)| (key.public().into(), 1)).collect(),
        },
        sudo: SudoConfig { key: Some(Sr25519Keyring::Alice.to_account_id()) },
        argus: ArgusConfig { shortest_period: SHORTEST, shortest_appeal_window: SHORTEST },
    });
    serde_json::to_vec(&patch).ok()
}
