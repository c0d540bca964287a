//! Sealing a video beside two plain encodings, and reading its mark beside decoding it.

use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use argus_testkit::in_repository;
use argus_testkit::programs::program;
use tokio::task::block_in_place;

use crate::chain::{self, Node};
use crate::process;
use crate::report::{Report, Target};

/// So short a video has the mark once, and a detector that stops at the first reads about half of it.
const SECONDS: u32 = 100;

/// The path of a master of real footage.
pub fn footage(seconds: u32, size: &str) -> Result<String> {
    let mut script = Command::new(in_repository("scripts/footage"));
    let made =
        script.args(["cockatoo", &seconds.to_string(), size]).stderr(Stdio::inherit()).output()?;
    ensure!(made.status.success(), "there is no footage");
    Ok(String::from_utf8(made.stdout)?.trim().into())
}

pub fn measure(report: &mut Report) -> Result<()> {
    let (folder, master) = (tempfile::tempdir()?, footage(SECONDS, "1280x720")?);
    let folder = folder.path();
    let cost = |what: &str, command: &Command| {
        let outcome = process::measure(command, Stdio::null())?;
        ensure!(outcome.code == 0, "{}", outcome.stderr);
        report.figure(what, format!("{:>6.1} s {}", outcome.waited.as_secs_f64(), outcome.cost));
        Ok(outcome.cost.time.as_secs_f64())
    };
    let run = |what: &str, mut command: Command, line: &str| {
        cost(what, command.args(line.split(' ')).current_dir(folder))
    };
    let ffmpeg =
        |what, line: &str| run(what, Command::new("ffmpeg"), &format!("-nostdin -v error {line}"));
    let argus = |what, line: &str| run(what, Command::new(program("argus")), line);

    let plain =
        ffmpeg("a plain encoding", &format!("-i {master} -preset veryfast -crf 17 plain.mp4"))?;
    let mut create = 0.0;
    chain::run(async |node: &Node| {
        let line = format!("owner create {master} --url http://127.0.0.1:1 --bounty 1");
        create = block_in_place(|| {
            cost("owner create", &process::argus(node, folder, "Alice", &line)?)
        })?;
        Ok(())
    })?;
    argus("mark embed", &format!("mark embed {master} marked.mp4 --id {}", "5a".repeat(16)))?;
    let detect = argus("mark detect", "mark detect marked.mp4")?;
    let decode = ffmpeg(
        "decoding the half that it reads",
        &format!("-t {} -i marked.mp4 -f null -", SECONDS / 2),
    )?;
    report.ratio("video_create", create / (2.0 * plain), Target::AtMost(1.3));
    report.ratio("video_detect", detect / decode, Target::AtMost(2.0));
    Ok(())
}
