//! Routes GET and HEAD to the monitor or the campaign's public files, and the rest to JSON-RPC.

use std::path::PathBuf;
use std::sync::Arc;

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
use tower_http::services::ServeDir;

use super::connections::{Connection, PATIENCE};
use super::deliverer::{Admitted, Deliverer};
use super::monitor::Monitor;
use super::refusal::Refusal;
use super::request::{HEADER, METHOD};
use crate::downloads;

type Request = http::Request<Incoming>;

pub struct Routes {
    files: ServeDir,
    monitor: Arc<Monitor>,
    deliverer: Arc<Deliverer>,
    rpc: TowerService<Identity, Identity>,
    _running: ServerHandle,
}

impl Routes {
    pub fn new(folder: PathBuf, monitor: Arc<Monitor>, deliverer: Deliverer) -> Self {
        let deliverer = Arc::new(deliverer);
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

        let config = ServerConfig::builder()
            .http_only()
            .max_request_body_size(deliverer.body_limit as u32)
            .max_response_body_size(deliverer.reply_limit as u32)
            .set_batch_request_config(BatchRequestConfig::Disabled);
        let (stop, _running) = stop_channel();
        let rpc =
            Server::builder().set_config(config.build()).to_service_builder().build(module, stop);
        let files = ServeDir::new(folder).append_index_html_on_directories(false);
        Self { files, monitor, deliverer, rpc, _running }
    }

    pub async fn respond(
        self: Arc<Self>,
        request: Request,
        connection: Arc<Connection>,
    ) -> Result<HttpResponse, BoxError> {
        if !matches!(*request.method(), Method::GET | Method::HEAD) {
            return self.deliver(request, &connection).await;
        }
        match request.uri().path() {
            "/health" => plain_text(self.monitor.health().await.map(|()| "ok\n".into())),
            "/metrics" => plain_text(self.monitor.metrics().await),
            path if downloads::is_file_path(path) => {
                Ok(self.files.clone().oneshot(request).await?.map(HttpBody::new))
            }
            _ => {
                Ok(HttpResponse::builder().status(StatusCode::NOT_FOUND).body(HttpBody::empty())?)
            }
        }
    }

    async fn deliver(
        &self,
        request: Request,
        connection: &Connection,
    ) -> Result<HttpResponse, BoxError> {
        let ((mut head, body), limit) = (request.into_parts(), self.deliverer.body_limit);
        if body.size_hint().lower() > limit as u64 {
            return self.refuse(Refusal::TooLarge);
        }
        let header = head.headers.get(HEADER).map_or(&[][..], HeaderValue::as_bytes);
        let (admitted, place) = match self.deliverer.admit(header).await {
            Ok(admission) => admission,
            Err(refusal) => {
                // Closing on bytes that are unread would reset the connection, and lose the refusal.
                tokio::spawn(read(body, limit, |_| ()));
                return self.refuse(refusal);
            }
        };

        connection.wait_in(place).await;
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
