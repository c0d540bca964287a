//! `argus status`

mod spreadsheet;

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use anyhow::Result;
use argus_client::{
    Account, Arg, Availability, BlockNumber, Campaign, CampaignId, Chain, License, Pledge, Report,
    Sources, State, Status,
};
use serde_json::{Value, json};

use crate::duration::Blocks;
use crate::input;
use crate::options::Node;
use crate::output::{self, Output, amount_json, say};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus status
  argus status 0 --roster licensees.csv --csv > status.csv")]
pub struct Args {
    /// The campaign to show with its licenses and payouts. Its host is asked for each manifest
    campaign: Option<CampaignId>,
    /// Name the licensees as this roster does
    #[arg(long, value_name = "FILE", requires = "campaign")]
    roster: Option<PathBuf>,
    /// Print the licenses as CSV, with amounts in ARG
    #[arg(long, requires = "campaign", conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    node: Node,
}

/// All that is shown of one license.
struct Entry {
    license: License,
    reports: Vec<Report>,
    manifest: Availability,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let rows = self.roster.as_deref().map(input::roster).transpose()?.unwrap_or_default();
        let names: BTreeMap<_, _> = rows.into_iter().map(|row| (row.account, row.name)).collect();
        let chain = self.node.connect().await?;
        let Some(id) = self.campaign else {
            return overview(&chain, out).await;
        };

        let state = chain.finalized().await?;
        let (now, campaign, pledges) =
            (state.block(), state.campaign(id).await?, state.pledges(id).await?);
        let title = state.description(id).await?.map(|it| it.title).unwrap_or_default();
        let entries = read(&chain, &state, &campaign).await?;
        if self.csv {
            return spreadsheet::print(&title, &entries, &names);
        }
        if out.json {
            let mut object = campaign_json(&campaign, &title, now);
            object["pledges"] = pledges.iter().map(pledge_json).collect();
            object["block"] = now.into();
            object["licenses"] = entries.iter().map(|entry| license_json(entry, &names)).collect();
            return Ok(output::json(&object)?);
        }
        detail((&campaign, &title), now, &entries, &names)?;
        if !pledges.is_empty() {
            say!("\nOpen pledges")?;
            let row = |it: &Pledge| {
                [
                    it.informer.to_string(),
                    Arg(it.amount).to_string(),
                    (if it.is_due { "yes" } else { "no" }).into(),
                ]
            };
            output::table(
                &mut io::stdout(),
                ["informer", "amount", "due"],
                pledges.iter().map(row),
            )?;
        }
        Ok(())
    }
}

async fn overview(chain: &Chain, out: Output) -> Result<()> {
    let (state, genesis) = (chain.finalized().await?, output::hash(&chain.genesis_hash()));
    let (now, campaigns) = (state.block(), state.campaigns().await?);
    let described = state.descriptions().await?;
    let title = |campaign: &Campaign| described.get(&campaign.id).map_or("", |it| &it.title);
    if out.json {
        let campaigns: Vec<_> = campaigns
            .iter()
            .map(|campaign| campaign_json(campaign, title(campaign), now))
            .collect();
        return Ok(output::json(
            &json!({ "genesis": genesis, "block": now, "campaigns": campaigns }),
        )?);
    }
    say!("Block {now} is final, on the chain with the genesis hash {genesis}.")?;
    if campaigns.is_empty() {
        return Ok(say!("There are no campaigns yet.")?);
    }
    let row = |campaign: &Campaign| {
        [
            campaign.id.to_string(),
            campaign.owner.to_string(),
            Arg(campaign.terms.bounty).to_string(),
            phase(campaign, now),
            if title(campaign).is_empty() {
                String::new()
            } else {
                output::quoted(title(campaign))
            },
        ]
    };
    let title_column = if campaigns.iter().all(|it| title(it).is_empty()) { "" } else { "title" };
    Ok(output::table(
        &mut io::stdout(),
        ["campaign", "owner", "bounty", "phase", title_column],
        campaigns.iter().map(row),
    )?)
}

async fn read(chain: &Chain, state: &State, campaign: &Campaign) -> Result<Vec<Entry>> {
    let (id, licenses) = (campaign.id, state.licenses(campaign.id).await?);
    let mut reports = Vec::new();
    for license in &licenses {
        reports.push(match license.reports {
            0 => Vec::new(),
            _ => state.reports(id, license.licensee).await?,
        });
    }
    let manifests = Sources::default().availability(chain, campaign, &licenses).await?;
    let entries = licenses.into_iter().zip(reports).zip(manifests);
    let entries =
        entries.map(|((license, reports), manifest)| Entry { license, reports, manifest });
    Ok(entries.collect())
}

