//! The three schedules, drawn side by side.

use std::io;

use anyhow::Result;
use argus_client::{ARG, Arg, Balance, Schedule};

use crate::output::{self, say};

const RANKS_SHOWN: u32 = 10;
const BAR_WIDTH: f64 = 10.0;

pub fn draw(schedules: [(&str, Schedule); 3], informers: u32) -> Result<()> {
    let income = |schedule: &Schedule, rank| schedule.b1(rank) + schedule.b2(informers);
    let most = schedules.iter().map(|(_, schedule)| income(schedule, 1)).max().unwrap_or(0);
    let row = |title: String, cell: &dyn Fn(&Schedule) -> String| {
        let [a, b, c] = schedules.map(|(_, schedule)| cell(&schedule));
        [title, a, b, c]
    };

    let ranks =
        (1..=informers.min(RANKS_SHOWN)).chain((informers > RANKS_SHOWN).then_some(informers));
    let mut rows = Vec::from_iter(ranks.map(|rank| {
        row(format!("rank {rank}"), &|schedule| {
            let amount = income(schedule, rank);
            format!("{:<10} {:>14}", bar(amount, most), rounded(amount))
        })
    }));
    let total = |schedule: &Schedule| (1..=informers).map(|rank| income(schedule, rank)).sum();
    let later = informers.saturating_sub(1);
    rows.push(row("in all".into(), &|schedule| rounded(total(schedule))));
    rows.push(row("Sybil gain".into(), &|schedule| rounded(schedule.sybil_gain(later))));

    say!("What each of {informers} informers gets in all, to the hundredth:\n")?;
    let [a, b, c] = schedules.map(|(name, _)| name);
    output::table(&mut io::stdout(), ["", a, b, c], rows)?;
    say!(
        "\nThe Sybil gain is the most that a first informer gains by using several names, when\n\
         {later} later reports follow. --schedule NAME shows one schedule exactly."
    )?;
    Ok(())
}

fn bar(amount: Balance, most: Balance) -> String {
    let eighths = (8.0 * BAR_WIDTH * amount as f64 / most.max(1) as f64).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

fn rounded(amount: Balance) -> String {
    let cent = ARG / 100;
    Arg(amount.saturating_add(cent / 2) / cent * cent).to_string()
}
