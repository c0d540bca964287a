//! `argus owner grant`

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use anyhow::Result;
use argus_client::{Account, Arg, Balance, CampaignId, Chain, Owner};
use serde_json::{Value, json};

use crate::consent::Consent;
use crate::input;
use crate::options::Role;
use crate::output::{self, Output, amount_json, say};
use crate::roster::Row;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus owner grant 0 $BOB
  argus owner grant 0 --roster licensees.csv --dry-run")]
pub struct Args {
    campaign: CampaignId,
    /// The licensees' addresses
    #[arg(required_unless_present = "roster", conflicts_with = "roster")]
    licensees: Vec<Account>,
    /// A CSV file of names and addresses. The names stay on this machine
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Show the rows as read and the money to be locked, and grant nothing. Needs no key
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    consent: Consent,
    #[command(flatten)]
    role: Role,
}

/// The licensees, each with whether they lack a license so far, and what one locks.
struct Plan {
    rows: Vec<(Row, bool)>,
    each: Balance,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let rows = match &self.roster {
            Some(path) => input::roster(path)?,
            None => Vec::from_iter((1..).zip(&self.licensees).map(|(number, &account)| Row {
                number,
                name: String::new(),
                account,
            })),
        };
        if self.dry_run {
            return Plan::new(&self.role.node.connect().await?, self.campaign, rows)
                .await?
                .show(out);
        }

        let (owner, chain) = self.role.play(out, Owner::new).await?;
        let plan = Plan::new(&chain, self.campaign, rows).await?;
        let new = plan.new_licensees();
        if !new.is_empty() && self.role.signing.sends() {
            self.consent.ask(&format!("Lock {} for {}", Arg(plan.total()), licenses(new.len())))?;
        }
        let bar = output::progress_bar("licenses", new.len());
        owner.grant_all(self.campaign, &new, || bar.inc(1)).await?;
        drop(bar);

        let text = match plan.rows.len() - new.len() {
            0 => format!("offered {}", licenses(new.len())),
            old => format!("offered {}, and {old} had been granted before", licenses(new.len())),
        };
        Ok(out.result(text, plan.json())?)
    }
}

impl Plan {
    async fn new(chain: &Chain, campaign: CampaignId, rows: Vec<Row>) -> Result<Self> {
        let state = chain.finalized().await?;
        let each = state.license_cost(&state.campaign(campaign).await?.terms)?;
        let mut licensed: BTreeSet<_> =
            state.licenses(campaign).await?.into_iter().map(|license| license.licensee).collect();
        let rows = rows.into_iter().map(|row| {
            let is_new = licensed.insert(row.account);
            (row, is_new)
        });
        Ok(Self { rows: rows.collect(), each })
    }

    fn new_licensees(&self) -> Vec<Account> {
        self.rows.iter().filter(|(_, is_new)| *is_new).map(|(row, _)| row.account).collect()
    }

    fn total(&self) -> Balance {
        self.each.saturating_mul(self.new_licensees().len() as u128)
    }

    fn show(&self, out: Output) -> Result<()> {
        if out.json {
            return Ok(output::json(&self.json())?);
        }
        let line = |(row, is_new): &(Row, bool)| {
            let license = if *is_new { "new" } else { "granted before" };
            [row.number.to_string(), row.name.clone(), row.account.to_string(), license.into()]
        };
        let header = ["row", "name", "address", "license"];
        output::table(&mut io::stdout(), header, self.rows.iter().map(line))?;
        let (count, each) = (licenses(self.new_licensees().len()), Arg(self.each));
        Ok(say!("\nGranting {count} would lock {}, at {each} each.", Arg(self.total()))?)
    }

    fn json(&self) -> Value {
        let row = |(row, is_new): &(Row, bool)| json!({ "row": row.number, "name": row.name, "address": row.account, "new": is_new });
        json!({
            "licensees": Vec::from_iter(self.rows.iter().map(row)),
            "locks": amount_json(self.total()),
        })
    }
}

fn licenses(count: usize) -> String {
    format!("{count} license{}", if count == 1 { "" } else { "s" })
}
