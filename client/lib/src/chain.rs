//! The connection to a node.

mod records;
pub(crate) mod runtime;
mod state;
mod submit;

use std::sync::Arc;
use std::time::Duration;

use subxt::backend::LegacyBackend;
use subxt::config::RpcConfigFor;
use subxt::rpcs::{LegacyRpcMethods, RpcClient};
use subxt::utils::MultiAddress;
use subxt::{OnlineClient, SubstrateConfig};
use tokio::sync::Mutex;
use tokio::time::{sleep, timeout};

pub use records::{Campaign, Funds, License, Report, Shortest, Status};
pub use state::State;

use crate::error::root_cause;
use crate::{Account, Balance, BlockNumber, Error, Signer};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);

/// How often the node is asked while the awaited block could come at any moment.
const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// A connection to a node that is trusted to tell the truth. Clones share it.
#[derive(Clone)]
pub struct Chain {
    client: OnlineClient<SubstrateConfig>,
    rpc: LegacyRpcMethods<RpcConfigFor<SubstrateConfig>>,
    /// Held from choosing a nonce until the node has the call.
    sending: Arc<Mutex<()>>,
}

impl Chain {
    /// Connects to a node's `ws://` or `wss://` address.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        let unreachable = |cause| Error::Unreachable { url: url.into(), cause };
        let chain = timeout(CONNECT_TIMEOUT, Self::open(url))
            .await
            .map_err(|_| {
                unreachable(format!("no answer in {} seconds", CONNECT_TIMEOUT.as_secs()))
            })?
            .map_err(|error| unreachable(root_cause(&*error)))?;
        if !chain.finalized().await?.is_argus() {
            return Err(Error::NotArgus { url: url.into() });
        }
        Ok(chain)
    }

    async fn open(url: &str) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let rpc = RpcClient::from_insecure_url(url).await?;
        let backend = LegacyBackend::builder().build(rpc.clone());
        Ok(Self {
            client: OnlineClient::from_backend(Arc::new(backend)).await?,
            rpc: LegacyRpcMethods::new(rpc),
            sending: Arc::default(),
        })
    }

    /// The state at the latest final block.
    pub async fn finalized(&self) -> Result<State, Error> {
        self.client.at_current_block().await.map(State).map_err(Error::node)
    }

    /// Waits until `block` is final, for as long as that takes, and returns the state then.
    pub async fn wait_for(&self, block: BlockNumber) -> Result<State, Error> {
        loop {
            let state = self.finalized().await?;
            match block.saturating_sub(state.block()) {
                0 => return Ok(state),
                remaining => sleep(POLL_INTERVAL * remaining.min(50)).await,
            }
        }
    }

    /// Sends `amount` to `to`, keeping the sender's account alive.
    pub async fn transfer(&self, from: &Signer, to: Account, amount: Balance) -> Result<(), Error> {
        let call = runtime::transactions()
            .balances()
            .transfer_keep_alive(MultiAddress::Id(to.id()), amount);
        self.submit(from, call).await.map(drop)
    }

    /// The state at the best block, which a fork may yet replace.
    pub(crate) async fn best(&self) -> Result<State, Error> {
        let hash = self.rpc.chain_get_block_hash(None).await.map_err(Error::node)?;
        let hash = hash.ok_or_else(|| Error::Node { cause: "it has no best block".into() })?;
        self.client.at_block(hash).await.map(State).map_err(Error::node)
    }
}
