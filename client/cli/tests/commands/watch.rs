//! `argus watch` in each role, with nobody at the keyboard, and the verdict files that result.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use argus_client::ARG;
use argus_proof::Proof;
use argus_testkit::http::ask;
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::{User, Watch};
use tokio::join;
use tokio::time::sleep;

#[tokio::test]
async fn watchers_see_a_campaign_through_and_its_verdicts_stand_alone() {
    let (node, url) = start_node().await;
    let [owner, leaker, framed, informer] =
        ["Alice", "Bob", "Poor", "Dave"].map(|name| User::new(name, &url));
    framed.fund(&framed.chain().await, 5).await;
    let terms =
        "--bounty 100 --owner-bond 1 --licensee-bond 2 --versions 50 --duration 100s --periods 10";
    let (_, _service) = owner.launch(&format!("{terms} --appeal-window 20s")).await;
    let mut owners = Watch::start(&owner, "");
    owner.run(&format!("owner grant 0 {} {}", leaker.address(), framed.address())).await;
    let (copy, _) = join!(leaker.receive("0"), framed.receive("0"));

    let hook = framed.path("hook");
    fs::write(&hook, "#!/bin/sh\necho \"key=$ARGUS_KEY $(cat)\" >>events\n").unwrap();
    fs::set_permissions(&hook, fs::Permissions::from_mode(0o700)).unwrap();
    let mut frameds =
        Watch::start(&framed, &format!("--on-event ./hook --node ws://{NOWHERE},{url}"));
    assert_eq!(frameds.tells("defending").await["licensee"], framed.address());
    let mut forgetful = Watch::start(&leaker, "--store elsewhere");
    assert!(
        forgetful.tells("failed").await["message"]
            .to_string()
            .contains("does not hold the opening")
    );
    drop(forgetful);
    let mut leakers = Watch::start(&leaker, "");

    // The informer's machine goes down after the commitment, and only the watcher comes back.
    assert!(informer.kill_once_sent(&format!("report {}", copy.display())).await);
    let mut informers = Watch::start(&informer, "");
    owner.forge(0, &framed).await;
    owner.run("report forged.png").await;
    assert_eq!(informers.tells("reported").await["rank"], 1);
    drop(informers);

    frameds.tells("accused").await;
    frameds.tells("exonerated").await;
    assert!(leakers.tells("failed").await["message"].to_string().contains("would convict"));
    assert_eq!(owners.tells("convicted").await["licensee"], leaker.address());
    leakers.tells("convicted").await;
    let sent = ask(&url, "system_accountNextIndex", [leaker.address()].into());
    assert_eq!(sent.await, Ok(1.into()), "the leaker has sent more than the acceptance");

    argus_testkit::release::assert_fields_as_released(
        "campaigns",
        "settled",
        &owners.tells("settled").await,
    );
    let mut informers = Watch::start(&informer, "");
    informers.tells("claimed").await;
    owners.tells("claimed").await;
    let deposits = ARG + 3 * ARG / 10;
    for _ in 0..120 {
        if owner.funds().await.held <= deposits {
            break;
        }
        sleep(Duration::from_secs(1)).await;
    }
    assert_eq!(owner.funds().await.held, deposits);
    assert_eq!((framed.funds().await.held, informer.funds().await.held), (0, 0));
    let events = fs::read_to_string(framed.path("events")).unwrap();
    assert!(events.lines().all(|line| line.starts_with("key= {")), "{events}");
    assert!(events.contains("\"event\":\"exonerated\""), "{events}");

    let lawyer = User::new("Eve", &url);
    let genesis = lawyer.json("status").await["genesis"].as_str().unwrap().to_owned();
    lawyer.run(&format!("export 0 {} -o guilty", leaker.address())).await;
    lawyer.run(&format!("export 0 {} -o innocent", framed.address())).await;
    drop(node);
    assert_verdicts_stand_alone(&lawyer, &genesis, &leaker.address()).await;
}

async fn assert_verdicts_stand_alone(lawyer: &User, genesis: &str, leaker: &str) {
    let said = lawyer.run(&format!("verify guilty --genesis {genesis}")).await;
    for part in [leaker, "CONVICTED", "reports    1,", "a chance of 1 in 50", "adds 1 in 50"] {
        assert!(said.contains(part), "no {part} in {said}");
    }
    let innocent = lawyer.json(&format!("verify innocent --genesis {genesis}")).await;
    assert_eq!(innocent["status"], "Exonerated");
    lawyer.fails(&format!("verify guilty --genesis {}", "0".repeat(64)), 1, "another chain").await;
    lawyer.fails(&format!("verify photo.png --genesis {genesis}"), 1, "not a verdict file").await;

    let genesis: [u8; 32] = hex::decode(&genesis[2..]).unwrap().try_into().unwrap();
    let verify = |file: &[u8]| Proof::from_bytes(file).and_then(|proof| proof.verify(&genesis));
    let mut file = fs::read(lawyer.path("guilty")).unwrap();
    for index in 0..file.len() {
        let bit = 1 << (index % 8);
        file[index] ^= bit;
        assert!(verify(&file).is_err(), "byte {index} of {} can be changed", file.len());
        file[index] ^= bit;
        assert!(verify(&file[..index]).is_err());
    }
    assert!(verify(&file).unwrap().guilty);
}
