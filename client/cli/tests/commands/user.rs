//! Someone with a key, a folder of their own, and a terminal.

use std::collections::BTreeMap;
use std::fs;
use std::net::{SocketAddr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use argus_client::{ARG, Chain, Funds, Owner, Signer, Store};
use argus_primitives::Scope;
use serde_json::{Value, json};
use subxt_signer::sr25519::Keypair;
use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::{Child, Command};

use crate::node::DevNode;
use crate::operator::ask;

pub const ARGUS: &str = env!("CARGO_BIN_EXE_argus");

pub const PHOTO: &[u8] = include_bytes!("../../../../samples/coffee.png");
pub const RECORDING: &[u8] = include_bytes!("../../../../samples/audio/music.ogg");

/// A loopback address at which nothing listens.
pub const NOWHERE: &str = "127.0.0.1:1";

pub async fn start_node() -> (DevNode, String) {
    start_node_with(&[]).await
}

pub async fn start_node_with(options: &[&str]) -> (DevNode, String) {
    DevNode::start(&DevNode::program(Path::new(ARGUS)), options).await.unwrap()
}

pub fn free_address() -> SocketAddr {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()
}

/// The key of the development account `name`.
pub fn keypair(name: &str) -> Keypair {
    Keypair::from_uri(&format!("//{name}").parse().unwrap()).unwrap()
}

pub struct User {
    key: String,
    node: String,
    folder: TempDir,
}

impl User {
    /// A user of the development account `name`, with the sample photo as `photo.png`.
    pub fn new(name: &str, node: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("photo.png"), PHOTO).unwrap();
        Self { key: format!("//{name}"), node: node.into(), folder }
    }

    pub fn offline() -> Self {
        Self::new("Alice", &format!("ws://{NOWHERE}"))
    }

    pub fn address(&self) -> String {
        Signer::from_uri(&self.key).unwrap().account().to_string()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `argus` with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(ARGUS);
        command.args(line.split_whitespace());
        command
    }

    /// Any program, in this user's folder and environment.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env("ARGUS_KEY", &self.key)
            .env("ARGUS_NODE", &self.node)
            .env("ARGUS_YES", "1")
            .env_remove("ARGUS_STORE")
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true);
        command
    }

    /// Runs a command that must succeed, and returns its standard output.
    pub async fn run(&self, line: &str) -> String {
        finish(self.command(line).spawn().unwrap()).await.0
    }

    /// Kills a command as soon as the node has a call of it, and says whether it sent one.
    pub async fn kill_once_sent(&self, line: &str) -> bool {
        let nonce =
            async || ask(&self.node, "system_accountNextIndex", json!([self.address()])).await;
        let (before, mut running) = (nonce().await, self.command(line).spawn().unwrap());
        while running.try_wait().unwrap().is_none() {
            if nonce().await != before {
                running.kill().await.unwrap();
                return true;
            }
            tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        }
        false
    }

    pub async fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json")).await).unwrap()
    }

    /// Runs a command that must exit with 2, name `cause`, and change no file.
    pub async fn is_refused(&self, line: &str, cause: &str) {
        let before = self.files();
        self.fails(line, 2, cause).await;
        assert!(self.files() == before, "`{line}` changed a file");
    }

    pub async fn fails(&self, line: &str, code: i32, cause: &str) {
        let output = self.command(line).output().await.unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "`{line}`: {stderr}");
        assert!(stderr.contains(cause), "`{line}` did not say {cause:?}: {stderr}");
        assert!(output.stdout.is_empty(), "`{line}` printed a result");
    }

    /// Creates a campaign for the photo with these options, and serves it.
    pub async fn launch(&self, options: &str) -> (String, Child) {
        let address = free_address();
        let campaign =
            self.run(&format!("owner create photo.png --url http://{address} {options}")).await;
        let service = self.serve(&campaign, address).await;
        (campaign, service)
    }

    pub async fn serve(&self, campaign: &str, address: SocketAddr) -> Child {
        let mut service =
            self.command(&format!("owner serve {campaign} --listen {address}")).spawn().unwrap();
        line_with("serving", service.stdout.as_mut().unwrap()).await;
        service
    }

    /// Accepts a license, and returns the path of its copy.
    pub async fn receive(&self, campaign: &str) -> PathBuf {
        self.run(&format!("licensee accept {campaign}")).await;
        self.path(&self.run(&format!("licensee fetch {campaign}")).await)
    }

    /// As the owner of campaign 0, makes `forged.png` of a version that `licensee` did not draw.
    pub async fn forge(&self, licensee: &User) {
        let store = Store::open(self.path("argus-data")).unwrap();
        let owner = Owner::new(self.chain().await, Signer::from_uri(&self.key).unwrap(), store);
        let drawn = fs::read(licensee.find("opening")).unwrap();
        let other = u32::from_le_bytes(drawn[..4].try_into().unwrap()) ^ 1;
        let mark = owner.mark(0, licensee.address().parse().unwrap(), other).await.unwrap();
        self.run(&format!("mark embed photo.png forged.png --id {}", mark.to_hex())).await;
    }

    pub async fn chain(&self) -> Chain {
        Chain::connect(&self.node).await.unwrap()
    }

    pub async fn scope(&self, campaign: u32) -> Scope {
        let genesis = ask(&self.node, "chain_getBlockHash", json!([0])).await.unwrap();
        let genesis = hex::decode(&genesis.as_str().unwrap()[2..]).unwrap();
        Scope::new(&genesis.try_into().unwrap(), campaign)
    }

    /// Has Alice send this user some ARG.
    pub async fn fund(&self, chain: &Chain, amount: u128) {
        let (alice, account) =
            (Signer::from_uri("//Alice").unwrap(), self.address().parse().unwrap());
        chain.transfer(&alice, account, amount * ARG).await.unwrap();
    }

    pub async fn funds(&self) -> Funds {
        let state = self.chain().await.finalized().await.unwrap();
        state.funds(self.address().parse().unwrap()).await.unwrap()
    }

    pub async fn wait_for(&self, block: &Value) {
        let block = block.as_u64().unwrap().try_into().unwrap();
        self.chain().await.wait_for(block).await.unwrap();
    }

    /// The one file whose path has `part` in it.
    pub fn find(&self, part: &str) -> PathBuf {
        let found: Vec<_> =
            self.files().into_keys().filter(|path| path.to_string_lossy().contains(part)).collect();
        let [path] = found.try_into().unwrap();
        path
    }

    pub fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_under(self.folder.path())
    }
}

