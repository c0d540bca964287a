//! The PIR server's speed on a table that it has never seen, against the public Rust ones.

mod peers;

use anyhow::{Result, ensure};
use argus_pir::{Kernel, Query, Shape};
use rand::RngCore;

use crate::report::{Report, Target, megabytes};
use crate::{clock, license};

/// A table that fills the plaintexts of every peer exactly, so that none works on padding. It is
/// four times a key table, which spreads their fixed costs.
const RECORDS: u32 = 8_192;
const RECORD_LEN: usize = 10_240;
const TABLE_LEN: usize = RECORDS as usize * RECORD_LEN;

pub fn measure(report: &mut Report) -> Result<()> {
    let mut rng = license::rng();
    let mut table = vec![0; TABLE_LEN];
    rng.fill_bytes(&mut table);
    let record = |index: u32| &table[index as usize * RECORD_LEN..][..RECORD_LEN];

    let (shape, wanted) = (Shape::new(RECORDS, RECORD_LEN)?, RECORDS / 3);
    let (query, secret) = Query::new(&shape, wanted, &mut rng)?;
    let speed = |seconds: f64| format!("{:.0} MB/s", megabytes(TABLE_LEN) / seconds);
    let mut times = Vec::new();
    for kernel in Kernel::all() {
        let serve = || {
            let query = Query::from_bytes(&shape, query.as_bytes().to_vec())?;
            Ok(query.answer_with(kernel, &|index, buffer| buffer.copy_from_slice(record(index))))
        };
        ensure!(secret.open(&shape, wanted, &serve()?)? == record(wanted), "the record is wrong");
        let seconds = clock::on_one_core(21, serve)?.as_secs_f64();
        report.figure(format!("ours, one core, {}", kernel.name), speed(seconds));
        times.push((kernel.name, seconds));
    }
    let ours = times[0].1;

    let (mut fastest, mut fastest_prepared) = (f64::INFINITY, f64::INFINITY);
    for peer in peers::measure(&report.folder().join("peers"))? {
        let total = peer.preprocessing + peer.answer;
        report
            .figure(peer.name, format!("{} ({} once prepared)", speed(total), speed(peer.answer)));
        fastest = fastest.min(total);
        fastest_prepared = fastest_prepared.min(peer.answer);
    }
    report.ratio("pir", fastest / ours, Target::AtLeast(10.0));
    report.ratio("pir_prepared", fastest_prepared / ours, Target::AtLeast(1.0));
    for (name, seconds) in times {
        let target = match name {
            "ifma" => Target::AtLeast(10.0),
            "avx2" => Target::AtLeast(8.0),
            _ => Target::None,
        };
        report.ratio(&format!("pir_{name}"), fastest / seconds, target);
    }
    Ok(())
}
