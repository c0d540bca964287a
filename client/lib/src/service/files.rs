//! Routes GET and HEAD to the campaign's public folder, and the rest to JSON-RPC.

use std::path::PathBuf;

use http::Method;
use jsonrpsee::core::BoxError;
use jsonrpsee::server::{HttpBody, HttpRequest, HttpResponse};
use tower::layer::layer_fn;
use tower::util::BoxCloneService;
use tower::{Layer, Service, ServiceExt, service_fn};
use tower_http::services::ServeDir;

use super::request::TIMEOUT;

type Router = BoxCloneService<HttpRequest, HttpResponse, BoxError>;

pub fn layer<Rpc>(folder: PathBuf) -> impl Layer<Rpc, Service = Router> + Clone + Send + 'static
where
    Rpc: Service<HttpRequest, Response = HttpResponse, Error = BoxError, Future: Send>,
    Rpc: Clone + Send + 'static,
{
    let files = ServeDir::new(folder).append_index_html_on_directories(false);
    layer_fn(move |rpc: Rpc| {
        let files = files.clone();
        Router::new(service_fn(move |request: HttpRequest| {
            let (files, rpc) = (files.clone(), rpc.clone());
            async move {
                if matches!(*request.method(), Method::GET | Method::HEAD) {
                    Ok(files.oneshot(request).await?.map(HttpBody::new))
                } else {
                    // Or a request that never ends would keep its place for good.
                    tokio::time::timeout(TIMEOUT, rpc.oneshot(request)).await?
                }
            }
        }))
    })
}
