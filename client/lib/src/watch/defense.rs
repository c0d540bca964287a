//! The rounds of the defense: one look at every license, and an answer to each accusation.

use std::convert::Infallible;
use std::mem;
use std::time::Duration;

use futures::future::join_all;
use tokio::time::{sleep, timeout};

use super::ward::{Step, Ward};
use super::{Event, TICK, Task, Watcher, lock};
use crate::chain::{Glance, Lookout};
use crate::licensee::Defendant;
use crate::{APPEAL_RESERVE, Account, CampaignId, Error, License, Signer};

/// The time between two rounds while nothing happens.
const REST: Duration = Duration::from_secs(5);

/// After a change in a case, finality is likely a block or two away, so this many rounds follow at once.
const QUICK_ROUNDS: u32 = 6;

impl Watcher {
    pub(super) async fn defend(&self, mut lookout: Lookout) -> Infallible {
        let mut quick_rounds = 0u32;
        loop {
            let round = self.round(&mut lookout).await;
            quick_rounds = match round {
                Ok(true) => QUICK_ROUNDS,
                _ => quick_rounds.saturating_sub(1),
            };
            let has_failed = round.is_err();
            self.conclude(Task::Glance, round.map(drop));
            if has_failed {
                self.chain.try_next_node().await;
            }
            let pause = if quick_rounds > 0 { TICK } else { REST };
            let _woken_or_not = timeout(pause, self.has_new_wards.notified()).await;
        }
    }

    /// Says whether a case has changed.
    async fn round(&self, lookout: &mut Lookout) -> Result<bool, Error> {
        let ids = Vec::from_iter(lock(&self.wards).keys().copied());
        let (glance, licenses) =
            lookout.glance(&ids, self.signer.as_ref().map(Signer::sender)).await?;
        self.health.has_seen(glance.state.block(), ids.len());
        self.glance.send_replace(Some(glance.clone()));

        let mut unsettled = Vec::new();
        for (id, license) in ids.into_iter().zip(licenses) {
            match license.and_then(|license| self.observe(id, &glance, license)) {
                Ok(Some(license)) => unsettled.push((id, license)),
                outcome => self.conclude(Task::Defense(id.0, id.1), outcome.map(drop)),
            }
        }
        self.check_means(&glance);
        if unsettled.is_empty() {
            return Ok(false);
        }

        // A node may have lost its final state, and then nothing counts as final.
        let ids = Vec::from_iter(unsettled.iter().map(|(id, _)| *id));
        let (block, mut settled, trouble) = match lookout.finalized(&ids).await {
            Ok((block, licenses)) => (block, licenses.into_iter(), Ok(())),
            Err(error) => (0, Vec::new().into_iter(), Err(error)),
        };
        let mut has_changed = false;
        for (id, license) in unsettled {
            let settled = settled.next().and_then(Result::ok).map(|license| (block, license));
            let step = self.with_ward(id, |ward| {
                has_changed |= ward.has_changed(license.as_ref());
                ward.decide(&glance.state, license.as_ref(), settled, |event| self.tell(event))
            });
            let outcome = async { self.take(id, step?, &glance).await }.await;
            self.conclude(Task::Defense(id.0, id.1), outcome);
        }
        trouble.map(|()| has_changed)
    }

    /// Takes in a license as the best block has it, and gives it back if what is final matters too.
    fn observe(
        &self,
        id: (CampaignId, Account),
        glance: &Glance,
        license: Option<License>,
    ) -> Result<Option<Option<License>>, Error> {
        let tell = |event| self.tell(event);
        let is_quiet =
            self.with_ward(id, |ward| ward.observe(glance.state.block(), license.as_ref(), tell))?;
        Ok((!is_quiet).then_some(license))
    }

    async fn take(
        &self,
        id: (CampaignId, Account),
        step: Step,
        glance: &Glance,
    ) -> Result<(), Error> {
        match step {
            Step::Wait => (),
            Step::Deny { denial, is_overdue } => {
                let objection = self.chain.offer_denial(&glance.state, id, denial).await?;
                if is_overdue {
                    self.chain.try_next_node().await;
                    let pool = objection.map_or("takes it".into(), |it| format!("says: {it}"));
                    return Err(Error::NotHeard { pool });
                }
            }
            Step::Appeal(defendant) => lock(&self.appeals).push(*defendant),
            Step::Retire => {
                lock(&self.wards).remove(&id);
                self.conclude(Task::Appeal(id.0, id.1), Ok(()));
            }
        }
        Ok(())
    }

    fn with_ward<T>(&self, id: (CampaignId, Account), work: impl FnOnce(&mut Ward) -> T) -> T {
        work(lock(&self.wards).get_mut(&id).expect("only a round removes a ward, and after this"))
    }

    /// Without the denial, an answer takes a key and a fee. That is told before any accusation.
    fn check_means(&self, glance: &Glance) {
        let exposed = lock(&self.wards).values().filter(|ward| ward.is_open()).count();
        let (free, needed) = (glance.free, APPEAL_RESERVE * exposed as u128);
        match glance.state.takes_denials() || exposed == 0 {
            false if !self.has_key() => self.conclude(Task::Means, Err(Error::CannotDeny)),
            false if free < needed => {
                self.tell_once(Task::Means, "low", Event::LowFunds { free, needed })
            }
            _ => self.conclude(Task::Means, Ok(())),
        }
    }

    /// Sends the appeals that show an opening. Each waits for finality, and no round waits for them.
    pub(super) async fn appeal(&self) -> Infallible {
        let appeal = |defendant: Defendant| async move {
            let signer = self.signer.clone().filter(|_| self.has_key());
            let signer = signer.unwrap_or(Signer::absent(defendant.licensee));
            let (campaign, licensee) = defendant.id();
            self.conclude(
                Task::Appeal(campaign, licensee),
                defendant.appeal(&self.chain, &signer).await,
            );
        };
        loop {
            let mut due = mem::take(&mut *lock(&self.appeals));
            due.sort_by_key(Defendant::id);
            due.dedup_by_key(|defendant| defendant.id());
            join_all(due.into_iter().map(appeal)).await;
            sleep(TICK / 5).await;
        }
    }
}
