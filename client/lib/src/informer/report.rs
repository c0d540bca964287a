//! ReportPiracy: commit in one period, and reveal once the next has a final block.
//!
//! A commitment follows from the mark, so the chain shows how far a report has come, and one that
//! was interrupted carries on where it was. The mark is saved only so that a watcher can do that.

use std::time::Duration;

use tokio::time::sleep;

use super::{Informer, Leak, Progress};
use crate::{BlockNumber, Error, Mark, Report, Ticket, store};

/// A call is not sent when its period has fewer blocks left, as it would likely arrive too late.
const MARGIN: BlockNumber = 2;

/// A report gives up when the node has failed to answer this many times in a row.
const NODE_FAILURES: u32 = 3;

impl Informer {
    /// Reports `leak`, and returns once the report is final and B1 is paid.
    ///
    /// If this informer has reported the license before, that report is returned.
    pub async fn report(&self, leak: &Leak) -> Result<Report, Error> {
        let path = self.store.report_path(self.account, leak);
        let mut one_at_a_time = None;
        if self.chain.finalized().await?.block() < leak.campaign.calendar.end() {
            self.store.keep_first(&path, leak.mark.as_bytes())?;
            one_at_a_time = store::lock(&path).await?;
        }
        let report = self.persevere(leak).await;
        if matches!(report, Ok(_) | Err(Error::Closed { .. })) {
            self.clear_missed(leak).await?;
            store::remove(&path)?;
        }
        drop(one_at_a_time);
        report
    }

    /// The marks of the reports that were begun with this store, and are not done.
    pub(crate) fn unfinished(&self) -> Result<Vec<Mark>, Error> {
        let mut marks = Vec::new();
        for path in store::files_in(&self.store.informer_folder(self.account))? {
            if let Some(saved) = self.store.secret(&path)? {
                let mark = saved[..].try_into().map_err(|_| Error::DamagedStore { path })?;
                marks.push(Mark::from_bytes(mark));
            }
        }
        Ok(marks)
    }

    pub(crate) fn has_begun(&self, leak: &Leak) -> bool {
        self.store.report_path(self.account, leak).exists()
    }

    /// Gets back the deposits of runs that were killed, and not resumed in time.
    async fn clear_missed(&self, leak: &Leak) -> Result<(), Error> {
        let is_ours = |period, commitment, _| commitment == leak.commitment(period, self.account);
        let state = self.chain.finalized().await?;
        for (period, commitment) in state.stale_commitments(&leak.campaign, is_ours).await? {
            let clear = Ticket::Clear { campaign: leak.campaign.id, period, commitment };
            self.send(clear, &["UnknownCommitment"]).await?;
        }
        Ok(())
    }

    async fn persevere(&self, leak: &Leak) -> Result<Report, Error> {
        let mut failures = 0;
        loop {
            match self.attempt(leak).await {
                Ok(Some(report)) => return Ok(report),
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
    async fn attempt(&self, leak: &Leak) -> Result<Option<Report>, Error> {
        let state = self.chain.finalized().await?;
        if let Some(report) = state.report(leak.campaign.id, leak.licensee, self.account).await? {
            return Ok(Some(report));
        }
        let period = self.commit(leak).await?;
        let reveal_from = leak.campaign.calendar.first_block(period + 1);
        (self.progress)(Progress::Committed { period, reveal_from });

        let report = self.reveal(leak, period).await?;
        if report.is_none() {
            (self.progress)(Progress::Missed { period });
        }
        Ok(report)
    }

    /// Commits unless a commitment can still be revealed, and returns its period.
    async fn commit(&self, leak: &Leak) -> Result<u32, Error> {
        let (campaign, calendar) = (leak.campaign.id, leak.campaign.calendar);
        loop {
            let best = self.chain.best().await?;
            let (now, period) = (best.block(), calendar.period_at(best.block()));
            for period in period.saturating_sub(1)..=period {
                if best
                    .has_commitment(campaign, period, leak.commitment(period, self.account))
                    .await?
                {
                    return Ok(period);
                }
            }

            let closing = calendar.closing();
            if now >= closing {
                return Err(Error::Closed { campaign, closing, now });
            }
            let next = calendar.first_block(period + 1);
            if next - now <= MARGIN && leak.campaign.terms.period_length > 2 * MARGIN {
                self.chain.wait_for(next).await?;
                continue;
            }

            let commitment = leak.commitment(period, self.account);
            // A stranger's copy of the commitment counts as ours.
            let harmless = ["AlreadyCommitted", "WrongPeriod", "CampaignClosed"];
            self.send(Ticket::Commit { campaign, period, commitment }, &harmless).await?;
            return Ok(period);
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
