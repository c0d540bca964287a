//! How the demo ended, as the chain has it.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use argus_client::{Account, Arg, Balance, Campaign, Chain, Funds, License, Report};
use serde_json::json;

use super::cast::{Cast, POCKET_MONEY};
use crate::output::{self, amount_json, say};
use crate::status::{REPORT_HEADER, report_json, report_row};

pub struct Outcome {
    pub campaign: Campaign,
    cast: Cast,
    copies: Vec<PathBuf>,
    leak: PathBuf,
    /// Whom the owner found behind the hidden leak.
    traced: Vec<Account>,
    licenses: Vec<License>,
    /// The reports on the leak, without the owner's false one.
    reports: Vec<Report>,
    owner: Funds,
    thief_gain: Balance,
}

impl Outcome {
    pub async fn read(
        chain: &Chain,
        campaign: Campaign,
        cast: Cast,
        copies: Vec<PathBuf>,
        leak: PathBuf,
    ) -> Result<Self> {
        let state = chain.finalized().await?;
        let mut licenses = Vec::new();
        for licensee in &cast.licensees {
            licenses.push(state.license(campaign.id, licensee.account()).await?);
        }
        let reports = state.reports(campaign.id, cast.licensee(super::story::LEAKER)).await?;
        let owner = state.funds(campaign.owner).await?;
        let thief_gain = state.funds(cast.thief.account()).await?.free.saturating_sub(POCKET_MONEY);
        Ok(Self {
            campaign,
            cast,
            copies,
            leak,
            traced: Vec::new(),
            licenses,
            reports,
            owner,
            thief_gain,
        })
    }

    pub fn with_traced(self, traced: Vec<Account>) -> Self {
        Self { traced, ..self }
    }

    pub fn print(&self) -> Result<()> {
        say!("\nRead back from the chain:\n")?;
        let licensees =
            (1..).zip(&self.licenses).zip(&self.copies).map(|((number, license), copy)| {
                [
                    format!("licensee {number}"),
                    license.status.to_string(),
                    license.reports.to_string(),
                    copy.display().to_string(),
                ]
            });
        output::table(&mut io::stdout(), ["licensee", "verdict", "reports", "copy"], licensees)?;
        say!()?;
        let informers = self
            .reports
            .iter()
            .map(|report| report_row(self.cast.informer_name(report.informer), report));
        output::table(&mut io::stdout(), REPORT_HEADER, informers)?;

        say!("\n  The thief gained {}.", Arg(self.thief_gain))?;
        say!(
            "  The owner has {} free, and {} held for the records.",
            Arg(self.owner.free),
            Arg(self.owner.held)
        )?;
        say!("\nTo read the leak's mark yourself: argus mark detect {}", self.leak.display())?;
        Ok(())
    }

    pub fn print_json(&self) -> Result<()> {
        let licensees = self.licenses.iter().zip(&self.copies).map(|(license, copy)| {
            json!({
                "licensee": license.licensee,
                "status": license.status.to_string(),
                "reports": license.reports,
                "copy": copy.to_string_lossy(),
            })
        });
        Ok(output::json(&json!({
            "campaign": self.campaign.id,
            "terms": output::terms_json(&self.campaign.terms),
            "licensees": licensees.collect::<Vec<_>>(),
            "informers": self.reports.iter().map(report_json).collect::<Vec<_>>(),
            "leak": self.leak.to_string_lossy(),
            "traced": self.traced,
            "thief_gain": amount_json(self.thief_gain),
            "owner": { "free": amount_json(self.owner.free), "held": amount_json(self.owner.held) },
        }))?)
    }
}
