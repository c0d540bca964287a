//! `argus status`

use std::io;

use anyhow::Result;
use argus_client::{Arg, BlockNumber, Campaign, CampaignId, License, Report, State, Status};
use serde_json::{Value, json};

use crate::options::Node;
use crate::output::{self, amount_json, say};

#[derive(clap::Args)]
pub struct Args {
    /// The campaign to show with its licenses and payouts
    campaign: Option<CampaignId>,
    /// Print JSON, with amounts in the smallest unit
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    node: Node,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let state = self.node.connect().await?.finalized().await?;
        match self.campaign {
            None => overview(&state, self.json).await,
            Some(id) => detail(&state, id, self.json).await,
        }
    }
}

async fn overview(state: &State, as_json: bool) -> Result<()> {
    let (now, campaigns) = (state.block(), state.campaigns().await?);
    if as_json {
        let campaigns: Vec<_> =
            campaigns.iter().map(|campaign| campaign_json(campaign, now)).collect();
        return Ok(output::json(&json!({ "block": now, "campaigns": campaigns }))?);
    }
    if campaigns.is_empty() {
        return Ok(say!("Block {now} is final. There are no campaigns yet.")?);
    }
    say!("Block {now} is final.")?;
    let row = |campaign: &Campaign| {
        [
            campaign.id.to_string(),
            campaign.owner.to_string(),
            Arg(campaign.terms.bounty).to_string(),
            phase(campaign, now),
        ]
    };
    Ok(output::table(
        &mut io::stdout(),
        ["campaign", "owner", "bounty", "phase"],
        campaigns.iter().map(row),
    )?)
}

async fn detail(state: &State, id: CampaignId, as_json: bool) -> Result<()> {
    let (now, campaign) = (state.block(), state.campaign(id).await?);
    let mut licenses = Vec::new();
    for license in state.licenses(id).await? {
        let reports = match license.reports {
            0 => Vec::new(),
            _ => state.reports(id, license.licensee).await?,
        };
        licenses.push((license, reports));
    }

    if as_json {
        let mut object = campaign_json(&campaign, now);
        object["block"] = now.into();
        object["licenses"] =
            licenses.iter().map(|(license, reports)| license_json(license, reports)).collect();
        return Ok(output::json(&object)?);
    }

    say!("Campaign {id} at block {now}: {}", phase(&campaign, now))?;
    // The url is a stranger's text, so it is quoted to keep control characters off the terminal.
    say!("  owner     {}\n  url       {:?}", campaign.owner, campaign.url)?;
    say!("{}\n", output::terms_text(&campaign.terms))?;
    if licenses.is_empty() {
        return Ok(say!("It has no licenses yet.")?);
    }
    let rows = licenses.iter().map(|(license, _)| license_row(license));
    output::table(&mut io::stdout(), ["licensee", "status", "reports", "locked"], rows)?;
    for (license, reports) in licenses.iter().filter(|(_, reports)| !reports.is_empty()) {
        say!("\nReports on {}", license.licensee)?;
        let rows = reports.iter().map(|report| report_row(report.informer.to_string(), report));
        output::table(&mut io::stdout(), REPORT_HEADER, rows)?;
    }
    Ok(())
}

fn phase(Campaign { calendar, terms, .. }: &Campaign, now: BlockNumber) -> String {
    if now < calendar.closing() {
        let (period, last) = (calendar.period_at(now), terms.periods - 1);
        format!("period {period} of 0 to {last}, open until block {}", calendar.closing())
    } else if now < calendar.end() {
        format!("taking the last reveals until block {}", calendar.end())
    } else {
        format!("ended at block {}", calendar.end())
    }
}

fn license_row(license: &License) -> [String; 4] {
    let status = match license.status {
        Status::Accused { deadline } => format!("Accused, to appeal by block {deadline}"),
        status if license.settled => format!("{status}, settled"),
        status => status.to_string(),
    };
    [
        license.licensee.to_string(),
        status,
        license.reports.to_string(),
        Arg(license.locked).to_string(),
    ]
}

pub const REPORT_HEADER: [&str; 4] = ["informer", "rank", "at once (B1)", "at the end (B2)"];

pub fn report_row(informer: String, report: &Report) -> [String; 4] {
    let b2 = report.b2.map_or("unclaimed".into(), |b2| Arg(b2).to_string());
    [informer, report.rank.to_string(), Arg(report.b1).to_string(), b2]
}

fn campaign_json(campaign: &Campaign, now: BlockNumber) -> Value {
    json!({
        "campaign": campaign.id,
        "owner": campaign.owner,
        "url": campaign.url,
        "bundle_hash": hex::encode(campaign.bundle_hash),
        "terms": output::terms_json(&campaign.terms),
        "start": campaign.calendar.first_block(0),
        "end": campaign.calendar.end(),
        "period": (now < campaign.calendar.end()).then(|| campaign.calendar.period_at(now)),
    })
}

fn license_json(license: &License, reports: &[Report]) -> Value {
    json!({
        "licensee": license.licensee,
        "status": license.status.to_string(),
        "deadline": match license.status {
            Status::Accused { deadline } => Some(deadline),
            _ => None,
        },
        "reports": license.reports,
        "root": hex::encode(license.root.0),
        "locked": amount_json(license.locked),
        "settled": license.settled,
        "informers": reports.iter().map(report_json).collect::<Vec<_>>(),
    })
}

pub fn report_json(report: &Report) -> Value {
    json!({
        "informer": report.informer,
        "rank": report.rank,
        "b1": amount_json(report.b1),
        "b2": report.b2.map(amount_json),
    })
}
