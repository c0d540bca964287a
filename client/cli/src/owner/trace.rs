//! `argus owner trace`

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use argus_client::{
    CampaignId, Chain, Error, Informer, Leaker, Owner, Signer, Standing, Store, Trace, Untraced,
};
use serde_json::json;

use crate::consent::LastDeposit;
use crate::informer;
use crate::options::Role;
use crate::output::{self, Output, note};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus owner trace 0 photo.png found.jpg --report")]
pub struct Args {
    campaign: CampaignId,
    /// The file or folder that the campaign was created with
    original: PathBuf,
    /// The leak, as it was found
    leak: PathBuf,
    /// Also report each licensee who is named, with the owner as the informer, and pay the pledges
    #[arg(long)]
    report: bool,
    #[command(flatten)]
    last_deposit: LastDeposit,
    #[command(flatten)]
    role: Role,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let Self { campaign, original, leak, report, last_deposit, role } = self;
        let both = |chain: Chain, signer: Signer, store: Store| {
            let owner = Owner::new(chain.clone(), signer.clone(), store.clone());
            (owner.on_progress(output::stages()), Informer::new(chain, signer, store))
        };
        let ((owner, informer), _) = role.play(out, both).await?;
        let Trace { leakers, found, original: source, .. } =
            owner.investigate(campaign, &original, &leak).await?;
        let leakers = leakers.map_err(|why| untraced(why, found, &original, &leak))?;
        if found > 0.0 {
            let what = source.as_ref().map_or("the work".into(), |it| it.display().to_string());
            note!("The leak has {} of {what}.", percent(found));
        }
        let source = source.as_ref().unwrap_or(&original).to_string_lossy();
        for Leaker { licensee, chance, .. } in &leakers {
            out.result(
                licensee,
                json!({ "licensee": licensee, "chance": chance, "found": found, "original": source }),
            )?;
            note!("The chance that this is an error is below {}.", output::chance(*chance));
        }
        if !report {
            return Ok(());
        }

        let informer = informer
            .on_progress(informer::show)
            .on_last_deposit(move |hold| last_deposit.allows(hold));
        let mut leaks = Vec::new();
        for Leaker { mark, .. } in leakers {
            let leak = informer
                .identify_mark(mark)
                .await?
                .with_rivals()
                .find(|it| it.campaign.id == campaign);
            leaks.push(leak.context("the mark is in no open license of this campaign")?);
        }
        let failure = OnceCell::new();
        let done = |index: usize, standing: Result<_, Error>| match standing {
            Ok(Standing::Reported(report)) => {
                note!("Reported {} as rank {}.", leaks[index].licensee, report.rank)
            }
            Ok(_) => drop(failure.set(anyhow!(
                "{} was not reported, which would lock the account's last deposit\n  \
                 help: fund the account, or agree to that with --last-deposit",
                leaks[index].licensee
            ))),
            Err(error) => drop(failure.set(error.into())),
        };
        informer.report_all(&leaks, done).await?;
        super::pledge::settle_all(&owner, campaign).await?;
        failure.into_inner().map_or(Ok(()), Err)
    }
}

fn percent(share: f32) -> String {
    if share < 0.01 { "under 1%".into() } else { format!("{:.0}%", 100.0 * share) }
}

fn untraced(why: Untraced, found: f32, original: &Path, leak: &Path) -> anyhow::Error {
    let (original, leak, found) = (original.display(), leak.display(), percent(found));
    match why {
        Untraced::NotThisWork => anyhow!(
            "{leak} is not this work: no part of it was found in {original}\n  \
             help: check that {original} is what the campaign was created with"
        ),
        Untraced::Mixed => anyhow!(
            "{leak} has {found} of the work and its mark, but is mixed beyond the code: it fits no one copy\n  \
             help: a leak of more of the work, or of better quality, may still name someone"
        ),
        _ => anyhow!(
            "{leak} has {found} of the work, but no readable mark: too little of it is left, or it is no copy \
             from this campaign\n  help: try a larger or less edited copy of the leak"
        ),
    }
}
