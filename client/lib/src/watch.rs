//! Doing whatever falls due for one account, for months.
//!
//! Each round reads the present state and remembers no block, so an absence of any length is caught
//! up on, from a node that has discarded old state.

mod chores;
mod defense;
mod event;

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::sync::Mutex;
use std::time::Duration;

use futures::StreamExt;
use futures::future::join_all;
use futures::stream::FuturesUnordered;
use tokio::time::{interval, sleep};

pub use event::Event;

use crate::{
    Account, CampaignId, Chain, Error, Informer, Leak, Licensee, Mark, Owner, Signer, Sources,
    Store,
};

/// A block's time. An accusation is looked for this often.
const TICK: Duration = Duration::from_secs(1);

/// The longest time between two rounds of all that is not urgent.
const SLOWEST_ROUND: u32 = 60;

/// A node that finalizes nothing for this many rounds has stalled.
const QUIET_ROUNDS: u32 = 10;

/// Appeals, reveals, claims, confirms and settles for one account, in whichever roles it has.
pub struct Watcher {
    chain: Chain,
    signer: Signer,
    account: Account,
    owner: Owner,
    licensee: Licensee,
    informer: Informer,
    callback: Box<dyn Fn(Event) + Send + Sync>,
    memory: Mutex<Memory>,
}

/// What keeps a watcher from repeating itself. Losing it costs nothing else.
#[derive(Default)]
struct Memory {
    /// The campaigns in which the account can be accused.
    licenses: BTreeSet<CampaignId>,
    /// The campaigns that are over, and have nothing left to do.
    finished: BTreeSet<CampaignId>,
    /// The condition that each task last told of, while it may still hold.
    told: BTreeMap<Task, String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Pulse,
    Survey,
    Funds,
    Case(CampaignId),
    Defense(CampaignId),
    Chores(CampaignId),
    Reports,
}

impl Watcher {
    /// A watcher that signs with `signer`, finds its secrets in `store`, and tells `callback` of
    /// all that it does. Manifests are also looked for in `sources`.
    pub fn new(
        chain: Chain,
        signer: Signer,
        store: Store,
        sources: Sources,
        callback: impl Fn(Event) + Send + Sync + 'static,
    ) -> Self {
        Self {
            account: signer.account(),
            owner: Owner::new(chain.clone(), signer.clone(), store.clone()),
            licensee: Licensee::new(chain.clone(), signer.clone(), store.clone()),
            informer: Informer::new(chain.clone(), signer.clone(), store).with_sources(sources),
            chain,
            signer,
            callback: Box::new(callback),
            memory: Mutex::default(),
        }
    }

    /// Watches until it is dropped. It fails only at the start, if the key or the store does not
    /// suit the chain. Any later trouble is told once as an [`Event`], and tried again.
    pub async fn run(&self) -> Result<Infallible, Error> {
        let state = self.owner.finalized().await?;
        self.chain.admit(&self.signer).await?;
        // Often enough to finish a report within the shortest period.
        let shortest = state.shortest().await?;
        let round = TICK * (shortest.period_length / 4).clamp(1, SLOWEST_ROUND);
        (self.callback)(Event::Watching { account: self.account });

        // Each has its own loop, so that an appeal waits for nothing else.
        tokio::select! {
            never = repeat(round, || self.survey()) => never,
            never = repeat(TICK, || self.defend()) => never,
            never = repeat(round, || self.do_chores()) => never,
            never = self.finish_reports(round) => never,
            never = repeat(Duration::ZERO, || self.check_pulse(round * QUIET_ROUNDS)) => never,
        }
    }

    /// A node that has lost its peers still answers, and would hide an accusation.
    async fn check_pulse(&self, patience: Duration) {
        let block = async || self.chain.finalized().await.map(|state| state.block()).ok();
        let before = block().await;
        sleep(patience).await;
        match block().await {
            Some(block) if Some(block) == before => {
                self.tell_once(Task::Pulse, "stalled", Event::Stalled { block });
                self.chain.try_next_node().await;
            }
            _ => self.conclude(Task::Pulse, Ok(())),
        }
    }

    async fn finish_reports(&self, round: Duration) -> Result<Infallible, Error> {
        let (mut running, mut marks) = (FuturesUnordered::new(), BTreeSet::new());
        let mut rounds = interval(round);
        loop {
            tokio::select! {
                Some(done) = running.next() => marks.retain(|mark| *mark != done),
                _ = rounds.tick() => match self.informer.unfinished() {
                    Ok(saved) => {
                        let new = saved.into_iter().filter(|mark| marks.insert(*mark.as_bytes()));
                        running.extend(new.map(|mark| self.finish_report(mark)));
                    }
                    Err(error) => self.conclude(Task::Reports, Err(error)),
                },
            }
        }
    }

    async fn finish_report(&self, mark: Mark) -> [u8; 16] {
        let report = async {
            let leaks = self.informer.identify_mark(mark.clone()).await?.with_rivals();
            let finish = async |leak: Leak| {
                let report = self.informer.report(&leak).await?;
                let (campaign, licensee) = (leak.campaign.id, leak.licensee);
                (self.callback)(Event::Reported { campaign, licensee, report });
                Ok(())
            };
            let begun = leaks.filter(|leak| self.informer.has_begun(leak));
            join_all(begun.map(finish)).await.into_iter().collect()
        };
        self.conclude(Task::Reports, report.await);
        // Looking for a mark again can mean reading every manifest.
        sleep(TICK * SLOWEST_ROUND).await;
        *mark.as_bytes()
    }

    /// Tells of a failure unless that was done already, or forgets the task's failures.
    fn conclude(&self, task: Task, result: Result<(), Error>) {
        let campaign = match task {
            Task::Case(id) | Task::Defense(id) | Task::Chores(id) => Some(id),
            Task::Pulse | Task::Survey | Task::Funds | Task::Reports => None,
        };
        match result {
            Ok(()) => self.remember(|memory| drop(memory.told.remove(&task))),
            Err(error) => {
                self.tell_once(task, &error.to_string(), Event::Failed { campaign, error })
            }
        }
    }

    /// Tells of a `condition`, unless it is the task's last one.
    fn tell_once(&self, task: Task, condition: &str, event: Event) {
        let last = self.remember(|memory| memory.told.insert(task, condition.into()));
        if last.as_deref() != Some(condition) {
            (self.callback)(event);
        }
    }

    fn remember<T>(&self, work: impl FnOnce(&mut Memory) -> T) -> T {
        work(&mut self.memory.lock().unwrap_or_else(|poisoned| poisoned.into_inner()))
    }
}

async fn repeat<Round: Future<Output = ()>>(
    pause: Duration,
    round: impl Fn() -> Round,
) -> Result<Infallible, Error> {
    loop {
        round().await;
        sleep(pause).await;
    }
}
