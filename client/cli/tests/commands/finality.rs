//! What the client tells a node whose blocks are not final yet, or whose pool drops calls.

use std::fs;
use std::sync::{Arc, Mutex};

use argus_client::Mark;
use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::programs::line_with;
use jsonrpsee::RpcModule;
use jsonrpsee::core::ClientError;
use jsonrpsee::core::client::ClientT;
use jsonrpsee::server::{Server, ServerHandle};
use jsonrpsee::types::ErrorObjectOwned;
use jsonrpsee::ws_client::{WsClient, WsClientBuilder};
use serde_json::{Value, json};

/// Stands between a user and a real node.
struct Relay {
    url: String,
    state: Arc<Mutex<State>>,
    _running: ServerHandle,
}

#[derive(Default)]
struct State {
    /// How many of the node's final blocks are said not to be.
    lag: u32,
    /// Whether finality stays where it is.
    is_stalled: bool,
    /// The latest block that has been called final.
    shown: u32,
    /// How many more calls are taken and then lost.
    drops: u32,
    /// The parameters of each request, with the block that was shown by then.
    heard: Vec<(u32, String)>,
}

impl Relay {
    async fn to(node: &str, state: State) -> Self {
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

    /// The block that was shown when `secret` was first sent.
    fn first_heard(&self, secret: &[u8]) -> Option<u32> {
        let (state, secret) = (self.state.lock().unwrap(), hex::encode(secret));
        state.heard.iter().find(|(_, params)| params.contains(&secret)).map(|(shown, _)| *shown)
    }
}

async fn relay(
    node: &WsClient,
    state: &Mutex<State>,
    method: &str,
    params: Vec<Value>,
) -> Result<Value, ErrorObjectOwned> {
    {
        let state = &mut *state.lock().unwrap();
        state.heard.push((state.shown, json!(params).to_string()));
        if method == "author_submitExtrinsic" && state.drops > 0 {
            state.drops -= 1;
            return Ok(format!("0x{:064}", 0).into());
        }
    }
    let answer = forward(node, method, params).await?;
    if method != "chain_getFinalizedHead" {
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

async fn forward(
    node: &WsClient,
    method: &str,
    params: Vec<Value>,
) -> Result<Value, ErrorObjectOwned> {
    node.request(method, params).await.map_err(|error| match error {
        ClientError::Call(refusal) => refusal,
        other => ErrorObjectOwned::owned(1, other.to_string(), None::<()>),
    })
}

#[tokio::test]
async fn an_accusation_that_is_not_final_draws_out_no_appeal() {
    let (_node, url) = start_node().await;
    let relay = Relay::to(&url, State::default()).await;
    let (owner, licensee) = (User::new("Alice", &url), User::new("Bob", &relay.url));
    let (_, _service) = owner.launch("--bounty 1 --versions 4 --period-length 10").await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    licensee.run("licensee accept 0").await;
    let blinding = &fs::read(licensee.find("opening")).unwrap()[4..];
    let mut watcher = licensee.command("watch --json").spawn().unwrap();

    relay.state.lock().unwrap().is_stalled = true;
    owner.forge(0, &licensee).await;
    owner.run("report forged.png").await;
    licensee.fails("licensee appeal 0", 2, "no accusation to answer").await;
    let later = owner.chain().await.finalized().await.unwrap().block() + 3;
    owner.wait_for(&later.into()).await;
    assert_eq!(relay.first_heard(blinding), None);

    relay.state.lock().unwrap().is_stalled = false;
    line_with("exonerated", watcher.stdout.as_mut().unwrap()).await;
    assert!(relay.first_heard(blinding) >= Some(later));
}

#[tokio::test]
async fn a_dropped_call_is_sent_again_and_a_token_waits_for_finality() {
    let (_node, url) = start_node().await;
    let relay = Relay::to(&url, State { lag: 3, drops: 1, ..State::default() }).await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, _service) =
        owner.launch("--bounty 1 --versions 4 --periods 50 --period-length 15").await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    let (copy, chain) = (licensee.receive("0").await, owner.chain().await);
    let state = chain.wait_for(chain.finalized().await.unwrap().block() + 3).await.unwrap();

    let informer = User::new("Dave", &relay.url);
    assert_eq!(informer.json(&format!("report {}", copy.display())).await["rank"], 1);
    assert_eq!(informer.funds().await.held, 0);
    assert_eq!(relay.state.lock().unwrap().drops, 0);

    let mark: Mark =
        licensee.run(&format!("mark detect {}", copy.display())).await.parse().unwrap();
    let (calendar, scope) = (state.campaign(0).await.unwrap().calendar, owner.scope(0).await);
    let shown =
        |period| Some((period, relay.first_heard(&scope.token(mark.as_bytes(), period).0)?));
    let [(period, block)] = Vec::from_iter((0..50).filter_map(shown)).try_into().unwrap();
    assert!(block >= calendar.first_block(period + 1));
    assert_eq!(relay.first_heard(mark.as_bytes()), None);
}
