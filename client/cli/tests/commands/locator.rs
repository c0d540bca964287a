//! Finding the license of a mark on a crowded chain.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use argus_client::{Informer, Mark, Signer, Store, Terms};
use argus_primitives::{Blinding, Opening};
use argus_testkit::calls::{Call, Target, account, best_block, storage_key, stored};
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::finish;
use argus_testkit::{User, files_under};
use codec::Encode;
use sp_crypto_hashing::{blake2_128, twox_64};

use crate::relay::{Relay, State};

fn key(item: &str, campaign: u32, licensee: Option<[u8; 32]>) -> Vec<u8> {
    let licensee = licensee.map(|it| (blake2_128(&it), it).encode()).unwrap_or_default();
    [storage_key("Argus", item), (campaign.using_encoded(twox_64), campaign).encode(), licensee]
        .concat()
}

/// Gives campaign 0 a hundred accepted licenses, and copies it 999 times, with so many `licenses` each.
async fn crowd(owner: &User, url: &str, licenses: usize) {
    let names = Vec::from_iter((1..100).map(|number| format!("Licensee{number}")));
    let addresses = Vec::from_iter(names.iter().map(|name| User::new(name, "").address()));
    owner.run(&format!("owner grant 0 {}", addresses.join(" "))).await;
    let evidence = Opening { version: 0, blinding: Blinding([9; 32]) }.evidence().unwrap();
    let accept =
        |name: &String| Call::new(30, 3, (0u8, account(name), Call::argus(2, (0u32, evidence))));
    Call::batch(names.iter().map(accept)).send(url, "Alice").await;

    let mut pairs = vec![(storage_key("Argus", "CampaignCount"), 1_000u32.encode())];
    let licensees = names.iter().map(|name| account(name)).chain([account("Bob")]).take(licenses);
    let items = [("Campaigns", None), ("Descriptions", None)].into_iter();
    for (item, licensee) in items.chain(licensees.map(|it| ("Licenses", Some(it)))) {
        let record = stored(url, &key(item, 0, licensee)).await;
        pairs.extend((1..1_000).map(|id| (key(item, id, licensee), record.clone())));
    }
    for page in pairs.chunks(1_000) {
        Call::new(0, 4, page).as_root().send(url, "Alice").await;
    }
    owner.wait_for(&best_block(url).await.into()).await;
}

/// The bytes of the manifests and of the node's answers, up to the commitment. The node is asked far less.
async fn traffic_among(licenses: usize) -> usize {
    let (_node, url) = start_node().await;
    let [owner, leaker, informer] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    let (_, _service) =
        owner.launch("--bounty 1 --periods 2 --period-length 2h --colluders 1").await;
    owner.run(&format!("owner grant 0 {}", leaker.address())).await;
    let copy = leaker.receive("0").await;
    crowd(&owner, &url, licenses).await;

    let (answered, committed) =
        (Arc::new(AtomicUsize::new(0)), Arc::new(tokio::sync::Notify::new()));
    let (counter, signal) = (answered.clone(), committed.clone());
    let count = move |method: &str, params: &[serde_json::Value], answer: crate::relay::Answer| {
        let bytes = serde_json::json!([method, params, answer.as_ref().ok()]).to_string().len();
        counter.fetch_add(bytes, Ordering::Relaxed);
        (method == "author_submitExtrinsic").then(|| signal.notify_one());
        answer
    };
    let relay = Relay::to(&url, State { tamper: Some(Box::new(count)), ..State::default() }).await;
    let mut report = informer
        .command(&format!("report {} --node {}", copy.display(), relay.url))
        .spawn()
        .unwrap();
    tokio::select! {
        () = committed.notified() => (),
        ended = report.wait() => panic!("{ended:?}"),
    }
    let manifests = files_under(&informer.path("argus-data/cache/v1/manifests"));
    assert!(manifests.len() >= 16, "{}", manifests.len());
    answered.load(Ordering::Relaxed) + manifests.values().map(Vec::len).sum::<usize>()
}

#[tokio::test]
async fn among_a_thousand_campaigns_a_commitment_takes_one_batch_of_manifests() {
    let bytes = traffic_among(1).await;
    assert!(bytes <= 10_000_000, "{bytes}");
}

#[tokio::test]
#[ignore = "`make limits` runs it"]
async fn among_a_hundred_thousand_licenses() {
    let bytes = traffic_among(100).await;
    println!("a commitment after {:.1} MB", bytes as f64 / 1e6);
    assert!(bytes <= 10_000_000);
}

#[tokio::test]
async fn a_decoy_where_an_old_mark_happens_to_point_does_not_hide_its_license() {
    let (_node, url) = start_node().await;
    let informer = User::new("Eve", &url);
    // Its first bits point to campaign 1, which the leaker makes and declares to be of format 2.
    let mark = Mark::from_bytes(*b"\x01\x00 from release 1".first_chunk().unwrap());
    let marks = vec![*mark.as_bytes(), [0; 16]];
    let terms = Terms {
        versions: 2,
        periods: 100,
        period_length: 10,
        appeal_window: 10,
        bounty: argus_client::ARG,
        guaranteed: argus_client::ARG,
        ranks: 2,
        owner_bond: 0,
        licensee_bond: 0,
    };
    let evidence = Opening { version: 0, blinding: Blinding([9; 32]) }.evidence().unwrap();
    for (campaign, name) in [(0u32, "Alice"), (1, "Bob")] {
        let (scope, licensee) = (informer.scope(campaign).await, account(name));
        let manifest = Vec::from_iter(marks.iter().map(|it| scope.version_root(it, terms.periods)));
        let calls = [
            Call::argus(0, (terms, [0u8; 32], format!("http://{NOWHERE}"))),
            Call::argus(12, (campaign, "", 1 + campaign as u8)),
            Target { campaign, scope, terms, licensee, marks: marks.clone() }.grant(),
            Call::argus(2, (campaign, evidence)),
            Call::argus(10, (campaign, licensee, manifest)),
        ];
        Call::batch(calls).send(&url, name).await;
    }
    informer.wait_for(&best_block(&url).await.into()).await;

    let store = Store::open(informer.path("other")).unwrap();
    let finder = Informer::new(informer.chain().await, Signer::from_uri("//Eve").unwrap(), store);
    assert_eq!(finder.locate(mark.clone()).await.unwrap().unwrap().campaign.id, 1);
    informer.run(&format!("mark embed photo.png found.png --id {}", mark.to_hex().as_str())).await;
    let (paid, said) = finish(informer.command("report found.png").spawn().unwrap()).await;
    assert_eq!(paid.matches("rank 1, paid").count(), 2, "{said}");
}
