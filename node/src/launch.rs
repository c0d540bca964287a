//! Launching a chain: each validator runs `init`, and one of them runs `genesis` on what that prints.

mod genesis;
mod init;

use sc_network::config::MultiaddrWithPeerId;
use serde::{Deserialize, Serialize};
use sp_core::{ed25519, sr25519};
use sp_runtime::AccountId32;

pub use genesis::GenesisCmd;
pub use init::InitCmd;

/// What the others need to know of a validator. None of it is secret.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Validator {
    /// Votes, and changes the two keys below. Its own key need not be on the node's machine.
    account: AccountId32,
    aura: sr25519::Public,
    grandpa: ed25519::Public,
    address: MultiaddrWithPeerId,
}
