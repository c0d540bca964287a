//! Traces each leak, and prints the results as a Markdown table.

use std::time::Instant;

use argus_watermark::tracing::RISK;

use crate::campaign::Campaign;

/// Five licenses of 10,000 versions. A campaign of 1,000 has 200 times as many.
const VERSIONS: u64 = 50_000;
const LARGER: f64 = 200.0;

/// Each leak is also held against so many innocent versions, one by one, with this risk.
const INNOCENTS: u64 = 2_000;
const LOOSE_RISK: f64 = 0.01;

#[derive(Default)]
pub struct Table {
    /// The name of the original that is being measured.
    pub original: String,
    only: String,
    rows: Vec<Row>,
    leaks: u64,
    loosely_named: usize,
    seconds: f64,
}

#[derive(Default)]
struct Row {
    name: String,
    /// For the usual edit and for the everyday ones, the least chance that each leak gave a leaker.
    chances: [Vec<f64>; 2],
    lost: Vec<String>,
}

impl Table {
    pub fn new(only: &str) -> Self {
        Self { only: only.into(), ..Self::default() }
    }

    /// `only` may list several texts, with commas between them.
    pub fn wants(&self, row: &str) -> bool {
        self.only.split(',').any(|text| row.contains(text))
    }

    pub fn turn(&self) -> usize {
        self.leaks as usize / 2
    }

    /// Traces a `leak` that the first so many versions made.
    pub fn add(
        &mut self,
        name: &str,
        column: usize,
        edit: &str,
        campaign: &Campaign,
        leakers: u64,
        leak: &[u8],
    ) {
        let start = Instant::now();
        let traces = campaign.read(leak);
        let seconds = start.elapsed().as_secs_f64();
        let innocents = || leakers + self.leaks * INNOCENTS..leakers + (self.leaks + 1) * INNOCENTS;
        assert_eq!(
            campaign.named(&traces, innocents(), VERSIONS, RISK),
            [],
            "an innocent version was named"
        );
        self.loosely_named += campaign.named(&traces, innocents(), 1, LOOSE_RISK).len();
        let named = campaign.named(&traces, 0..leakers, 1, 0.5);
        let chance = VERSIONS as f64 * named.iter().map(|it| it.1).fold(1.0, f64::min);
        let (original, found) = (&self.original, traces.found());
        eprintln!(
            "{:7.1} {found:.2} {seconds:4.1} s  {original}: {name} {edit}",
            chance.log10().max(-300.0)
        );

        (self.leaks, self.seconds) = (self.leaks + 1, self.seconds + seconds);
        let index = self.rows.iter().position(|row| row.name == name).unwrap_or_else(|| {
            self.rows.push(Row { name: name.into(), ..Row::default() });
            self.rows.len() - 1
        });
        let row = &mut self.rows[index];
        row.chances[column].push(chance);
        if chance >= RISK {
            row.lost.push(if edit.is_empty() {
                original.clone()
            } else {
                format!("{original} ({edit})")
            });
        }
    }

    pub fn finish(self) {
        let named = |chances: &[f64], factor: f64| {
            format!(
                "{}/{}",
                chances.iter().filter(|&chance| chance * factor < RISK).count(),
                chances.len()
            )
        };
        println!(
            "| the leak | usual edit | everyday edit | both, among 1,000 licenses | lost in |\n|---|---|---|---|---|"
        );
        let all = [0, 1]
            .map(|column| self.rows.iter().flat_map(|row| row.chances[column].clone()).collect());
        for Row { name, chances, lost } in
            self.rows.iter().chain([&Row { name: "**all**".into(), chances: all, lost: vec![] }])
        {
            let [usual, everyday] = chances.each_ref().map(|chances| named(chances, 1.0));
            println!(
                "| {name} | {usual} | {everyday} | {} | {} |",
                named(&chances.concat(), LARGER),
                lost.join(", ")
            );
        }
        let (tried, loosely) = (self.leaks * INNOCENTS, self.loosely_named);
        println!(
            "\nOf {tried} innocent versions none was named, and {loosely} at a risk of {LOOSE_RISK} each."
        );
        println!("Reading a leak took {:.1} s on average.", self.seconds / self.leaks as f64);
        assert!(loosely as f64 <= LOOSE_RISK * tried as f64, "the bound does not hold");
    }
}