pub fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut files, mut folders) = (BTreeMap::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else {
                files.insert(path.clone(), fs::read(path).unwrap());
            }
        }
    }
    files
}

/// Waits for a command to succeed, and returns its standard output and standard error.
pub async fn finish(child: Child) -> (String, String) {
    let output = child.wait_with_output().await.unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr]
        .map(|bytes| String::from_utf8(bytes).unwrap().trim().to_owned());
    assert!(output.status.success(), "{stdout}\n{stderr}");
    (stdout, stderr)
}

/// Reads until a line has `part` in it, and returns that line.
pub async fn line_with(part: &str, stream: impl AsyncRead + Unpin) -> String {
    let mut lines = BufReader::new(stream).lines();
    while let Some(line) = lines.next_line().await.unwrap() {
        if line.contains(part) {
            return line;
        }
    }
    panic!("the command ended without saying {part:?}");
}

/// The reference B1 and B2 of each rank, for a bounty of a million ARG under `paper`.
pub fn reference_payouts(informers: u32) -> Vec<(String, String)> {
    let table = include_str!("../../../../pallets/argus/primitives/tests/vectors/rewards.csv");
    let prefix = format!("1000000000000000000,1000000000000000000,20,{informers},");
    let rows = table.lines().filter_map(|row| row.strip_prefix(&prefix));
    let payouts: Vec<_> = rows
        .map(|row| row.split(',').collect::<Vec<_>>())
        .map(|row| (row[1].into(), row[2].into()))
        .collect();
    assert_eq!(payouts.len(), informers as usize);
    payouts
}

/// The B1 and B2 in a JSON list of informers, which must be in the order of their ranks.
pub fn payouts(informers: &Value) -> Vec<(String, String)> {
    let payout = |(rank, informer): (u32, &Value)| {
        assert_eq!(informer["rank"], rank);
        let [b1, b2] =
            ["b1", "b2"].map(|part| informer[part].as_str().unwrap_or("unclaimed").into());
        (b1, b2)
    };
    (1..).zip(informers.as_array().unwrap()).map(payout).collect()
}
