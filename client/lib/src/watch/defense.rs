//! Keeping a licensee able to appeal, and appealing.

use std::collections::BTreeSet;

use futures::future::join_all;

use super::{Event, Task, Watcher};
use crate::{APPEAL_RESERVE, CampaignId, Error, License, Status};

impl Watcher {
    /// Finds the account's licenses, and checks that it could pay for an appeal on each.
    pub(super) async fn survey(&self) {
        let survey = async {
            let (state, mut exposed) = (self.chain.finalized().await?, BTreeSet::new());
            for campaign in state.campaigns().await? {
                // An offer counts, so that no time is lost between its acceptance and an accusation.
                if let Some(License { status, .. }) =
                    state.find_license(campaign.id, self.account).await?
                    && (matches!(status, Status::Accused { .. })
                        || matches!(status, Status::Offered | Status::Normal)
                            && state.block() < campaign.calendar.end())
                {
                    exposed.insert(campaign.id);
                }
            }
            let needed = APPEAL_RESERVE * exposed.len() as u128;
            self.remember(|memory| memory.licenses.extend(exposed));

            match state.funds(self.account).await?.free {
                free if free < needed => {
                    self.tell_once(Task::Funds, "low", Event::LowFunds { free, needed })
                }
                _ => self.conclude(Task::Funds, Ok(())),
            }
            Ok(())
        };
        self.conclude(Task::Survey, survey.await);
    }

    pub(super) async fn defend(&self) {
        let defend =
            |id| async move { self.conclude(Task::Defense(id), self.defend_license(id).await) };
        join_all(self.remember(|memory| memory.licenses.clone()).into_iter().map(defend)).await;
    }

    async fn defend_license(&self, campaign: CampaignId) -> Result<(), Error> {
        let state = self.chain.finalized().await?;
        let (record, license) =
            (state.campaign(campaign).await?, state.find_license(campaign, self.account).await?);
        let is_open = state.block() < record.calendar.end();
        let (case, licensee) = (Task::Case(campaign), self.account);

        match license.as_ref().map(|license| (license, license.status)) {
            Some((_, Status::Offered)) if is_open => return Ok(()),
            Some((license, Status::Normal)) if is_open => {
                return self.licensee.check_opening(&record, license);
            }
            Some((_, Status::Accused { deadline })) => {
                self.tell_once(case, "accused", Event::Accused { campaign, deadline });
                self.licensee.appeal(campaign).await?;
                self.tell_once(case, "won", Event::Exonerated { campaign });
            }
            Some((_, Status::Exonerated)) => {
                self.tell_once(case, "won", Event::Exonerated { campaign })
            }
            Some((_, Status::Guilty)) => {
                self.tell_once(case, "lost", Event::Convicted { campaign, licensee })
            }
            _ => (),
        }
        self.remember(|memory| memory.licenses.remove(&campaign));
        Ok(())
    }
}
