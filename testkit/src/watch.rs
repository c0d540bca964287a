//! The events of `argus watch`.

use std::time::Duration;

use serde_json::Value;
use tokio::io::{AsyncBufReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStdout};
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
        let mut process = user.command(&format!("watch --json {options}")).spawn().unwrap();
        let lines = BufReader::new(process.stdout.take().unwrap()).lines();
        Self { _process: process, lines, seen: Vec::new() }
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
