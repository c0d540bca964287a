//! `argus owner pledge`

use anyhow::Result;
use argus_client::{Account, Arg, Balance, CampaignId, Owner, Pledge};
use serde_json::json;

use crate::consent::Consent;
use crate::options::Role;
use crate::output::{Output, amount_json, note};
use crate::wallet::unless_printed;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus owner pledge 0 $BOB 250")]
pub struct Args {
    campaign: CampaignId,
    informer: Account,
    /// In ARG
    amount: Arg,
    #[command(flatten)]
    consent: Consent,
    #[command(flatten)]
    role: Role,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let Self { campaign, informer, amount, .. } = self;
        let (owner, chain) = self.role.play(out, Owner::new).await?;
        let state = chain.finalized().await?;
        let end = state.campaign(campaign).await?.calendar.end();
        let others =
            state.pledges(campaign).await?.into_iter().filter(|it| it.informer != informer);
        let total = others.map(|it| it.amount).fold(amount.0, Balance::saturating_add);
        note!(
            "The campaign's next accusation, by anyone, pays every open pledge: {} with this one.\n\
             Without an accusation it comes back from block {end}.",
            Arg(total)
        );
        if self.role.signing.sends() {
            self.consent.ask(&format!("Lock {amount}"))?;
        }
        owner.pledge(campaign, informer, amount.0).await?;
        let json = json!({
            "campaign": campaign, "informer": informer, "amount": amount_json(amount.0), "total": amount_json(total),
        });
        Ok(out.result(format!("pledged {amount} to {informer}"), json)?)
    }
}

/// Settles each pledge that can be, and says so.
pub async fn settle_all(owner: &Owner, campaign: CampaignId) -> Result<()> {
    let settled = unless_printed(owner.settle_pledges(campaign).await)?;
    for Pledge { informer, amount, is_due, .. } in settled.unwrap_or_default() {
        let how = if is_due { "Paid" } else { "Released" };
        note!("{how} the pledge of {} to {informer}.", Arg(amount));
    }
    Ok(())
}
