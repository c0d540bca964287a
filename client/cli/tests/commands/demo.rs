//! `argus demo`

use std::collections::HashSet;
use std::fs;
use std::net::TcpStream;
use std::time::Duration;

use argus_client::ARG;
use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::programs::{finish, line_with};
use argus_testkit::release::assert_answers_as_released;
use argus_testkit::rewards::{payouts, reference_payouts};
use argus_testkit::samples::{MUSIC, PHOTO};
use serde_json::Value;
use tokio::process::{Child, Command};

/// Checks the outcome of a demo against the story, the reference payouts and the files it kept.
async fn assert_whole_story(user: &User, outcome: &Value, leak: &str) {
    assert!(outcome["leak"].as_str().unwrap().ends_with(leak));
    let licensees = outcome["licensees"].as_array().unwrap();
    let column = |key| licensees.iter().map(|licensee| licensee[key].clone()).collect::<Vec<_>>();
    assert_eq!(column("status"), ["Guilty", "Exonerated", "Normal"]);
    assert_eq!(column("reports"), [3, 1, 0]);
    assert_eq!(outcome["terms"]["versions"], 10_000);
    assert_eq!(payouts(&outcome["informers"]), reference_payouts(3));
    // Whoever overwrites the mark of a program leaves nothing to trace.
    let traced =
        Vec::from_iter(column("licensee").into_iter().take(usize::from(!leak.ends_with("elf"))));
    assert_eq!(outcome["traced"].as_array().unwrap(), &traced);
    assert_eq!(outcome["thief_gain"], "0");
    // Only the deposits for one campaign, its description and three licenses.
    assert_eq!(outcome["owner"]["held"], (ARG + 4 * ARG / 10).to_string());

    let mut marks = Vec::new();
    for file in column("copy").iter().chain([&outcome["leak"]]) {
        marks.push(user.run(&format!("mark detect {}", file.as_str().unwrap())).await);
    }
    assert_eq!(marks[3], marks[0]);
    assert_eq!(marks.iter().collect::<HashSet<_>>().len(), 3);
}

#[tokio::test]
async fn the_demo_plays_a_whole_campaign_with_a_jpeg_and_keeps_its_own_node() {
    let _calm = crate::CALM.read().await;
    let user = User::offline();
    image::load_from_memory(PHOTO).unwrap().save(user.path("other.jpg")).unwrap();
    let mut demo = user.command("demo other.jpg --out . --json --keep").spawn().unwrap();

    let page = line_with("#/campaign/0", demo.stderr.as_mut().unwrap()).await;
    let node = page.split(['=', '#']).nth(1).unwrap();
    assert!(User::new("Alice", node).run("status 0").await.contains("Guilty"));
    interrupt(&demo).await;
    let outcome = serde_json::from_slice(&demo.wait_with_output().await.unwrap().stdout).unwrap();
    assert_whole_story(&user, &outcome, "leak.jpg").await;
    let varying = ["licensee", "informer", "copy", "leak", "free", "held", "periods"];
    assert_answers_as_released("demo", &outcome, &varying);
}

#[tokio::test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
async fn the_demo_shares_a_recording_and_a_program_on_one_running_chain() {
    let _calm = crate::CALM.read().await;
    let (_node, url) = start_node().await;
    let user = User::offline();
    // The names say nothing of what the files are.
    fs::write(user.path("first"), MUSIC).unwrap();
    fs::copy("/bin/bash", user.path("second")).unwrap();
    let demo =
        |file| user.command(&format!("demo {file} --json --out . --node {url}")).spawn().unwrap();
    // The second waits until Alice has funded the cast of the first.
    let mut first = demo("first");
    line_with("The owner shares", first.stderr.as_mut().unwrap()).await;
    let outputs: [_; 2] = tokio::join!(finish(first), finish(demo("second"))).into();
    let [recording, program] =
        outputs.map(|(json, _)| serde_json::from_str::<Value>(&json).unwrap());

    assert_whole_story(&user, &recording, "leak.mp3").await;
    assert_whole_story(&user, &program, "leak.elf").await;
    let copy = program["licensees"][2]["copy"].as_str().unwrap();
    let output = Command::new(copy).args(["-c", "echo $((6 * 7))"]).output().await.unwrap();
    assert_eq!(output.stdout, b"42\n");
}

#[tokio::test]
async fn a_file_that_cannot_be_marked_is_refused_before_anything_starts() {
    let user = User::offline();
    fs::write(user.path("cut.png"), &PHOTO[..1_000]).unwrap();
    user.is_refused("demo cut.png --out .", "cut.png: the PNG file is damaged").await;
}

async fn interrupt(demo: &Child) {
    let kill = format!("kill -INT {}", demo.id().unwrap());
    assert!(Command::new("sh").args(["-c", &kill]).status().await.unwrap().success());
}

/// A demo that is under way, and the address of its node.
async fn start_demo(user: &User) -> (Child, String) {
    let mut demo = user.command("demo --out .").env("TMPDIR", user.path("")).spawn().unwrap();
    let line = line_with("ws://", demo.stdout.as_mut().unwrap()).await;
    let address = line.split_once("ws://").unwrap().1.to_owned();
    assert!(TcpStream::connect(&address).is_ok());
    (demo, address)
}

#[tokio::test]
async fn ctrl_c_stops_the_node() {
    let user = User::offline();
    let (mut demo, node) = start_demo(&user).await;
    interrupt(&demo).await;
    assert_eq!(demo.wait().await.unwrap().code(), Some(130));
    assert!(TcpStream::connect(node).is_err());
}

#[tokio::test]
async fn the_node_does_not_outlive_a_demo_that_is_killed() {
    let user = User::offline();
    let (mut demo, node) = start_demo(&user).await;
    demo.kill().await.unwrap();

    for _ in 0..300 {
        if TcpStream::connect(&node).is_err() {
            return;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    panic!("the node still listens at {node}");
}
