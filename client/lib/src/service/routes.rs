//! Routes GET and HEAD to the monitor or the campaign's public folder, and the rest to JSON-RPC.

use std::path::PathBuf;
use std::sync::Arc;

use http::header::{CACHE_CONTROL, CONTENT_TYPE};
use http::{Method, StatusCode};
use jsonrpsee::core::BoxError;
use jsonrpsee::server::{HttpBody, HttpRequest, HttpResponse};
use tower::layer::layer_fn;
use tower::util::BoxCloneService;
use tower::{Layer, Service, ServiceExt, service_fn};
use tower_http::services::ServeDir;

use super::monitor::Monitor;
use super::request::TIMEOUT;

type Router = BoxCloneService<HttpRequest, HttpResponse, BoxError>;

pub fn layer<Rpc>(
    folder: PathBuf,
    monitor: Arc<Monitor>,
) -> impl Layer<Rpc, Service = Router> + Clone + Send + 'static
where
    Rpc: Service<HttpRequest, Response = HttpResponse, Error = BoxError, Future: Send>,
    Rpc: Clone + Send + 'static,
{
    let files = ServeDir::new(folder).append_index_html_on_directories(false);
    layer_fn(move |rpc: Rpc| {
        let (files, monitor) = (files.clone(), monitor.clone());
        Router::new(service_fn(move |request: HttpRequest| {
            let (files, monitor, rpc) = (files.clone(), monitor.clone(), rpc.clone());
            async move {
                if !matches!(*request.method(), Method::GET | Method::HEAD) {
                    // Or a request that never ends would keep its place for good.
                    return tokio::time::timeout(TIMEOUT, rpc.oneshot(request)).await?;
                }
                match request.uri().path() {
                    "/health" => text(monitor.health().await.map(|()| "ok\n".into())),
                    "/metrics" => text(monitor.metrics().await),
                    _ => Ok(files.oneshot(request).await?.map(HttpBody::new)),
                }
            }
        }))
    })
}

fn text(answer: Result<String, String>) -> Result<HttpResponse, BoxError> {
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
