//! The validators of the local chain, each of which a test can halt.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use serde_json::json;
use tempfile::TempDir;
use tokio::net::TcpStream;

use crate::calls::{bytes, genesis, reach};
use crate::http::ask;
use crate::ports::free_address;
use crate::programs::program;

/// The peer that the network key 1 gives.
const FIRST_PEER: &str = "12D3KooWEyoppNCUx8Yx66oV9fJnriXwCcXwDDUA2kj6vnc6iDEp";

/// A node that stops, and whose database goes, when this is dropped.
pub struct Validator {
    /// Its address for JSON-RPC.
    pub url: String,
    /// Where its peers reach it.
    address: String,
    process: tokio::process::Child,
    folder: TempDir,
}

/// The raw spec of the local chain, if `scripts/with-quick-nodes` has prepared it.
pub fn local_spec() -> Option<PathBuf> {
    env::var_os("ARGUS_DEV_SPEC").map(|dev| PathBuf::from(dev).with_file_name("local.json"))
}

/// The options that name the local chain, and `folder` for its keys and database.
fn location(folder: &TempDir) -> [PathBuf; 4] {
    let spec = local_spec().unwrap_or("local".into());
    ["--chain".into(), spec, "--base-path".into(), folder.path().into()]
}

impl Validator {
    /// Alice and Bob. A block is final only if both vote for it.
    pub async fn pair() -> [Self; 2] {
        let alice = Self::alice(&[]).await;
        let bob = alice.join("--bob").await;
        alice.first_finality().await;
        [alice, bob]
    }

    /// Alice with these options, and a Bob who votes but authors nothing, so that no fork arises.
    pub async fn author_and_voter(options: &[&str]) -> [Self; 2] {
        let (alice, folder) = (Self::alice(options).await, tempfile::tempdir().unwrap());
        let mut insert = Command::new(program("argus-node"));
        insert.args(["key", "insert", "--key-type=gran", "--scheme=ed25519", "--suri=//Bob"]);
        assert!(insert.args(location(&folder)).status().unwrap().success());

        // `--bob` would bring his key for authoring too. Charlie's keys count for nothing here.
        let peer = format!("--reserved-nodes={}", alice.as_peer());
        let bob = Self::start_in(folder, &["--charlie", &peer, "--reserved-only"]).await;
        alice.first_finality().await;
        [alice, bob]
    }

    async fn first_finality(&self) {
        let first = genesis(&self.url).await;
        while bytes(ask(&self.url, "chain_getFinalizedHead", json!([])).await.unwrap()) == first {
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
    }

    /// Alice with these options. She authors even while she is alone.
    pub async fn alice(options: &[&str]) -> Self {
        let key = format!("--node-key={:064}", 1);
        Self::start(&[&["--alice", &key], options].concat()).await
    }

    /// Starts a validator whose only peer is this one, which is Alice.
    pub async fn join(&self, who: &str) -> Self {
        let peer = format!("--reserved-nodes={}", self.as_peer());
        Self::start(&[who, &peer, "--reserved-only"]).await
    }

    /// The same, but the newcomer first authors a block 1 of its own, and never votes.
    pub async fn join_on_a_fork(&self, who: &str) -> Self {
        let newcomer = Self::start(&[who, "--no-grandpa", "--reserved-only"]).await;
        reach(&newcomer.url, 1).await;
        ask(&newcomer.url, "system_addReservedPeer", json!([self.as_peer()])).await.unwrap();
        newcomer
    }

    fn as_peer(&self) -> String {
        format!("{}/p2p/{FIRST_PEER}", self.address)
    }

    async fn start(options: &[&str]) -> Self {
        Self::start_in(tempfile::tempdir().unwrap(), options).await
    }

    async fn start_in(folder: TempDir, options: &[&str]) -> Self {
        let (rpc, peers) = (free_address(), free_address());
        let address = format!("/ip4/127.0.0.1/tcp/{}", peers.port());
        let process = tokio::process::Command::new(program("argus-node"))
            .args(["--dev", "--no-prometheus", "--no-telemetry", "--no-mdns", "--exit-with-stdin"])
            .args([format!("--rpc-port={}", rpc.port()), format!("--listen-addr={address}")])
            .args(location(&folder))
            .args(options)
            .stdin(Stdio::piped())
            .stderr(fs::File::create(folder.path().join("log")).unwrap())
            .kill_on_drop(true)
            .spawn();
        let (url, process) = (format!("ws://{rpc}"), process.unwrap());
        let mut node = Self { url, address, process, folder };
        while TcpStream::connect(rpc).await.is_err() {
            assert!(node.process.try_wait().unwrap().is_none(), "{}", node.log());
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        node
    }

    /// All that the node has logged so far.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.folder.path().join("log")).unwrap()).into_owned()
    }

    /// Halts the process, so that it neither authors nor votes.
    pub fn halt(&self) {
        self.signal("STOP");
    }

    /// Lets it go on.
    pub fn resume(&self) {
        self.signal("CONT");
    }

    fn signal(&self, name: &str) {
        let line = format!("kill -{name} {}", self.process.id().unwrap());
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }
}
