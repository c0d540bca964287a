//! `--print`: the commands see no key, and a wallet signs the hex that they print.

use argus_client::Chain;
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::programs::finish;
use argus_testkit::{User, keypair};
use subxt::{OnlineClient, SubstrateConfig};
use subxt_signer::sr25519::Keypair;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::Command;

/// A user whose key is not where `argus` runs.
struct Wallet {
    user: User,
    key: Keypair,
    node: OnlineClient<SubstrateConfig>,
}

impl Wallet {
    async fn new(name: &str, url: &str) -> Self {
        let node = OnlineClient::from_insecure_url(url).await.unwrap();
        Self { user: User::new(name, url), key: keypair(name), node }
    }

    fn command(&self, line: &str) -> Command {
        let mut command = self.user.command(&format!("{line} --account {}", self.user.address()));
        command.env_remove("ARGUS_KEY");
        command
    }

    async fn run(&self, line: &str) -> String {
        finish(self.command(line).spawn().unwrap()).await.0
    }

    /// Runs a command, signs each call that it prints, and returns what it printed.
    async fn perform(&self, line: &str) -> String {
        let printed = self.run(line).await;
        for hex in printed.lines().filter_map(|line| line.strip_prefix("hex   0x")) {
            assert!(printed.contains(&format!("#/extrinsics/decode/0x{hex}")));
            assert!(self.sign(hex).await, "{printed}");
        }
        printed
    }

    /// Sends the call with these bytes, and says whether it succeeded.
    async fn sign(&self, hex: &str) -> bool {
        let at = self.node.at_current_block().await.unwrap();
        let call = at.transactions().from_call_data_bytes(&hex::decode(hex).unwrap()).unwrap();
        let sent = at.transactions().sign_and_submit_then_watch_default(&call, &self.key).await;
        sent.unwrap().wait_for_finalized_success().await.is_ok()
    }
}

#[tokio::test]
async fn every_role_is_played_from_a_wallet() {
    let (_node, url) = start_node().await;
    let (owner, licensee, informer) = tokio::join!(
        Wallet::new("Alice", &url),
        Wallet::new("Bob", &url),
        Wallet::new("Dave", &url)
    );
    let (bob, eve) = (licensee.user.address(), User::new("Eve", &url).address());

    let address = free_address();
    let terms = "--bounty 8 --versions 50 --period-length 12 --appeal-window 10";
    let printed =
        owner.perform(&format!("owner create photo.png --url http://{address} {terms}")).await;
    for part in [
        &format!("Argus.create_campaign, for {} to sign", owner.user.address()),
        "{ versions: 50, periods: 1000, period_length: 12, appeal_window: 10, bounty: 8000000000000,",
        &format!("url           \"http://{address}\""),
        &format!(
            "link  https://polkadot.js.org/apps/?rpc={}#",
            url.replace(':', "%3A").replace('/', "%2F")
        ),
    ] {
        assert!(printed.contains(part), "no {part} in {printed}");
    }
    let _service = owner.user.serve("0", address).await;
    let printed = owner.perform(&format!("owner grant 0 {bob} {eve}")).await;
    assert!(printed.contains(&format!("licensee      {eve}")), "{printed}");

    // Printing again gives the same evidence, and nothing was sent the first time.
    let first = licensee.user.run("licensee accept 0 --print").await;
    assert_eq!(licensee.perform("licensee accept 0").await, first);
    let copy = licensee.user.path(&licensee.run("licensee fetch 0").await);

    let start = owner.user.json("status 0").await["start"].as_u64().unwrap() as u32;
    let chain = Chain::connect(&url).await.unwrap();
    let mut report = informer.command(&format!("report {}", copy.display())).spawn().unwrap();
    let mut lines = BufReader::new(report.stdout.take().unwrap()).lines();
    let (mut period, mut reveals, mut last) = (0, 0, String::new());
    while let Some(line) = lines.next_line().await.unwrap() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["period", number] => period = number.parse().unwrap(),
            ["token", _] => {
                assert!(chain.finalized().await.unwrap().block() >= start + 12 * (period + 1));
                reveals += 1;
            }
            // A call that comes too late is followed by a new commitment.
            ["hex", hex] => _ = informer.sign(&hex[2..]).await,
            _ => last = line,
        }
    }
    assert!(reveals > 0 && last.starts_with("rank 1, paid"), "{:?}", finish(report).await);

    licensee.user.is_refused("licensee appeal 0 --print", "an appeal would convict").await;
    chain.wait_for(chain.finalized().await.unwrap().block() + 11).await.unwrap();
    owner.perform(&format!("owner confirm 0 {bob}")).await;
    owner.perform(&format!("owner settle 0 {eve}")).await;
    let licenses = &owner.user.json("status 0").await["licenses"];
    assert_eq!((licenses.as_array().unwrap().len(), &licenses[0]["status"]), (1, &"Guilty".into()));
}
