//! Bad input on a real chain: each has its own error, and costs neither money nor files.

use std::fs;
use std::path::Path;

use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::line_with;
use argus_testkit::samples::PHOTO;

const TERMS: &str =
    "--bounty 1000 --licensee-bond 10 --versions 20 --periods 10 --period-length 100";

/// Runs `during` while the file at `path` is changed by `tamper`.
async fn with_tampered(path: &Path, tamper: fn(&mut Vec<u8>), during: impl Future<Output = ()>) {
    let original = fs::read(path).unwrap();
    let mut tampered = original.clone();
    tamper(&mut tampered);
    fs::write(path, tampered).unwrap();
    during.await;
    fs::write(path, original).unwrap();
}

#[tokio::test]
async fn an_owners_mistakes_cost_nothing() {
    let (_node, url) = start_node().await;
    let [owner, stranger, penniless] =
        ["Alice", "Bob", "Penniless"].map(|name| User::new(name, &url));
    let create = |rest: &str| format!("owner create --url http://{NOWHERE} {rest}");
    owner.run(&create("photo.png --bounty 2,000,000,000 --versions 2")).await;
    fs::write(owner.path("cut.png"), &PHOTO[..PHOTO.len() - 100]).unwrap();
    let before = owner.funds().await;

    let grant = format!("owner grant 0 {}", stranger.address());
    owner.is_refused(&grant, "a license locks 2,000,000,000.1 ARG").await;
    owner.is_refused(&grant.replace("grant 0", "grant 7"), "there is no campaign 7").await;
    owner.is_refused(&create("cut.png --bounty 1"), "cut.png: the PNG file is damaged").await;
    owner.is_refused(&create("photo.png --bounty 1 --period-length 9"), "at least 10 blocks").await;
    owner
        .is_refused(
            &create("photo.png --bounty 1 --periods 16384 --period-length 300000"),
            "CampaignTooLong",
        )
        .await;
    owner
        .is_refused("owner create photo.png --bounty 1 --url ftp://127.0.0.1", "not an http")
        .await;
    stranger.is_refused(&grant, "does not hold the seed of campaign 0").await;
    stranger.is_refused("licensee accept 0", "has no license in campaign 0").await;
    penniless.is_refused(&create("photo.png --bounty 1"), "cannot pay the fee").await;
    assert_eq!(owner.funds().await, before);
}

#[tokio::test]
async fn tampered_files_and_false_leaks_cost_nothing() {
    let (_node, url) = start_node().await;
    let [owner, licensee, informer] = ["Alice", "Bob", "Charlie"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch(TERMS).await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    let (bundle, manifest) = (owner.find("v1/bundle"), owner.find("v1/manifests"));
    let before = (licensee.funds().await, informer.funds().await);

    let accept = "licensee accept 0";
    licensee.is_refused("licensee fetch 0", "not accepted yet").await;
    with_tampered(
        &bundle,
        |bytes| bytes[9_999] ^= 1,
        licensee.is_refused(accept, "the bundle does not match"),
    )
    .await;
    with_tampered(
        &manifest,
        |bytes| bytes[0] ^= 1,
        licensee.is_refused(accept, "the manifest does not match"),
    )
    .await;
    with_tampered(
        &manifest,
        |bytes| bytes.push(0),
        licensee.is_refused(accept, "longer than the 640 bytes"),
    )
    .await;
    assert_eq!(licensee.funds().await, before.0);

    licensee.run(accept).await;
    licensee.run("licensee fetch 0").await;
    fs::copy(licensee.path("campaign-0.png"), informer.path("found.png")).unwrap();
    let report = "report found.png";
    with_tampered(
        &manifest,
        |bytes| bytes[0] ^= 1,
        informer.is_refused(report, "the manifest does not match"),
    )
    .await;
    informer.is_refused("report photo.png", "carries no readable mark").await;
    informer.run(&format!("mark embed photo.png made-up.png --id {}", "7".repeat(32))).await;
    informer.fails("report made-up.png", 2, "in no manifest").await;
    assert_eq!(informer.funds().await, before.1);

    // A cached manifest that has rotted is fetched again.
    informer.run(&format!("{report} --dry-run")).await;
    fs::write(informer.find("v1/manifests"), [0; 640]).unwrap();
    let mut reporting = informer.command(report).spawn().unwrap();
    line_with("is the copy of", reporting.stderr.as_mut().unwrap()).await;

    User::new("Bob", &url).is_refused("licensee fetch 0", "does not hold the opening").await;
}

#[tokio::test]
async fn a_licensee_asks_again_after_no_answer_but_never_after_a_bad_one() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, _honest) = owner.launch(TERMS).await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    licensee.run("licensee accept 0").await;
    licensee
        .is_refused(&format!("licensee fetch 0 --service http://{NOWHERE}"), "gave no answer")
        .await;

    // With another seed, every record holds keys that open nothing.
    fs::write(owner.find("seed"), [7; 32]).unwrap();
    let mut cheat = owner.command("owner serve 0 --listen 127.0.0.1:0").spawn().unwrap();
    let serving = line_with("serving", cheat.stdout.as_mut().unwrap()).await;
    let service = serving.rsplit(' ').next().unwrap();
    licensee.fails(&format!("licensee fetch 0 --service {service}"), 2, "does not open").await;

    // The honest service would deliver, if it were asked.
    licensee.is_refused("licensee fetch 0", "do not ask the owner again").await;
}
