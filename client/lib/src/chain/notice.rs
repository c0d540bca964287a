//! Why an operation is taking longer than it should.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::BlockNumber;

/// Finality normally trails by a block or two.
const STALLED_LAG: BlockNumber = 8;

/// How often a waiting operation compares the final block with the best.
const LAG_INTERVAL: Duration = Duration::from_secs(2);

/// A trouble that the client is waiting out, or its end. It prints as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The node has gone away. The client tries each of its nodes in turn, for ten minutes.
    NodeLost {
        /// The node's address.
        url: String,
    },
    /// A node has taken over.
    Reconnected {
        /// The node's address.
        url: String,
    },
    /// Blocks are being made, but not finalized.
    FinalityStalled {
        /// The latest final block.
        finalized: BlockNumber,
        /// The latest block.
        best: BlockNumber,
    },
    /// Finality has caught up again.
    FinalityResumed,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NodeLost { url } => write!(f, "Lost the node at {url}. Looking for one."),
            Self::Reconnected { url } => write!(f, "Going on with the node at {url}."),
            Self::FinalityStalled { finalized, best } => write!(
                f,
                "Finality has stalled at block {finalized}, while the chain is at {best}. Any token \
                 is held back until its period is final, as a thief could use it on a fork."
            ),
            Self::FinalityResumed => f.write_str("Finality has resumed."),
        }
    }
}

type Callback = Arc<dyn Fn(Notice) + Send + Sync>;

/// Whoever wants to hear notices.
#[derive(Default)]
pub struct Listener {
    callback: Mutex<Option<Callback>>,
    stalled: AtomicBool,
    observed: Mutex<Option<Instant>>,
}

impl Listener {
    pub fn set(&self, callback: Callback) {
        if let Ok(mut slot) = self.callback.lock() {
            *slot = Some(callback);
        }
    }

    pub fn tell(&self, notice: Notice) {
        if let Some(callback) = self.callback.lock().ok().and_then(|slot| slot.clone()) {
            callback(notice);
        }
    }

    /// Whether it is time to [`observe`](Self::observe) again.
    pub fn is_due(&self) -> bool {
        self.observed.lock().is_ok_and(|mut last| {
            let is_due = last.is_none_or(|last| last.elapsed() >= LAG_INTERVAL);
            *last = if is_due { Some(Instant::now()) } else { *last };
            is_due
        })
    }

    /// Tells of each stall once, and of its end.
    pub fn observe(&self, finalized: BlockNumber, best: BlockNumber) {
        let lag = best.saturating_sub(finalized);
        if lag >= STALLED_LAG && !self.stalled.swap(true, Ordering::Relaxed) {
            self.tell(Notice::FinalityStalled { finalized, best });
        } else if lag < STALLED_LAG / 2 && self.stalled.swap(false, Ordering::Relaxed) {
            self.tell(Notice::FinalityResumed);
        }
    }
}
