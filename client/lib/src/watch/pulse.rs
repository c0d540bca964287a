//! Nodes that would hide an accusation: one that is silent, stuck, or far behind.

use std::convert::Infallible;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tokio::time::{sleep, timeout};

use super::{Event, Task, Watcher};
use crate::{Chain, Error};

/// Longer than a round takes with a node that has to be replaced.
pub const SILENCE: Duration = Duration::from_secs(30);

/// A chain is given its shortest period to finalize a block, within these bounds.
const PATIENCE: (Duration, Duration) = (Duration::from_secs(30), Duration::from_secs(600));

impl Watcher {
    /// A node that has lost its peers still answers.
    pub(super) async fn check_pulse(&self, period: Duration, aside: &Chain) -> Infallible {
        let mut before = self.chain.final_hash().await.ok();
        loop {
            sleep(period.clamp(PATIENCE.0, PATIENCE.1)).await;
            // The rounds tell of a node that fails.
            let Ok(hash) = self.chain.final_hash().await else { continue };
            let is_stalled = before.replace(hash) == Some(hash);
            match is_stalled {
                true => {
                    let block = self.chain.number_of(Some(hash)).await.unwrap_or(0);
                    self.tell_once(Task::Finality, "stalled", Event::Stalled { block });
                }
                false => self.conclude(Task::Finality, Ok(())),
            }

            let made =
                self.glance.borrow().as_ref().map(|it| UNIX_EPOCH + Duration::from_millis(it.time));
            let age = made.and_then(|made| SystemTime::now().duration_since(made).ok());
            let is_behind = !is_stalled && age.is_some_and(|age| age > PATIENCE.1);
            let cause = "its latest block is over ten minutes old, by this machine's clock".into();
            self.conclude(Task::Clock, if is_behind { Err(Error::Node { cause }) } else { Ok(()) });

            if is_stalled || is_behind {
                self.chain.try_next_node().await;
                aside.try_next_node().await;
            }
        }
    }

    /// A round waits for ten minutes before it gives up on its nodes.
    pub(super) async fn notice_silence(&self) -> Infallible {
        let mut glances = self.glance.subscribe();
        loop {
            let heard =
                timeout(SILENCE, glances.changed()).await.map(drop).map_err(|_| Error::Node {
                    cause: format!("it has shown no license for {} seconds", SILENCE.as_secs()),
                });
            self.conclude(Task::Silence, heard);
        }
    }
}
