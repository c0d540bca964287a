//! The time and the memory of the `argus` command, in a process of its own.

use std::env;
use std::fmt::{self, Display};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use argus_testkit::programs::program;
use nix::sys::resource::{UsageWho, getrusage};

use crate::chain::Node;
use crate::clock;
use crate::report::megabytes;

/// The first argument with which this program only wraps another.
pub const WRAP: &str = "--wrap";

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    pub peak_bytes: usize,
}

pub struct Outcome {
    pub cost: Cost,
    pub waited: Duration,
    pub code: i32,
    pub stderr: String,
}

/// `argus` with the words of `line`, in `folder`, with the key of the development account `name`.
pub fn argus(node: &Node, folder: &Path, name: &str, line: &str) -> Result<Command> {
    let mut command = Command::new(program("argus"));
    command.args(line.split(' ')).current_dir(folder).env_remove("ARGUS_STORE");
    command
        .env("ARGUS_NODE", &node.url)
        .env("ARGUS_KEY", format!("//{name}"))
        .env("ARGUS_YES", "1");
    Ok(command)
}

/// Runs `command` under a wrapper, since the kernel keeps one peak for all of a process's children.
pub fn measure(command: &Command, input: impl Into<Stdio>) -> Result<Outcome> {
    let mut wrapper = Command::new(env::current_exe()?);
    wrapper.arg(WRAP).arg(command.get_program()).args(command.get_args()).stdin(input);
    wrapper.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let output =
        wrapper.current_dir(command.get_current_dir().unwrap_or(Path::new("."))).output()?;
    let (time, peak_bytes, waited, code) = serde_json::from_slice(&output.stdout)?;
    let stderr = String::from_utf8_lossy(&output.stderr).into();
    Ok(Outcome { cost: Cost { time, peak_bytes }, waited, code, stderr })
}

/// The memory of a process and of all that it has started, at this moment.
fn resident_bytes(process: &str) -> usize {
    let read = |path: PathBuf| fs::read_to_string(path).unwrap_or_default();
    let folder = Path::new("/proc").join(process);
    // Pages that several of them share count once.
    let own = read(folder.join("smaps_rollup"));
    let own =
        own.lines().find_map(|it| it.strip_prefix("Pss:")?.strip_suffix("kB")?.trim().parse().ok());
    let threads = fs::read_dir(folder.join("task")).into_iter().flatten().flatten();
    let children = String::from_iter(threads.map(|thread| read(thread.path().join("children"))));
    1_024 * own.unwrap_or(0) + children.split_whitespace().map(resident_bytes).sum::<usize>()
}

/// The wrapper's side of [`measure`].
pub fn wrap(program: &str, arguments: &[String]) -> Result<()> {
    let start = Instant::now();
    let mut child = Command::new(program).args(arguments).stdout(Stdio::null()).spawn()?;
    // The kernel's peak is that of one process, and a video takes several.
    let (id, together) = (child.id().to_string(), Arc::new(AtomicUsize::new(0)));
    let seen = together.clone();
    thread::spawn(move || {
        loop {
            thread::sleep(Duration::from_millis(500));
            seen.fetch_max(resident_bytes(&id), Ordering::Relaxed);
        }
    });
    let status = child.wait()?;
    let (waited, time) = (start.elapsed(), clock::cpu_time(UsageWho::RUSAGE_CHILDREN)?);
    let peak_bytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as usize * 1_024;
    let peak_bytes = peak_bytes.max(together.load(Ordering::Relaxed));
    println!(
        "{}",
        serde_json::to_string(&(time, peak_bytes, waited, status.code().unwrap_or(-1)))?
    );
    Ok(())
}

impl Cost {
    /// What a running process has used so far.
    pub fn of(process: u32) -> Result<Self> {
        const TICK: Duration = Duration::from_millis(10);
        let read = |file| {
            fs::read_to_string(format!("/proc/{process}/{file}")).context("this needs Linux")
        };
        let (stat, status) = (read("stat")?, read("status")?);
        let ticks = stat.rsplit(')').next().unwrap_or_default().split_whitespace().skip(11).take(2);
        let time = TICK * ticks.map(str::parse::<u32>).sum::<Result<u32, _>>()?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        let peak: usize = peak.context("the kernel reports no peak memory")?.trim().parse()?;
        Ok(Self { time, peak_bytes: peak * 1_024 })
    }
}

impl Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>6.2} CPU s {:>4.0} MB", self.time.as_secs_f64(), megabytes(self.peak_bytes))
    }
}
