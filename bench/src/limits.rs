//! What it costs `argus` to refuse input that is past a limit. `argus-watermark` measures media itself.

use std::fs::{self, File};
use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use argus_client::Signer;
use codec::{Compact, Encode};

use crate::campaign::Served;
use crate::chain::{self, Node};
use crate::license::TERMS;
use crate::process;
use crate::report::{Report, Target, megabytes};

const HUGE: u64 = 4 << 30;

pub fn measure(report: &mut Report) -> Result<()> {
    let (mut seconds, mut bytes) = (0f64, 0);
    chain::run(async |node: &Node| {
        let (served, bob) =
            (Served::create(node, TERMS).await?, Signer::from_uri("//Bob")?.account());
        served.owner.grant(0, bob).await?;
        let folder = served.folder.path();
        write_inputs(folder)?;

        let mut refuse = |what: &str, line: &str, cause: &str| {
            let input = Stdio::from(File::open(folder.join("huge"))?);
            let outcome = process::measure(&process::argus(node, folder, "Bob", line)?, input)?;
            ensure!(
                outcome.code > 0 && outcome.stderr.contains(cause),
                "{what}: {}",
                outcome.stderr
            );
            report
                .figure(what, format!("{:>5.2} s {}", outcome.waited.as_secs_f64(), outcome.cost));
            seconds = seconds.max(outcome.waited.as_secs_f64());
            bytes = bytes.max(outcome.cost.peak_bytes);
            anyhow::Ok(())
        };
        let verify = |file| format!("verify {file} --genesis 0x{:064}", 0);
        let create =
            |terms| format!("owner create photo --url http://127.0.0.1:1 --bounty 1 {terms}");
        for (what, line, cause) in [
            ("roster of 4 GiB", "owner grant 0 --roster huge", "at most"),
            ("roster of 8 million cells", "owner grant 0 --roster commas", "cells"),
            ("roster of 150,000 false addresses", "owner grant 0 --roster addresses", "address"),
            ("roster of a million false rows", "owner grant 0 --roster rows", "typo"),
            ("key file of 4 GiB", "address --key-file huge", "at most"),
            ("verdict file of 4 GiB", &verify("huge"), "at most"),
            ("verdict file of 9 million empty nodes", &verify("verdict"), "verdict"),
            ("ticket of 4 GiB", "sponsor", "at most"),
            ("file of 4 GiB in a store", "licensee accept 0 --store bloated", "bloated"),
            ("65,537 versions", &create("--versions 65537"), "65536"),
            ("16,385 periods", &create("--periods 16385"), "16384"),
            ("65 ranks", &create("--ranks 65"), "64"),
            ("table of 100,001 informers", "rewards --bounty 1 --informers 100001", "100000"),
        ] {
            refuse(what, line, cause)?;
        }

        let license = node.chain.finalized().await?.license(0, bob).await?;
        let bundle = find(&folder.join("owner"), "bundle").context("the store has no bundle")?;
        let manifest = bundle.with_file_name("manifests").join(hex::encode(license.root.0));
        for (what, path) in [("bundle of 4 GiB", bundle), ("manifest of 4 GiB", manifest)] {
            File::options().write(true).open(path)?.set_len(HUGE)?;
            refuse(what, "licensee accept 0", "longer than")?;
        }
        Ok(())
    })?;
    report.ratio("refusal_time", seconds / 1.0, Target::AtMost(1.0));
    report.ratio("refusal_size", megabytes(bytes) / 256.0, Target::AtMost(1.0));
    Ok(())
}

fn write_inputs(folder: &Path) -> Result<()> {
    fs::create_dir(folder.join("bloated"))?;
    for name in ["huge", "bloated/format"] {
        File::create(folder.join(name))?.set_len(HUGE)?;
    }
    fs::write(folder.join("commas"), vec![b','; 8_000_000])?;
    // With each delimiter in it, and an address to look up, no pass over it can be left out.
    let head = "address\n,;\t|\n5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty\n";
    fs::write(folder.join("rows"), format!("{head}{}", "unknown\n".repeat(999_990)))?;
    let misspelled = "5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694tz\n";
    fs::write(folder.join("addresses"), misspelled.repeat(150_000))?;
    let (header, count) = ([0; 134], Compact(9_000_000u32).encode());
    let verdict = [b"argus-verdict 1\n", &header[..], &count, &vec![0; 9_000_000]].concat();
    Ok(fs::write(folder.join("verdict"), verdict)?)
}

fn find(folder: &Path, name: &str) -> Option<std::path::PathBuf> {
    fs::read_dir(folder).ok()?.flatten().find_map(|entry| match entry.file_name() == name {
        true => Some(entry.path()),
        false => find(&entry.path(), name),
    })
}
