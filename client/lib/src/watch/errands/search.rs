//! Going through the chain's records, a page at a time, for those that concern the account.
//!
//! Strangers can make those lists as long as they like, so the search has a fixed pace. Nothing that
//! it finds has a deadline.

use std::convert::Infallible;
use std::time::Duration;

use tokio::time::timeout;

use super::{Chore, Errands};
use crate::chain::{Cursor, PAGE};
use crate::licensee::Defendant;
use crate::watch::{Task, lock};
use crate::{Campaign, CampaignId, Error, License, State, Status};

/// The time for each request, once the credit is used up.
const PACE: Duration = Duration::from_secs(20);

/// The requests that need not wait, at the start and after each call of the account's own. They
/// cover a small chain.
const CREDIT: u32 = 12;

struct Allowance {
    credit: u32,
    /// The account's nonce when the credit was given.
    nonce: u32,
}

impl Errands<'_> {
    pub(super) async fn search(&self) -> Infallible {
        let mut allowance = Allowance { credit: CREDIT, nonce: self.nonce().await };
        loop {
            let nonce = allowance.nonce;
            let pass = async {
                self.search_campaigns(&mut allowance).await?;
                if self.watcher.has_key() {
                    self.search_reports(&mut allowance).await?;
                    self.search_commitments(&mut allowance).await?;
                    self.search_pledges(&mut allowance).await?;
                }
                Ok(())
            };
            self.watcher.conclude(Task::Search, pass.await);
            // A call in the middle of a pass may concern what had been passed already.
            allowance.credit = if allowance.nonce == nonce { 0 } else { CREDIT };
            if allowance.credit == 0 {
                self.spend(&mut allowance, 1).await;
            }
        }
    }

    async fn nonce(&self) -> u32 {
        self.watcher.glance_when(|_| true).await.nonce
    }

    /// Waits until the search may make this many `requests`, and gives the state to make them on.
    async fn spend(&self, allowance: &mut Allowance, requests: u32) -> State {
        for _ in 0..requests {
            let called = self.watcher.glance_when(|it| it.nonce != allowance.nonce);
            if allowance.credit == 0
                && let Ok(glance) = timeout(PACE, called).await
            {
                *allowance = Allowance { credit: CREDIT, nonce: glance.nonce };
            }
            allowance.credit = allowance.credit.saturating_sub(1);
        }
        self.state().await
    }

    async fn search_campaigns(&self, allowance: &mut Allowance) -> Result<(), Error> {
        let count = self.watcher.glance_when(|_| true).await.campaigns;
        // The newest are the likeliest to be open.
        for last in (0..count).rev().step_by(PAGE) {
            let ids = Vec::from_iter((0..=last).rev().take(PAGE));
            let own = Vec::from_iter(ids.iter().map(|&id| (id, self.account)));
            let state = self.spend(allowance, 2).await;
            let (campaigns, licenses) =
                (state.each_campaign(&ids).await?, state.each_license(&own).await?);
            for (campaign, license) in campaigns.into_iter().zip(licenses) {
                let Some(campaign) = campaign? else { continue };
                if campaign.owner == self.account {
                    self.schedule(&campaign, Chore::Licenses, 0);
                }
                // The defense tells of a license that it cannot read.
                if let Ok(Some(license)) = license {
                    self.consider_own(&state, campaign, &license);
                }
            }
        }
        Ok(())
    }

    fn consider_own(&self, state: &State, campaign: Campaign, license: &License) {
        let (id, end) = ((campaign.id, self.account), campaign.calendar.end());
        let Some(evidence) = license.evidence else { return };
        if license.licensee_bond > 0 {
            self.schedule(&campaign, Chore::Bond, end);
        }
        let is_exposed = matches!(license.status, Status::Accused { .. })
            || license.status == Status::Normal && state.block() < end;
        if !lock(&self.watcher.wards).contains_key(&id) {
            let defendant =
                Defendant { campaign, licensee: id.1, store: self.watcher.store.clone() };
            let opening = if is_exposed { defendant.opening(evidence).map(drop) } else { Ok(()) };
            self.watcher.conclude(Task::Defense(id.0, id.1), opening);
        }
    }

    /// Anyone can make reports in the account's name, so each is weighed before it is kept.
    async fn search_reports(&self, allowance: &mut Allowance) -> Result<(), Error> {
        let mut cursor = Cursor::default();
        while !cursor.is_done {
            let state = self.spend(allowance, 1).await;
            let ids = state.next_reported(self.account, &mut cursor).await?;
            if ids.is_empty() {
                continue;
            }
            let state = self.spend(allowance, 4).await;
            let campaigns =
                state.each_campaign(&Vec::from_iter(ids.iter().map(|(id, _)| *id))).await?;
            let licenses = state.each_license(&ids).await?;
            let (reports, fee) = (state.each_report(&ids, self.account).await?, state.fee().await?);
            for found in campaigns.into_iter().zip(licenses).zip(reports) {
                if let ((Ok(Some(campaign)), Ok(Some(license))), Ok(Some(report))) = found
                    && report.b2.is_none()
                    && campaign.terms.schedule()?.b2(license.reports) > fee
                {
                    self.schedule(
                        &campaign,
                        Chore::Claim(license.licensee),
                        campaign.calendar.end(),
                    );
                }
            }
        }
        Ok(())
    }

    async fn search_pledges(&self, allowance: &mut Allowance) -> Result<(), Error> {
        let mut cursor = Cursor::default();
        while !cursor.is_done && self.state().await.has_pledges() {
            let page = self.spend(allowance, 1).await.next_pledged(&mut cursor).await?;
            let state = self.spend(allowance, 3 * page.len().min(1) as u32).await;
            let ids = Vec::from_iter(page.iter().map(|(id, _)| *id));
            let pledges = state.each_pledge(&page).await?;
            for (pledge, campaign) in pledges.into_iter().zip(state.each_campaign(&ids).await?) {
                let (Some(pledge), Ok(Some(campaign))) = (pledge, campaign) else { continue };
                let is_owner = campaign.owner == self.account;
                let is_over = state.block() >= campaign.calendar.end();
                if pledge.is_due && pledge.informer == self.account
                    || is_owner && (pledge.is_due || is_over)
                {
                    self.schedule(&campaign, Chore::Pledge(pledge.informer), 0);
                }
            }
        }
        Ok(())
    }

    async fn search_commitments(&self, allowance: &mut Allowance) -> Result<(), Error> {
        let mut cursor = Cursor::default();
        while !cursor.is_done {
            let mut own =
                self.spend(allowance, 2).await.next_commitments(None, &mut cursor).await?;
            own.retain(|it| it.depositor == self.account);
            let ids: Vec<CampaignId> = own.iter().map(|it| it.campaign).collect();
            let state = self.spend(allowance, ids.len().min(1) as u32).await;
            for (it, campaign) in own.iter().zip(state.each_campaign(&ids).await?) {
                if let Some(campaign) = campaign? {
                    let stale = campaign.calendar.first_block(it.period.saturating_add(2));
                    self.schedule(&campaign, Chore::Clear(it.period, it.commitment.0), stale);
                }
            }
        }
        Ok(())
    }
}
