//! Owners who publish manifests that `argus` would never make.

use std::fs;

use argus_client::Mark;
use argus_primitives::{Node, tree};
use argus_testkit::calls::{Call, storage_key};
use argus_testkit::node::start_node;
use argus_testkit::{User, keypair};
use subxt::transactions::Payload;
use subxt::{OnlineClient, SubstrateConfig, dynamic};

async fn send(url: &str, name: &str, call: impl Payload) {
    let node = OnlineClient::<SubstrateConfig>::from_insecure_url(url).await.unwrap();
    let at = node.at_current_block().await.unwrap();
    let sent = at.transactions().sign_and_submit_then_watch_default(&call, &keypair(name)).await;
    sent.unwrap().wait_for_finalized_success().await.unwrap();
}

/// Has the owner `name` of campaign 0 serve a manifest of `entries`, and grant it to `licensee`.
async fn grant(url: &str, (name, owner): (&str, &User), licensee: &str, entries: Vec<Node>) {
    let manifests = owner.find("public/v1/bundle").with_file_name("manifests");
    let (bytes, root) = (Vec::from_iter(entries.iter().flat_map(|it| it.0)), tree::root(entries).0);
    fs::create_dir_all(&manifests).unwrap();
    fs::write(manifests.join(hex::encode(root)), bytes).unwrap();
    let licensee = keypair(licensee).public_key().0;
    send(url, name, dynamic::transaction("Argus", "grant_license", (0, licensee, root))).await;
}

#[tokio::test]
async fn a_licensee_takes_no_license_whose_versions_share_a_mark() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 1 --licensee-bond 9 --versions 4").await;
    grant(&url, ("Alice", &owner), "Bob", [1, 2, 3, 1].map(|it| Node([it; 32])).into()).await;

    licensee.fails("licensee accept 0", 2, "repeats a mark").await;
    assert_eq!(licensee.funds().await.held, 0);
}

#[tokio::test]
async fn a_leaker_cannot_lure_informers_to_an_older_campaign_of_their_own() {
    let (_node, url) = start_node().await;
    let [owner, leaker, puppet, informer] =
        ["Alice", "Bob", "Charlie", "Dave"].map(|name| User::new(name, &url));
    let terms = "--versions 2 --periods 100 --period-length 10";
    let (_, _decoy) = leaker.launch(&format!("--bounty 1 {terms}")).await;
    // A leaker would not describe the decoy, which is then searched whatever a locator says.
    Call::new(0, 6, (storage_key("Argus", "Descriptions"), 1u32))
        .as_root()
        .send(&url, "Alice")
        .await;
    let (_, _service) = owner.launch(&format!("--bounty 1000 {terms}")).await;
    owner.run(&format!("owner grant 1 {}", leaker.address())).await;
    let copy = leaker.receive("1").await;

    let mark: Mark = leaker.run(&format!("mark detect {}", copy.display())).await.parse().unwrap();
    let entry = leaker.scope(0).await.version_root(mark.as_bytes(), 100);
    grant(&url, ("Bob", &leaker), "Charlie", vec![entry, Node([0; 32])]).await;
    puppet.run("licensee accept 0").await;

    let found = informer.run(&format!("report {} --dry-run", copy.display())).await;
    assert!(found.find("in campaign 1").unwrap() < found.find("in campaign 0").unwrap());
    informer.run(&format!("report {}", copy.display())).await;
    assert_eq!(owner.json("status 1").await["licenses"][0]["status"], "Accused");
}
