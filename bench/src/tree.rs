//! SHA-256 blocks a second while a license is set up, against OpenSSL on long messages.

use std::process::Command;

use anyhow::{Context, Result};
use argus_delivery::Kernel;

use crate::clock;
use crate::license::{License, PERIODS, VERSIONS};
use crate::report::{Report, Target};

pub fn measure(report: &mut Report) -> Result<()> {
    let license = License::new(VERSIONS)?;
    let one_core = clock::on_one_core(5, || Ok(license.set_up()))?;
    let all_cores = clock::on_all_cores(5, || Ok(license.set_up()))?;
    let (ours, openssl) = (blocks() / one_core.as_secs_f64(), openssl_blocks_a_second()?);

    report.figure("set up a license, one core", format!("{one_core:.1?}"));
    report.figure("set up a license, all cores", format!("{all_cores:.1?}"));
    report.figure("1,000 licenses, at that rate", format!("{:.0?}", 1_000 * all_cores));
    report.figure("ours", format!("{:.1} million blocks/s", ours / 1e6));
    report.figure("openssl speed sha256", format!("{:.1} million blocks/s", openssl / 1e6));
    report.ratio("tree", ours / openssl, Target::AtLeast(1.5));
    for kernel in Kernel::all() {
        let seconds = clock::on_one_core(3, || Ok(license.set_up_with(kernel)))?.as_secs_f64();
        report.ratio(&format!("tree_{}", kernel.name), blocks() / seconds / openssl, Target::None);
    }
    Ok(())
}

/// A token and a leaf take one block each, and a node two. Deriving the marks is not counted.
fn blocks() -> f64 {
    let nodes = |entries: u32| entries.next_power_of_two() - 1;
    f64::from(VERSIONS * (2 * PERIODS + 2 * nodes(PERIODS)) + 2 * nodes(VERSIONS))
}

fn openssl_blocks_a_second() -> Result<f64> {
    let arguments = ["speed", "-mr", "-seconds", "2", "-bytes", "16384", "sha256"];
    // OpenSSL divides by CPU time itself.
    let (output, _) = clock::run(Command::new("openssl").args(arguments))?;
    let result = output.lines().find_map(|line| line.strip_prefix("+F:")?.rsplit(':').next());
    Ok(result.context("openssl printed no result")?.parse::<f64>()? / 64.0)
}
