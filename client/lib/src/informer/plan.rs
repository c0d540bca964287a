//! Several reports with few deposits, when a leaker has set out decoys to tie those up.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use futures::future::join_all;
use tokio::sync::{Mutex, watch};

use super::{Courier, Informer, Leak, Manner, Progress, Standing};
use crate::{Balance, BlockNumber, Error, Hold};

/// What the reports of one informer share, even if they are begun at different times.
#[derive(Default)]
pub struct Deposits {
    /// Held by the report that is next to commit.
    queue: Mutex<()>,
    /// How many have a deposit that is still to come back.
    running: watch::Sender<usize>,
}

/// Counts a report as running, until it ends or is dropped.
struct Running<'a>(&'a watch::Sender<usize>);

impl<'a> Running<'a> {
    fn new(count: &'a watch::Sender<usize>) -> Self {
        count.send_modify(|count| *count += 1);
        Self(count)
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.send_modify(|count| *count -= 1);
    }
}

/// Whether a leak would come first among any others: it is open, pays, and pays soon.
pub fn is_prompt(leak: &Leak, now: BlockNumber, fee: Balance) -> bool {
    now < leak.campaign.calendar.closing()
        && covers_fees(leak.reward.total(), fee)
        && wait(leak, now) <= Hold::LONG
}

/// Whether `reward` pays for a commitment, a reveal and a claim. Two of the largest `fee` do.
pub fn covers_fees(reward: Balance, fee: Balance) -> bool {
    reward > fee.saturating_mul(2)
}

/// The blocks until a commitment that is made at `now` can be revealed.
fn wait(leak: &Leak, now: BlockNumber) -> BlockNumber {
    let calendar = leak.campaign.calendar;
    calendar.first_block(calendar.period_at(now).saturating_add(1)).saturating_sub(now)
}

/// Lower goes first. B2 counts for less than B1, since a leaker can still shrink it with reports.
fn precedence(leak: &Leak, now: BlockNumber, fee: Balance) -> impl Ord + use<> {
    (
        now >= leak.campaign.calendar.closing(),
        !covers_fees(leak.reward.total(), fee),
        wait(leak, now) > Hold::LONG,
        !covers_fees(leak.reward.b1, fee),
        leak.campaign.terms.period_length,
        Reverse(leak.reward.total()),
    )
}

impl Informer {
    /// Reports each of `leaks`, and tells `done` the index and the outcome of each as it comes.
    ///
    /// Those with a real reward and a short period are committed first, as many at once as the
    /// account has deposits for. The first for each mark is seen through. Its rivals are left out if
    /// they earn less than their fees, and left committed if their reveal is [long](Hold::LONG) off.
    pub async fn report_all(
        &self,
        leaks: &[Leak],
        done: impl Fn(usize, Result<Standing, Error>),
    ) -> Result<(), Error> {
        let state = self.chain.best().await?;
        let fee = state.fee().await?;
        let mut order = Vec::from_iter(leaks.iter().enumerate());
        order.sort_by_key(|(_, leak)| precedence(leak, state.block(), fee));

        let (Deposits { queue, running }, done) = (&self.deposits, &done);
        let (mut marks, mut plan) = (BTreeSet::new(), Vec::new());
        for (index, leak) in order {
            // One that is committed from before needs no deposit, and its reveal cannot wait.
            let counted = self.committed(&state, leak).await?.map(|_| Running::new(running));
            plan.push((index, leak, !leak.is_late && marks.insert(leak.mark.as_bytes()), counted));
        }

        let reports = plan.into_iter().map(|(index, leak, is_first, mut counted)| async move {
            let mut turn = None;
            if counted.is_none() {
                turn = Some(queue.lock().await);
                if let Err(error) = self.wait_for_deposit(leak, running).await {
                    return done(index, Err(error));
                }
                counted = Some(Running::new(running));
            }
            let longest_wait = if is_first { BlockNumber::MAX } else { Hold::LONG };
            let outcome =
                self.pursue(leak, Manner { turn, longest_wait, is_thrifty: !is_first }).await;
            drop(counted);
            match outcome {
                Err(Error::LastDeposit { .. }) if !is_first => done(index, Ok(Standing::Declined)),
                outcome => done(index, outcome),
            }
        });
        join_all(Vec::from_iter(reports)).await;
        Ok(())
    }

    /// Waits until the account can spare a deposit for `leak`, or no report could give one back.
    async fn wait_for_deposit(
        &self,
        leak: &Leak,
        running: &watch::Sender<usize>,
    ) -> Result<(), Error> {
        let (mut running, mut has_told) = (running.subscribe(), false);
        loop {
            let count = *running.borrow_and_update();
            if count == 0 {
                return Ok(());
            }
            let state = self.chain.best().await?;
            let is_long = wait(leak, state.block()) > Hold::LONG;
            let can_spare = match &self.courier {
                Courier::Itself(own) => own.reports_in_reach(&state, count).await? > is_long.into(),
                // Nothing is known of a sponsor's funds.
                Courier::Sponsor(_) => !is_long,
            };
            if can_spare {
                return Ok(());
            }
            if !std::mem::replace(&mut has_told, true) {
                (self.progress)(Progress::Queued { campaign: leak.campaign.id });
            }
            let _sender_outlives_this = running.changed().await;
        }
    }
}
