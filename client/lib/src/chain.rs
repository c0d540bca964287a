//! The connection to a node.

mod denial;
mod descriptions;
mod link;
mod lookout;
mod manifests;
mod notice;
mod pledges;
mod records;
pub(crate) mod runtime;
mod state;
mod storage;
mod submit;
mod survey;
mod unsigned;

use std::collections::VecDeque;
use std::sync::{self, Arc};
use std::time::Duration;

use serde_json::Value;
use subxt::backend::LegacyBackend;
use subxt::rpcs::{RpcClient, rpc_params};
use subxt::utils::{H256, MultiAddress};
use subxt::{OnlineClient, SubstrateConfig};
use tokio::sync::Mutex;
use tokio::time::{sleep, timeout};

pub use descriptions::Description;
use link::{Link, Rpc};
pub(crate) use lookout::{Glance, Lookout};
pub use notice::Notice;
pub use pledges::Pledge;
pub use records::{Campaign, Funds, License, Report, Shortest, Status};
pub use state::State;
pub(crate) use storage::{Cursor, PAGE};
pub(crate) use submit::Failure;
pub use unsigned::UnsignedCall;

use crate::error::root_cause;
use crate::signer::Custody;
use crate::{Account, Balance, BlockNumber, CampaignId, Error, Signer};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);

/// How often the node is asked while the awaited block could come at any moment.
const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// The latest final block and the best one, with one to spare.
const STATES_KEPT: usize = 3;

/// A connection to a node that is trusted to tell the truth. Clones share it.
///
/// When the node goes away, operations wait for it or for a standby, and then carry on.
#[derive(Clone)]
pub struct Chain {
    client: OnlineClient<SubstrateConfig>,
    rpc: Rpc,
    link: Arc<Link>,
    /// Held from choosing a nonce until the node has the call.
    sending: Arc<Mutex<()>>,
    /// Asking for a block's number and runtime takes two requests, and the answers never change.
    recent: Arc<sync::Mutex<VecDeque<State>>>,
}

struct Body {
    hash: H256,
    transactions: Vec<Vec<u8>>,
    /// A node that prunes keeps each block whose votes it has.
    has_votes: bool,
}

