//! ReportPiracy: commit in one period, and reveal once the next has a final block.
//!
//! A commitment follows from the mark, so the chain shows how far a report has come, and one that
//! was interrupted carries on where it was. The mark is saved only so that a watcher can do that.

use std::path::PathBuf;
use std::time::Duration;

use tokio::sync::MutexGuard;
use tokio::time::sleep;

use super::{Courier, Informer, Leak, Progress, Reward, plan};
use crate::{BlockNumber, Error, Mark, Report, State, Ticket, store};

/// A call is not sent when its period has fewer blocks left, as it would likely arrive too late.
const MARGIN: BlockNumber = 2;

/// A report gives up when the node has failed to answer this many times in a row.
const NODE_FAILURES: u32 = 3;

/// How far a report has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It is final, and B1 is paid.
    Reported(Report),
    /// It is committed, and its reveal is far off. A [`Watcher`](crate::Watcher) with the same store
    /// finishes it, and so does reporting it again.
    Committed {
        /// The first block that takes the reveal.
        reveal_from: BlockNumber,
    },
    /// Nothing was sent, because the reward is less than the fees.
    NotWorthIt,
    /// Nothing was sent, because it would lock the account's last deposit for long.
    Declined,
}

/// How to go about a report.
pub(crate) struct Manner<'a> {
    /// Held until the commitment is sent, so that the next report sees what is left to spend.
    pub turn: Option<MutexGuard<'a, ()>>,
    /// A reveal that is more blocks away is left for later.
    pub longest_wait: BlockNumber,
    /// Whether to leave a report that earns less than its fees.
    pub is_thrifty: bool,
}

impl Informer {
    /// Reports `leak`, and returns once the report is final and B1 is paid.
    ///
    /// If this informer has reported the license before, that report is returned.
    pub async fn report(&self, leak: &Leak) -> Result<Report, Error> {
        let manner = Manner { turn: None, longest_wait: BlockNumber::MAX, is_thrifty: false };
        match self.pursue(leak, manner).await? {
            Standing::Reported(report) => Ok(report),
            _ => unreachable!("nothing is left for later, or for its worth"),
        }
    }

    pub(crate) async fn pursue(&self, leak: &Leak, manner: Manner<'_>) -> Result<Standing, Error> {
        let path = self.store.report_path(self.account, leak);
        let (was_begun, mut one_at_a_time) = (path.exists(), None);
        if self.chain.finalized().await?.block() < leak.campaign.calendar.end() {
            self.store.keep_first(&path, leak.mark.as_bytes())?;
            one_at_a_time = store::lock(&path).await?;
        }
        let standing = self.persevere(leak, manner).await;
        let is_over = match standing {
            Ok(Standing::Reported(_) | Standing::NotWorthIt) | Err(Error::Closed { .. }) => true,
            Err(Error::LastDeposit { .. }) => !was_begun,
            _ => false,
        };
        if is_over {
            self.clear_missed(leak).await?;
            store::remove(&path)?;
        }
        drop(one_at_a_time);
        standing
    }

    /// The files of the reports that were begun with this store, and are not done.
    pub(crate) fn unfinished(&self) -> Result<Vec<PathBuf>, Error> {
        store::files_in(&self.store.informer_folder(self.account))
    }

    /// The leak that such a file is for.
    pub(crate) async fn resume(&self, path: PathBuf) -> Result<Option<Leak>, Error> {
        let Some(saved) = self.store.secret(&path)? else {
            return Ok(None);
        };
        let mark = saved[..].try_into().map_err(|_| Error::DamagedStore { path: path.clone() })?;
        let leaks = self.identify_in(store::campaign_of(&path), Mark::from_bytes(mark)).await?;
        Ok(leaks.with_rivals().find(|it| self.store.report_path(self.account, it) == path))
    }

    /// Gets back the deposits of runs that were killed, and not resumed in time.
    async fn clear_missed(&self, leak: &Leak) -> Result<(), Error> {
        let is_ours = |period, commitment| commitment == leak.commitment(period, self.account);
        let state = self.chain.finalized().await?;
        for (period, commitment) in state.stale_commitments(&leak.campaign, is_ours).await? {
            let clear = Ticket::Clear { campaign: leak.campaign.id, period, commitment };
            self.send(clear, &["UnknownCommitment"]).await?;
        }
        Ok(())
    }

