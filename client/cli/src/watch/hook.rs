//! The user's program, run for one event after another, where it cannot hold up the watch.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;
use tokio::sync::mpsc;
use tokio::time::timeout;

use crate::key::{KEY, KEY_PASSWORD, PASSPHRASE};
use crate::output::note;

const MAX_WAITING: usize = 10_000;
const TIME_LIMIT: Duration = Duration::from_secs(60);

pub struct Hook(mpsc::Sender<String>);

impl Hook {
    pub fn start(program: PathBuf) -> Self {
        let (sender, mut events) = mpsc::channel::<String>(MAX_WAITING);
        tokio::spawn(async move {
            while let Some(event) = events.recv().await {
                if let Err(error) = run(&program, &event).await {
                    note!("warning: {}: {error:#}", program.display());
                }
            }
        });
        Self(sender)
    }

    pub fn run(&self, event: &Value) {
        if self.0.try_send(format!("{event}\n")).is_err() {
            note!("warning: the program for events is too far behind, and misses this one");
        }
    }
}

async fn run(program: &Path, event: &str) -> Result<()> {
    let mut command = Command::new(program);
    for secret in [KEY, KEY_PASSWORD, PASSPHRASE] {
        command.env_remove(secret);
    }
    let mut child =
        command.stdin(Stdio::piped()).stdout(io::stderr()).kill_on_drop(true).spawn()?;
    let finish = async {
        if let Some(mut input) = child.stdin.take() {
            // The program need not read it.
            let _ = input.write_all(event.as_bytes()).await;
        }
        child.wait().await
    };
    let status =
        timeout(TIME_LIMIT, finish).await.ok().context("it was stopped after a minute")??;
    ensure!(status.success(), "it ended with {status}");
    Ok(())
}
