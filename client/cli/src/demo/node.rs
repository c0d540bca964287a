//! A development node of our own, on free loopback ports.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

const PROGRAM: &str = "argus-node";
const START_TIMEOUT: Duration = Duration::from_secs(120);

/// A node that stops, and whose database goes, when this is dropped.
pub struct DevNode {
    process: Child,
    folder: TempDir,
}

impl DevNode {
    /// The node that is beside `argus`, or else the one on PATH.
    pub fn program(argus: &Path) -> PathBuf {
        Some(argus.with_file_name(PROGRAM))
            .filter(|beside| beside.is_file())
            .unwrap_or(PROGRAM.into())
    }

    /// Starts a node, and returns it with its address.
    pub async fn start(program: &Path, options: &[&str]) -> Result<(Self, String)> {
        let folder = tempfile::Builder::new().prefix("argus-node-").tempdir()?;
        Self::start_in(folder, program, options).await
    }

    /// The same, with `folder` as its base path.
    pub async fn start_in(
        folder: TempDir,
        program: &Path,
        options: &[&str],
    ) -> Result<(Self, String)> {
        let log = fs::File::create(folder.path().join("log"))?;
        let process = Command::new(program)
            .args(["--dev", "--rpc-port=0", "--port=0", "--no-prometheus", "--no-telemetry", "--no-mdns"])
            .args(options)
            .arg("--base-path")
            .arg(folder.path())
            // The pipe closes even if we are killed, and the node then follows.
            .arg("--exit-with-stdin")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log)
            // A quieter log would not give the address.
            .env_remove("RUST_LOG")
            .spawn()
            .with_context(|| format!("cannot run {program:?}; put {PROGRAM} beside argus or on PATH, or name it with --node"))?;

        let mut node = Self { process, folder };
        let url = node.wait_for_rpc().await?;
        Ok((node, url))
    }

    async fn wait_for_rpc(&mut self) -> Result<String> {
        let started = Instant::now();
        loop {
            let exited = self.process.try_wait()?.is_some();
            let log = fs::read(self.folder.path().join("log"))?;
            let log = String::from_utf8_lossy(&log);
            if let Some(port) = rpc_port(&log) {
                return Ok(format!("ws://127.0.0.1:{port}"));
            }
            if exited || started.elapsed() > START_TIMEOUT {
                bail!("{PROGRAM} did not start. Its log:\n{log}");
            }
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    }
}

impl Drop for DevNode {
    fn drop(&mut self) {
        // Either fails only if the node has gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The node picks the port itself, since one that we found free could be taken before it starts.
fn rpc_port(log: &str) -> Option<u16> {
    let (_, addresses) = log.split_once("Running JSON-RPC server: addr=")?;
    let (_, rest) = addresses.split_once("127.0.0.1:")?;
    rest.split_once([',', '\n'])?.0.trim().parse().ok()
}
