//! `argus-node init`

use std::collections::BTreeMap;
use std::fs::DirBuilder;
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;

use sc_cli::{Error, Result};
use sc_keystore::LocalKeystore;
use sc_network::Multiaddr;
use sc_network::config::{MultiaddrWithPeerId, NodeKeyConfig, Secret};
use sp_core::crypto::key_types::{AURA, GRANDPA};
use sp_keystore::Keystore;
use sp_runtime::AccountId32;

use super::Validator;
use crate::chain_spec;

#[derive(Debug, clap::Args)]
pub struct InitCmd {
    /// The folder that the node will run from.
    #[arg(long, short = 'd', value_name = "FOLDER")]
    base_path: PathBuf,

    /// The id of the chain, as in its launch file.
    #[arg(long)]
    id: String,

    /// The validator's account. `argus-node key generate` makes one.
    #[arg(long, value_name = "ADDRESS")]
    account: AccountId32,

    /// Where other nodes will reach this one, such as /dns/example.org/tcp/30333.
    #[arg(long, value_name = "MULTIADDR")]
    public_addr: Multiaddr,
}

impl InitCmd {
    /// Keys that are there already are kept, so running it again prints the same entry.
    pub fn run(&self) -> Result<()> {
        chain_spec::check_id(&self.id)?;
        let folder = self.base_path.join("chains").join(&self.id);
        let in_folder = |cause: &dyn ToString| {
            Error::Input(format!("{}: {}", folder.display(), cause.to_string()))
        };

        let network = folder.join("network");
        let created = DirBuilder::new().recursive(true).mode(0o700).create(&network);
        let network_key = NodeKeyConfig::Ed25519(Secret::File(network.join("secret_ed25519")));
        let network_key =
            created.and_then(|()| network_key.into_keypair()).map_err(|e| in_folder(&e))?;

        let keys = LocalKeystore::open(folder.join("keystore"), None)?;
        let aura = keys.sr25519_public_keys(AURA).into_iter().min();
        let aura = aura.map_or_else(|| keys.sr25519_generate_new(AURA, None), Ok);
        let grandpa = keys.ed25519_public_keys(GRANDPA).into_iter().min();
        let grandpa = grandpa.map_or_else(|| keys.ed25519_generate_new(GRANDPA, None), Ok);

        let validator = Validator {
            account: self.account.clone(),
            aura: aura.map_err(|e| in_folder(&e))?,
            grandpa: grandpa.map_err(|e| in_folder(&e))?,
            address: MultiaddrWithPeerId {
                multiaddr: self.public_addr.clone(),
                peer_id: network_key.public().to_peer_id(),
            },
        };
        let entry = toml::to_string(&BTreeMap::from([("validators", [validator])]));
        Ok(writeln!(io::stdout(), "\n{}", entry.map_err(|error| error.to_string())?.trim())?)
    }
}
