//! A chain that strangers have filled, behind a node that is far away and sparing.

use std::time::{Duration, Instant};

use argus_client::{ARG, Terms};
use argus_primitives::{Blinding, Opening, Scope};
use argus_testkit::calls::{
    Call, Target, account, best_block, genesis, reach, storage_key, stored,
};
use argus_testkit::http::ask;
use argus_testkit::node::{start_node, start_node_with};
use argus_testkit::{User, Watch};
use codec::Encode;
use sp_crypto_hashing::twox_64;
use tokio::time::sleep;

use super::frame;
use crate::relay::{Relay, State};

/// Copies campaign 0 until the chain has `count`.
async fn fill(url: &str, count: u32) {
    let key = |id: u32| {
        [storage_key("Argus", "Campaigns"), (id.using_encoded(twox_64), id).encode()].concat()
    };
    let record = stored(url, &key(0)).await;
    let mut pairs = Vec::from_iter((1..count).map(|id| (key(id), record.clone())));
    pairs.push((storage_key("Argus", "CampaignCount"), count.encode()));
    for page in pairs.chunks(1_000) {
        Call::new(0, 4, page).as_root().send(url, "Alice").await;
    }
}

/// Returns the requests of an idle minute, and the time from an accusation to its final exoneration.
async fn defend_among(campaigns: u32) -> (usize, Duration) {
    let (_node, url) = start_node_with(&["--rpc-rate-limit=100"]).await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let _service =
        owner.license(&licensee, "--bounty 1 --licensee-bond 5 --appeal-window 60").await;
    fill(&url, campaigns).await;

    // Both of the watcher's connections share the relay's, and so one limit.
    let latency = Duration::from_millis(100);
    let relay = Relay::to(&url, State { latency, ..State::default() }).await;
    let mut watch = Watch::start(&licensee, &format!("--node {}", relay.url));
    watch.tells("defending").await;
    // Its first requests need not wait for their turn.
    sleep(Duration::from_secs(30)).await;
    let before = relay.count("");
    sleep(Duration::from_secs(60)).await;
    let idle = relay.count("") - before;

    frame(&owner, &licensee).await;
    let (accused, before) = (Instant::now(), relay.count(""));
    watch.tells("exonerated").await;
    let defense = relay.count("") - before;
    assert!(defense < 50, "{defense} requests");
    (idle, accused.elapsed())
}

#[tokio::test]
async fn a_crowded_chain_and_a_rate_limit_neither_blind_a_watcher_nor_make_it_ask_more() {
    let (idle, _) = defend_among(3_000).await;
    assert!((1..=20).contains(&idle), "{idle}");
}

#[tokio::test]
#[ignore = "`make limits` runs it"]
async fn among_a_hundred_thousand_campaigns() {
    let (idle, answer) = defend_among(100_000).await;
    println!("{idle} requests in an idle minute, and a final exoneration after {answer:.1?}");
    assert!(idle <= 20 && answer <= Duration::from_secs(10));
}

#[tokio::test]
async fn reports_that_are_worth_nothing_cost_a_watcher_nothing() {
    let (_node, url) = start_node().await;
    let (licensee, genesis) = (User::new("Bob", &url), genesis(&url).await);
    let evidence = Opening { version: 0, blinding: Blinding([9; 32]) }.evidence().unwrap();

    // Each is reported in Bob's name. Only the last pays more than the fee of its claim.
    let (mut setup, mut reveals) = (Vec::new(), Vec::new());
    for (campaign, bounty) in (0..).zip([0, ARG / 2_000].repeat(20).into_iter().chain([ARG])) {
        let terms = Terms {
            versions: 2,
            periods: 1,
            period_length: 15,
            appeal_window: 10,
            bounty,
            guaranteed: 0,
            ranks: 1,
            owner_bond: 0,
            licensee_bond: 0,
        };
        let (scope, marks) = (Scope::new(&genesis, campaign), vec![[1; 16], [2; 16]]);
        let target = Target { campaign, scope, terms, licensee: account("Eve"), marks };
        let [commit, reveal] = target.report(0, 0, account("Bob"));
        let create = Call::argus(0, (terms, [0u8; 32], ""));
        setup.extend([create, target.grant(), Call::argus(2, (campaign, evidence)), commit]);
        reveals.push(reveal);
    }
    Call::batch(setup).send(&url, "Eve").await;
    reach(&url, best_block(&url).await + 15).await;
    Call::batch(reveals).send(&url, "Eve").await;

    let (before, mut watch) = (licensee.funds().await.free, Watch::start(&licensee, ""));
    assert_eq!(watch.tells("claimed").await["campaign"], 40);
    reach(&url, best_block(&url).await + 10).await;
    let sent = ask(&url, "system_accountNextIndex", [licensee.address()].into()).await;
    assert!(sent == Ok(1.into()) && licensee.funds().await.free > before, "{sent:?}");
}
