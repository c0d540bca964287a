//! Timing. One core is timed by CPU time, which other programs disturb little, and all cores by the
//! wall clock.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use rayon::ThreadPoolBuilder;

/// The median CPU time of `work` in a pool of one thread.
pub fn on_one_core<T>(runs: usize, work: impl Fn() -> Result<T> + Sync) -> Result<Duration> {
    let pool = ThreadPoolBuilder::new().num_threads(1).build()?;
    pool.install(|| {
        median(runs, || {
            let start = cpu_time(UsageWho::RUSAGE_SELF)?;
            black_box(work()?);
            Ok(cpu_time(UsageWho::RUSAGE_SELF)? - start)
        })
    })
}

/// The median time that a user waits for `work`.
pub fn on_all_cores<T>(runs: usize, work: impl Fn() -> Result<T>) -> Result<Duration> {
    median(runs, || {
        let start = Instant::now();
        black_box(work()?);
        Ok(start.elapsed())
    })
}

/// What a program prints, and the share of its running time for which it had a core.
pub fn run(command: &mut Command) -> Result<(String, f64)> {
    let name = command.get_program().display().to_string();
    let (start, cpu_start) = (Instant::now(), cpu_time(UsageWho::RUSAGE_CHILDREN)?);
    let output = command.output().with_context(|| format!("cannot run {name}"))?;
    let share =
        (cpu_time(UsageWho::RUSAGE_CHILDREN)? - cpu_start).div_duration_f64(start.elapsed());
    ensure!(output.status.success(), "{name} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok((String::from_utf8(output.stdout)?, share))
}

fn median(runs: usize, time: impl Fn() -> Result<Duration>) -> Result<Duration> {
    let mut times = (0..runs).map(|_| time()).collect::<Result<Vec<_>>>()?;
    times.sort();
    Ok(times[runs / 2])
}

pub fn cpu_time(who: UsageWho) -> Result<Duration> {
    let usage = getrusage(who)?;
    let total = usage.user_time() + usage.system_time();
    Ok(Duration::from_micros(total.num_microseconds().try_into()?))
}
