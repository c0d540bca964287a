//! Answering a tip.

use super::Owner;
use crate::chain::runtime;
use crate::{Account, Balance, CampaignId, Error, Pledge, Sponsor, Ticket, tip};

impl Owner {
    /// Locks an `amount` that `informer` earns with the campaign's next accusation, whoever makes it and
    /// whatever leak it is about. Nothing happens if that very pledge is open already.
    pub async fn pledge(
        &self,
        campaign: CampaignId,
        informer: Account,
        amount: Balance,
    ) -> Result<(), Error> {
        self.store.check_chain()?;
        let state = self.chain.caught_up(&self.signer).await?;
        tip::ensure_time(&state, &state.campaign(campaign).await?)?;
        let is_made = |it: Option<Pledge>| it.is_some_and(|it| it.amount == amount);
        if is_made(state.pledge(campaign, informer).await?.filter(|it| !it.is_due)) {
            return Ok(());
        }
        match self
            .chain
            .submit(&self.signer, runtime::argus().pledge(campaign, informer.id(), amount))
            .await
        {
            Err(Error::Forgotten)
                if is_made(self.finalized().await?.pledge(campaign, informer).await?) =>
            {
                Ok(())
            }
            result => result.map(drop),
        }
    }

    /// Pays each of a campaign's pledges that is due, and once collection is over releases the others.
    /// Returns them.
    pub async fn settle_pledges(&self, campaign: CampaignId) -> Result<Vec<Pledge>, Error> {
        let state = self.finalized().await?;
        let is_over = state.block() >= state.campaign(campaign).await?.calendar.end();
        let mut pledges = state.pledges(campaign).await?;
        pledges.retain(|pledge| pledge.is_due || is_over);
        let sponsor = Sponsor::new(self.chain.clone(), self.signer.clone());
        for &Pledge { informer, .. } in &pledges {
            match sponsor.submit(&Ticket::SettlePledge { campaign, informer }).await {
                Err(error) if error.is_refusal(&["UnknownPledge"]) => (),
                result => result?,
            }
        }
        Ok(pledges)
    }
}
