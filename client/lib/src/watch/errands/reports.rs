//! Finishing the reports that were begun with the store.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::path::PathBuf;

use futures::StreamExt;
use futures::stream::FuturesUnordered;
use tokio::time::{interval, sleep};

use super::Errands;
use crate::informer::Manner;
use crate::watch::{Event, TICK, Task};
use crate::{BlockNumber, Error, Standing};

/// A report asks the node for itself only from this many blocks before its reveal.
const LEAD: BlockNumber = 20;

impl Errands<'_> {
    pub(super) async fn finish_reports(&self) -> Infallible {
        let (mut running, mut paths) = (FuturesUnordered::new(), BTreeSet::new());
        let mut rounds = interval(2 * TICK);
        loop {
            tokio::select! {
                Some(done) = running.next() => drop(paths.remove(&done)),
                _ = rounds.tick() => match self.informer.unfinished() {
                    Ok(saved) => {
                        let new = saved.into_iter().filter(|path| paths.insert(path.clone()));
                        running.extend(new.map(|path| self.attend(path)));
                    }
                    Err(error) => self.watcher.conclude(Task::Reports, Err(error)),
                },
            }
        }
    }

    async fn attend(&self, path: PathBuf) -> PathBuf {
        self.watcher.conclude(Task::Reports, self.finish(path.clone()).await);
        // If the file is still there, the next try is unlikely to go better at once.
        sleep(60 * TICK).await;
        path
    }

    async fn finish(&self, path: PathBuf) -> Result<(), Error> {
        let Some(leak) = self.informer.resume(path).await? else {
            return Ok(());
        };
        let (campaign, licensee) = (leak.campaign.id, leak.licensee);
        loop {
            let manner = Manner { turn: None, longest_wait: 2 * LEAD, is_thrifty: true };
            match self.informer.pursue(&leak, manner).await? {
                Standing::Committed { reveal_from } => {
                    let soon = reveal_from.saturating_sub(LEAD);
                    self.watcher.glance_when(|it| it.state.block() >= soon).await;
                    self.chain.wait_for(soon).await?;
                }
                Standing::Reported(report) => {
                    self.watcher.tell(Event::Reported { campaign, licensee, report });
                    return Ok(());
                }
                Standing::NotWorthIt | Standing::Declined => return Ok(()),
            }
        }
    }
}
