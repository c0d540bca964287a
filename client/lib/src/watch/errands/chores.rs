//! What falls due in a campaign and has no deadline. None of it is done for less than its fee.

use std::convert::Infallible;

use futures::{StreamExt, stream};

use super::Errands;
use crate::watch::{Event, Task, lock};
use crate::{
    Account, Balance, BlockNumber, Campaign, Commitment, Error, License, Pledge, State, Status,
    Ticket,
};

/// Each call asks the node until it is final, and a report has to get its turn among them.
const CALLS_AT_ONCE: usize = 4;

/// The fewest blocks between two looks at one chore.
const SOONEST_AGAIN: BlockNumber = 60;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Chore {
    /// As the owner: the verdicts and the settling of all licenses.
    Licenses,
    /// As a licensee: settling, for the bond.
    Bond,
    Claim(Account),
    /// As the owner, or as this informer.
    Pledge(Account),
    Clear(u32, [u8; 32]),
}

/// A chore, the chain as it falls due, and the most that a call costs.
struct Occasion<'a> {
    state: State,
    campaign: &'a Campaign,
    fee: Balance,
}

impl Errands<'_> {
    pub(super) async fn do_chores(&self) -> Infallible {
        loop {
            let first = lock(&self.agenda)
                .iter()
                .min_by_key(|(_, (_, from))| *from)
                .map(|(key, entry)| (*key, entry.clone()));
            let from = first.as_ref().map_or(BlockNumber::MAX, |(_, (_, from))| *from);
            tokio::select! {
                biased;
                _ = self.watcher.glance_when(|it| it.state.block() >= from) => (),
                () = self.has_new_chores.notified() => continue,
            }
            let Some((key @ (id, chore), (campaign, _))) = first else { continue };

            let state = self.state().await;
            let retry = state.block().saturating_add(SOONEST_AGAIN);
            let next = self.tend(state, &campaign, chore).await;
            match next.as_ref().map_or(Some(retry), |next| *next) {
                Some(from) => lock(&self.agenda).insert(key, (campaign, from)),
                None => lock(&self.agenda).remove(&key),
            };
            self.watcher.conclude(Task::Chores(id), next.map(drop));
        }
    }

    /// Returns the block from which to look at the chore again. Without one, it is left to the search.
    async fn tend(
        &self,
        state: State,
        campaign: &Campaign,
        chore: Chore,
    ) -> Result<Option<BlockNumber>, Error> {
        let occasion = Occasion { fee: state.fee().await?, state, campaign };
        match chore {
            Chore::Licenses => self.close_licenses(&occasion).await.map(Some),
            Chore::Bond => self.free_bond(&occasion).await,
            Chore::Claim(licensee) => self.claim(&occasion, licensee).await.map(|()| None),
            Chore::Pledge(informer) => self.settle_pledge(&occasion, informer).await,
            Chore::Clear(period, it) => self.clear(&occasion, period, Commitment(it)).await,
        }
    }

    async fn close_licenses(&self, occasion: &Occasion<'_>) -> Result<BlockNumber, Error> {
        let Occasion { state, campaign, .. } = occasion;
        let (now, end) = (state.block(), campaign.calendar.end());
        let mut licenses = state.licenses(campaign.id).await?;
        licenses.retain(|license| !license.settled);
        if licenses.is_empty() && now >= end {
            return Ok(BlockNumber::MAX);
        }

        let calls = Vec::from_iter(licenses.iter().map(|license| self.close(occasion, license)));
        let results: Vec<_> = stream::iter(calls).buffer_unordered(CALLS_AT_ONCE).collect().await;
        results.into_iter().collect::<Result<(), _>>()?;

        let deadlines = licenses.iter().filter_map(|license| match license.status {
            Status::Accused { deadline } => Some(deadline.saturating_add(1)),
            _ => None,
        });
        Ok(deadlines.chain([end]).filter(|&it| it > now).fold(occasion.after_a_window(), Ord::min))
    }

    async fn close(&self, occasion: &Occasion<'_>, license: &License) -> Result<(), Error> {
        let Occasion { state, campaign: Campaign { id, terms, calendar, .. }, fee } = occasion;
        let (campaign, licensee, now) = (*id, license.licensee, state.block());
        if let Status::Accused { deadline } = license.status {
            // The bounty is the price that the owner has put on a conviction.
            let worth =
                terms.bounty.saturating_add(terms.owner_bond).saturating_add(terms.licensee_bond);
            // Nobody is convicted by their own watcher.
            if now <= deadline || licensee == self.account || worth <= *fee {
                return Ok(());
            }
            self.chain.wait_for(now).await?;
            self.owner.confirm_guilty(campaign, licensee).await?;
            self.watcher.tell(Event::Convicted { campaign, licensee });
        }
        let unclaimed = license.reports.saturating_sub(license.claims);
        let owed = terms.schedule()?.b2(license.reports).saturating_mul(unclaimed.into());
        let worth = license.locked.saturating_sub(owed).saturating_add(license.owner_stake);
        if now >= calendar.end() && worth > *fee {
            self.settle(occasion, licensee).await?;
        }
        Ok(())
    }

    async fn free_bond(&self, occasion: &Occasion<'_>) -> Result<Option<BlockNumber>, Error> {
        let license = occasion.state.license(occasion.campaign.id, self.account).await?;
        match license.status {
            _ if license.licensee_bond == 0 => return Ok(None),
            Status::Accused { .. } => (),
            _ if license.licensee_bond <= occasion.fee => (),
            _ => return self.settle(occasion, self.account).await.map(|()| None),
        }
        Ok(Some(occasion.after_a_window()))
    }

    async fn settle(&self, occasion: &Occasion<'_>, licensee: Account) -> Result<(), Error> {
        let campaign = occasion.campaign.id;
        self.chain.wait_for(occasion.state.block()).await?;
        self.owner.settle(campaign, licensee).await?;
        self.watcher.tell(Event::Settled { campaign, licensee });
        Ok(())
    }

    async fn claim(&self, occasion: &Occasion<'_>, licensee: Account) -> Result<(), Error> {
        let (state, campaign) = (&occasion.state, occasion.campaign.id);
        let reports = state.license(campaign, licensee).await?.reports;
        if occasion.campaign.terms.schedule()?.b2(reports) > occasion.fee {
            self.chain.wait_for(state.block()).await?;
            let paid = self.informer.claim(campaign, licensee).await?;
            self.watcher.tell(Event::Claimed { campaign, licensee, paid });
        }
        Ok(())
    }

    async fn settle_pledge(
        &self,
        occasion: &Occasion<'_>,
        informer: Account,
    ) -> Result<Option<BlockNumber>, Error> {
        let Occasion { state, campaign: Campaign { id, owner, calendar, .. }, fee } = occasion;
        let pledge = state.pledge(*id, informer).await?.filter(|it| it.amount > *fee);
        let Some(Pledge { amount, is_due, .. }) = pledge else { return Ok(None) };
        if is_due || *owner == self.account && state.block() >= calendar.end() {
            self.chain.wait_for(state.block()).await?;
            self.informer
                .send(Ticket::SettlePledge { campaign: *id, informer }, &["UnknownPledge"])
                .await?;
            self.watcher.tell(Event::PledgeSettled {
                campaign: *id,
                informer,
                amount,
                is_paid: is_due,
            });
        }
        Ok(None)
    }

    async fn clear(
        &self,
        occasion: &Occasion<'_>,
        period: u32,
        commitment: Commitment,
    ) -> Result<Option<BlockNumber>, Error> {
        let (state, campaign) = (&occasion.state, occasion.campaign.id);
        if state.commitment_deposit()? <= occasion.fee {
            return Ok(Some(occasion.after_a_window()));
        }
        if state.has_commitment(campaign, period, commitment).await? {
            self.informer
                .send(Ticket::Clear { campaign, period, commitment }, &["UnknownCommitment"])
                .await?;
            self.watcher.tell(Event::Cleared { campaign, period });
        }
        Ok(None)
    }
}

impl Occasion<'_> {
    /// No accusation that is made from now on can be confirmed sooner.
    fn after_a_window(&self) -> BlockNumber {
        self.state.block().saturating_add(self.campaign.terms.appeal_window.max(SOONEST_AGAIN))
    }
}
