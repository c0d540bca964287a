//! The validators of the local chain, each of which a test can halt.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use serde_json::json;
use tempfile::TempDir;
use tokio::net::TcpStream;

use crate::calls::{bytes, genesis};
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
    _folder: TempDir,
}

/// The raw spec of the local chain, if `scripts/with-quick-nodes` has prepared it.
pub fn local_spec() -> Option<PathBuf> {
    env::var_os("ARGUS_DEV_SPEC").map(|dev| PathBuf::from(dev).with_file_name("local.json"))
}

impl Validator {
    /// Alice with these options, and Bob. A block is final only if both vote for it.
    pub async fn pair(options: &[&str]) -> [Self; 2] {
        let key = format!("--node-key={:064}", 1);
        let alice = Self::start(&[&["--alice", &key], options].concat()).await;
        let bob = alice.join("--bob").await;
        // Each has built on the other's blocks by then.
        let first = genesis(&alice.url).await;
        while bytes(ask(&alice.url, "chain_getFinalizedHead", json!([])).await.unwrap()) == first {
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        [alice, bob]
    }

    /// Starts a validator whose only peer is this one, which is Alice.
    pub async fn join(&self, who: &str) -> Self {
        let peer = format!("--reserved-nodes={}/p2p/{FIRST_PEER}", self.address);
        Self::start(&[who, &peer, "--reserved-only"]).await
    }

    async fn start(options: &[&str]) -> Self {
        let (folder, rpc, peers) = (tempfile::tempdir().unwrap(), free_address(), free_address());
        let address = format!("/ip4/127.0.0.1/tcp/{}", peers.port());
        let process = tokio::process::Command::new(program("argus-node"))
            .args(["--dev", "--no-prometheus", "--no-telemetry", "--no-mdns", "--exit-with-stdin"])
            .args([format!("--rpc-port={}", rpc.port()), format!("--listen-addr={address}")])
            .arg("--chain")
            .arg(local_spec().unwrap_or("local".into()))
            .arg("--base-path")
            .arg(folder.path())
            .args(options)
            .stdin(Stdio::piped())
            .stderr(fs::File::create(folder.path().join("log")).unwrap())
            .kill_on_drop(true)
            .spawn();
        let (url, mut process) = (format!("ws://{rpc}"), process.unwrap());
        while TcpStream::connect(rpc).await.is_err() {
            let log = || fs::read_to_string(folder.path().join("log")).unwrap();
            assert!(process.try_wait().unwrap().is_none(), "{}", log());
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        Self { url, address, process, _folder: folder }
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
