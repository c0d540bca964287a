//! Connections, of which no stranger can hold enough to keep a licensee out.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::task::JoinSet;
use tokio::time::sleep;
use tower::ServiceBuilder;
use tower_http::cors::CorsLayer;

use super::queue::Place;
use super::routes::Routes;

/// More than the queue has places. With a file open for each, it is still under the usual limit of
/// 1,024 descriptors.
const MAX_CONNECTIONS: usize = 448;

const MAX_HEAD_BYTES: usize = 16 << 10;

/// How long a head may take, and how long a body may pause.
pub const PATIENCE: Duration = Duration::from_secs(10);

/// How long a licensee has, once it is their turn, to send the query and read the answer.
const TURN: Duration = Duration::from_secs(120);

/// What a request knows of the connection that it came on.
#[derive(Default)]
pub struct Connection {
    /// Kept until the connection ends, because an answer takes memory until it has been read.
    place: OnceLock<Place>,
    turn_begun: Notify,
    evicted: Notify,
}

impl Connection {
    /// Protects the connection from eviction, and waits for its turn.
    pub async fn wait_in(&self, place: Place) {
        self.place.get_or_init(|| place).turn().await;
        self.turn_begun.notify_one();
    }
}

/// Serves every connection. When there are too many, the oldest without a place is closed.
pub async fn accept(listener: TcpListener, routes: Routes) {
    let (routes, mut tasks) = (Arc::new(routes), JoinSet::new());
    let mut open = VecDeque::<Weak<Connection>>::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Descriptors have run out, and some will come back.
            sleep(Duration::from_millis(100)).await;
            continue;
        };
        while tasks.try_join_next().is_some() {}
        open.retain(|connection| connection.strong_count() > 0);
        if open.len() >= MAX_CONNECTIONS {
            evict_oldest_stranger(&mut open);
        }
        let connection = Arc::new(Connection::default());
        open.push_back(Arc::downgrade(&connection));
        tasks.spawn(serve(stream, connection, routes.clone()));
    }
}

fn evict_oldest_stranger(open: &mut VecDeque<Weak<Connection>>) {
    let is_stranger =
        |it: &Weak<Connection>| it.upgrade().is_none_or(|it| it.place.get().is_none());
    if let Some(oldest) =
        open.iter().position(is_stranger).and_then(|at| open.remove(at)?.upgrade())
    {
        oldest.evicted.notify_one();
    }
}

async fn serve(stream: TcpStream, connection: Arc<Connection>, routes: Arc<Routes>) {
    let _sooner_if_it_works = stream.set_nodelay(true);
    let shared = connection.clone();
    let service = ServiceBuilder::new()
        .layer(CorsLayer::permissive())
        .service_fn(move |request| routes.clone().respond(request, shared.clone()));
    let requests = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(PATIENCE)
        .max_buf_size(MAX_HEAD_BYTES)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(service));
    let turn = async {
        connection.turn_begun.notified().await;
        sleep(TURN).await;
    };
    tokio::select! {
        _ = requests => (),
        () = turn => (),
        () = connection.evicted.notified() => (),
    }
}
