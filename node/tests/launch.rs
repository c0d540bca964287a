//! What an operator is told about a launch file or a chain spec that is wrong.

use std::fs;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use sp_runtime::AccountId32;
use tempfile::TempDir;

const NODE: &str = env!("CARGO_BIN_EXE_argus-node");
const ALICE: &str = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY";

struct Operator(TempDir);

impl Operator {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn output(&self, line: &str) -> Output {
        let mut node = Command::new(NODE);
        node.args(line.split_whitespace()).current_dir(&self.0).stdin(Stdio::piped());
        let mut node = node.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A node that starts after all would never end by itself.
        let stdin = node.stdin.take();
        std::thread::spawn(|| {
            std::thread::sleep(std::time::Duration::from_secs(120));
            drop(stdin);
        });
        node.wait_with_output().unwrap()
    }

    fn run(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn is_told(&self, line: &str, cause: &str) -> String {
        let output = self.output(line);
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}: {said}");
        assert!(said.contains(cause), "{line} did not say {cause:?}: {said}");
        said
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn launch_file(&self) -> String {
        let account = account();
        let entry = self.run(&format!(
            "init -d data --id test --account {account} --public-addr /ip4/127.0.0.1/tcp/1"
        ));
        format!(
            "name = 'Test'\nid = 'test'\nbalances = [{{ account = '{account}', arg = 50 }}]\n{entry}"
        )
    }
}

fn account() -> String {
    AccountId32::new([7; 32]).to_string()
}

fn start(spec: &str) -> String {
    format!(
        "--chain {spec} -d other --port 0 --rpc-port 0 --no-prometheus --no-telemetry --no-mdns \
         --exit-with-stdin"
    )
}

#[test]
fn a_launch_file_gives_the_same_live_spec_however_it_was_saved() {
    let operator = Operator::new();
    let text = operator.launch_file();
    assert_eq!(text, operator.launch_file(), "a second init keeps the keys");
    operator.write("plain.toml", &text);
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    operator.write("windows.toml", Vec::from_iter(utf16.encode_utf16().flat_map(u16::to_le_bytes)));

    let spec = operator.run("genesis plain.toml");
    assert!(spec == operator.run("genesis windows.toml"));
    let spec: Value = serde_json::from_str(&spec).unwrap();
    assert_eq!(spec["chainType"], "Live");
    assert_eq!(
        spec["properties"],
        json!({"tokenSymbol": "ARG", "tokenDecimals": 12, "ss58Format": 42})
    );
    assert!(text.contains(spec["bootNodes"][0].as_str().unwrap()));
    assert!(spec["genesis"]["raw"].is_object());
}

#[test]
fn a_wrong_launch_file_is_refused_by_field() {
    let operator = Operator::new();
    let text = operator.launch_file();
    let entry = &text[text.find("[[validators]]").unwrap()..];
    for (broken, field) in [
        (text.replace(&account(), ALICE), "balances[0].account: this is a development key"),
        (text.replace("arg = 50", "arg = 1"), "validators[0].account: needs at least 10 ARG"),
        (text.replace("arg = 50", "arg = -1"), "balances[0].arg"),
        (text.replace("aura = \"5", "aura = \"6"), "validators[0].aura"),
        (text.replace("id = 'test'", "id = '../test'"), "id: must be"),
        (format!("sudo = '{ALICE}'\n{text}"), "unknown field `sudo`"),
        (format!("shortest_period = 0\n{text}"), "shortestPeriod"),
        (format!("{text}{entry}"), "[1]: repeats an earlier account or key"),
    ] {
        operator.write("launch.toml", broken);
        operator.is_told("genesis launch.toml", field);
    }
}

#[test]
fn a_wrong_chain_spec_stops_the_node_and_is_named_by_field() {
    let operator = Operator::new();
    let spec: Value = serde_json::from_str(&operator.run("build-spec --chain local")).unwrap();
    let patch = "/genesis/runtimeGenesis/patch";
    for (pointer, value, field) in [
        ("/name".into(), json!(7), "name: invalid type"),
        ("/bootNodes".into(), json!(["nowhere"]), "bootNodes[0]"),
        ("/properties/tokenDecimals".into(), json!(10), "properties.tokenDecimals"),
        ("/chainType".into(), json!("Live"), "sudo.key"),
        ("/genesis".into(), json!({"raw": {"top": {}}}), "genesis.raw.top"),
        ("/genesis/runtimeGenesis/code".into(), json!("0xzz"), "genesis.runtimeGenesis.code"),
        (format!("{patch}/argus/shortestPeriod"), json!("ten"), "argus.shortestPeriod"),
        (format!("{patch}/session/keys"), json!([]), "session.keys"),
    ] {
        let mut broken = spec.clone();
        *broken.pointer_mut(&pointer).unwrap() = value;
        operator.write("spec.json", broken.to_string());
        operator.is_told(&start("spec.json"), field);
    }
    operator.is_told(&start("missing.json"), "missing.json: No such file");
}

#[test]
fn a_validator_without_a_network_key_is_given_a_command_that_makes_one() {
    let operator = Operator::new();
    let said = operator.is_told(&format!("{} --validator", start("local")), "has no network key");
    let command = said.lines().last().unwrap().replace("argus-node", NODE);
    let made = Command::new("sh").args(["-c", &command]).current_dir(&operator.0).output();
    assert!(made.unwrap().status.success(), "{command}");
    assert!(operator.0.path().join("other/chains/local/network/secret_ed25519").is_file());
}
