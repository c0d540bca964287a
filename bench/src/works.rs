//! The time and the memory that the largest works take, from `create` to `fetch` to `trace`.

use std::fs;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use argus_client::{Service, Signer, Store};
use argus_testkit::samples::{MUSIC, PHOTO, SPEECH};
use tokio::task::block_in_place;

use crate::chain::{self, Node};
use crate::report::{Report, Target, megabytes};
use crate::{process, video};

/// The two samples go round at different paces, so that no stretch of their mix is like another.
const MIX: &str = "-stream_loop -1 -i music.wav -stream_loop -1 -i speech.wav -filter_complex amix \
    -t 3:00:00 -c:a pcm_s16le original.wav";

/// Three hours.
pub fn recording(report: &mut Report) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    for (name, sample) in [("music", MUSIC), ("speech", SPEECH)] {
        fs::write(folder.join(name), sample)?;
        ffmpeg(folder, &format!("-i {name} -ar 44100 -ac 2 {name}.wav"))?;
    }
    ffmpeg(folder, MIX)?;

    let peak = deliver(report, folder, ["original.wav", "copy.wav", "copy.wav"])?;
    report.ratio("recording_size", megabytes(peak) / 500.0, Target::AtMost(1.0));
    Ok(())
}

/// An hour at a small size shows that memory does not grow with the length.
pub fn film(report: &mut Report) -> Result<()> {
    let mut most = 0;
    for (seconds, size) in [(30, "1920x1080"), (120, "320x180"), (3_600, "320x180")] {
        println!("  {seconds} s at {size}");
        let (folder, master) = (tempfile::tempdir()?, video::footage(seconds, size)?);
        most = most.max(deliver(report, folder.path(), [&master, "copy.mp4", "copy.mp4"])?);
    }
    report.ratio("film_size", megabytes(most) / 1_000.0, Target::AtMost(1.0));
    Ok(())
}

pub fn folder(report: &mut Report) -> Result<()> {
    let mut peaks = Vec::new();
    for files in [100, 1_000] {
        println!("  {files} pictures");
        let folder = tempfile::tempdir()?;
        fs::create_dir(folder.path().join("shoot"))?;
        fs::write(folder.path().join("photo.png"), PHOTO)?;
        let turning = "rotate=n/7,crop=320:256:140+60*sin(n):70+10*cos(n/3)";
        ffmpeg(
            folder.path(),
            &format!("-loop 1 -i photo.png -vf {turning} -frames {files} -q:v 3 shoot/%d.jpg"),
        )?;
        peaks.push(deliver(report, folder.path(), ["shoot", "copy", "copy/77.jpg"])?);
    }
    report.ratio("folder_growth", peaks[1] as f64 / peaks[0] as f64, Target::AtMost(1.5));
    Ok(())
}

/// Creates a campaign, fetches a copy and traces a leak. Returns the most memory that a step took.
fn deliver(report: &Report, folder: &Path, [original, copy, leak]: [&str; 3]) -> Result<usize> {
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
        run("Alice", &format!("owner create {original} --url {url} --bounty 1"))?;
        run("Alice", &format!("owner grant 0 {}", Signer::from_uri("//Bob")?.account()))?;
        let store = Store::open(folder.join("Alice"))?;
        let _service = Service::start(node.chain.clone(), &store, 0, listener).await?;
        run("Bob", "licensee accept 0")?;
        run("Bob", &format!("licensee fetch 0 --output {copy}"))?;
        let said = run("Alice", &format!("owner trace 0 {original} {leak}"))?;
        let is_whole = ["has 99% of", "has 100% of"].iter().any(|it| said.contains(it));
        ensure!(is_whole, "the trace found only a part: {said}");
        Ok(())
    })?;
    Ok(peak)
}

fn ffmpeg(folder: &Path, line: &str) -> Result<()> {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-v", "error"]).args(line.split_whitespace()).current_dir(folder);
    ensure!(command.status()?.success(), "ffmpeg cannot make the work");
    Ok(())
}
