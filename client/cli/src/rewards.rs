//! `argus rewards`, and the options that choose a schedule.

mod comparison;

use std::io;

use anyhow::Result;
use argus_client::{Arg, Balance, Schedule};
use serde_json::json;

use crate::output::{self, Output, amount_json, say};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus rewards --bounty 1000 --informers 5
  argus rewards --bounty 1000 --schedule strict")]
pub struct Args {
    #[command(flatten)]
    bounty: Bounty,
    /// How many informers report
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(..=100_000))]
    informers: u32,
}

#[derive(clap::Args)]
pub struct Bounty {
    /// The bounty for each license, in ARG
    #[arg(long, value_name = "C")]
    bounty: Arg,
    /// How the bounty is shared [default: paper]
    #[arg(long, value_enum)]
    schedule: Option<Preset>,
    /// The part of the bounty that backs guarantees, in ARG, instead of the schedule's
    #[arg(long, value_name = "G")]
    guaranteed: Option<Arg>,
    /// How many ranks are paid at once, instead of the schedule's
    #[arg(long, value_name = "L")]
    ranks: Option<u32>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Preset {
    /// The first 20 informers are paid at once, each about half of the one before
    Paper,
    /// Everyone gets the same, at the end
    Equal,
    /// The first informer gets a tenth at once, and no Sybil strategy gains
    Strict,
}

impl Preset {
    const ALL: [(&str, Self); 3] =
        [("paper", Self::Paper), ("equal", Self::Equal), ("strict", Self::Strict)];

    /// g and l.
    fn terms(self, bounty: Balance) -> (Balance, u32) {
        match self {
            Self::Paper => (bounty, 20),
            Self::Equal => (0, 1),
            Self::Strict => (bounty / 10, 1),
        }
    }
}

impl Bounty {
    /// c, g and l.
    pub fn terms(&self) -> (Balance, Balance, u32) {
        let Arg(bounty) = self.bounty;
        let (guaranteed, ranks) = self.schedule.unwrap_or(Preset::Paper).terms(bounty);
        (
            bounty,
            self.guaranteed.map_or(guaranteed, |Arg(given)| given),
            self.ranks.unwrap_or(ranks),
        )
    }
}

impl Args {
    pub fn run(self, out: Output) -> Result<()> {
        let (bounty, guaranteed, ranks) = self.bounty.terms();
        let schedule = Schedule::new(bounty, guaranteed, ranks)?;
        let b2 = schedule.b2(self.informers);
        let payouts = (1..=self.informers).map(|rank| (rank, schedule.b1(rank)));
        let total = payouts.clone().map(|(_, b1)| b1 + b2).sum();
        let later = self.informers.saturating_sub(1);
        let sybil_gain = schedule.sybil_gain(later);

        if let (Bounty { schedule: None, guaranteed: None, ranks: None, .. }, false) =
            (&self.bounty, out.json)
        {
            let [paper, equal, strict] = Preset::ALL.map(|(name, preset)| {
                let (guaranteed, ranks) = preset.terms(bounty);
                Schedule::new(bounty, guaranteed, ranks).map(|schedule| (name, schedule))
            });
            return comparison::draw([paper?, equal?, strict?], self.informers);
        }
        if out.json {
            let informer =
                |(rank, b1)| json!({ "rank": rank, "b1": amount_json(b1), "b2": amount_json(b2) });
            return Ok(output::json(&json!({
                "informers": payouts.map(informer).collect::<Vec<_>>(),
                "total": amount_json(total),
                "sybil_gain": amount_json(sybil_gain),
            }))?);
        }
        let row = |(rank, b1): (u32, _)| {
            [rank.to_string(), Arg(b1).to_string(), Arg(b2).to_string(), Arg(b1 + b2).to_string()]
        };
        output::table(
            &mut io::stdout(),
            ["rank", "at once (B1)", "at the end (B2)", "in all"],
            payouts.map(row),
        )?;
        say!("\nInformers get {}, and the owner keeps {}.", Arg(total), Arg(bounty - total))?;
        say!(
            "A first informer who expects {later} later reports gains {} by using several names.",
            Arg(sybil_gain)
        )?;
        Ok(())
    }
}
