//! Prints what the mark in a video's picture survives. `scripts/robustness-video` prepares and runs it.
//!
//! Takes an `ffmpeg` that has VMAF, the names of the wanted tables, and the masters. It fails if a wrong
//! mark is read, or an innocent version is named.

#[allow(dead_code, reason = "the tests use more")]
#[path = "../../tests/hiding/campaign.rs"]
mod campaign;
mod edits;
mod quality;

use std::{cell::LazyCell, env, fs, ops::Range, path::Path};

use argus_testkit::shell::{kept, shell};
use argus_watermark::{
    Format, detect, embed,
    tracing::{Colluders, RISK, Version},
};

use self::{
    campaign::{Campaign, Numbered},
    edits::USUAL,
};

/// Five licenses of 10,000 versions, and how many innocent ones each leak is held against.
const VERSIONS: u64 = 50_000;
const TRIED: u64 = 2_000;

fn main() {
    let arguments = Vec::from_iter(env::args().skip(1).filter(|word| word != "--bench"));
    // `cargo test --all-targets` runs this too, but with no arguments.
    let [ffmpeg, tables, masters @ ..] = &arguments[..] else {
        return;
    };
    for master in masters {
        let name = Path::new(master).file_stem().unwrap().display();
        let campaign = Campaign::new(&fs::read(master).unwrap(), Colluders::Four);
        let copy = campaign.copy(0);
        for table in tables.split(',') {
            println!("\n{name}: {table}");
            match table {
                "quality" => println!(
                    "{}\n| {name} | {} |",
                    quality::HEAD,
                    quality::row(ffmpeg, master, &campaign, &copy)
                ),
                "everyday" => read(table, &copy, &edits::EVERYDAY),
                "harsh" => read(table, &copy, &edits::HARSH),
                "clips" => read(table, &copy, &edits::CLIPS),
                "hiding" => hide(&campaign, &copy),
                "colluders" => collude(&campaign),
                _ => panic!("there is no table named {table}"),
            }
        }
    }
}

fn edited(video: &[u8], options: &str) -> Vec<u8> {
    shell(video, &format!("ffmpeg -i in {USUAL} {options}"))
}

fn read(table: &str, copy: &[u8], edits: &[(&str, &str)]) {
    for (name, options) in edits {
        let mark = detect(&kept(&format!("videos-{table}"), edited(copy, options))).unwrap();
        assert!(mark.iter().all(|it| *it == Numbered(0).mark()), "a wrong mark was read");
        println!("| {name} | {} |", if mark.is_some() { "read" } else { "lost" });
    }
}

fn hide(campaign: &Campaign, copy: &[u8]) {
    let overwritten = embed(copy, &Numbered(TRIED).mark(), Format::Mp4).unwrap();
    for (name, options) in edits::HIDING {
        trace(name, campaign, 0..1, &edited(&overwritten, options));
    }
}

/// As many as the campaign resists switch between their copies, or average them.
fn collude(campaign: &Campaign) {
    let count = u64::from(campaign.plan.resists());
    let folder = tempfile::tempdir().unwrap();
    let inputs = LazyCell::new(|| {
        String::from_iter((0..count).map(|version| {
            let path = folder.path().join(version.to_string());
            fs::write(&path, campaign.copy(version)).unwrap();
            format!("-i '{}' ", path.display())
        }))
    });
    let switching = |seconds: f32| {
        let turn = |it| {
            format!("[{it}]overlay=enable='eq(mod(floor(t/{seconds}),{count}),{it})'[mix];[mix]")
        };
        format!("[0]{}null", String::from_iter((1..count).map(turn)))
    };
    for (name, graph) in [
        ("average", format!("mix=inputs={count}")),
        ("switch every 0.2 s", switching(0.2)),
        ("switch every 10 s", switching(10.0)),
    ] {
        let leak = shell(&[], &format!("ffmpeg {} -lavfi \"{graph}\" {USUAL} out.mp4", *inputs));
        trace(&format!("{count} {name}"), campaign, 0..count, &leak);
    }
}

fn trace(name: &str, campaign: &Campaign, leakers: Range<u64>, leak: &[u8]) {
    let named = campaign.named(&campaign.read(leak), 0..TRIED, VERSIONS, RISK);
    assert!(named.iter().all(|it| leakers.contains(&it.0)), "an innocent version was named");
    match named.iter().map(|it| it.1).min_by(f64::total_cmp) {
        Some(chance) => println!("| {name} | {} named, {chance:.0e} |", named.len()),
        None => println!("| {name} | nobody |"),
    }
}
