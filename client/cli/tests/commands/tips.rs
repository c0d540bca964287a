//! A leak with no readable mark, from its tip to its pledge's payment; and what the service refuses.

use std::fs;
use std::net::SocketAddr;

use argus_client::ARG;
use argus_testkit::http::client;
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::programs::line_with;
use argus_testkit::{User, Watch, keypair};
use serde_json::json;
use sha2::{Digest, Sha256};
use tokio::process::Child;

/// Creates campaign 0, has `licensee` accept, and returns the address in its `url`, with a service there.
async fn open(owner: &User, licensee: &User) -> (SocketAddr, Child) {
    let address = free_address();
    let terms = "--bounty 1 --versions 50 --period-length 10 --appeal-window 10";
    let (_, service) = owner.launch_at(address, terms).await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    licensee.run("licensee accept 0").await;
    (address, service)
}

async fn take_tips(owner: &User, address: SocketAddr, mut instead_of: Child) -> Child {
    instead_of.kill().await.unwrap();
    let mut service =
        owner.command(&format!("owner serve --listen {address} --tips tips")).spawn().unwrap();
    line_with("serving", service.stdout.as_mut().unwrap()).await;
    service
}

#[tokio::test]
async fn an_overwritten_leak_is_paid_through_a_pledge_and_its_leaker_is_convicted() {
    let (_node, url) = start_node().await;
    let [owner, leaker, informer] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    let (address, service) = open(&owner, &leaker).await;
    leaker.run("licensee fetch 0").await;
    leaker.run(&format!("mark embed campaign-0.png leak.jpg --id {}", "5a".repeat(16))).await;
    fs::copy(leaker.path("leak.jpg"), informer.path("found.jpg")).unwrap();

    informer.fails("report found.jpg", 2, "argus tip \"found.jpg\" --campaign").await;
    let (line, before) = ("tip found.jpg --campaign 0 --note \u{1b}[2J", owner.files());
    informer.fails(line, 2, "takes no tips").await;
    assert!(owner.files() == before);
    let _service = take_tips(&owner, address, service).await;
    let mut watch = Watch::start(&owner, "--tips tips");

    // It is killed while it waits, and the second run makes no second tip.
    let killed = informer.command(line).spawn().unwrap();
    assert_eq!(watch.tells("tip").await["informer"], informer.address());
    drop(killed);
    let listed = owner.run("owner tips").await;
    assert!(listed.contains("\"\\u{1b}[2J\"") && listed.contains("owner pledge 0"), "{listed}");
    let preview = owner.json("owner tips").await["preview"].as_str().unwrap().to_owned();
    owner.fails(&format!("owner trace 0 photo.png {preview}"), 2, "preview.png").await;

    owner.run(&format!("owner pledge 0 {} 40", informer.address())).await;
    informer.fails(&format!("{line} --least 41"), 2, "the file was kept").await;
    assert!(owner.json("owner tips").await["file"].is_null());
    assert_eq!(informer.json(line).await["pledge"], (40 * ARG).to_string());
    informer.fails("claim 0", 2, "no accusation has followed").await;
    assert_eq!(watch.tells("tip").await["has_file"], true);
    drop(watch);

    let (file, poor) = (owner.json("owner tips").await["file"].take(), informer.funds().await.free);
    let file = file.as_str().unwrap();
    assert!(fs::read(owner.path(file)).unwrap() == fs::read(informer.path("found.jpg")).unwrap());
    assert_eq!(
        owner.run(&format!("owner trace 0 photo.png {file} --report")).await,
        leaker.address()
    );
    assert_eq!(informer.funds().await.free, poor + 40 * ARG);
    assert_eq!(Watch::start(&owner, "").tells("convicted").await["licensee"], leaker.address());
}

