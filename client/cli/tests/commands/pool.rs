//! What becomes of calls that a node has accepted.

use argus_testkit::http::ask;
use argus_testkit::keypair;
use argus_testkit::node::start_node;
use futures::{StreamExt, TryStreamExt, stream};
use subxt::config::{DefaultExtrinsicParamsBuilder, RpcConfigFor};
use subxt::rpcs::{LegacyRpcMethods, RpcClient};
use subxt::{OnlineClient, SubstrateConfig, dynamic};

/// Fewer than the 819 that a pool keeps waiting for earlier calls.
const CALLS: u64 = 500;

#[tokio::test]
async fn calls_that_wait_for_earlier_ones_are_not_lost_between_two_blocks() {
    let (_node, url) = start_node().await;
    let (alice, client) = (keypair("Alice"), RpcClient::from_insecure_url(&url).await.unwrap());
    let node = OnlineClient::<SubstrateConfig>::from_insecure_url(&url).await.unwrap();
    let at = node.at_current_block().await.unwrap();
    let sign = |nonce| {
        let remark = dynamic::transaction("System", "remark", (Vec::<u8>::new(),));
        let params = DefaultExtrinsicParamsBuilder::new().nonce(nonce).immortal().build();
        let mut call = at.transactions().create_signable_offline(&remark, params).unwrap();
        call.sign(&alice).unwrap().into_encoded()
    };
    let calls = Vec::from_iter((0..CALLS).map(sign));

    // Each has to wait, since the first is sent only after two more blocks are final.
    let rpc = LegacyRpcMethods::<RpcConfigFor<SubstrateConfig>>::new(client);
    let sent = stream::iter(&calls[1..]).map(|call| rpc.author_submit_extrinsic(call));
    sent.buffer_unordered(128).try_collect::<Vec<_>>().await.unwrap();
    let chain = argus_client::Chain::connect(&url).await.unwrap();
    chain.wait_for(chain.finalized().await.unwrap().block() + 2).await.unwrap();
    rpc.author_submit_extrinsic(&calls[0]).await.unwrap();

    // The pool's count runs to the first gap.
    let account = argus_client::Account(alice.public_key().0).to_string();
    assert_eq!(ask(&url, "system_accountNextIndex", [account].into()).await, Ok(CALLS.into()));
}
