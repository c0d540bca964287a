//! What falls due in a campaign, and has no deadline: verdicts, settling, claims and deposits.

use futures::{StreamExt, stream};

use super::{Event, Task, Watcher};
use crate::{Account, Campaign, CampaignId, Commitment, Error, License, State, Status, Ticket};

/// The calls that wait for finality at once.
const CALLS_AT_ONCE: usize = 32;

enum Chore {
    Confirm(Account),
    Settle(Account),
    Claim(Account),
    Clear(u32, Commitment),
}

impl Watcher {
    pub(super) async fn do_chores(&self) {
        let campaigns = async { self.chain.finalized().await?.campaigns().await };
        // The survey tells of a node that is gone.
        for campaign in campaigns.await.unwrap_or_default() {
            if !self.remember(|memory| memory.finished.contains(&campaign.id)) {
                self.conclude(Task::Chores(campaign.id), self.tend(&campaign).await);
            }
        }
    }

    async fn tend(&self, campaign: &Campaign) -> Result<(), Error> {
        let state = self.chain.finalized().await?;
        let (now, is_over) = (state.block(), state.block() >= campaign.calendar.end());
        let unsettled = self.unsettled(&state, campaign).await?;

        let mut chores = Vec::new();
        for &License { licensee, status, .. } in &unsettled {
            match status {
                // Nobody is convicted by their own watcher.
                Status::Accused { deadline } if now > deadline && licensee != self.account => {
                    chores.push(Chore::Confirm(licensee));
                }
                Status::Accused { .. } => (),
                _ if is_over => chores.push(Chore::Settle(licensee)),
                _ => (),
            }
        }
        if is_over {
            let reports = state.reports_by(campaign.id, self.account).await?;
            let unclaimed = reports.into_iter().filter(|(_, report)| report.b2.is_none());
            chores.extend(unclaimed.map(|(licensee, _)| Chore::Claim(licensee)));
        }
        if state.funds(self.account).await?.held > 0 {
            let ours = |_, _, depositor| depositor == self.account;
            let stale = state.stale_commitments(campaign, ours).await?;
            chores.extend(stale.into_iter().map(|(period, it)| Chore::Clear(period, it)));
        }

        if is_over && chores.is_empty() && unsettled.is_empty() {
            self.remember(|memory| memory.finished.insert(campaign.id));
        }
        let calls: Vec<_> = chores.into_iter().map(|it| self.perform(campaign.id, it)).collect();
        let results: Vec<_> = stream::iter(calls).buffer_unordered(CALLS_AT_ONCE).collect().await;
        results.into_iter().collect()
    }

    /// The licenses that hold some of the account's money, as their owner or as their licensee.
    async fn unsettled(&self, state: &State, campaign: &Campaign) -> Result<Vec<License>, Error> {
        let mut licenses = if campaign.owner == self.account {
            state.licenses(campaign.id).await?
        } else {
            let own = state.find_license(campaign.id, self.account).await?;
            let is_bonded =
                |it: &License| campaign.terms.licensee_bond > 0 && it.evidence.is_some();
            Vec::from_iter(own.filter(|it| is_bonded(it) && it.status != Status::Guilty))
        };
        licenses.retain(|license| !license.settled);
        Ok(licenses)
    }

    async fn perform(&self, campaign: CampaignId, chore: Chore) -> Result<(), Error> {
        (self.callback)(match chore {
            Chore::Confirm(licensee) => {
                self.owner.confirm_guilty(campaign, licensee).await?;
                Event::Convicted { campaign, licensee }
            }
            Chore::Settle(licensee) => {
                self.owner.settle(campaign, licensee).await?;
                Event::Settled { campaign, licensee }
            }
            Chore::Claim(licensee) => {
                let paid = self.informer.claim(campaign, licensee).await?;
                Event::Claimed { campaign, licensee, paid }
            }
            Chore::Clear(period, commitment) => {
                let clear = Ticket::Clear { campaign, period, commitment };
                self.informer.send(clear, &["UnknownCommitment"]).await?;
                Event::Cleared { campaign, period }
            }
        });
        Ok(())
    }
}