#[tokio::test]
async fn a_pledge_is_collected_by_a_claim_or_by_a_watcher() {
    let (_node, url) = start_node().await;
    let [owner, leaker, first, second] =
        ["Alice", "Bob", "Dave", "Eve"].map(|name| User::new(name, &url));
    open(&owner, &leaker).await;
    owner.run(&format!("owner pledge 0 {} 3", first.address())).await;
    let said = owner.json(&format!("owner pledge 0 {} 4", second.address())).await;
    assert_eq!(said["total"], (7 * ARG).to_string());
    owner.frame(0, &[(leaker.address(), 0)]).await;

    let settled = Watch::start(&second, "").tells("pledge_settled").await;
    assert_eq!(
        (&settled["amount"], &settled["paid"]),
        (&(4 * ARG).to_string().into(), &true.into())
    );
    assert_eq!(owner.json("status 0").await["pledges"][0]["due"], true);
    assert_eq!(first.run("claim 0").await, "paid the pledge of 3 ARG");
    assert_eq!(owner.json("status 0").await["pledges"], json!([]));
}

#[tokio::test]
async fn no_pledge_is_made_or_taken_that_leaves_under_three_periods() {
    let (_node, url) = start_node().await;
    let [owner, leaker, informer] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 1 --versions 4 --periods 3").await;
    owner.run(&format!("owner grant 0 {}", leaker.address())).await;
    leaker.run("licensee accept 0").await;
    owner
        .is_refused(&format!("owner pledge 0 {} 3", informer.address()), "under three periods")
        .await;
    informer.is_refused("tip photo.png --campaign 0", "under three periods").await;
}

#[tokio::test]
async fn the_service_takes_only_signed_tips_within_its_limits_and_a_file_only_under_a_pledge() {
    let (_node, url) = start_node().await;
    let [owner, leaker, eve] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    let (address, service) = open(&owner, &leaker).await;
    let _service = take_tips(&owner, address, service).await;
    let scope = hex::encode(owner.scope(0).await.0);

    // From docs/tips.md, and not by the library.
    let put = async |[signer, informer]: [&str; 2],
                     note: &[u8],
                     (part, signed): (&str, &[u8]),
                     sent: &[u8]| {
        let (tip, hash) =
            (hex::encode(&Sha256::digest(note)[..8]), hex::encode(Sha256::digest(signed)));
        let text =
            format!("<Bytes>argus/tip {scope} {tip} {part} {} {hash} 600</Bytes>", signed.len());
        let envelope = json!({
            "campaign": 0, "informer": User::new(informer, "").address(), "tip": tip, "part": part,
            "length": signed.len(), "hash": hash, "expires": 600,
            "signature": hex::encode(keypair(signer).sign(text.as_bytes()).0),
        });
        let request = client()
            .put(format!("http://{address}/v1/tips"))
            .header("argus-tip", envelope.to_string());
        request.body(sent.to_vec()).send().await.unwrap().text().await.unwrap()
    };
    let note = |text: &str| [&[1, 4, 0, 0, 3], text.as_bytes()].concat();
    let (first, huge, by_eve) = (note("first"), note(&"a".repeat(70_000)), ["Eve"; 2]);
    let refused = async |who, note: &[u8], part, sent: &[u8], cause: &str| {
        let said = put(who, note, part, sent).await;
        assert!(said.contains(cause), "{said}");
    };
    refused(["Dave", "Eve"], &first, ("note", &first), &first, "not signed by the informer").await;
    refused(["Nobody"; 2], &first, ("note", &first), &first, "does not exist").await;
    refused(by_eve, &first, ("note", &first), &note("other"), "not the one that was signed").await;
    refused(by_eve, &huge, ("note", &huge), &[], "longer than is allowed").await;
    assert!(argus_testkit::files_under(&owner.path("tips")).is_empty());

    for text in ["first", "first", "second", "third", "fourth"] {
        let note = note(text);
        assert_eq!(put(by_eve, &note, ("note", &note), &note).await, r#"{"result":true}"#);
    }
    let fifth = note("fifth");
    refused(by_eve, &fifth, ("note", &fifth), &fifth, "many tips").await;
    refused(by_eve, &first, ("file", b"leak"), b"leak", "no final pledge").await;
    owner.run(&format!("owner pledge 0 {} 1", eve.address())).await;
    refused(by_eve, &fifth, ("file", b"leak"), b"leak", "no such tip").await;
    refused(by_eve, &first, ("file", &[0; 17]), &[], "longer than is allowed").await;
    assert_eq!(put(by_eve, &first, ("file", b"leak"), b"leak").await, r#"{"result":true}"#);
    assert_eq!(argus_testkit::files_under(&owner.path("tips")).len(), 5);
}
