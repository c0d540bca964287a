//! A way to a real node that a test can slow down, listen to, and tamper with.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use jsonrpsee::RpcModule;
use jsonrpsee::core::ClientError;
use jsonrpsee::core::client::ClientT;
use jsonrpsee::server::{Server, ServerHandle};
use jsonrpsee::types::ErrorObjectOwned;
use jsonrpsee::ws_client::{WsClient, WsClientBuilder};
use serde_json::{Value, json};
use tokio::time::sleep;

pub type Answer = Result<Value, ErrorObjectOwned>;

/// Changes the answer to a method with these parameters.
type Tamper = Box<dyn Fn(&str, &[Value], Answer) -> Answer + Send>;

/// Stands between a user and a real node.
pub struct Relay {
    pub url: String,
    pub state: Arc<Mutex<State>>,
    _running: ServerHandle,
}

#[derive(Default)]
pub struct State {
    /// Whether `lag` and `is_stalled` apply. That takes two more requests of the node for each.
    pub holds_back: bool,
    /// How many of the node's final blocks are said not to be.
    pub lag: u32,
    /// Whether finality stays where it is.
    pub is_stalled: bool,
    /// The latest block that has been called final.
    pub shown: u32,
    /// How many more calls are taken and then lost.
    pub drops: u32,
    /// The method and the parameters of each request, with the block that was shown by then.
    pub heard: Vec<(u32, String)>,
    /// How long each request takes.
    pub latency: Duration,
    /// How long the node is away once it has taken a call.
    pub absence: Duration,
    pub tamper: Option<Tamper>,
}

impl Relay {
    pub async fn to(node: &str, state: State) -> Self {
        let (node, state) =
            (WsClientBuilder::new().build(node).await.unwrap(), Arc::new(Mutex::new(state)));
        let methods = forward(&node, "rpc_methods", Vec::new()).await.unwrap();
        let mut module = RpcModule::new((node, state.clone()));
        for method in methods["methods"].as_array().unwrap() {
            let method: &str = method.as_str().unwrap().to_owned().leak();
            let registered =
                module.register_async_method(method, move |params, context, _| async move {
                    relay(&context.0, &context.1, method, params.parse().unwrap_or_default()).await
                });
            registered.unwrap();
        }
        let server = Server::builder().build("127.0.0.1:0").await.unwrap();
        let url = format!("ws://{}", server.local_addr().unwrap());
        Self { url, state, _running: server.start(module) }
    }

    pub fn set(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock().unwrap());
    }

    /// How many requests it has had with `part` in them.
    pub fn count(&self, part: &str) -> usize {
        self.state.lock().unwrap().heard.iter().filter(|(_, it)| it.contains(part)).count()
    }

    /// The block that was shown when `secret` was first sent.
    pub fn first_heard(&self, secret: &[u8]) -> Option<u32> {
        let (state, secret) = (self.state.lock().unwrap(), hex::encode(secret));
        state.heard.iter().find(|(_, params)| params.contains(&secret)).map(|(shown, _)| *shown)
    }
}

async fn relay(node: &WsClient, state: &Mutex<State>, method: &str, params: Vec<Value>) -> Answer {
    let delay = {
        let state = &mut *state.lock().unwrap();
        state.heard.push((state.shown, json!([method, params]).to_string()));
        if method == "author_submitExtrinsic" && state.drops > 0 {
            state.drops -= 1;
            return Ok(format!("0x{:064}", 0).into());
        }
        if method == "author_submitExtrinsic" {
            state.latency + state.absence
        } else {
            state.latency
        }
    };
    let answer = forward(node, method, params.clone()).await;
    sleep(delay).await;
    let answer = match &state.lock().unwrap().tamper {
        Some(tamper) => tamper(method, &params, answer)?,
        None => answer?,
    };
    if method != "chain_getFinalizedHead" {
        return Ok(answer);
    }
    if state.lock().is_ok_and(|state| !state.holds_back) {
        return Ok(answer);
    }
    let header = forward(node, "chain_getHeader", vec![answer]).await?;
    let number = u32::from_str_radix(&header["number"].as_str().unwrap()[2..], 16).unwrap();
    let shown = {
        let state = &mut *state.lock().unwrap();
        if !state.is_stalled {
            state.shown = state.shown.max(number.saturating_sub(state.lag));
        }
        state.shown
    };
    forward(node, "chain_getBlockHash", vec![shown.into()]).await
}

async fn forward(node: &WsClient, method: &str, params: Vec<Value>) -> Answer {
    node.request(method, params).await.map_err(|error| match error {
        ClientError::Call(refusal) => refusal,
        other => ErrorObjectOwned::owned(1, other.to_string(), None::<()>),
    })
}
