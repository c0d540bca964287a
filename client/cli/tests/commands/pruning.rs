//! A node that soon forgets its states and its blocks.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use argus_testkit::User;
use argus_testkit::calls::best_block;
use argus_testkit::node::start_node_with;

use crate::relay::{Answer, Relay, State};

const STATES: u64 = 10;
const BLOCKS: u64 = 20;

fn pruning() -> [String; 2] {
    [format!("--state-pruning={STATES}"), format!("--blocks-pruning={BLOCKS}")]
}

#[tokio::test]
async fn a_call_that_took_effect_is_a_success_however_long_the_node_was_away() {
    let (_node, url) = start_node_with(&pruning().each_ref().map(String::as_str)).await;
    let forgotten = Arc::new(AtomicU32::new(0));
    let counter = forgotten.clone();
    let tamper = move |method: &str, _: &[_], answer: Answer| {
        let is_gone = answer.as_ref().map_or(true, |it| method == "chain_getBlock" && it.is_null());
        counter.fetch_add(is_gone.into(), Ordering::Relaxed);
        answer
    };
    let absence = Duration::from_secs(STATES + 6);
    let relay =
        Relay::to(&url, State { absence, tamper: Some(Box::new(tamper)), ..State::default() })
            .await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &relay.url));
    let has_forgotten = || forgotten.swap(0, Ordering::Relaxed) > 0;

    let (campaign, _service) = owner.launch("--bounty 1 --versions 4").await;
    assert!(campaign == "0" && has_forgotten());
    owner.run(&format!("owner grant 0 {} {}", licensee.address(), owner.address())).await;
    assert!(has_forgotten());
    relay.set(|it| it.absence = Duration::from_secs(BLOCKS + 6));
    licensee.run("licensee accept 0").await;
    assert!(has_forgotten());
}

#[tokio::test]
async fn a_manifest_in_a_pruned_block_is_missing_and_can_be_published_again() {
    let (_node, url) = start_node_with(&pruning().each_ref().map(String::as_str)).await;
    let [owner, licensee, informer] = ["Alice", "Bob", "Dave"].map(|name| User::new(name, &url));
    let service = owner.license(&licensee, "--bounty 1").await;
    let copy = licensee.path(&licensee.run("licensee fetch 0").await);
    drop(service);
    let (publish, report) = (
        format!("manifests publish 0 {}", licensee.address()),
        format!("report {} --dry-run", copy.display()),
    );
    let place = async || informer.json("status 0").await["licenses"][0]["manifest"].take();

    licensee.run(&publish).await;
    assert_eq!(place().await, "chain");
    informer.wait_for(&(u64::from(best_block(&url).await) + BLOCKS + 2).into()).await;
    assert_eq!(place().await, "missing");
    informer.is_refused(&report, "which the node has pruned").await;

    licensee.run(&publish).await;
    assert_eq!(informer.json(&report).await["licensee"], licensee.address());
}
