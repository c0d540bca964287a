//! `argus owner create`

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use anyhow::{Result, ensure};
use argus_client::{Arg, Colluders, Fidelity, Owner, Sealed, Terms};
use indicatif::DecimalBytes;
use serde_json::json;

use crate::consent::Consent;
use crate::duration::Blocks;
use crate::marking::{self, Marking};
use crate::options::Role;
use crate::output::{self, Output, note};
use crate::rewards::Bounty;
use crate::wallet::unless_printed;

const START: &str = "Start this campaign, whose deposit stays locked for good";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus owner create photo.png --url https://example.org/photo --bounty 1000 --licensee-bond 500
  argus owner create song.flac --url https://example.org/song --bounty 50 --duration 30d --dry-run")]
pub struct Args {
    /// The file or folder to share
    file: PathBuf,
    /// Where everyone will reach `argus owner serve`. It cannot be changed later
    #[arg(long)]
    url: String,
    /// What informers will know the campaign by, in up to 128 bytes. It cannot be changed later
    #[arg(long, default_value = "", hide_default_value = true)]
    title: String,
    #[command(flatten)]
    bounty: Bounty,
    /// What the owner pays a licensee who is exonerated, in ARG
    #[arg(long, value_name = "ARG", default_value = "0")]
    owner_bond: Arg,
    /// What a licensee who is convicted pays the owner, in ARG
    #[arg(long, value_name = "ARG", default_value = "0")]
    licensee_bond: Arg,
    /// The versions of each license. A made-up accusation is right once in this many tries
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    versions: u32,
    /// How long reports are taken
    #[arg(long, value_name = "TIME", default_value = "180d")]
    duration: Blocks,
    /// The periods that this time is divided into. A report is paid in the period after it begins
    #[arg(long, value_name = "K", default_value_t = 1_000)]
    periods: u32,
    /// The length of a period, instead of the duration. A plain number counts one-second blocks
    #[arg(long, value_name = "TIME", conflicts_with = "duration")]
    period_length: Option<Blocks>,
    /// How long an accused licensee has to appeal
    #[arg(long, value_name = "TIME", default_value = "14d")]
    appeal_window: Blocks,
    #[command(flatten)]
    marking: Marking,
    /// Show the terms and the owner's exposure, and create nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    consent: Consent,
    #[command(flatten)]
    role: Role,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let terms = self.terms();
        terms.check()?;
        if self.dry_run {
            let json = json!({ "terms": output::terms_json(&terms) });
            return Ok(out.result(output::terms_text(&terms), json)?);
        }
        note!("{}", output::terms_text(&terms));

        let (owner, chain) = self.role.play(out, Owner::new).await?;
        let shortest = chain.finalized().await?.shortest().await?;
        for (what, length, least) in [
            ("a period", terms.period_length, shortest.period_length),
            ("an appeal window", terms.appeal_window, shortest.appeal_window),
        ] {
            let time = Blocks(least);
            ensure!(length >= least, "{what} on this chain has at least {least} blocks ({time})");
        }
        let (order, consent) =
            (self.marking.order(), self.role.signing.sends().then_some(self.consent));
        consent.map_or(Ok(()), |consent| consent.can_ask(START))?;
        let sealed = Arc::new(OnceLock::new());
        let shown = sealed.clone();
        let owner = owner
            .titled(&self.title)
            .against(order.colluders)
            .marking(order.strength)
            .including_unmarked(order.includes_unmarked);
        let owner = owner.on_progress(output::stages()).on_sealed(move |sealed| {
            show(shown.get_or_init(|| sealed.clone()), order.colluders);
            consent.is_none_or(|consent| consent.ask(START).is_ok())
        });

        let created = unless_printed(owner.create_campaign(&self.file, terms, &self.url).await)?;
        note!("Run `argus store backup FOLDER`: the store has the only copy of the seed.");
        let Some(campaign) = created else {
            note!("Once the call is final, `argus status` shows the campaign's number.");
            note!(
                "`argus owner describe` then gives it a title, and lets informers find it quickly."
            );
            return Ok(());
        };
        let json = json!({
            "campaign": campaign.id,
            "terms": output::terms_json(&terms),
            "resists": sealed.get().map(|sealed| sealed.resists),
            "bundle_bytes": sealed.get().map(|sealed| sealed.bundle_len),
            "stronger": sealed.get().map(|sealed| sealed.outcome.fidelity != Fidelity::Full),
            "dropped": sealed.get().map(|sealed| &sealed.outcome.dropped),
            "unmarked": sealed.get().map(|sealed| marking::parts_json(&sealed.outcome.unmarked)),
            "left_out": sealed.get().map(|sealed| marking::parts_json(&sealed.outcome.left_out)),
        });
        Ok(out.result(campaign.id, json)?)
    }

    fn terms(&self) -> Terms {
        let (bounty, guaranteed, ranks) = self.bounty.terms();
        let share = Blocks(self.duration.0.div_ceil(self.periods.max(1)));
        Terms {
            versions: self.versions,
            periods: self.periods,
            period_length: self.period_length.unwrap_or(share).0,
            appeal_window: self.appeal_window.0,
            bounty,
            guaranteed,
            ranks,
            owner_bond: self.owner_bond.0,
            licensee_bond: self.licensee_bond.0,
        }
    }
}

fn show(&Sealed { bundle_len, resists, ref outcome, .. }: &Sealed, asked: Colluders) {
    note!("  bundle    {}, which each licensee downloads", DecimalBytes(bundle_len));
    let who = match resists {
        1 => "a leaker who acts alone".into(),
        _ => format!("up to {resists} licensees who mix their copies"),
    };
    match asked.count() {
        asked if asked > resists => {
            note!("  resists   {who}: this work has no room for a code against {asked}")
        }
        _ => note!("  resists   {who}"),
    }
    marking::warn(outcome);
}