    async fn persevere(&self, leak: &Leak, mut manner: Manner<'_>) -> Result<Standing, Error> {
        let mut failures = 0;
        loop {
            match self.attempt(leak, &mut manner).await {
                Ok(Some(standing)) => return Ok(standing),
                // However long finality stalls, the chain shows afterwards what became of the call.
                Ok(None) | Err(Error::NotFinal { .. }) => failures = 0,
                // A node that has taken over may not know the fork that the last one was on.
                Err(Error::Node { .. }) if failures < NODE_FAILURES => {
                    failures += 1;
                    sleep(Duration::from_secs(1)).await;
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Takes a report through one commitment. Returns `None` if its reveal period was missed.
    async fn attempt(
        &self,
        leak: &Leak,
        manner: &mut Manner<'_>,
    ) -> Result<Option<Standing>, Error> {
        let (campaign, state) = (leak.campaign.id, self.chain.finalized().await?);
        if let Some(report) = state.report(campaign, leak.licensee, self.account).await? {
            return Ok(Some(Standing::Reported(report)));
        }
        let Some(period) = self.commit(leak, manner.is_thrifty).await? else {
            return Ok(Some(Standing::NotWorthIt));
        };
        manner.turn = None;

        let reveal_from = leak.campaign.calendar.first_block(period + 1);
        let blocks = reveal_from.saturating_sub(self.chain.finalized().await?.block());
        (self.progress)(Progress::Committed { period, reveal_from });
        if blocks > manner.longest_wait {
            return Ok(Some(Standing::Committed { reveal_from }));
        }
        (self.progress)(Progress::Waiting { campaign, until: reveal_from, blocks });

        let report = self.reveal(leak, period).await?;
        if report.is_none() {
            (self.progress)(Progress::Missed { period });
        }
        Ok(report.map(Standing::Reported))
    }

    /// The period of a commitment to `leak` that can still be revealed.
    pub(super) async fn committed(&self, state: &State, leak: &Leak) -> Result<Option<u32>, Error> {
        let now = leak.campaign.calendar.period_at(state.block());
        for period in now.saturating_sub(1)..=now {
            let commitment = leak.commitment(period, self.account);
            if state.has_commitment(leak.campaign.id, period, commitment).await? {
                return Ok(Some(period));
            }
        }
        Ok(None)
    }

    /// Commits unless a commitment can still be revealed, and returns its period. Gives `None` if a
    /// thrifty informer would not.
    async fn commit(&self, leak: &Leak, is_thrifty: bool) -> Result<Option<u32>, Error> {
        let (campaign, calendar) = (leak.campaign.id, leak.campaign.calendar);
        loop {
            let best = self.chain.best().await?;
            if let Some(period) = self.committed(&best, leak).await? {
                return Ok(Some(period));
            }

            let (now, period) = (best.block(), calendar.period_at(best.block()));
            let closing = calendar.closing();
            if now >= closing {
                return Err(Error::Closed { campaign, closing, now });
            }
            let next = calendar.first_block(period + 1);
            if next - now <= MARGIN && leak.campaign.terms.period_length > 2 * MARGIN {
                self.chain.wait_for(next).await?;
                continue;
            }

            if is_thrifty {
                let reward =
                    Reward::next(&leak.campaign, &best.license(campaign, leak.licensee).await?);
                if !plan::covers_fees(reward.total(), best.fee().await?) {
                    return Ok(None);
                }
            }
            if let Courier::Itself(sponsor) = &self.courier {
                let hold = sponsor.hold_in(&best, &leak.campaign, period).await?;
                if hold.is_crippling() && !(self.may_cripple)(hold) {
                    return Err(Error::LastDeposit { campaign, until: hold.until });
                }
                (self.progress)(Progress::Holding(hold));
            }

            let commitment = leak.commitment(period, self.account);
            // A stranger's copy of the commitment counts as ours.
            let harmless = ["AlreadyCommitted", "WrongPeriod", "CampaignClosed"];
            self.send(Ticket::Commit { campaign, period, commitment }, &harmless).await?;
            return Ok(Some(period));
        }
    }

    /// Reveals the commitment of `period`. Returns `None` once it is too late for that.
    async fn reveal(&self, leak: &Leak, period: u32) -> Result<Option<Report>, Error> {
        let (campaign, calendar) = (leak.campaign.id, leak.campaign.calendar);
        let commitment = leak.commitment(period, self.account);

        // A token seen before its period is final could be committed by someone else on a fork.
        let mut state = self.chain.wait_for(calendar.first_block(period + 1)).await?;
        let license = state.license(campaign, leak.licensee).await?;
        // Finality that resumes after a stall can arrive when the chain is past the reveal period.
        if calendar.period_at(self.chain.best().await?.block()) == period + 1
            && state.has_commitment(campaign, period, commitment).await?
            && let Some(reveal) = leak.reveal(period, self.account, &license)
        {
            // Someone may copy the reveal and get it in first, which pays us all the same.
            let harmless = ["AlreadyReported", "UnknownCommitment", "CollectionOver"];
            self.send(Ticket::Reveal(reveal), &harmless).await?;
        }

        while state.has_commitment(campaign, period, commitment).await? {
            if state.block() >= calendar.first_block(period + 2) {
                self.send(Ticket::Clear { campaign, period, commitment }, &["UnknownCommitment"])
                    .await?;
                return Ok(None);
            }
            state = self.chain.wait_for(state.block() + 1).await?;
        }
        state.report(campaign, leak.licensee, self.account).await
    }
}
