//! PIR on the paper's own database, which is made while it is read and never held in memory.

use std::time::Instant;

use anyhow::{Result, ensure};
use argus_pir::{Query, Shape};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use crate::license;
use crate::process::Cost;
use crate::report::{Report, megabytes};

const RECORDS: u32 = 10_000;
const RECORD_LEN: usize = 256 * 1_024;

pub fn measure(report: &mut Report) -> Result<()> {
    let write = |index: u32, record: &mut [u8]| {
        let mut rng = SmallRng::seed_from_u64(index.into());
        record.as_chunks_mut().0.fill_with(|| rng.next_u64().to_le_bytes());
    };
    let (shape, wanted) = (Shape::new(RECORDS, RECORD_LEN)?, RECORDS / 3);

    let start = Instant::now();
    let (query, secret) = Query::new(&shape, wanted, &mut license::rng())?;
    let asked = start.elapsed();
    let answer = query.answer(write);
    let server = start.elapsed() - asked;
    let record = secret.open(&shape, wanted, &answer)?;
    let client = start.elapsed() - server;

    let mut expected = vec![0; RECORD_LEN];
    write(wanted, &mut expected);
    ensure!(record == expected, "the record is wrong");

    let traffic = megabytes(shape.query_len() + shape.answer_len());
    report
        .figure("10,000 × 256 KB: server, all cores, making the records", format!("{server:.2?}"));
    report.figure("client", format!("{client:.0?}"));
    report.figure("query and answer", format!("{traffic:.1} MB"));
    report.figure(
        "peak memory of both",
        format!("{:.0} MB", megabytes(Cost::of(std::process::id())?.peak_bytes)),
    );
    Ok(())
}
