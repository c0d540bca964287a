//! The options that several commands share: which node, which folder, which mirrors.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use argus_client::{Chain, Signer, Sources, Store};

use crate::key;
use crate::output::{Output, note};
use crate::wallet::Signing;

#[derive(clap::Args)]
pub struct Node {
    /// The node to use, which is trusted to say what is final. Of several, separated by commas,
    /// the next takes over when one goes away
    #[arg(long, env = "ARGUS_NODE", value_name = "URL", default_value = "ws://127.0.0.1:9944")]
    #[arg(value_delimiter = ',', hide_env_values = true)]
    node: Vec<String>,
}

#[derive(clap::Args)]
pub struct Folder {
    /// The folder for secrets and downloads. Owners and licensees must keep it
    #[arg(long, env = "ARGUS_STORE", value_name = "FOLDER", default_value = "argus-data")]
    #[arg(hide_env_values = true)]
    pub store: PathBuf,
}

#[derive(clap::Args)]
pub struct Hosts {
    /// A web address or a folder with a copy of the campaign's files, to try before its url
    #[arg(long, value_name = "URL|FOLDER")]
    mirror: Vec<String>,
    /// Whether a campaign's url may lead to a private address [default: only if the node is on this
    /// machine]
    #[arg(long, value_name = "BOOL")]
    private_hosts: Option<bool>,
}

/// All that a role needs.
#[derive(clap::Args)]
#[command(next_help_heading = "Connection")]
pub struct Role {
    #[command(flatten)]
    pub node: Node,
    #[command(flatten)]
    pub signing: Signing,
    #[command(flatten)]
    pub folder: Folder,
}

impl Node {
    pub async fn connect(&self) -> Result<Chain> {
        Ok(Chain::connect_any(&self.node).await?.on_notice(|notice| note!("{notice}")))
    }
}

impl Folder {
    /// The store, without access to its secrets if they are encrypted.
    pub fn open(&self) -> Result<Store> {
        Ok(Store::open(&self.store)?)
    }

    pub fn unlock(&self) -> Result<Store> {
        let store = self.open()?;
        if !store.is_encrypted() {
            return Ok(store);
        }
        let unlock = || anyhow::Ok(store.unlock(&key::secret(key::PASSPHRASE, "Passphrase")?)?);
        unlock().with_context(|| format!("{} is encrypted", self.store.display()))
    }
}

impl Hosts {
    pub fn sources(&self) -> Result<Sources> {
        let mut sources = Sources::default();
        for mirror in &self.mirror {
            sources = if mirror.contains("://") {
                sources.mirror(mirror)?
            } else {
                ensure!(Path::new(mirror).is_dir(), "the mirror {mirror} is not a folder");
                sources.folder(mirror)
            };
        }
        Ok(match self.private_hosts {
            Some(allowed) => sources.private_hosts(allowed),
            None => sources,
        })
    }
}

impl Role {
    /// Plays a role, given its constructor. Local mistakes are found before the node is asked.
    pub async fn play<T>(
        &self,
        out: Output,
        new: impl FnOnce(Chain, Signer, Store) -> T,
    ) -> Result<(T, Chain)> {
        let (signer, store) = (self.signing.signer(out)?, self.folder.unlock()?);
        let chain = self.node.connect().await?;
        store.check(&chain)?;
        Ok((new(chain.clone(), signer, store), chain))
    }
}
