//! `argus demo`: sets the stage for a whole campaign, and clears it again.

mod cast;
mod hiding;
mod leak;
mod node;
mod outcome;
mod story;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use argus_client::Chain;
use argus_watermark::file::{self, FileError};
use argus_watermark::slots::{Order, Work};
use argus_watermark::{Mark, PrivateKey, preview::preview};
use tokio::signal::unix::{SignalKind, signal};

use crate::output::{Output, note, say};
use node::DevNode;
use story::Story;

const SAMPLE: &[u8] = include_bytes!("../sample/coffee.png");

/// Where `make web` serves the campaign page.
const PAGE: &str = "http://127.0.0.1:5180/";

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus demo photo.jpg --keep")]
pub struct Args {
    /// The file or folder to share [default: a built-in photo]
    file: Option<PathBuf>,
    /// The argus-node to start, or a running development chain [default: argus-node, from beside
    /// argus or from PATH]
    #[arg(long, value_name = "PROGRAM|URL")]
    node: Option<String>,
    /// Keep the copies in a new folder under this one [default: the temporary folder]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Leave the chain running until Ctrl-C, and print the address of the campaign's page
    #[arg(long)]
    keep: bool,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<ExitCode> {
        let mut interrupt = signal(SignalKind::interrupt())?;
        let mut terminate = signal(SignalKind::terminate())?;
        // Dropping the demo stops its node and its service.
        let code = tokio::select! {
            biased;
            _ = interrupt.recv() => 130,
            _ = terminate.recv() => 143,
            result = self.play(out) => return result.map(|()| ExitCode::SUCCESS),
        };
        note!("\nStopped.");
        Ok(ExitCode::from(code))
    }

    async fn play(&self, out: Output) -> Result<()> {
        let narrator = Narrator { started: Instant::now(), to_stderr: out.json };
        // A file that cannot be marked is refused before anything is started or written.
        let file = self.file.clone();
        let pace = tokio::task::spawn_blocking(move || rehearse(file.as_deref())).await??;

        let (_node, url) = match &self.node {
            Some(url) if url.contains("://") => (None, url.clone()),
            chosen => {
                let usual = DevNode::program(&std::env::current_exe()?);
                let program = chosen.as_ref().map_or(usual, PathBuf::from);
                DevNode::start(&program, &[]).await.map(|(node, url)| (Some(node), url))?
            }
        };
        let chain = Chain::connect(&url).await?;
        narrator.scene(&format!("A development chain runs at {url}"));
        if self.keep {
            narrator.tell(&format!("Watch it at {PAGE}?node={url}"));
        }

        let folder = self.create_folder()?;
        let file = match &self.file {
            Some(file) => file.clone(),
            None => write_sample(&folder)?,
        };
        let outcome = Story::play(chain, &narrator, &folder, &file, pace).await?;
        match out.json {
            true => outcome.print_json()?,
            false => outcome.print()?,
        }
        if self.keep {
            narrator.scene("The chain runs until Ctrl-C. `make web` serves the campaign's page at");
            narrator.tell(&format!("{PAGE}?node={url}#/campaign/{}", outcome.campaign.id));
            std::future::pending().await
        }
        Ok(())
    }

    fn create_folder(&self) -> Result<PathBuf> {
        let parent = std::path::absolute(self.out.clone().unwrap_or_else(std::env::temp_dir))?;
        let folder = fs::create_dir_all(&parent)
            .and_then(|()| tempfile::Builder::new().prefix("argus-demo-").tempdir_in(&parent));
        Ok(folder
            .with_context(|| format!("cannot create a folder in {}", parent.display()))?
            .keep())
    }
}

/// Marks the file once and in private, and returns how long that took on this machine.
fn rehearse(path: Option<&Path>) -> Result<Duration> {
    // Neither a video nor a folder is marked in memory.
    if let Some(work) = path.map(Work::open).transpose()?.filter(Work::can_resume) {
        let (folder, started) = (tempfile::tempdir()?, Instant::now());
        preview(&work, Order::default(), &folder.path().join("copy"), &|_, _| ())?;
        // That has made two variants, of which a copy has one.
        return Ok(started.elapsed() / 2);
    }
    let content = path.map_or_else(|| Ok(SAMPLE.to_vec()), file::read)?;
    let (mark, key) = (Mark::from_bytes(rand::random()), PrivateKey::from_bytes(rand::random()));
    let started = Instant::now();
    argus_watermark::embed_private(&content, &mark, &key)
        .map_err(|cause| FileError::new(path.unwrap_or(Path::new("the sample")), cause))?;
    Ok(started.elapsed())
}

fn write_sample(folder: &Path) -> Result<PathBuf> {
    let path = folder.join("coffee.png");
    file::write(&path, SAMPLE)?;
    Ok(path)
}

/// Tells the story, with the seconds since it began.
struct Narrator {
    started: Instant,
    to_stderr: bool,
}

impl Narrator {
    fn scene(&self, title: &str) {
        self.line(&format!("\n{:>4} s  {title}", self.started.elapsed().as_secs()));
    }

    fn tell(&self, event: &str) {
        self.line(&format!("          {event}"));
    }

    fn line(&self, line: &str) {
        if self.to_stderr || say!("{line}").is_err() {
            note!("{line}");
        }
    }
}
