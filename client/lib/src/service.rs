//! The owner's service: PIR over JSON-RPC, and public files over HTTP.

mod catalog;
mod connections;
mod deliverer;
mod monitor;
mod queue;
mod refusal;
pub(crate) mod request;
mod routes;
mod tips;

use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tokio::task::JoinSet;

use catalog::{Catalog, Served};
use monitor::Monitor;
use routes::Routes;
pub(crate) use routes::plain_text;

use crate::{CampaignId, Chain, Error, Inbox, Store};

const NODE_CHECK_INTERVAL: Duration = Duration::from_secs(5);

/// Delivers the copies of one campaign, or of all in a store, until it is dropped.
///
/// It needs no signing key and saves nothing but [tips](Self::taking_tips), so any number of replicas can share a store. It
/// also answers `GET /health`, and `GET /metrics` for Prometheus.
pub struct Service {
    address: SocketAddr,
    chain: Chain,
    inbox: Arc<OnceLock<Inbox>>,
    _server: JoinSet<()>,
}

impl Service {
    /// Serves `campaign` on `listener`, from the store that it was created with.
    pub async fn start(
        chain: Chain,
        store: &Store,
        campaign: CampaignId,
        listener: TcpListener,
    ) -> Result<Self, Error> {
        store.check(&chain)?;
        let campaign = chain.finalized().await?.campaign(campaign).await?;
        Self::serve(chain, store, Some(Served::open(store, campaign)?), listener)
    }

    /// Serves every campaign of `store`, those that are created later too.
    pub async fn start_all(
        chain: Chain,
        store: &Store,
        listener: TcpListener,
    ) -> Result<Self, Error> {
        store.check(&chain)?;
        Self::serve(chain, store, None, listener)
    }

    fn serve(
        chain: Chain,
        store: &Store,
        only: Option<Served>,
        listener: TcpListener,
    ) -> Result<Self, Error> {
        let monitor = Monitor::new(chain.clone(), only.as_ref().map(Served::bundle));
        let monitor = Arc::new(monitor.expect("the metrics have valid names, each its own"));
        let (catalog, inbox) = (Catalog::new(store.clone(), monitor.clone(), only), Arc::default());
        let routes = Routes::new(Arc::new(catalog), monitor, Arc::clone(&inbox));

        let listen = || {
            listener.set_nonblocking(true)?;
            Ok((listener.local_addr()?, listener.try_into()?))
        };
        let (address, listener) = listen().map_err(|cause| Error::Listen { cause })?;
        let mut server = JoinSet::new();
        server.spawn(connections::accept(listener, routes));
        Ok(Self { address, chain, inbox, _server: server })
    }

    /// Has tips taken, and saved in `inbox`. The first that is given stands.
    pub fn taking_tips(self, inbox: Inbox) -> Self {
        self.inbox.get_or_init(|| inbox);
        self
    }

    /// Where the service listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until no node has answered for ten minutes, and returns why. Without one, no request
    /// can be checked.
    pub async fn run(self) -> Error {
        loop {
            if let Err(error) = self.chain.finalized().await {
                return error;
            }
            tokio::time::sleep(NODE_CHECK_INTERVAL).await;
        }
    }
}
