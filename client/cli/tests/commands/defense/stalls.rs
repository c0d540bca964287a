//! Blocks go on, and the window with them, while one of two validators does not vote.

use std::time::Duration;

use argus_testkit::calls::{Call, account, best_block, reach};
use argus_testkit::http::{ask, get};
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::validator::Validator;
use argus_testkit::{User, Watch};
use jsonrpsee::types::ErrorObject;
use serde_json::json;
use tokio::time::{sleep, timeout};

use super::frame;
use crate::relay::{Relay, State};

const TERMS: &str = "--bounty 1 --licensee-bond 5 --appeal-window 14";

/// The pallet's index, and that of `NotAccused`, in the answer to a call that it refuses.
const NOT_ACCUSED: &str = "0x000103281b000000";

#[tokio::test]
async fn a_stall_convicts_nobody_and_the_node_keeps_its_final_state() {
    // As after 73 minutes with the usual depths. A node shuns a peer for a minute if a request to it
    // timed out, and at this depth two authors would have parted for good by then.
    let [alice, bob] = Validator::author_and_voter(&["--fork-depth=4", "--state-pruning=12"]).await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &alice.url));
    let _service = owner.license(&licensee, TERMS).await;
    let monitor = free_address();
    let options = format!("--account {} --listen {monitor}", licensee.address());
    let mut watch = Watch::without_key(&licensee, &options);
    watch.tells("defending").await;
    assert_eq!(get(format!("http://{monitor}/health")).await, (200, "ok\n".into()));

    bob.halt();
    frame(&owner, &licensee).await;
    let deadline = watch.tells("accused").await["deadline"].as_u64().unwrap();
    watch.tells("denied_early").await;
    reach(&alice.url, deadline as u32 + 1).await;
    let confirm = Call::argus(6, (0u32, account("Bob")));
    assert_eq!(confirm.try_send(&alice.url, "Alice", None).await, Err(NOT_ACCUSED.into()));
    assert_eq!(owner.json("status 0").await["licenses"][0]["status"], "Normal");

    watch.tells("stalled").await;
    let (status, cause) = get(format!("http://{monitor}/health")).await;
    assert!(status == 503 && cause.contains("has finalized nothing"), "{cause}");
    let (_, metrics) = get(format!("http://{monitor}/metrics")).await;
    for line in ["healthy 0", "licenses 1", "early_denials_total 1"] {
        assert!(metrics.contains(&format!("\nargus_watch_{line}\n")), "no {line} in {metrics}");
    }

    bob.resume();
    watch.tells("exonerated").await;
}

#[tokio::test]
async fn a_fork_that_is_too_deep_to_follow_costs_a_node_no_final_state() {
    let alice = Validator::alice(&["--fork-depth=4", "--state-pruning=2"]).await;
    reach(&alice.url, 8).await;
    let bob = alice.join_on_a_fork("--bob").await;

    let first_block = |url| ask(url, "chain_getBlockHash", json!([1]));
    let has_come_over = async {
        while first_block(&bob.url).await != first_block(&alice.url).await {
            sleep(Duration::from_millis(200)).await;
        }
    };
    timeout(Duration::from_secs(120), has_come_over).await.expect("Bob takes the longer chain");
    reach(&alice.url, best_block(&alice.url).await + 4).await;

    assert_eq!(User::new("Alice", &alice.url).chain().await.finalized().await.unwrap().block(), 0);
    assert!(!alice.log().contains("State Database error"), "{}", alice.log());
}

#[tokio::test]
async fn a_denial_on_a_fork_that_is_dropped_raises_an_alarm() {
    let [alice, bob] = Validator::pair().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &alice.url));
    let _service = owner.license(&licensee, TERMS).await;
    let mut watch = Watch::without_key(&licensee, &format!("--node {},{}", alice.url, bob.url));
    watch.tells("defending").await;
    // The watcher moves only to a node that has all that it knows to be final.
    let known = owner.chain().await.finalized().await.unwrap().block();
    User::new("Bob", &bob.url).wait_for(&(known + 1).into()).await;

    bob.halt();
    frame(&owner, &licensee).await;
    watch.tells("denied_early").await;
    drop(alice);
    bob.resume();
    assert_eq!(watch.tells("fork_dropped").await["licensee"], licensee.address());
}

#[tokio::test]
async fn a_node_that_has_lost_its_final_state_still_serves_a_defense() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let _service = owner.license(&licensee, "--bounty 1 --appeal-window 30").await;

    let lost = ask(&url, "chain_getBlockHash", [1].into()).await.unwrap();
    let tamper = move |method: &str, params: &[_], answer| match method {
        "chain_getFinalizedHead" => Ok(lost.clone()),
        _ if method.starts_with("state_") && params.contains(&lost) => {
            Err(ErrorObject::owned(4003, "State already discarded", None::<()>))
        }
        _ => answer,
    };
    let relay = Relay::to(&url, State { tamper: Some(Box::new(tamper)), ..State::default() }).await;
    let mut watch = Watch::start(&licensee, &format!("--node {}", relay.url));

    let accused = frame(&owner, &licensee).await;
    watch.fails_with("State already discarded").await;
    watch.tells("denied_early").await;
    owner.wait_for(&(accused + 30).into()).await;
    assert_eq!(owner.json("status 0").await["licenses"][0]["status"], "Exonerated");
}
