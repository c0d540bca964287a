//! One connection that outlasts its nodes: when the one in use goes away, another takes over.

use std::sync::{self, Arc};
use std::time::Duration;

use jsonrpsee::ws_client::{WsClient, WsClientBuilder};
use subxt::SubstrateConfig;
use subxt::config::RpcConfigFor;
use subxt::rpcs::client::{RawRpcFuture, RawRpcSubscription, RawValue, RpcClientT};
use subxt::rpcs::{self, LegacyRpcMethods, RpcClient};
use subxt::utils::H256;
use tokio::sync::Mutex;
use tokio::time::{Instant, sleep, timeout};

use super::notice::{Listener, Notice};
use crate::Error;
use crate::error::root_cause;

/// A node that takes longer to connect or to answer counts as gone.
const NODE_TIMEOUT: Duration = Duration::from_secs(20);

/// How long an operation waits for any of the nodes to come back.
const PATIENCE: Duration = Duration::from_secs(10 * 60);

/// A request that outlives this many connections is likely what ends them.
const ATTEMPTS: usize = 5;

/// The requests that a paced link makes at once after a rest.
const BURST: u32 = 30;

/// What a node answers once a connection has used up its `--rpc-rate-limit`.
const RATE_LIMITED: i32 = -32999;

/// A full block or the longest proof, in hex.
const MAX_ANSWER_BYTES: u32 = 20 << 20;

pub type Rpc = LegacyRpcMethods<RpcConfigFor<SubstrateConfig>>;

pub struct Link {
    urls: Vec<String>,
    connection: Mutex<Connection>,
    /// The latest block that a node has called final. No node that lacks it can take over.
    last_final: sync::Mutex<Option<H256>>,
    pace: Duration,
    /// When the requests so far will have been paid for, at one for each `pace`.
    rested: Mutex<Instant>,
    pub listener: Listener,
}

struct Connection {
    index: usize,
    client: Arc<WsClient>,
    lost: Option<Instant>,
}

impl Link {
    /// Connects to the first of `urls` that answers, and says which that is.
    pub async fn open(urls: Vec<String>, pace: Duration) -> Result<(Self, String), Error> {
        let mut cause = "no address was given".to_owned();
        for (index, url) in urls.clone().into_iter().enumerate() {
            match dial(&url).await {
                Ok(client) => {
                    let connection = Mutex::new(Connection { index, client, lost: None });
                    let (last_final, listener) = Default::default();
                    let rested = Mutex::new(Instant::now());
                    return Ok((
                        Self { urls, connection, last_final, pace, rested, listener },
                        url,
                    ));
                }
                Err(failure) => cause = failure,
            }
        }
        Err(Error::Unreachable { url: urls.join(" or "), cause })
    }

    /// The address of the node in use.
    pub async fn url(&self) -> &str {
        &self.urls[self.connection.lock().await.index]
    }

    /// Each node's address, from the one in use on.
    pub async fn urls_in_order(&self) -> Vec<String> {
        let mut urls = self.urls.clone();
        urls.rotate_left(self.connection.lock().await.index);
        urls
    }

    /// Goes on with the next node that can take over, which may be the same one.
    pub async fn rotate(&self) {
        let client = self.connection.lock().await.client.clone();
        if self.urls.len() > 1 {
            // If none answers, the next request finds that out for itself.
            let _ = self.replace(&client).await;
        }
    }

    /// Makes a request at the link's pace, and waits out a node that takes no more for now.
    async fn request(
        &self,
        method: &str,
        params: Option<Box<RawValue>>,
    ) -> Result<Box<RawValue>, rpcs::Error> {
        let asked = Instant::now();
        let rested = {
            let mut rested = self.rested.lock().await;
            *rested = asked.max(*rested) + self.pace;
            *rested
        };
        let early = (rested - asked).saturating_sub(self.pace * BURST);
        if !early.is_zero() {
            sleep(early).await;
        }
        loop {
            match self.request_somewhere(method, params.clone()).await {
                Err(rpcs::Error::User(refusal))
                    if refusal.code == RATE_LIMITED && asked.elapsed() < PATIENCE =>
                {
                    sleep(Duration::from_secs(1)).await;
                }
                answer => return answer,
            }
        }
    }

