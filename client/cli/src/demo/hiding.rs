//! The part of the story in which the leaker hides, and an informer is paid all the same.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use argus_client::{ARG, Account, Arg, Balance, CampaignId, Error, Inbox, Informer, Leaker, Owner};

use super::cast::Cast;
use super::{Narrator, leak};
use crate::output;

const PLEDGE: Balance = 50 * ARG;

pub struct Hiding<'a> {
    pub narrator: &'a Narrator,
    pub cast: &'a Cast,
    pub owner: &'a Owner,
    /// Informer 2.
    pub informer: Informer,
    pub campaign: CampaignId,
}

impl Hiding<'_> {
    /// Returns the hidden leak, as the owner gets it.
    pub async fn tip(&self, leak: &Path, inbox: &Inbox) -> Result<PathBuf> {
        self.narrator.scene("Licensee 1 leaks it again, with another mark written over their own");
        let leak = leak.to_owned();
        let hidden = tokio::task::spawn_blocking(move || leak::hide(&leak)).await??;
        match self.informer.identify(&hidden).await {
            Err(Error::UnknownMark) => {
                self.narrator.tell("Informer 2 reads a mark that is nobody's.")
            }
            outcome => drop(outcome?),
        }
        match self.sell(&hidden).await {
            Err(cause @ (Error::TooLateToTip { .. } | Error::OlderRuntime { .. })) => {
                self.narrator.tell(&format!("There is no tip, since {cause}."));
                return Ok(hidden);
            }
            sold => sold?,
        }
        inbox.tips()?.find_map(|tip| tip.file).context("the owner has not got the file")
    }

    async fn sell(&self, hidden: &Path) -> Result<(), Error> {
        let tip = self.informer.tip(self.campaign, hidden, "Is this yours?").await?;
        self.narrator
            .tell("They send the owner a tip, with a preview that is too coarse to trace.");
        self.owner.pledge(self.campaign, self.cast.informers[1].account(), PLEDGE).await?;
        self.informer.hand_over(&tip, None).await?;
        self.narrator
            .tell(&format!("The owner pledges {} on the chain, and gets the file.", Arg(PLEDGE)));
        Ok(())
    }

    /// Returns whom the owner finds behind the hidden leak.
    pub async fn trace(&self, original: &Path, hidden: &Path) -> Result<Vec<Account>> {
        self.narrator.scene("The owner compares the hidden leak with the original");
        let leakers = self.owner.investigate(self.campaign, original, hidden).await?.leakers;
        for Leaker { licensee, chance, .. } in leakers.iter().flatten() {
            let number =
                (0..3).take_while(|&index| self.cast.licensee(index) != *licensee).count() + 1;
            self.narrator.tell(&format!(
                "That names licensee {number}. The chance of error is below {}.",
                output::chance(*chance)
            ));
        }
        if leakers.is_err() {
            self.narrator.tell(
                "That names nobody. A program has no private layer, and a small file a faint one.",
            );
        }
        for pledge in self.owner.settle_pledges(self.campaign).await? {
            self.narrator.tell(&format!(
                "An accusation has followed the pledge, so informer 2 gets its {}.",
                Arg(pledge.amount)
            ));
        }
        Ok(leakers.iter().flatten().map(|leaker| leaker.licensee).collect())
    }
}
