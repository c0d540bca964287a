//! Builds and runs the other PIR servers. Each checks the record that it retrieves.
//!
//! They are built apart from the workspace, whose features they would change.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{RECORD_LEN, RECORDS, TABLE_LEN};
use crate::clock;

/// A server's seconds on one core.
pub struct Peer {
    pub name: &'static str,
    pub preprocessing: f64,
    pub answer: f64,
}

/// Builds each peer in `folder`, and times it.
pub fn measure(folder: &Path) -> Result<Vec<Peer>> {
    let examples = ["--example", "sealpir", "--example", "mulpir"];
    build(cargo(folder).args(["install", "fhe@0.1.1", "--locked"]).args(examples))?;
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/spiral/Cargo.toml");
    build(cargo(folder).args(["build", "--release", "--locked", "--manifest-path", manifest]))?;

    let fhe = |name, example| {
        let mut command = Command::new(folder.join("bin").join(example));
        command.arg(format!("--database-size={RECORDS}"));
        run(name, command.arg(format!("--element-size={RECORD_LEN}")))
    };
    let mut spiral = Command::new(folder.join("release/argus-bench-spiral"));
    Ok(vec![
        run("spiral-rs", spiral.arg(TABLE_LEN.to_string()).env("RAYON_NUM_THREADS", "1"))?,
        fhe("SealPIR in fhe", "sealpir")?,
        fhe("MulPIR in fhe", "mulpir")?,
    ])
}

fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.env("CARGO_TARGET_DIR", folder).env("CARGO_INSTALL_ROOT", folder);
    // spiral-rs picks its vector code when it is compiled, and would otherwise have none.
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512vl") {
        command.env("RUSTFLAGS", "-C target-cpu=x86-64-v4");
    } else if is_x86_feature_detected!("avx2") {
        command.env("RUSTFLAGS", "-C target-cpu=x86-64-v3");
    }
    command
}

fn build(command: &mut Command) -> Result<()> {
    ensure!(command.status()?.success(), "a peer does not build");
    Ok(())
}

/// The best of two runs for each stage, since the first can pay for fresh memory.
fn run(name: &'static str, command: &mut Command) -> Result<Peer> {
    let (first, second) = (run_once(name, command)?, run_once(name, command)?);
    let preprocessing = first.preprocessing.min(second.preprocessing);
    Ok(Peer { name, preprocessing, answer: first.answer.min(second.answer) })
}

fn run_once(name: &'static str, command: &mut Command) -> Result<Peer> {
    let (output, share) = clock::run(command)?;
    // A peer reads the wall clock, which goes on while it waits for a core.
    let stage = |label| {
        let time = seconds(&output, label).map(|seconds| seconds * share.min(1.0));
        time.with_context(|| format!("{name} printed no time for {label:?}"))
    };
    Ok(Peer {
        name,
        preprocessing: stage("Database preprocessing: ")?,
        answer: stage("Server response: ")?,
    })
}

/// The time after `label`, which the examples of `fhe` print in milliseconds from 1 ms on.
fn seconds(output: &str, label: &str) -> Option<f64> {
    let line = output.split_once(label)?.1.lines().next()?;
    Some(line.strip_suffix(" ms")?.parse::<f64>().ok()? / 1e3)
}
