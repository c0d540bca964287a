//! A chain's first state: the two presets for development, and the checks on any other.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use frame_support::build_struct_json_patch;
use frame_support::traits::BuildGenesisConfig;
use frame_support::traits::fungible::Inspect;
use pallet_argus::primitives::{ARG, Balance, BlockNumber};
use sp_genesis_builder::{DEV_RUNTIME_PRESET, LOCAL_TESTNET_RUNTIME_PRESET, PresetId};
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};

use crate::validators::MAX_VALIDATORS;
use crate::{
    ArgusConfig, Balances, BalancesConfig, RuntimeGenesisConfig, SessionConfig, SessionKeys,
    SudoConfig,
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
    let with_keys = |(sr25519, ed25519): &(Sr25519Keyring, Ed25519Keyring)| {
        let keys = SessionKeys { aura: sr25519.public().into(), grandpa: ed25519.public().into() };
        (sr25519.to_account_id(), sr25519.to_account_id(), keys)
    };
    let patch = build_struct_json_patch!(RuntimeGenesisConfig {
        balances: BalancesConfig {
            balances: Sr25519Keyring::well_known()
                .map(|key| (key.to_account_id(), ENDOWMENT))
                .collect(),
        },
        session: SessionConfig { keys: validators.iter().map(with_keys).collect() },
        sudo: SudoConfig { key: Some(Sr25519Keyring::Alice.to_account_id()) },
        argus: ArgusConfig { shortest_period: SHORTEST, shortest_appeal_window: SHORTEST },
    });
    serde_json::to_vec(&patch).ok()
}

/// Writes the first state, or names the field that is wrong. The pallets themselves would panic
/// without a name, or start a chain that cannot make a block.
pub fn build(json: &[u8]) -> Result<(), String> {
    let mut json = serde_json::Deserializer::from_slice(json);
    let genesis: RuntimeGenesisConfig =
        serde_path_to_error::deserialize(&mut json).map_err(|error| {
            // The position is one in text that the node put together, not in the operator's file.
            let cause = error.inner().to_string();
            format!("{}: {}", error.path(), cause.split(" at line ").next().unwrap_or(&cause))
        })?;
    check_balances(&genesis.balances)?;
    check_validators(&genesis)?;
    genesis.argus.check()?;
    genesis.build();
    Ok(())
}

fn check_balances(genesis: &BalancesConfig) -> Result<(), String> {
    let (mut seen, mut total, least) = (BTreeSet::new(), 0u128, Balances::minimum_balance());
    for (index, (account, amount)) in genesis.balances.iter().enumerate() {
        let wrong = |cause: &str| format!("balances.balances[{index}]: {cause}");
        if *amount < least {
            return Err(wrong(&format!("an account needs at least {least} units")));
        }
        if !seen.insert(account) {
            return Err(wrong("this account is listed twice"));
        }
        total = total.checked_add(*amount).ok_or_else(|| wrong("the total passes 2^128"))?;
    }
    Ok(())
}

fn check_validators(genesis: &RuntimeGenesisConfig) -> Result<(), String> {
    for (field, is_empty) in [
        ("aura.authorities", genesis.aura.authorities.is_empty()),
        ("grandpa.authorities", genesis.grandpa.authorities.is_empty()),
        ("session.nonAuthorityKeys", genesis.session.non_authority_keys.is_empty()),
    ] {
        if !is_empty {
            return Err(format!("{field}: must be empty; validators go in session.keys"));
        }
    }
    let validators = &genesis.session.keys;
    if !(1..=MAX_VALIDATORS as usize).contains(&validators.len()) {
        return Err(format!("session.keys: must list from 1 to {MAX_VALIDATORS} validators"));
    }

    let (mut accounts, mut auras, mut grandpas) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for (index, (account, validator, keys)) in validators.iter().enumerate() {
        if account != validator {
            return Err(format!("session.keys[{index}]: must name the same account twice"));
        }
        if !(accounts.insert(account) && auras.insert(&keys.aura) && grandpas.insert(&keys.grandpa))
        {
            return Err(format!("session.keys[{index}]: repeats an earlier account or key"));
        }
    }
    Ok(())
}