    /// Every request that the client makes can safely be made twice.
    async fn request_somewhere(
        &self,
        method: &str,
        params: Option<Box<RawValue>>,
    ) -> Result<Box<RawValue>, rpcs::Error> {
        let mut client = self.connection.lock().await.client.clone();
        for _ in 1..ATTEMPTS {
            match client.request_raw(method, params.clone()).await {
                Err(rpcs::Error::Client(_)) => (),
                answer => return answer,
            }
            client =
                self.replace(&client).await.map_err(|lost| rpcs::Error::Client(lost.into()))?;
        }
        client.request_raw(method, params).await
    }

    /// Finds a node to take over from `failed`, unless another request has done so already.
    async fn replace(&self, failed: &Arc<WsClient>) -> Result<Arc<WsClient>, Error> {
        let mut connection = self.connection.lock().await;
        if !Arc::ptr_eq(failed, &connection.client) {
            return Ok(connection.client.clone());
        }
        let last = connection.index;
        let lost = *connection.lost.get_or_insert_with(|| {
            self.listener.tell(Notice::NodeLost { url: self.urls[last].clone() });
            Instant::now()
        });

        loop {
            let mut cause = String::new();
            for index in (1..=self.urls.len()).map(|step| (last + step) % self.urls.len()) {
                match self.successor(&self.urls[index]).await {
                    Ok(client) => {
                        *connection = Connection { index, client: client.clone(), lost: None };
                        self.listener.tell(Notice::Reconnected { url: self.urls[index].clone() });
                        return Ok(client);
                    }
                    Err(failure) => cause = failure,
                }
            }
            if lost.elapsed() > PATIENCE {
                return Err(Error::Unreachable { url: self.urls.join(" or "), cause });
            }
            sleep(Duration::from_secs(1)).await;
        }
    }

    /// Connects to `url` if all that was final so far is final there too.
    async fn successor(&self, url: &str) -> Result<Arc<WsClient>, String> {
        let client = dial(url).await?;
        let Some(known) = self.last_final.lock().ok().and_then(|hash| *hash) else {
            return Ok(client);
        };
        match has_finalized(&Rpc::new(RpcClient::new(client.clone())), known).await {
            Ok(true) => Ok(client),
            Ok(false) => Err(format!("{url} is behind, or on another chain")),
            Err(error) => Err(root_cause(&error)),
        }
    }
}

impl RpcClientT for Link {
    fn request_raw<'a>(
        &'a self,
        method: &'a str,
        params: Option<Box<RawValue>>,
    ) -> RawRpcFuture<'a, Box<RawValue>> {
        Box::pin(async move {
            let answer = self.request(method, params).await?;
            if method == "chain_getFinalizedHead"
                && let Ok(mut last_final) = self.last_final.lock()
            {
                *last_final = serde_json::from_str(answer.get()).ok();
            }
            Ok(answer)
        })
    }

    fn subscribe_raw<'a>(
        &'a self,
        _: &'a str,
        _: Option<Box<RawValue>>,
        _: &'a str,
    ) -> RawRpcFuture<'a, RawRpcSubscription> {
        let cause = "a subscription would end with its node, so the client polls";
        Box::pin(std::future::ready(Err(rpcs::Error::Client(cause.into()))))
    }
}

async fn dial(url: &str) -> Result<Arc<WsClient>, String> {
    let client = WsClientBuilder::new().max_response_size(MAX_ANSWER_BYTES);
    let client = client.request_timeout(NODE_TIMEOUT).build(url);
    let client = timeout(NODE_TIMEOUT, client).await;
    let client = client.map_err(|_| format!("no answer in {} seconds", NODE_TIMEOUT.as_secs()))?;
    client.map(Arc::new).map_err(|error| root_cause(&error))
}

async fn has_finalized(rpc: &Rpc, block: H256) -> Result<bool, rpcs::Error> {
    let head = rpc.chain_get_header(Some(rpc.chain_get_finalized_head().await?)).await?;
    let (Some(head), Some(header)) = (head, rpc.chain_get_header(Some(block)).await?) else {
        return Ok(false);
    };
    let on_its_chain = rpc.chain_get_block_hash(Some(header.number.into())).await? == Some(block);
    Ok(on_its_chain && head.number >= header.number)
}
