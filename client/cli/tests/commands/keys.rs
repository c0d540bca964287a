//! Keys as people have them, and what keeps a key or a store from the wrong chain.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use argus_testkit::User;
use argus_testkit::node::{start_node, start_node_with};
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::{finish, line_with, program};
use argus_testkit::release::assert_answers_as_released;
use argus_testkit::validator::local_spec;
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

/// The account `//Exported`, as polkadot.js saved it under "correct horse".
const EXPORT: &str = include_str!("../fixtures/exported.json");

const OTHER_EXPORTS: [(&str, &str); 2] = [
    ("ed25519", include_str!("../fixtures/exported-ed25519.json")),
    ("ecdsa", include_str!("../fixtures/exported-ecdsa.json")),
];

/// Runs `argus` on a terminal, answers its `question`, and returns what it then shows.
async fn answer(user: &User, line: &str, unset: &str, question: &str, answer: &str) -> String {
    let mut script = user.program("script");
    script
        .args(["-qc", &format!("{} {line}", program("argus").display()), "/dev/null"])
        .env_remove(unset);
    let mut script = script.stdin(Stdio::piped()).spawn().unwrap();
    let (mut screen, mut shown) = (script.stdout.take().unwrap(), Vec::new());
    while !shown.ends_with(question.as_bytes()) {
        shown.push(screen.read_u8().await.expect(question));
    }
    // A prompt is shown just before the terminal stops echoing.
    tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    script.stdin.as_mut().unwrap().write_all(format!("{answer}\n").as_bytes()).await.unwrap();
    let mut rest = String::new();
    screen.read_to_string(&mut rest).await.unwrap();
    rest
}

#[tokio::test]
async fn a_key_comes_from_a_polkadot_js_export_or_a_prompt() {
    let (user, exported) = (User::offline(), User::new("Exported", "").address());
    fs::write(user.path("key.json"), EXPORT).unwrap();
    fs::write(
        user.path("cut.json"),
        EXPORT.replace("\"encoded\":\"", "\"encoded\":\"AAAA\",\"x\":\""),
    )
    .unwrap();
    let with = async |file: &str, password: &str| {
        let mut command = user.command(&format!("address --key-file {file}"));
        let output = command.env("ARGUS_KEY_PASSWORD", password).output().await.unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_eq!(with("key.json", "correct horse").await.trim(), exported);
    assert!(with("key.json", "wrong horse").await.contains("the passphrase is wrong"));
    assert!(with("cut.json", "correct horse").await.contains("not the JSON export"));
    for (scheme, export) in OTHER_EXPORTS {
        fs::write(user.path("other.json"), export).unwrap();
        let typed = User::new("Exported", "").run(&format!("address --scheme {scheme}")).await;
        assert!(with("other.json", "correct horse").await.trim() == typed && typed != exported);
        assert!(with("other.json", "wrong horse").await.contains("the passphrase is wrong"));
    }
    user.is_refused("address --key-file key.json", "ARGUS_KEY_PASSWORD is not set").await;

    let shown = answer(&user, "address", "ARGUS_KEY", "secret URI: ", "//Exported").await;
    assert_eq!(shown.trim(), exported);
}

#[tokio::test]
async fn money_is_locked_only_with_consent_and_a_store_is_encrypted_restored_and_tied_to_its_chain()
{
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 5 --versions 4").await;

    let grant = format!("owner grant 0 {}", licensee.address());
    let unasked = owner.command(&grant).env_remove("ARGUS_YES").output().await.unwrap();
    assert!(String::from_utf8_lossy(&unasked.stderr).contains("pass --yes"));
    let question = "Lock 5.1 ARG for 1 license? [y/N] ";
    assert!(answer(&owner, &grant, "ARGUS_YES", question, "").await.contains("nothing was sent"));
    assert_eq!(owner.json("status 0").await["licenses"], json!([]));
    assert!(answer(&owner, &grant, "ARGUS_YES", question, "y").await.contains("offered 1 license"));

    let with_passphrase =
        |line: &str| licensee.command(line).env("ARGUS_PASSPHRASE", "pass").spawn().unwrap();
    let (_, warning) = finish(licensee.command("licensee accept 0").spawn().unwrap()).await;
    assert!(warning.contains("If you lose the folder argus-data, you cannot appeal"), "{warning}");
    finish(with_passphrase("store encrypt")).await;
    assert!(fs::read(licensee.find("opening")).unwrap().starts_with(b"argus-sealed"));
    licensee.run("store backup stick").await;
    fs::remove_dir_all(licensee.path("argus-data")).unwrap();
    licensee.is_refused("licensee fetch 0", "does not hold the opening").await;
    licensee.run("store restore stick").await;
    licensee.is_refused("licensee fetch 0", "argus-data is encrypted").await;
    assert_eq!(finish(with_passphrase("licensee fetch 0")).await.0, "campaign-0.png");

    let spec = owner.path("spec.json");
    write_spec_that_is_not_for_development(&spec).await;
    let (_other, other) = start_node_with(&["--chain", spec.to_str().unwrap()]).await;
    for line in [&grant, "owner serve 0 --listen 127.0.0.1:0", "report photo.png", "watch"] {
        owner.is_refused(&format!("{line} --node {other}"), "belongs to another chain").await;
    }
    let create = format!("owner create photo.png --url http://{NOWHERE} --bounty 1");
    User::new("Alice", &other).is_refused(&create, "is a development key").await;

    // A key of one's own is welcome there. With one of its two validators, that chain stands still.
    let mut own = User::new("Alice", &format!("{other},{other}")).command("watch --json");
    let own = own.current_dir(owner.path("")).env("ARGUS_KEY", format!("0x{}", "17".repeat(32)));
    let mut own = own.env("ARGUS_STORE", "new").spawn().unwrap();
    let stalled = line_with("has finalized nothing", own.stdout.as_mut().unwrap()).await;
    let stalled = serde_json::from_str(&stalled).unwrap();
    assert_answers_as_released("stalled", &stalled, &["time", "message"]);
    line_with("Going on with the node", own.stderr.as_mut().unwrap()).await;
}

async fn write_spec_that_is_not_for_development(path: &Path) {
    let mut node = tokio::process::Command::new(program("argus-node"));
    node.args(["build-spec", "--raw", "--disable-default-bootnode", "--chain"]);
    let spec = node.arg(local_spec().unwrap_or("local".into())).output();
    let mut spec: Value = serde_json::from_slice(&spec.await.unwrap().stdout).unwrap();
    spec["chainType"] = json!({ "Custom": "for money" });
    fs::write(path, spec.to_string()).unwrap();
}
