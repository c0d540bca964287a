//! Someone with a key, a folder of their own, and a terminal.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use argus_client::{ARG, Campaign, Chain, Funds, Owner, Signer, Store};
use argus_primitives::Scope;
use serde_json::{Value, json};
use subxt_signer::sr25519::Keypair;
use tempfile::TempDir;
use tokio::process::{Child, Command};

use crate::calls::{Call, Target, account, best_block, genesis, reach};
use crate::http::ask;
use crate::ports::{NOWHERE, free_address};
use crate::programs::{finish, line_with, program};
use crate::samples::PHOTO;

/// The key of the development account `name`.
pub fn keypair(name: &str) -> Keypair {
    Keypair::from_uri(&format!("//{name}").parse().unwrap()).unwrap()
}

/// One participant. A development account, a folder that goes when this is dropped, and a node.
pub struct User {
    key: String,
    node: String,
    passphrase: Option<&'static str>,
    folder: TempDir,
}

impl User {
    /// A user of the development account `name`, with the sample photo as `photo.png`.
    pub fn new(name: &str, node: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("photo.png"), PHOTO).unwrap();
        Self { key: format!("//{name}"), node: node.into(), passphrase: None, folder }
    }

    /// The same user, with the passphrase of an encrypted store in the environment.
    pub fn with_passphrase(self, passphrase: &'static str) -> Self {
        Self { passphrase: Some(passphrase), ..self }
    }

    /// Alice, with no node.
    pub fn offline() -> Self {
        Self::new("Alice", &format!("ws://{NOWHERE}"))
    }

    /// The account's SS58 address.
    pub fn address(&self) -> String {
        Signer::from_uri(&self.key).unwrap().account().to_string()
    }

    /// A path in this user's folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `argus` with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(program("argus"));
        command.args(line.split_whitespace());
        command
    }

    /// Any program, in this user's folder and environment.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env("ARGUS_KEY", &self.key)
            .env("ARGUS_NODE", &self.node)
            .env("ARGUS_YES", "1")
            .envs(self.passphrase.map(|passphrase| ("ARGUS_PASSPHRASE", passphrase)))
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

    /// Runs a command with `--json`, and returns its one result.
    pub async fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json")).await).unwrap()
    }

    /// Runs a command that must exit with 2, name `cause`, and change no file.
    pub async fn is_refused(&self, line: &str, cause: &str) {
        let before = self.files();
        self.fails(line, 2, cause).await;
        assert!(self.files() == before, "`{line}` changed a file");
    }

    /// Runs a command that must exit with `code`, name `cause`, and print no result.
    pub async fn fails(&self, line: &str, code: i32, cause: &str) {
        let output = self.command(line).output().await.unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "`{line}`: {stderr}");
        assert!(stderr.contains(cause), "`{line}` did not say {cause:?}: {stderr}");
        assert!(output.stdout.is_empty(), "`{line}` printed a result");
    }

    /// Creates a campaign for the photo with these options, and serves it.
    pub async fn launch(&self, options: &str) -> (String, Child) {
        self.launch_at(free_address(), options).await
    }

    /// The same, for a test that has to know where the service is.
    pub async fn launch_at(&self, address: SocketAddr, options: &str) -> (String, Child) {
        let campaign =
            self.run(&format!("owner create photo.png --url http://{address} {options}")).await;
        let service = self.serve(&campaign, address).await;
        (campaign, service)
    }

    /// Serves a campaign until the result is dropped.
    pub async fn serve(&self, campaign: &str, address: SocketAddr) -> Child {
        let mut service =
            self.command(&format!("owner serve {campaign} --listen {address}")).spawn().unwrap();
        line_with("serving", service.stdout.as_mut().unwrap()).await;
        service
    }

    /// As an owner, makes campaign 0 with four versions and these options, and has `licensee` accept.
    pub async fn license(&self, licensee: &User, options: &str) -> Child {
        let (_, service) = self.launch(&format!("--versions 4 --period-length 10 {options}")).await;
        self.run(&format!("owner grant 0 {}", licensee.address())).await;
        licensee.run("licensee accept 0").await;
        service
    }

    /// Accepts a license, and returns the path of its copy.
    pub async fn receive(&self, campaign: &str) -> PathBuf {
        self.run(&format!("licensee accept {campaign}")).await;
        self.path(&self.run(&format!("licensee fetch {campaign}")).await)
    }

    /// As a campaign's owner, the mark of one version of a license, in hex.
    pub async fn mark(&self, campaign: u32, licensee: &User, version: u32) -> String {
        let store = Store::open(self.path("argus-data")).unwrap();
        let owner = Owner::new(self.chain().await, Signer::from_uri(&self.key).unwrap(), store);
        let mark = owner.mark(campaign, licensee.address().parse().unwrap(), version).await;
        mark.unwrap().to_hex().to_string()
    }

    /// A version that this licensee did not draw in `campaign`.
    pub fn undrawn(&self, campaign: u32) -> u32 {
        let is_opening = |path: &PathBuf| {
            path.to_string_lossy().contains(&format!("licensee/{campaign}-"))
                && path.ends_with("opening")
        };
        let (_, drawn) = self.files().into_iter().find(|(path, _)| is_opening(path)).unwrap();
        u32::from_le_bytes(drawn[..4].try_into().unwrap()) ^ 1
    }

    /// As a campaign's owner, makes `forged.png` of a version that `licensee` did not draw.
    pub async fn forge(&self, campaign: u32, licensee: &User) {
        let mark = self.mark(campaign, licensee, licensee.undrawn(campaign)).await;
        self.run(&format!("mark embed photo.png forged.png --id {mark}")).await;
    }

    /// As a campaign's owner, accuses each address of its version, without waiting for finality.
    /// Returns the best block after that.
    pub async fn frame(&self, campaign: u32, accused: &[(String, u32)]) -> u32 {
        let (chain, url, name) = (self.chain().await, &self.node, &self.key[2..]);
        let Campaign { terms, calendar, .. } =
            chain.finalized().await.unwrap().campaign(campaign).await.unwrap();
        let store = Store::open(self.path("argus-data")).unwrap();
        let (owner, scope) = (
            Owner::new(chain, Signer::from_uri(&self.key).unwrap(), store),
            self.scope(campaign).await,
        );
        let mut targets = Vec::new();
        for (address, version) in accused {
            let (licensee, mut marks) = (address.parse().unwrap(), Vec::new());
            for version in 0..terms.versions {
                marks.push(*owner.mark(campaign, licensee, version).await.unwrap().as_bytes());
            }
            targets
                .push((Target { campaign, scope, terms, licensee: licensee.0, marks }, *version));
        }

        // On a busy machine, either call can miss its period.
        for _ in 0..5 {
            let period = calendar.period_at(best_block(url).await + 3);
            let reports =
                targets.iter().map(|(it, version)| it.report(*version, period, account(name)));
            let (commits, reveals): (Vec<_>, Vec<_>) = reports.map(<(_, _)>::from).unzip();
            reach(url, calendar.first_block(period)).await;
            let _missed_or_not = Call::batch(commits).try_send(url, name, None).await;
            reach(url, calendar.first_block(period + 1)).await;
            if Call::batch(reveals).try_send(url, name, None).await.is_ok() {
                return best_block(url).await;
            }
        }
        panic!("no accusation got through");
    }

    /// A connection to this user's node.
    pub async fn chain(&self) -> Chain {
        Chain::connect(&self.node).await.unwrap()
    }

    /// The scope of a campaign on this user's chain.
    pub async fn scope(&self, campaign: u32) -> Scope {
        Scope::new(&genesis(&self.node).await, campaign)
    }

    /// Has Alice send this user some ARG.
    pub async fn fund(&self, chain: &Chain, amount: u128) {
        let (alice, account) =
            (Signer::from_uri("//Alice").unwrap(), self.address().parse().unwrap());
        chain.transfer(&alice, account, amount * ARG).await.unwrap();
    }

    /// What the account has in the latest final block.
    pub async fn funds(&self) -> Funds {
        let state = self.chain().await.finalized().await.unwrap();
        state.funds(self.address().parse().unwrap()).await.unwrap()
    }

    /// Waits until the block with this number is final.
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

    /// Each file in this user's folder, with its content.
    pub fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_under(self.folder.path())
    }
}

/// Each file in `folder` or below, with its content.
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
