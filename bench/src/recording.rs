//! The time and the memory that a recording of three hours takes, from `create` to `fetch` to `trace`.

use std::fs;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use argus_client::{Service, Signer, Store};
use argus_testkit::samples::{MUSIC, SPEECH};
use tokio::task::block_in_place;

use crate::chain::{self, Node};
use crate::process;
use crate::report::{Report, Target, megabytes};

/// The two samples go round at different paces, so that no stretch of their mix is like another.
const MIX: &str = "-stream_loop -1 -i music.wav -stream_loop -1 -i speech.wav -filter_complex amix \
    -t 3:00:00 -c:a pcm_s16le original.wav";

pub fn measure(report: &mut Report) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    for (name, sample) in [("music", MUSIC), ("speech", SPEECH)] {
        fs::write(folder.join(name), sample)?;
        ffmpeg(folder, &format!("-i {name} -ar 44100 -ac 2 {name}.wav"))?;
    }
    ffmpeg(folder, MIX)?;

    let mut peak = 0;
    chain::run(async |node: &Node| {
        let mut run = |name, line: &str| {
            let command = process::argus(node, folder, name, &format!("{line} --store {name}"))?;
            let outcome = block_in_place(|| process::measure(&command, Stdio::null()))?;
            ensure!(outcome.code == 0, "{}", outcome.stderr);
            let step = Vec::from_iter(line.split(' ').take(2)).join(" ");
            report.figure(step, format!("{:>4} s {}", outcome.waited.as_secs(), outcome.cost));
            peak = peak.max(outcome.cost.peak_bytes);
            Ok(outcome.stderr)
        };
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let url = format!("http://{}", listener.local_addr()?);
        run("Alice", &format!("owner create original.wav --url {url} --bounty 1"))?;
        run("Alice", &format!("owner grant 0 {}", Signer::from_uri("//Bob")?.account()))?;
        let store = Store::open(folder.join("Alice"))?;
        let _service = Service::start(node.chain.clone(), &store, 0, listener).await?;
        run("Bob", "licensee accept 0")?;
        run("Bob", "licensee fetch 0 --output copy.wav")?;
        let said = run("Alice", "owner trace 0 original.wav copy.wav")?;
        ensure!(said.contains("100% of the work"), "the trace found only a part: {said}");
        Ok(())
    })?;
    report.ratio("recording_size", megabytes(peak) / 500.0, Target::AtMost(1.0));
    Ok(())
}

fn ffmpeg(folder: &Path, line: &str) -> Result<()> {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-v", "error"]).args(line.split_whitespace()).current_dir(folder);
    ensure!(command.status()?.success(), "ffmpeg cannot make the recording");
    Ok(())
}
