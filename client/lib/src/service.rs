//! The owner's service: PIR over JSON-RPC, and the campaign's public files over HTTP.

mod connections;
mod deliverer;
mod monitor;
mod queue;
mod refusal;
pub(crate) mod request;
mod routes;

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use tokio::task::JoinSet;

use deliverer::Deliverer;
use monitor::Monitor;
use routes::Routes;
pub(crate) use routes::plain_text;

use crate::owner::CampaignFiles;
use crate::{CampaignId, Chain, Error, Store, downloads};

const NODE_CHECK_INTERVAL: Duration = Duration::from_secs(5);

/// Delivers one campaign's copies until it is dropped.
///
/// It needs no signing key and saves nothing, so any number of replicas can share a store. It
/// also answers `GET /health`, and `GET /metrics` for Prometheus.
pub struct Service {
    address: SocketAddr,
    chain: Chain,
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
        let (files, seed) = CampaignFiles::open(store, &campaign)?;
        let monitor = Monitor::new(chain.clone(), files.public().join(downloads::BUNDLE_PATH));
        let monitor = Arc::new(monitor.expect("the metrics have valid names, each its own"));
        let deliverer = Deliverer::new(monitor.clone(), campaign, seed, files.header()?)?;
        let routes = Routes::new(files.public(), monitor, deliverer);

        let listen = || {
            listener.set_nonblocking(true)?;
            Ok((listener.local_addr()?, listener.try_into()?))
        };
        let (address, listener) = listen().map_err(|cause| Error::Listen { cause })?;
        let mut server = JoinSet::new();
        server.spawn(connections::accept(listener, routes));
        Ok(Self { address, chain, _server: server })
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
