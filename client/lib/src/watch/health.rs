//! Whether a watcher could answer an accusation now, for a health check and for Prometheus.

use std::collections::BTreeMap;
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use http::StatusCode;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use jsonrpsee::server::{HttpBody, HttpResponse};
use prometheus::{IntCounter, IntGauge, Registry, TextEncoder};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::pulse::SILENCE;
use super::{Event, Task, lock};
use crate::service::plain_text;
use crate::{BlockNumber, Error};

const MAX_CONNECTIONS: usize = 64;
const CONNECTION_TIME: Duration = Duration::from_secs(10);

/// The state of a [`Watcher`](crate::Watcher), once [given to one](crate::Watcher::with_health).
/// Clones share it.
#[derive(Clone, Default)]
pub struct Health(Arc<Mutex<Vitals>>);

#[derive(Default)]
struct Vitals {
    troubles: BTreeMap<Task, String>,
    seen: Option<Instant>,
    block: BlockNumber,
    licenses: usize,
    accusations: u64,
    early_denials: u64,
    dropped_forks: u64,
}

impl Health {
    /// Fails with a line for each thing that keeps the watcher from defending.
    pub fn check(&self) -> Result<(), String> {
        let vitals = lock(&self.0);
        let mut lines = Vec::from_iter(vitals.troubles.values().map(String::as_str));
        if lines.is_empty() && vitals.seen.is_none_or(|seen| seen.elapsed() > SILENCE) {
            lines.push("No node is being watched.");
        }
        if lines.is_empty() { Ok(()) } else { Err(lines.join("\n")) }
    }

    /// Answers `GET /health`, and `GET /metrics` for Prometheus. Returns only if it cannot listen.
    pub async fn serve(&self, listener: TcpListener) -> Error {
        let listener = listener.set_nonblocking(true).and_then(|()| listener.try_into());
        let listener: tokio::net::TcpListener = match listener {
            Ok(listener) => listener,
            Err(cause) => return Error::Listen { cause },
        };
        let mut connections = JoinSet::new();
        loop {
            while connections.len() >= MAX_CONNECTIONS {
                connections.join_next().await;
            }
            let Ok((stream, _)) = listener.accept().await else {
                sleep(Duration::from_millis(100)).await;
                continue;
            };
            let health = self.clone();
            let service = service_fn(move |request: http::Request<_>| {
                std::future::ready(match request.uri().path() {
                    "/health" => plain_text(health.check().map(|()| "ok\n".into())),
                    "/metrics" => plain_text(health.metrics().map_err(|error| error.to_string())),
                    _ => HttpResponse::builder()
                        .status(StatusCode::NOT_FOUND)
                        .body(HttpBody::empty())
                        .map_err(Into::into),
                })
            });
            let requests = http1::Builder::new()
                .keep_alive(false)
                .serve_connection(TokioIo::new(stream), service);
            connections.spawn(timeout(CONNECTION_TIME, requests));
        }
    }

    fn metrics(&self) -> prometheus::Result<String> {
        let registry = Registry::new_custom(Some("argus_watch".into()), None)?;
        let (is_healthy, vitals) = (self.check().is_ok(), lock(&self.0));
        for (name, help, value) in [
            ("healthy", "1 if nothing keeps the watcher from defending", is_healthy.into()),
            ("best_block", "The latest block that was looked at", vitals.block.into()),
            ("licenses", "The licenses that are being defended", vitals.licenses as i64),
        ] {
            let gauge = IntGauge::new(name, help)?;
            gauge.set(value);
            registry.register(Box::new(gauge))?;
        }
        for (name, help, value) in [
            ("accusations_total", "Accusations that were seen", vitals.accusations),
            (
                "early_denials_total",
                "Accusations denied before they were final",
                vitals.early_denials,
            ),
            (
                "dropped_forks_total",
                "Those of them that were on a dropped fork",
                vitals.dropped_forks,
            ),
        ] {
            let counter = IntCounter::new(name, help)?;
            counter.inc_by(value);
            registry.register(Box::new(counter))?;
        }
        TextEncoder::new().encode_to_string(&registry.gather())
    }

    pub(super) fn set(&self, task: Task, trouble: Option<String>) {
        let troubles = &mut lock(&self.0).troubles;
        match trouble {
            Some(trouble) => troubles.insert(task, trouble),
            None => troubles.remove(&task),
        };
    }

    pub(super) fn has_seen(&self, block: BlockNumber, licenses: usize) {
        let vitals = &mut *lock(&self.0);
        (vitals.seen, vitals.block, vitals.licenses) = (Some(Instant::now()), block, licenses);
    }

    pub(super) fn count(&self, event: &Event) {
        let vitals = &mut *lock(&self.0);
        match event {
            Event::Accused { .. } => vitals.accusations += 1,
            Event::DeniedEarly { .. } => vitals.early_denials += 1,
            Event::ForkDropped { .. } => vitals.dropped_forks += 1,
            _ => (),
        }
    }
}
