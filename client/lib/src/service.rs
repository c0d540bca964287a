//! The owner's service: PIR over JSON-RPC, and the campaign's public files over HTTP.

mod monitor;
mod request;
mod routes;

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use argus_delivery::{KeyTable, Salt, Seed};
use jsonrpsee::RpcModule;
use jsonrpsee::server::{BatchRequestConfig, Server, ServerConfig, ServerHandle};
use jsonrpsee::types::error::{ErrorObject, ErrorObjectOwned};
use tokio::sync::Semaphore;
use tower_http::cors::CorsLayer;

use monitor::Monitor;
use request::Base64;
pub(crate) use request::Request;

use crate::owner::CampaignFiles;
use crate::{Campaign, CampaignId, Chain, Error, Store, compute, public};

/// Requests beyond these get HTTP 429. Each may hold a query of a few megabytes.
const MAX_REQUESTS: u32 = 64;

/// One answer uses every core. A second fills the gaps, and more would only use memory.
const MAX_ANSWERS: usize = 2;

const NODE_CHECK_INTERVAL: Duration = Duration::from_secs(5);

/// JSON-RPC error codes: the request is at fault, or the service is.
const REFUSED: i32 = 1;
const UNAVAILABLE: i32 = 2;

/// Delivers one campaign's copies until it is dropped.
///
/// It needs no signing key and saves nothing, so any number of replicas can share a store. It
/// also answers `GET /health`, and `GET /metrics` for Prometheus.
pub struct Service {
    address: SocketAddr,
    chain: Chain,
    _server: ServerHandle,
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
        let query_len = KeyTable::query_len(campaign.terms.versions).map_err(Error::delivery)?;
        let monitor = Monitor::new(chain.clone(), files.public().join(public::BUNDLE_PATH));
        let monitor = Arc::new(monitor.expect("the metrics have valid names, each its own"));
        let desk = Desk {
            monitor: monitor.clone(),
            campaign,
            seed,
            salt: files.salt()?,
            answering: Arc::new(Semaphore::new(MAX_ANSWERS)),
        };

        let mut module = RpcModule::new(desk);
        module
            .register_async_method(request::METHOD, |params, desk, _| async move {
                let answer = async { desk.clone().answer(params.one()?).await }.await;
                let outcome = match &answer {
                    Ok(_) => "answered",
                    Err(error) if error.code() == UNAVAILABLE => "unavailable",
                    Err(_) => "refused",
                };
                desk.monitor.requests.with_label_values(&[outcome]).inc();
                answer
            })
            .expect("the module has no other method");

        let config = ServerConfig::builder()
            .http_only()
            .set_batch_request_config(BatchRequestConfig::Disabled)
            .max_connections(MAX_REQUESTS)
            .max_request_body_size(request::message_limit(query_len))
            .build();
        let middleware = tower::ServiceBuilder::new()
            .layer(CorsLayer::permissive())
            .layer(routes::layer(files.public(), monitor));

        let listen = |cause| Error::Listen { cause };
        listener.set_nonblocking(true).map_err(listen)?;
        let address = listener.local_addr().map_err(listen)?;
        let server = Server::builder()
            .set_config(config)
            .set_http_middleware(middleware)
            .build_from_tcp(listener);
        Ok(Self { address, chain, _server: server.map_err(listen)?.start(module) })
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

/// What it takes to answer a request.
struct Desk {
    monitor: Arc<Monitor>,
    campaign: Campaign,
    seed: Seed,
    salt: Salt,
    answering: Arc<Semaphore>,
}

impl Desk {
    async fn answer(self: Arc<Self>, request: Request) -> Result<Base64, ErrorObjectOwned> {
        if request.campaign != self.campaign.id {
            return Err(refused("this service is for another campaign"));
        }
        // Evidence that is not final could be replaced on a fork, for a second version.
        let state = self.monitor.finalized().await.map_err(unavailable)?;
        let license =
            state.license(self.campaign.id, request.licensee).await.map_err(
                |error| match error {
                    Error::UnknownLicense { .. } => refused(error),
                    _ => unavailable(error),
                },
            )?;
        request.check(&self.campaign, &license, state.block()).map_err(refused)?;
        let evidence =
            license.evidence.ok_or_else(|| refused("the license has no final evidence"))?;

        // The permit goes with the work, which carries on if the licensee hangs up.
        let permit = self.answering.clone().acquire_owned().await.map_err(unavailable)?;
        let answer = compute(move || {
            let _working = (permit, self.monitor.answer_seconds.start_timer());
            let Campaign { scope, terms, .. } = &self.campaign;
            let table = KeyTable::new(
                &self.seed,
                &self.salt,
                scope,
                &request.licensee.0,
                &evidence,
                terms.versions,
            )?;
            table.answer(request.query.0)
        });
        answer.await.map(Base64).map_err(refused)
    }
}

fn refused(cause: impl ToString) -> ErrorObjectOwned {
    ErrorObject::owned(REFUSED, cause.to_string(), None::<()>)
}

fn unavailable(cause: impl ToString) -> ErrorObjectOwned {
    ErrorObject::owned(UNAVAILABLE, cause.to_string(), None::<()>)
}
