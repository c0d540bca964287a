//! Finding `argus` and `argus-node`, and reading what they print.

use std::env;
use std::path::PathBuf;

use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::Child;

use crate::release;

/// A program that cargo has built beside this one or, while a release is recorded, that release's.
pub fn program(name: &str) -> PathBuf {
    let built = || {
        let this = env::current_exe().unwrap();
        this.ancestors().skip(1).find(|folder| !folder.ends_with("deps")).unwrap().to_owned()
    };
    release::programs_to_record().unwrap_or_else(built).join(name)
}

/// Waits for a command to succeed, and returns its standard output and standard error.
pub async fn finish(child: Child) -> (String, String) {
    let output = child.wait_with_output().await.unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr]
        .map(|bytes| String::from_utf8(bytes).unwrap().trim().to_owned());
    assert!(output.status.success(), "{stdout}\n{stderr}");
    (stdout, stderr)
}

/// Reads until a line has `part` in it, and returns that line.
pub async fn line_with(part: &str, stream: impl AsyncRead + Unpin) -> String {
    let mut lines = BufReader::new(stream).lines();
    while let Some(line) = lines.next_line().await.unwrap() {
        if line.contains(part) {
            return line;
        }
    }
    panic!("the command ended without saying {part:?}");
}
