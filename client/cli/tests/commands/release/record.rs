//! Plays campaigns with a release's own programs, stops them in the middle, and keeps all the files.

use std::fs;
use std::path::Path;
use std::process::Command;

use argus_testkit::http::ask;
use argus_testkit::ports::{NOWHERE, free_address};
use argus_testkit::programs::{finish, line_with, program};
use argus_testkit::release::{self, PASSPHRASE, record};
use argus_testkit::{User, files_under};
use futures::future::join_all;
use serde_json::{Map, json};
use tokio::join;

use super::{ENDED, WORKS};

/// `:code`, which the chain spec has already.
const CODE_KEY: &str = "0x3a636f6465";

const TERMS: &str = "--bounty 1000 --owner-bond 3 --licensee-bond 5 --versions 4 \
    --period-length 12 --appeal-window 10";

fn keep(user: &User, file: &str, name: &str) {
    record(name, &fs::read(user.path(file)).unwrap());
}

fn keep_store(user: &User, name: &str) {
    let store = user.path("argus-data");
    for (path, content) in files_under(&store) {
        record(Path::new("stores").join(name).join(path.strip_prefix(&store).unwrap()), &content);
    }
}

/// The first ticket that a sponsored command prints.
async fn ticket(user: &User, line: &str) -> String {
    let mut running =
        user.command(&format!("{line} --sponsored {}", user.address())).spawn().unwrap();
    line_with("argus1-", running.stdout.as_mut().unwrap()).await
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "makes the files of a release, from its chain spec and its originals"]
async fn record_what_users_store() {
    let (base, rpc) = (tempfile::tempdir().unwrap(), free_address());
    let mut node = tokio::process::Command::new(program("argus-node"));
    node.args(["--dev", "--port=0", "--no-prometheus", "--no-telemetry", "--no-mdns", "--chain"]);
    node.arg(release::path("chain/spec.json")).arg(format!("--rpc-port={}", rpc.port()));
    let node = node.arg("--base-path").arg(base.path()).kill_on_drop(true);
    let mut node = node.stderr(std::process::Stdio::piped()).spawn().unwrap();
    line_with("JSON-RPC server", node.stderr.take().unwrap()).await;

    let url = format!("ws://{rpc}");
    let [owner, leaker, framed, informer, sponsor, past, unfunded] =
        ["Alice", "Bob", "Charlie", "Dave", "Eve", "Bob//stash", "Penniless"]
            .map(|name| User::new(name, &url));
    owner.inherit("originals", "");
    // Nothing answers at a campaign's url, so that no later test can reach a stranger there.
    let share = async |id: usize, work: &str, periods: u32, licensees: [&User; 2]| {
        let terms = format!("--url http://{NOWHERE} --periods {periods} {TERMS}");
        assert_eq!(owner.run(&format!("owner create {work} {terms}")).await, id.to_string());
        let addresses = licensees.map(User::address).join(" ");
        owner.run(&format!("owner grant {id} {addresses}")).await;
        let address = free_address();
        let (service, mirror) =
            (owner.serve(&id.to_string(), address).await, format!("--mirror http://{address}"));
        let accept = format!("licensee accept {id} {mirror}");
        join_all(licensees.map(|licensee| licensee.run(&accept))).await;
        let copy =
            licensees[0].run(&format!("licensee fetch {id} --service http://{address}")).await;
        (service, mirror, copy)
    };

    let mut shared = Vec::new();
    for (id, (work, extension)) in WORKS.into_iter().enumerate() {
        shared.push(share(id, work, 1_000, [&leaker, &framed]).await);
        keep(&leaker, &shared[id].2, &format!("copies/{id}.{extension}"));
    }
    owner.run(&format!("owner grant 0 {}", User::new("Ferdie", &url).address())).await;
    for id in [0, 1] {
        owner.forge(id as u32, &framed).await;
        owner.run("report forged.png").await;
    }

    // The short campaign: a conviction, an exoneration, two rewards to claim, a deposit to clear.
    let cleared = User::new("Charlie//stash", &url);
    let (_service, mirror, copy) = share(ENDED, "program", 5, [&past, &cleared]).await;
    let report = format!("report {} {mirror}", past.path(&copy).display());
    let mut reporting =
        unfunded.command(&format!("{report} --sponsored {}", unfunded.address())).spawn().unwrap();
    let mut tickets = Vec::new();
    let sponsoring = async {
        use tokio::io::{AsyncBufReadExt, BufReader};
        let mut lines = BufReader::new(reporting.stdout.take().unwrap()).lines();
        while let Some(ticket) = lines.next_line().await.unwrap() {
            sponsor.run(&format!("sponsor {ticket}")).await;
            tickets.push(ticket);
        }
        let unused = ticket(&User::new("Forgetful", &url), &report).await;
        sponsor.run(&format!("sponsor {unused}")).await;
    };
    owner.forge(ENDED as u32, &cleared).await;
    join!(sponsoring, informer.run(&report), owner.run("report forged.png"));
    finish(reporting).await;
    cleared.run(&format!("licensee appeal {ENDED}")).await;
    owner.wait_for(&owner.json(&format!("status {ENDED}")).await["end"]).await;
    owner.run(&format!("owner confirm {ENDED} {}", past.address())).await;
    for (name, licensee) in [("guilty", &past), ("exonerated", &cleared)] {
        owner.run(&format!("export {ENDED} {} -o {name}", licensee.address())).await;
        keep(&owner, name, &format!("verdicts/{name}"));
    }
    tickets.push(ticket(&unfunded, &format!("claim {ENDED}")).await);
    record("tickets.txt", format!("{}\n", tickets.join("\n")).as_bytes());

    let overwrite =
        |from: &str, to: &str| format!("mark embed {from} {to} --id {}", "5".repeat(32));
    for (id, name) in [(0, "overwritten.png"), (1, "overwritten.flac")] {
        leaker.run(&overwrite(&shared[id].2, name)).await;
        keep(&leaker, name, &format!("copies/{name}"));
    }
    for (work, extensions) in WORKS.iter().zip([&["png", "jpg"][..], &["flac", "wav"], &["elf"]]) {
        for name in extensions.iter().map(|extension| format!("marked.{extension}")) {
            owner.run(&format!("mark embed {} {name} --id {}", work.0, "0f".repeat(16))).await;
            keep(&owner, &name, &format!("marked/{name}"));
        }
    }

    // The informer's machine goes down between the commitment and the reveal.
    let report = format!("report {} {}", leaker.path(&shared[1].2).display(), shared[1].1);
    assert!(informer.kill_once_sent(&report).await);
    while informer.funds().await.held == 0 {}
    let pairs = ask(&url, "state_getPairs", json!(["0x"])).await.unwrap();
    let stop = format!("kill -INT {}", node.id().unwrap());
    assert!(Command::new("sh").args(["-c", &stop]).status().unwrap().success());
    node.wait().await.unwrap();

    let pair = |pair: &serde_json::Value| (pair[0].as_str().unwrap().to_owned(), pair[1].clone());
    let mut state = Map::from_iter(pairs.as_array().unwrap().iter().map(pair));
    state.remove(CODE_KEY).unwrap();
    record("chain/state.json", format!("{:#}\n", json!(state)).as_bytes());
    let mut pack = Command::new("tar");
    pack.args(["-cSz", "--owner=0", "--group=0", "chains/dev/paritydb"]).current_dir(&base);
    let packed = pack.output().unwrap();
    assert!(packed.status.success());
    record("chain/database.tar.gz", &packed.stdout);

    let framed = framed.with_passphrase(PASSPHRASE);
    framed.run("store encrypt").await;
    fs::remove_dir_all(framed.path("argus-data/cache")).unwrap();
    keep_store(&owner, "owner");
    keep_store(&leaker, "licensee");
    keep_store(&framed, "encrypted");
    keep_store(&informer, "informer");
}
