//! `argus-node genesis`

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use argus_runtime::{ARG, Lengths};
use sc_service::ChainType;
use serde::Deserialize;
use serde_json::{Value, json};
use sp_core::crypto::DEV_PHRASE;
use sp_core::{Pair, ed25519, sr25519};
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};
use sp_runtime::AccountId32;

use super::Validator;
use crate::{chain_spec, text};

/// What a validator needs, in ARG, for the deposits of a few polls.
const LEAST_VALIDATOR_BALANCE: u64 = 10;

#[derive(Debug, clap::Args)]
pub struct GenesisCmd {
    /// The chain's name, id, balances and validators, in TOML.
    launch_file: PathBuf,
}

/// The launch file. It has no place for a sudo key.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Launch {
    name: String,
    id: String,
    shortest_period: Option<u32>,
    shortest_appeal_window: Option<u32>,
    balances: Vec<Endowment>,
    validators: Vec<Validator>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Endowment {
    account: AccountId32,
    /// In whole ARG.
    arg: u64,
}

impl GenesisCmd {
    pub fn run(&self) -> sc_cli::Result<()> {
        let spec = text::read(&self.launch_file, 16).and_then(|text| Launch::parse(&text)?.spec());
        let spec = spec.map_err(|cause| format!("{}: {cause}", self.launch_file.display()))?;
        Ok(writeln!(io::stdout(), "{spec}")?)
    }
}

impl Launch {
    fn parse(text: &str) -> Result<Self, String> {
        serde_path_to_error::deserialize(toml::Deserializer::new(text)).map_err(|error| match error
            .path()
            .iter()
            .len()
        {
            0 => error.inner().to_string(),
            _ => error.to_string(),
        })
    }

    /// The raw chain spec. The runtime checks the rest as it builds the genesis.
    fn spec(&self) -> Result<String, String> {
        chain_spec::check_id(&self.id)?;
        self.check_keys()?;
        self.check_funds()?;
        let addresses = self.validators.iter().map(|validator| validator.address.clone());
        chain_spec::builder(&self.id, &self.name, ChainType::Live)?
            .with_boot_nodes(addresses.collect())
            .with_genesis_config_patch(self.genesis())
            .build()
            .as_json(true)
    }

    fn genesis(&self) -> Value {
        let balance = |to: &Endowment| json!([to.account, u128::from(to.arg) * ARG]);
        let keys = |Validator { account, aura, grandpa, .. }: &Validator| json!([account, account, { "aura": aura, "grandpa": grandpa }]);
        let usual = Lengths::default();
        json!({
            "balances": { "balances": Value::from_iter(self.balances.iter().map(balance)) },
            "session": { "keys": Value::from_iter(self.validators.iter().map(keys)) },
            "argus": {
                "shortestPeriod": self.shortest_period.unwrap_or(usual.period),
                "shortestAppealWindow": self.shortest_appeal_window.unwrap_or(usual.appeal_window),
            },
        })
    }

    fn check_keys(&self) -> Result<(), String> {
        let public = development_keys();
        let check = |field: String, key: &[u8; 32]| match public.contains(key) {
            true => Err(format!("{field}: this is a development key, whose secret is public")),
            false => Ok(()),
        };
        for (index, endowment) in self.balances.iter().enumerate() {
            check(format!("balances[{index}].account"), endowment.account.as_ref())?;
        }
        for (index, validator) in self.validators.iter().enumerate() {
            check(format!("validators[{index}].account"), validator.account.as_ref())?;
            check(format!("validators[{index}].aura"), &validator.aura.0)?;
            check(format!("validators[{index}].grandpa"), &validator.grandpa.0)?;
        }
        Ok(())
    }

    /// A validator without funds can neither propose nor vote.
    fn check_funds(&self) -> Result<(), String> {
        let is_funded = |validator: &Validator| {
            let enough = |to: &&Endowment| to.arg >= LEAST_VALIDATOR_BALANCE;
            self.balances.iter().filter(enough).any(|to| to.account == validator.account)
        };
        match self.validators.iter().position(|validator| !is_funded(validator)) {
            Some(index) => Err(format!(
                "validators[{index}].account: needs at least {LEAST_VALIDATOR_BALANCE} ARG in balances"
            )),
            None => Ok(()),
        }
    }
}

fn development_keys() -> BTreeSet<[u8; 32]> {
    let roots = [
        sr25519::Pair::from_string(DEV_PHRASE, None).map(|pair| pair.public().0),
        ed25519::Pair::from_string(DEV_PHRASE, None).map(|pair| pair.public().0),
    ];
    Sr25519Keyring::iter()
        .map(|key| key.public().0)
        .chain(Ed25519Keyring::iter().map(|key| key.public().0))
        .chain(roots.into_iter().flatten())
        .collect()
}
