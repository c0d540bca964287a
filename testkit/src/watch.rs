//! The events of `argus watch`.

use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;
use tokio::io::{AsyncBufReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStdout, Command};
use tokio::time::timeout;

use crate::User;

/// A watcher that runs until it is dropped.
pub struct Watch {
    _process: Child,
    lines: Lines<BufReader<ChildStdout>>,
    seen: Vec<Value>,
}

impl Watch {
    /// Starts `argus watch` with these options.
    pub fn start(user: &User, options: &str) -> Self {
        Self::spawn(user.command(&format!("watch --json {options}")))
    }

    /// The same, with no key in its environment.
    pub fn without_key(user: &User, options: &str) -> Self {
        let mut command = user.command(&format!("watch --json {options}"));
        command.env_remove("ARGUS_KEY");
        Self::spawn(command)
    }

    fn spawn(mut command: Command) -> Self {
        // A pipe that nobody reads would fill up, and stop the watcher.
        let mut process = command.stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(process.stdout.take().unwrap()).lines();
        Self { _process: process, lines, seen: Vec::new() }
    }

    /// Waits for a failure that names `cause`.
    pub async fn fails_with(&mut self, cause: &str) {
        while !self.tells("failed").await["message"].as_str().unwrap().contains(cause) {}
    }

    /// The first event of this kind that has not been asked for yet, as soon as it is told.
    pub async fn tells(&mut self, event: &str) -> Value {
        loop {
            if let Some(index) = self.seen.iter().position(|seen| seen["event"] == event) {
                return self.seen.remove(index);
            }
            let line = timeout(Duration::from_secs(300), self.lines.next_line()).await;
            let Ok(Ok(Some(line))) = line else { panic!("no {event} after {:?}", self.seen) };
            self.seen.push(serde_json::from_str(&line).unwrap());
        }
    }
}