impl Chain {
    /// Connects to a node's `ws://` or `wss://` address.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        Self::connect_any([url]).await
    }

    /// Connects to the first of `urls` that answers. The others stand by, and are trusted as much.
    pub async fn connect_any(urls: impl IntoIterator<Item: Into<String>>) -> Result<Self, Error> {
        Self::open(urls.into_iter().map(Into::into).collect(), Duration::ZERO).await
    }

    /// A second connection to the same nodes, which makes one request in each `pace` at length. A
    /// node limits each connection apart, so what is asked here does not hold up the first.
    pub(crate) async fn aside(&self, pace: Duration) -> Result<Self, Error> {
        let second = Self::open(self.link.urls_in_order().await, pace).await?;
        Ok(Self { sending: self.sending.clone(), ..second })
    }

    async fn open(urls: Vec<String>, pace: Duration) -> Result<Self, Error> {
        let (link, url) = Link::open(urls, pace).await?;
        let link = Arc::new(link);
        let rpc = RpcClient::new(link.clone());
        let backend = Arc::new(LegacyBackend::builder().build(rpc.clone()));
        // The link would wait for minutes on a server that takes connections and says nothing.
        let client = match timeout(CONNECT_TIMEOUT, OnlineClient::from_backend(backend)).await {
            Ok(Ok(client)) => client,
            Ok(Err(error)) => return Err(Error::Unreachable { url, cause: root_cause(&error) }),
            Err(_) => {
                let cause = format!("no answer in {} seconds", CONNECT_TIMEOUT.as_secs());
                return Err(Error::Unreachable { url, cause });
            }
        };

        let (sending, recent) = Default::default();
        let chain = Self { client, rpc: Rpc::new(rpc), link, sending, recent };
        // A denial needs no final state, which some nodes lose when finality stalls.
        match chain.best().await?.stores("Argus", "Licenses") {
            true => Ok(chain),
            false => Err(Error::NotArgus { url }),
        }
    }

    /// Has `callback` told why an operation on this connection, or a clone of it, is held up.
    pub fn on_notice(self, callback: impl Fn(Notice) + Send + Sync + 'static) -> Self {
        self.link.listener.set(Arc::new(callback));
        self
    }

    /// The hash of block 0, which tells this chain from any other.
    pub fn genesis_hash(&self) -> [u8; 32] {
        self.client.genesis_hash().0
    }

    /// The state at the latest final block.
    pub async fn finalized(&self) -> Result<State, Error> {
        self.state_at(self.final_hash().await?).await
    }

    /// Waits until `block` is final, for as long as that takes, and returns the state then.
    pub async fn wait_for(&self, block: BlockNumber) -> Result<State, Error> {
        loop {
            let state = self.poll().await?;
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

    /// A license's record with its proofs, as a file that the `argus-proof` crate checks offline.
    pub async fn prove_license(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Vec<u8>, Error> {
        self.finalized().await?.license(campaign, licensee).await?;
        let params = rpc_params![campaign, licensee];
        let file: String =
            self.raw().request("argus_proveLicense", params).await.map_err(Error::node)?;
        hex::decode(file.trim_start_matches("0x")).map_err(Error::node)
    }

    /// Refuses a key that everyone knows, unless the chain is for development.
    pub(crate) async fn admit(&self, signer: &Signer) -> Result<(), Error> {
        if let Custody::Key { is_public: true, .. } = signer.0 {
            let kind: Value =
                self.raw().request("system_chainType", rpc_params![]).await.map_err(Error::node)?;
            if kind != "Development" && kind != "Local" {
                return Err(Error::DevelopmentKey { account: signer.account() });
            }
        }
        Ok(())
    }

    /// Moves to a standby that is at least as far as the node in use, if there is one.
    pub(crate) async fn try_next_node(&self) {
        self.link.rotate().await;
    }

    pub(crate) async fn node_url(&self) -> &str {
        self.link.url().await
    }

    fn raw(&self) -> RpcClient {
        RpcClient::new(self.link.clone())
    }

    /// The state at the best block, which a fork may yet replace.
    pub(crate) async fn best(&self) -> Result<State, Error> {
        self.state_at(self.hash_of(None).await?).await
    }

    pub(crate) async fn final_hash(&self) -> Result<H256, Error> {
        self.rpc.chain_get_finalized_head().await.map_err(Error::node)
    }

    /// The number of a block, which needs none of its state.
    pub(crate) async fn number_of(&self, block: Option<H256>) -> Result<BlockNumber, Error> {
        let header = self.rpc.chain_get_header(block).await.map_err(Error::node)?;
        let number = header.and_then(|header| header.number.try_into().ok());
        number.ok_or_else(|| Error::Node { cause: "it lacks a block".into() })
    }

    async fn state_at(&self, hash: H256) -> Result<State, Error> {
        let recent = || self.recent.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(state) = recent().iter().find(|state| state.hash == Some(hash)) {
            return Ok(state.clone());
        }
        let runtime = self.client.at_block(hash).await.map_err(Error::node)?;
        let block = runtime.block_number().try_into().unwrap_or(BlockNumber::MAX);
        let state = State { runtime, rpc: self.rpc.clone(), hash: Some(hash), block };
        recent().truncate(STATES_KEPT - 1);
        recent().push_front(state.clone());
        Ok(state)
    }

    /// The latest final state, for a loop that waits on it.
    async fn poll(&self) -> Result<State, Error> {
        // In this order, a slow answer cannot pass for a lag.
        let best = match self.link.listener.is_due() {
            true => Some(self.number_of(None).await?),
            false => None,
        };
        let state = self.finalized().await?;
        best.inspect(|best| self.link.listener.observe(state.block(), *best));
        Ok(state)
    }

    /// A block on the best chain, unless the node has pruned it.
    async fn body(&self, block: BlockNumber) -> Result<Option<Body>, Error> {
        let hash = self.hash_of(Some(block)).await?;
        let found = self.rpc.chain_get_block(Some(hash)).await.map_err(Error::node)?;
        Ok(found.map(|found| Body {
            hash,
            has_votes: found.justifications.is_some(),
            transactions: found.block.extrinsics.into_iter().map(|bytes| bytes.0).collect(),
        }))
    }

    /// The hash of a block on the best chain, or of its last.
    async fn hash_of(&self, block: Option<BlockNumber>) -> Result<H256, Error> {
        let hash = self.rpc.chain_get_block_hash(block.map(Into::into)).await;
        hash.map_err(Error::node)?.ok_or_else(|| Error::Node { cause: "it lacks a block".into() })
    }
}