fn detail(
    (campaign, title): (&Campaign, &str),
    now: BlockNumber,
    entries: &[Entry],
    names: &BTreeMap<Account, String>,
) -> Result<()> {
    say!("Campaign {} at block {now}: {}", campaign.id, phase(campaign, now))?;
    if !title.is_empty() {
        say!("  title     {}", output::quoted(title))?;
    }
    // The url is a stranger's text, so it is quoted to keep control characters off the terminal.
    say!("  owner     {}\n  url       {:?}", campaign.owner, campaign.url)?;
    say!("{}\n", output::terms_text(&campaign.terms))?;
    if entries.is_empty() {
        return Ok(say!("It has no licenses yet.")?);
    }
    let name_column = if names.is_empty() { "" } else { "name" };
    let header = ["licensee", "status", "reports", "locked", "manifest", name_column];
    output::table(&mut io::stdout(), header, entries.iter().map(|it| license_row(it, now, names)))?;
    for Entry { license, reports, .. } in entries.iter().filter(|it| !it.reports.is_empty()) {
        say!("\nReports on {}", license.licensee)?;
        let rows = reports.iter().map(|report| report_row(report.informer.to_string(), report));
        output::table(&mut io::stdout(), REPORT_HEADER, rows)?;
    }
    Ok(())
}

fn availability(manifest: Availability) -> &'static str {
    match manifest {
        Availability::Chain => "chain",
        Availability::Host => "host",
        _ => "missing",
    }
}

fn phase(Campaign { calendar, terms, .. }: &Campaign, now: BlockNumber) -> String {
    if now < calendar.closing() {
        let (period, last) = (calendar.period_at(now), terms.periods - 1);
        let (closing, left) = (calendar.closing(), Blocks(calendar.closing() - now));
        format!("period {period} of 0 to {last}, open for {left}, until block {closing}")
    } else if now < calendar.end() {
        format!("taking the last reveals until block {}", calendar.end())
    } else {
        format!("ended at block {}", calendar.end())
    }
}

fn license_row(
    Entry { license, manifest, .. }: &Entry,
    now: BlockNumber,
    names: &BTreeMap<Account, String>,
) -> [String; 6] {
    let status = match license.status {
        Status::Accused { deadline } => {
            format!("Accused, with {} to appeal", Blocks(deadline.saturating_sub(now)))
        }
        status if license.settled => format!("{status}, settled"),
        status => status.to_string(),
    };
    [
        license.licensee.to_string(),
        status,
        license.reports.to_string(),
        Arg(license.locked).to_string(),
        availability(*manifest).into(),
        names.get(&license.licensee).cloned().unwrap_or_default(),
    ]
}

pub const REPORT_HEADER: [&str; 4] = ["informer", "rank", "at once (B1)", "at the end (B2)"];

pub fn report_row(informer: String, report: &Report) -> [String; 4] {
    let b2 = report.b2.map_or("unclaimed".into(), |b2| Arg(b2).to_string());
    [informer, report.rank.to_string(), Arg(report.b1).to_string(), b2]
}

fn campaign_json(campaign: &Campaign, title: &str, now: BlockNumber) -> Value {
    json!({
        "campaign": campaign.id,
        "title": title,
        "owner": campaign.owner,
        "url": campaign.url,
        "bundle_hash": hex::encode(campaign.bundle_hash),
        "terms": output::terms_json(&campaign.terms),
        "start": campaign.calendar.first_block(0),
        "end": campaign.calendar.end(),
        "period": (now < campaign.calendar.end()).then(|| campaign.calendar.period_at(now)),
    })
}

fn license_json(
    Entry { license, reports, manifest }: &Entry,
    names: &BTreeMap<Account, String>,
) -> Value {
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
        "manifest": availability(*manifest),
        "name": names.get(&license.licensee),
        "informers": reports.iter().map(report_json).collect::<Vec<_>>(),
    })
}

pub fn pledge_json(pledge: &Pledge) -> Value {
    json!({ "informer": pledge.informer, "amount": amount_json(pledge.amount), "due": pledge.is_due })
}

pub fn report_json(report: &Report) -> Value {
    json!({
        "informer": report.informer,
        "rank": report.rank,
        "b1": amount_json(report.b1),
        "b2": report.b2.map(amount_json),
    })
}
