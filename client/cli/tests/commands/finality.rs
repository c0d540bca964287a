//! What the client tells a node whose blocks are not final yet, or whose pool drops calls.

use std::fs;

use argus_client::Mark;
use argus_testkit::node::{start_node, start_node_with};
use argus_testkit::{User, Watch, release};

use crate::relay::{Relay, State};

/// Frames a watched licensee whose node holds finality back for a while, and checks that nothing is
/// sent until that ends. Says whether the answer showed the opening.
async fn is_opening_shown(url: &str) -> bool {
    let relay = Relay::to(url, State { holds_back: true, ..State::default() }).await;
    let (owner, licensee) = (User::new("Alice", url), User::new("Bob", &relay.url));
    let (_, _service) = owner.launch("--bounty 1 --versions 4 --period-length 10").await;
    // On release 1's runtime, this is a batch for a chain with other calls than the client knows.
    owner.run(&format!("owner grant 0 {} {}", licensee.address(), owner.address())).await;
    licensee.run("licensee accept 0").await;
    let blinding = &fs::read(licensee.find("opening")).unwrap()[4..];
    let (mut watch, sent) = (Watch::start(&licensee, ""), relay.count("author_submitExtrinsic"));

    relay.set(|it| it.is_stalled = true);
    owner.forge(0, &licensee).await;
    owner.run("report forged.png").await;
    licensee.fails("licensee appeal 0", 2, "no accusation to answer").await;
    watch.tells("accused").await;
    let later = owner.chain().await.finalized().await.unwrap().block() + 3;
    owner.wait_for(&later.into()).await;
    assert_eq!((relay.first_heard(blinding), relay.count("author_submitExtrinsic")), (None, sent));

    relay.set(|it| (it.is_stalled, it.drops) = (false, 1));
    watch.tells("exonerated").await;
    relay.first_heard(blinding).inspect(|&shown| assert!(shown >= later)).is_some()
}

#[tokio::test]
async fn an_accusation_that_is_not_final_draws_out_no_appeal() {
    let spec = format!("--chain={}", release::path("chain/spec.json").display());
    let (_node, url) = start_node_with(&[&spec]).await;
    assert!(is_opening_shown(&url).await);
}

#[tokio::test]
async fn a_denial_waits_for_finality_and_is_sent_again_and_shows_no_opening() {
    let (_node, url) = start_node().await;
    assert!(!is_opening_shown(&url).await);
}

#[tokio::test]
async fn a_dropped_call_is_sent_again_and_a_token_waits_for_finality() {
    let (_node, url) = start_node().await;
    let relay =
        Relay::to(&url, State { holds_back: true, lag: 3, drops: 1, ..State::default() }).await;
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
