//! Accounts that are not one sr25519 key: other schemes, multisigs, proxies and a Ledger.

use std::fs;

use argus_client::{ARG, Account, Signer};
use argus_testkit::calls::{Call, account, bytes, storage_key, stored};
use argus_testkit::http::ask;
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::finish;
use argus_testkit::{User, Watch, metadata};
use codec::{Compact, Decode, Encode};
use serde_json::json;
use sp_crypto_hashing::{blake2_128, blake2_256, twox_64};

/// The account of which Dave and Eve both have to agree.
fn multisig() -> Account {
    let mut signatories = vec![account("Dave"), account("Eve")];
    signatories.sort_unstable();
    Account((b"modlpy/utilisuba", signatories, 2u16).using_encoded(blake2_256))
}

/// Has `user` print the call of `line` for the multisig, and Dave and Eve approve it.
async fn as_multisig(user: &User, url: &str, line: &str) {
    let printed = user.json(&format!("{line} --account {}", multisig())).await;
    let (call, id) = (Call(bytes(printed["hex"].clone())), multisig().0);
    let approval = |other, begun: Option<[u32; 2]>| {
        let weight = (Compact(10u64.pow(10)), Compact(0u64));
        Call::new(3, 1, (2u16, vec![account(other)], begun, &call, weight))
    };
    approval("Eve", None).send(url, "Dave").await;
    let hash = blake2_256(&call.0);
    let key = (twox_64(&id), id, blake2_128(&hash), hash).encode();
    let pending = stored(url, &[storage_key("Multisig", "Multisigs"), key].concat()).await;
    approval("Dave", Some(Decode::decode(&mut &pending[..]).unwrap())).send(url, "Eve").await;
    user.wait_for(&argus_testkit::calls::best_block(url).await.into()).await;
}

#[tokio::test]
async fn a_watcher_defends_every_opening_in_its_store_whatever_the_key() {
    let (_node, url) = start_node().await;
    let [owner, stranger] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, service) = owner.launch("--bounty 1 --versions 4 --period-length 10").await;
    let (chain, alice) = (owner.chain().await, Signer::from_uri("//Alice").unwrap());

    let users = [(); 3].map(|()| User::new("Penniless", &url));
    let mut addresses = Vec::new();
    for scheme in ["ed25519", "ecdsa"] {
        addresses.push(users[0].run(&format!("address --scheme {scheme}")).await);
        chain.transfer(&alice, addresses.last().unwrap().parse().unwrap(), ARG).await.unwrap();
    }
    addresses.push(multisig().to_string());
    owner.run(&format!("owner grant 0 {}", addresses.join(" "))).await;
    let receive = async |user: &User, scheme| {
        user.run(&format!("licensee accept 0 --scheme {scheme}")).await;
        user.path(&user.run(&format!("licensee fetch 0 --scheme {scheme}")).await)
    };
    let accept = as_multisig(&users[2], &url, "licensee accept 0");
    let (copy, ..) =
        tokio::join!(receive(&users[0], "ed25519"), receive(&users[1], "ecdsa"), accept);

    let accused = Vec::from_iter(
        addresses.iter().zip(&users).map(|(it, user)| (it.clone(), user.undrawn(0))),
    );
    // A store from release 1 does not say whose its openings are.
    fs::remove_dir_all(users[1].path("argus-data/accounts")).unwrap();
    users[0].run(&format!("store restore {}", users[1].path("argus-data").display())).await;
    // These words are the first licensee's, but are taken for an sr25519 key.
    let mut watch = Watch::start(&users[0], "");
    let accusation = owner.frame(0, &accused).await;
    for _ in 0..2 {
        watch.tells("exonerated").await;
    }
    owner.wait_for(&accusation.into()).await;
    let appeal = users[2].command("licensee appeal 0").env_remove("ARGUS_KEY").spawn();
    assert_eq!(finish(appeal.unwrap()).await.0, "exonerated in campaign 0");
    let licenses = owner.json("status 0").await["licenses"].take();
    assert_eq!([0, 1, 2].map(|it| &licenses[it]["status"]), ["Exonerated"; 3]);

    Watch::without_key(&stranger, "").fails_with("has no opening").await;
    let options = format!("--account {}", addresses[0]);
    let mut elsewhere = Watch::without_key(&stranger, &format!("{options} --node ws://{NOWHERE}"));
    elsewhere.fails_with("cannot reach a node").await;

    // A multisig's call does not end with the manifest.
    as_multisig(&users[0], &url, &format!("manifests publish 0 {}", addresses[0])).await;
    drop(service);
    let found = stranger.json(&format!("report {} --dry-run", copy.display())).await;
    assert_eq!(found["licensee"], addresses[0]);
}

#[tokio::test]
async fn a_hot_key_runs_the_campaign_of_a_cold_account() {
    let (_node, url) = start_node().await;
    let [cold, hot, bob, eve] = ["Charlie", "Dave", "Bob", "Eve"].map(|name| User::new(name, &url));
    let proxy = format!("--proxy-for {}", cold.address());
    let create =
        format!("owner create photo.png --url http://{NOWHERE} --bounty 5 --versions 4 {proxy}");
    hot.is_refused(&create, "NotProxy").await;

    let argus_type = 1u8;
    Call::new(4, 1, (0u8, account("Dave"), argus_type, 0u32)).send(&url, "Charlie").await;
    // A proxy's call is refused only in its block, by when the seed has been saved.
    let poor = User::new("Poor", &url);
    let alice = Signer::from_uri("//Alice").unwrap();
    hot.chain().await.transfer(&alice, Account(account("Poor")), ARG / 2).await.unwrap();
    Call::new(4, 1, (0u8, account("Dave"), argus_type, 0u32)).send(&url, "Poor").await;
    hot.is_refused(&create.replace(&cold.address(), &poor.address()), "CannotCoverDeposit").await;

    assert_eq!(hot.run(&create).await, "0");
    hot.run(&format!("owner grant 0 {} {} {proxy}", bob.address(), eve.address())).await;
    assert_eq!(hot.json("status 0").await["owner"], cold.address());
    assert!(cold.funds().await.held > 11 * ARG && hot.funds().await.held == 0);
}

#[tokio::test]
async fn a_signature_over_the_metadata_hash_is_taken_as_a_ledger_makes_it() {
    let (_node, url) = start_node().await;
    let params = json!(["Metadata_metadata_at_version", "0x0f000000"]);
    let answer = bytes(ask(&url, "state_call", params).await.unwrap());
    let served = Option::<Vec<u8>>::decode(&mut &answer[..]).unwrap().unwrap();
    let version = ask(&url, "state_getRuntimeVersion", json!([])).await.unwrap();
    let hash = metadata::hash(&served, version["specVersion"].as_u64().unwrap() as u32);

    let remark = Call::new(0, 0, "");
    assert_eq!(remark.try_send(&url, "Bob", Some(hash)).await, Ok(()));
    let bad_proof = Err("0x010004".into());
    assert_eq!(remark.try_send(&url, "Bob", Some([7; 32])).await, bad_proof);
}
