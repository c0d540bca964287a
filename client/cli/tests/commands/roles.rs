//! Each role in its own process and folder, sharing nothing but the chain and the service.

use std::fs;
use std::process::Stdio;

use argus_client::ARG;
use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::programs::{finish, line_with};
use argus_testkit::rewards::{payouts, reference_payouts};
use serde_json::Value;
use tokio::join;

/// Puts the licensee's copy into the informer's folder, as a JPEG.
fn leak(licensee: &User, informer: &User) {
    image::open(licensee.path("campaign-0.png")).unwrap().save(informer.path("found.jpg")).unwrap();
}

async fn license_of(licensee: &User) -> Value {
    let status = licensee.json("status 0").await;
    let licenses = status["licenses"].as_array().unwrap();
    licenses.iter().find(|license| license["licensee"] == licensee.address()).unwrap().clone()
}

/// `argus … --sponsored ADDRESS | argus sponsor`, returning what the informer says.
async fn through_sponsor(informer: &User, line: &str, sponsor: &User) -> String {
    let line = format!("{line} --sponsored {}", informer.address());
    let mut informing = informer.command(&line).env_remove("ARGUS_KEY").spawn().unwrap();
    let tickets: Stdio = informing.stdout.take().unwrap().try_into().unwrap();
    // A ticket can miss its period, which the sponsor counts as a failure and the informer mends.
    let sponsoring = sponsor.command("sponsor").stdin(tickets).spawn().unwrap();
    join!(finish(informing), sponsoring.wait_with_output()).0.1
}

#[tokio::test]
async fn a_license_of_the_papers_size_is_reported_and_a_framed_one_appealed() {
    let (_node, url) = start_node().await;
    let [owner, leaker, framed, informer] =
        ["Alice", "Bob", "Charlie", "Dave"].map(|name| User::new(name, &url));

    let (campaign, _service) = owner
        .launch("--bounty 1000000 --owner-bond 7 --period-length 10 --appeal-window 600")
        .await;
    let terms = &owner.json("status 0").await["terms"];
    assert_eq!((&terms["versions"], &terms["periods"]), (&10_000.into(), &1_000.into()));
    owner.run(&format!("owner grant {campaign} {} {}", leaker.address(), framed.address())).await;
    join!(leaker.receive(&campaign), framed.receive(&campaign));

    // A report that is killed after its commitment carries on when it is run again.
    leak(&leaker, &informer);
    let mut interrupted = informer.command("report found.jpg").spawn().unwrap();
    line_with("the reveal follows", interrupted.stderr.as_mut().unwrap()).await;
    interrupted.kill().await.unwrap();
    assert_eq!(informer.run("report found.jpg").await, "rank 1, paid 99,999.904631913 ARG");

    leaker.is_refused("licensee appeal 0", "an appeal would convict").await;
    framed.is_refused("licensee appeal 0", "no accusation to answer").await;
    informer.is_refused("claim 0", "a claim is possible from block").await;
    owner
        .is_refused(
            &format!("owner confirm 0 {}", leaker.address()),
            "a conviction is possible from block",
        )
        .await;
    assert_eq!(license_of(&leaker).await["status"], "Accused");

    owner.forge(0, &framed).await;
    owner.run("report forged.png").await;
    let before = framed.funds().await.free;
    framed.run("licensee appeal 0").await;
    assert_eq!(license_of(&framed).await["status"], "Exonerated");
    assert!(framed.funds().await.free > before + 6 * ARG);
}

#[tokio::test]
async fn the_owner_reports_a_leak_whose_public_mark_was_overwritten() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (campaign, _service) = owner.launch("--bounty 1 --versions 50 --period-length 10").await;
    owner.run(&format!("owner grant {campaign} {}", licensee.address())).await;
    licensee.receive(&campaign).await;

    let found = owner.path("found.jpg");
    licensee
        .run(&format!("mark embed campaign-0.png {} --id {}", found.display(), "5".repeat(32)))
        .await;
    owner.fails("report found.jpg", 2, "in no manifest").await;
    owner.is_refused("owner trace 0 photo.png photo.png", "no readable mark").await;

    assert_eq!(owner.run("owner trace 0 photo.png found.jpg --report").await, licensee.address());
    licensee.is_refused("licensee appeal 0", "an appeal would convict").await;
}

#[tokio::test]
async fn a_short_campaign_pays_an_informer_without_funds_and_returns_the_rest() {
    let (_node, url) = start_node().await;
    let [owner, licensee, sponsor, informer] =
        ["Alice", "Bob", "Charlie", "Penniless"].map(|name| User::new(name, &url));
    let options =
        "--bounty 1000000 --versions 50 --periods 4 --period-length 12 --appeal-window 10";
    let (campaign, service) = owner.launch(options).await;
    owner
        .run(&format!("owner grant {campaign} {} {}", licensee.address(), sponsor.address()))
        .await;
    licensee.receive(&campaign).await;

    leak(&licensee, &informer);
    informer.fails("report found.jpg", 2, "cannot pay the fee").await;
    let said = through_sponsor(&informer, "report found.jpg", &sponsor).await;
    assert!(said.contains("rank 1, paid"), "{said}");

    // With the first answer saved, the copy can be had again without the owner.
    drop(service);
    licensee.run("licensee fetch 0 -o again.png").await;
    assert!(
        fs::read(licensee.path("again.png")).unwrap()
            == fs::read(licensee.path("campaign-0.png")).unwrap()
    );
    assert!(
        owner.run(&format!("owner settle 0 {}", sponsor.address())).await.starts_with("withdrew")
    );

    owner.wait_for(&owner.json("status 0").await["end"]).await;
    let latecomer = User::new("Eve", &url);
    fs::rename(informer.path("argus-data"), latecomer.path("argus-data")).unwrap();
    leak(&licensee, &latecomer);
    latecomer.is_refused("report found.jpg", "campaign 0 stopped taking reports").await;

    let settle = format!("owner settle 0 {}", licensee.address());
    owner.is_refused(&settle, "CaseOpen").await;
    owner.run(&format!("owner confirm 0 {}", licensee.address())).await;
    owner.run(&settle).await;
    through_sponsor(&informer, "claim 0", &sponsor).await;

    let license = license_of(&licensee).await;
    assert_eq!((&license["status"], &license["locked"]), (&"Guilty".into(), &"0".into()));
    assert_eq!(payouts(&license["informers"]), reference_payouts(1));
    assert_eq!(informer.funds().await.free, 1_000_000 * ARG);
    assert_eq!(owner.funds().await.held, ARG + 2 * ARG / 10);
    assert!(owner.run("status 0").await.contains("Guilty, settled"));
    assert!(owner.run("status").await.contains("ended at block"));
}
