//! Licensees wait in the order of their arrival, each in one place and each query once.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::{OnceCell, OwnedSemaphorePermit, Semaphore};

use super::refusal::Refusal;
use super::request::Request;
use crate::{Account, BlockNumber};

/// A place costs only its connection: the query is not read before its turn.
const MAX_PLACES: usize = 256;

/// Each turn holds a query and an answer of a few megabytes.
const MAX_TURNS: usize = 16;

/// The most requests of one licensee that have been taken and have not expired.
const MAX_RECENT: usize = 32;

pub struct Queue {
    ledger: Mutex<Ledger>,
    turns: Arc<Semaphore>,
}

#[derive(Default)]
struct Ledger {
    /// The latest block that a request was checked at.
    now: BlockNumber,
    waiting: BTreeSet<Account>,
    /// When each query that was taken expires, by its licensee and its hash.
    recent: BTreeMap<(Account, [u8; 32]), BlockNumber>,
}

/// One licensee's place, until it is dropped.
pub struct Place {
    queue: Arc<Queue>,
    licensee: Account,
    turn: OnceCell<Option<OwnedSemaphorePermit>>,
}

impl Queue {
    pub fn new() -> Arc<Self> {
        Arc::new(Self { ledger: Mutex::default(), turns: Arc::new(Semaphore::new(MAX_TURNS)) })
    }

    /// Takes a request that passed its check at block `now`.
    pub fn join(self: &Arc<Self>, request: &Request, now: BlockNumber) -> Result<Place, Refusal> {
        let &Request { licensee, expires, query_hash, .. } = request;
        let mut ledger = self.ledger();
        if now > ledger.now {
            ledger.now = now;
            ledger.recent.retain(|_, expires| *expires >= now);
        }
        let own = ledger.recent.range((licensee, [0; 32])..=(licensee, [0xff; 32]));

        // A slower check can come with an earlier block, for a query that has just been forgotten.
        if expires < ledger.now {
            Err(Refusal::Expired)
        } else if ledger.recent.contains_key(&(licensee, query_hash)) {
            Err(Refusal::Repeated)
        } else if ledger.waiting.contains(&licensee) || own.count() >= MAX_RECENT {
            Err(Refusal::LicenseeBusy)
        } else if ledger.waiting.len() >= MAX_PLACES {
            Err(Refusal::QueueFull)
        } else {
            ledger.waiting.insert(licensee);
            ledger.recent.insert((licensee, query_hash), expires);
            Ok(Place { queue: self.clone(), licensee, turn: OnceCell::new() })
        }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Place {
    /// Waits until few enough are ahead.
    pub async fn turn(&self) {
        self.turn.get_or_init(async || self.queue.turns.clone().acquire_owned().await.ok()).await;
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.queue.ledger().waiting.remove(&self.licensee);
    }
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    /// One that expires at block 100.
    fn request(licensee: usize, query: usize) -> Request {
        let bytes = |number: usize| std::array::from_fn(|i| number.to_le_bytes()[i % 4]);
        let (licensee, query_hash) = (Account(bytes(licensee)), bytes(query));
        Request { campaign: 0, licensee, expires: 100, query_hash, signature: Vec::new() }
    }

    #[test]
    fn a_query_is_taken_once_and_remembered_until_it_expires() {
        let queue = Queue::new();
        assert!(queue.join(&request(1, 1), 0).is_ok());
        assert_eq!(queue.join(&request(1, 1), 100).err(), Some(Refusal::Repeated));

        assert!(queue.join(&Request { expires: 200, ..request(2, 1) }, 101).is_ok());
        assert_eq!(queue.ledger().recent.len(), 1);
        assert_eq!(queue.join(&request(1, 1), 100).err(), Some(Refusal::Expired));
    }

    #[test]
    fn a_licensee_has_one_place_and_few_requests_to_be_remembered() {
        let queue = Queue::new();
        for query in 0..MAX_RECENT {
            let _place = queue.join(&request(1, query), 0).unwrap();
            assert_eq!(queue.join(&request(1, query + 1), 0).err(), Some(Refusal::LicenseeBusy));
        }
        let another = Request { expires: 200, ..request(1, MAX_RECENT) };
        assert_eq!(queue.join(&another, 100).err(), Some(Refusal::LicenseeBusy));
        assert!(queue.join(&request(2, 0), 100).is_ok() && queue.join(&another, 101).is_ok());
    }

    #[test]
    fn places_are_limited_and_turns_come_in_order() {
        let queue = Queue::new();
        let join = |licensee| queue.join(&request(licensee, 0), 0);
        let mut served: Vec<_> = (0..MAX_PLACES).map(|licensee| join(licensee).unwrap()).collect();
        assert_eq!(join(MAX_PLACES).err(), Some(Refusal::QueueFull));

        let waiting = served.split_off(MAX_TURNS);
        assert!(served.iter().all(|place| place.turn().now_or_never().is_some()));
        let [mut first, mut second] = [0, 1].map(|at| Box::pin(waiting[at].turn()));
        assert_eq!([(&mut first).now_or_never(), (&mut second).now_or_never()], [None, None]);
        served.pop();
        assert_eq!([second.now_or_never(), first.now_or_never()], [None, Some(())]);
        assert!(join(MAX_PLACES).is_ok());
    }
}
