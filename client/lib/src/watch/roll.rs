//! Which licenses to defend: those with an opening in the store. The chain is not searched for them.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::PathBuf;

use tokio::time::sleep;

use super::{TICK, Task, Ward, Watcher, lock};
use crate::licensee::Defendant;
use crate::{Account, BlockNumber, Campaign, Chain, Error, State};

/// How long an opening that belongs to no license is left alone. Its offer may be made again.
const RECALL: BlockNumber = 600;

/// The block from which each folder is looked at again.
type Seen = BTreeMap<PathBuf, BlockNumber>;

impl Watcher {
    pub(super) async fn call_the_roll(&self, chain: &Chain) -> Infallible {
        let mut seen = Seen::new();
        loop {
            let state = self.glance_when(|_| true).await.state.through(chain);
            let called = self.enroll_new(&state, &mut seen).await;
            let pause = if called.is_ok() { 2 * TICK } else { 10 * TICK };
            self.conclude(Task::Store, called);

            // With a key there may be other work. Without one, this is likely the wrong folder.
            let is_vacant = !self.has_key() && seen.is_empty();
            let vacancy = Error::NothingToDefend { store: self.store.folder().to_owned() };
            self.conclude(Task::Vacancy, if is_vacant { Err(vacancy) } else { Ok(()) });
            sleep(pause).await;
        }
    }

    async fn enroll_new(&self, state: &State, seen: &mut Seen) -> Result<(), Error> {
        let mut new = self.store.opening_folders()?;
        new.retain(|(_, folder)| seen.get(folder).is_none_or(|from| state.block() >= *from));
        let ids = Vec::from_iter(new.iter().map(|(id, _)| *id));
        let recall = state.block().saturating_add(RECALL);

        let mut unknown = Vec::new();
        for ((id, folder), campaign) in new.into_iter().zip(state.each_campaign(&ids).await?) {
            match campaign.and_then(|it| it.ok_or(Error::UnknownCampaign { campaign: id })) {
                Ok(campaign) => {
                    match self.store.known_licensee(&campaign, &folder, self.account())? {
                        Some(licensee) => self.enroll(campaign, licensee, seen),
                        None => unknown.push((campaign, folder)),
                    }
                }
                Err(error) => {
                    seen.insert(folder, recall);
                    self.conclude(Task::Roll(id), Err(error));
                }
            }
        }
        // These take longer, so they come last.
        for (campaign, folder) in unknown {
            match self.store.search_licensee(state, &campaign, &folder).await? {
                Some(licensee) => self.enroll(campaign, licensee, seen),
                None if state.block() < campaign.calendar.end() => _ = seen.insert(folder, recall),
                None => _ = seen.insert(folder, BlockNumber::MAX),
            }
        }
        Ok(())
    }

    fn enroll(&self, campaign: Campaign, licensee: Account, seen: &mut Seen) {
        seen.insert(self.store.licensee_folder(&campaign, licensee), BlockNumber::MAX);
        self.conclude(Task::Roll(campaign.id), Ok(()));
        let defendant = Defendant { campaign, licensee, store: self.store.clone() };
        lock(&self.wards).entry(defendant.id()).or_insert(Ward::new(defendant));
        self.has_new_wards.notify_one();
    }
}
