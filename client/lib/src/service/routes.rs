//! Routes tips to the inbox, GET and HEAD to the monitor or the public files, and the rest to JSON-RPC.

use std::sync::{Arc, OnceLock};

use futures::future::OptionFuture;
use http::header::{CACHE_CONTROL, CONNECTION, CONTENT_TYPE};
use http::{HeaderValue, Method, StatusCode};
use http_body_util::BodyExt;
use hyper::body::{Body, Incoming};
use jsonrpsee::RpcModule;
use jsonrpsee::core::BoxError;
use jsonrpsee::server::{
    BatchRequestConfig, HttpBody, HttpResponse, Server, ServerConfig, ServerHandle, TowerService,
    stop_channel,
};
use serde_json::json;
use tokio::time::timeout;
use tower::ServiceExt;
use tower::layer::util::Identity;
use tower_http::services::ServeFile;

use super::catalog::Catalog;
use super::connections::{Connection, PATIENCE};
use super::deliverer::{Admitted, Deliverer};
use super::monitor::Monitor;
use super::refusal::Refusal;
use super::request::{HEADER, METHOD};
use super::tips::TipTaker;
use crate::downloads::Asked;
use crate::{Inbox, tip};

/// So much of a refused request is read and thrown away. No query is as long.
const MAX_DISCARDED: usize = 16 << 20;

type Request = http::Request<Incoming>;

pub struct Routes {
    catalog: Arc<Catalog>,
    monitor: Arc<Monitor>,
    deliverer: Arc<Deliverer>,
    tips: TipTaker,
    rpc: TowerService<Identity, Identity>,
    _running: ServerHandle,
}

impl Routes {
    pub fn new(catalog: Arc<Catalog>, monitor: Arc<Monitor>, inbox: Arc<OnceLock<Inbox>>) -> Self {
        let tips = TipTaker::new(catalog.clone(), monitor.clone(), inbox);
        let deliverer = Arc::new(Deliverer::new(monitor.clone(), catalog.clone()));
        let mut module = RpcModule::new((deliverer.clone(), monitor.clone()));
        module
            .register_async_method(METHOD, |params, context, mut extensions| async move {
                let (deliverer, monitor) = &*context;
                let admitted = extensions.remove::<Admitted>().ok_or(Refusal::Unsigned.to_rpc())?;
                let query = params.one();
                drop(params);
                let answer = async { deliverer.clone().answer(admitted, query?).await }.await;
                monitor.count(if answer.is_ok() { "answered" } else { "refused" });
                answer
            })
            .expect("the module has no other method");

        // A body has been held to its own campaign's limit before it gets there.
        let config = ServerConfig::builder()
            .http_only()
            .max_request_body_size(u32::MAX)
            .max_response_body_size(u32::MAX)
            .set_batch_request_config(BatchRequestConfig::Disabled);
        let (stop, _running) = stop_channel();
        let rpc =
            Server::builder().set_config(config.build()).to_service_builder().build(module, stop);
        Self { catalog, monitor, deliverer, tips, rpc, _running }
    }

    pub async fn respond(
        self: Arc<Self>,
        request: Request,
        connection: Arc<Connection>,
    ) -> Result<HttpResponse, BoxError> {
        if request.uri().path().ends_with(tip::PATH) {
            return match self.tips.answer(request).await {
                Ok(has_it) => plain_text(Ok(json!({ "result": has_it }).to_string())),
                Err(refusal) => self.refuse(refusal),
            };
        }
        if !matches!(*request.method(), Method::GET | Method::HEAD) {
            return self.deliver(request, &connection).await;
        }
        match request.uri().path() {
            "/health" => plain_text(self.monitor.health().await.map(|()| "ok\n".into())),
            "/metrics" => plain_text(self.monitor.metrics().await),
            path => {
                match OptionFuture::from(Asked::parse(path).map(|it| self.catalog.file(it))).await {
                    Some(Some(file)) => {
                        Ok(ServeFile::new(file).oneshot(request).await?.map(HttpBody::new))
                    }
                    _ => Ok(HttpResponse::builder()
                        .status(StatusCode::NOT_FOUND)
                        .body(HttpBody::empty())?),
                }
            }
        }
    }

    async fn deliver(
        &self,
        request: Request,
        connection: &Connection,
    ) -> Result<HttpResponse, BoxError> {
        let (mut head, body) = request.into_parts();
        let header = head.headers.get(HEADER).map_or(&[][..], HeaderValue::as_bytes);
        let (admitted, place) = match self.deliverer.admit(header, body.size_hint().lower()).await {
            Ok(admission) => admission,
            Err(refusal) => {
                // Closing on bytes that are unread would reset the connection, and lose the refusal.
                tokio::spawn(read(body, MAX_DISCARDED, |_| ()));
                return self.refuse(refusal);
            }
        };

        connection.wait_in(place).await;
        let limit = admitted.served.body_limit;
        let mut bytes = Vec::with_capacity(limit);
        let mut response = match read(body, limit, |chunk| bytes.extend_from_slice(chunk)).await {
            Ok(()) => {
                head.extensions.insert(admitted);
                let request = http::Request::from_parts(head, HttpBody::from(bytes));
                self.rpc.clone().oneshot(request).await?
            }
            Err(refusal) => self.refuse(refusal)?,
        };
        // That gives the place back.
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
        Ok(response)
    }

    fn refuse(&self, refusal: Refusal) -> Result<HttpResponse, BoxError> {
        self.monitor.count(if refusal == Refusal::NoNode { "unavailable" } else { "refused" });
        let body = json!({ "jsonrpc": "2.0", "id": null, "error": refusal.to_rpc() });
        let response = HttpResponse::builder()
            .status(refusal.status())
            .header(CONTENT_TYPE, "application/json");
        Ok(response.body(body.to_string().into())?)
    }
}

/// Hands `take` each piece of a body of at most `limit` bytes.
async fn read(
    mut body: Incoming,
    mut limit: usize,
    mut take: impl FnMut(&[u8]),
) -> Result<(), Refusal> {
    while let Some(frame) = timeout(PATIENCE, body.frame()).await.map_err(|_| Refusal::TooSlow)? {
        if let Some(chunk) = frame.map_err(|_| Refusal::TooSlow)?.data_ref() {
            limit = limit.checked_sub(chunk.len()).ok_or(Refusal::TooLarge)?;
            take(chunk);
        }
    }
    Ok(())
}

/// An answer as it is, or its failure with the status 503.
pub fn plain_text(answer: Result<String, String>) -> Result<HttpResponse, BoxError> {
    let (status, body) = match answer {
        Ok(body) => (StatusCode::OK, body),
        Err(cause) => (StatusCode::SERVICE_UNAVAILABLE, cause + "\n"),
    };
    let response = HttpResponse::builder()
        .status(status)
        .header(CONTENT_TYPE, "text/plain; version=0.0.4")
        .header(CACHE_CONTROL, "no-store");
    Ok(response.body(body.into())?)
}
