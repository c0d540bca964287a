//! Defending the licenses in a store, and doing whatever falls due for one account, for months.
//!
//! The defense has the connection to itself, and needs one request for all of its licenses. All
//! else is an errand, and goes through a second connection at a set pace. Each part reads the present
//! state and remembers no block, so an absence of any length is caught up on.

mod defense;
mod errands;
mod event;
mod health;
mod mail;
mod pulse;
mod roll;
mod ward;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use tokio::sync::{Notify, watch};

use errands::Errands;
pub use event::Event;
pub use health::Health;
use ward::Ward;

use crate::chain::{Glance, Lookout};
use crate::licensee::Defendant;
use crate::{Account, CampaignId, Chain, Error, Inbox, Signer, Sources, Store};

/// A block's time.
const TICK: Duration = Duration::from_secs(1);

/// The errands get this many requests in the chain's shortest period, which is ample for a report.
/// On a launched chain that is one a second.
const REQUESTS_PER_PERIOD: u32 = 600;

/// Defends each license whose opening is in a store. With a key, it also reveals, claims, confirms
/// and settles for that account.
pub struct Watcher {
    chain: Chain,
    signer: Option<Signer>,
    store: Store,
    sources: Sources,
    inbox: Option<Inbox>,
    callback: Arc<dyn Fn(Event) + Send + Sync>,
    health: Health,
    /// The latest look at the best block, which is the clock of the errands.
    glance: watch::Sender<Option<Glance>>,
    wards: Mutex<BTreeMap<(CampaignId, Account), Ward>>,
    has_new_wards: Notify,
    /// The cases that are due to be answered by showing the opening.
    appeals: Mutex<Vec<Defendant>>,
    /// The condition that each task last told of, while it may still hold.
    told: Mutex<BTreeMap<Task, String>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Glance,
    Silence,
    Finality,
    Clock,
    Store,
    Vacancy,
    Means,
    Roll(CampaignId),
    Defense(CampaignId, Account),
    Appeal(CampaignId, Account),
    Search,
    Chores(CampaignId),
    Reports,
    Mail,
}

impl Task {
    fn campaign(self) -> Option<CampaignId> {
        match self {
            Self::Roll(id) | Self::Chores(id) => Some(id),
            Self::Defense(id, _) | Self::Appeal(id, _) => Some(id),
            _ => None,
        }
    }

    /// Whether what this task tells of could cost a licensee the case.
    fn is_vital(self) -> bool {
        !matches!(self, Self::Search | Self::Chores(_) | Self::Reports | Self::Mail)
    }
}

impl Watcher {
    /// A watcher that finds its secrets in `store`, and tells `callback` of all that it does.
    /// Manifests are also looked for in `sources`. If `signer` has no key, it only defends.
    pub fn new(
        chain: Chain,
        signer: Signer,
        store: Store,
        sources: Sources,
        callback: impl Fn(Event) + Send + Sync + 'static,
    ) -> Self {
        Self { signer: Some(signer), sources, ..Self::keyless(chain, store, callback) }
    }

    /// A watcher that has no account, and defends the licenses in `store`.
    pub fn keyless(
        chain: Chain,
        store: Store,
        callback: impl Fn(Event) + Send + Sync + 'static,
    ) -> Self {
        Self {
            store: store.on(&chain),
            chain,
            signer: None,
            sources: Sources::default(),
            inbox: None,
            callback: Arc::new(callback),
            health: Health::default(),
            glance: watch::Sender::new(None),
            wards: Mutex::default(),
            has_new_wards: Notify::new(),
            appeals: Mutex::default(),
            told: Mutex::default(),
        }
    }

    /// Has `health` say how this watcher is doing.
    pub fn with_health(self, health: Health) -> Self {
        Self { health, ..self }
    }

    /// Has the tips that come into `inbox` announced.
    pub fn with_inbox(self, inbox: Inbox) -> Self {
        Self { inbox: Some(inbox), ..self }
    }

    /// Watches until it is dropped. It fails only at the start, if the key or the store does not
    /// suit the chain. Any later trouble is told once as an [`Event`], and tried again.
    pub async fn run(&self) -> Result<Infallible, Error> {
        self.store.check_chain()?;
        if let Some(signer) = &self.signer {
            self.chain.admit(signer).await?;
        }
        let lookout = Lookout::new(self.chain.clone()).await?;
        let period = TICK * lookout.state().shortest().await?.period_length;
        let aside = self.chain.aside((period / REQUESTS_PER_PERIOD).min(TICK)).await;
        // A node that allows no second connection is better than none.
        let aside = aside.unwrap_or_else(|_| self.chain.clone());
        self.tell(
            self.account().map_or(Event::WatchingStore, |account| Event::Watching { account }),
        );

        let errands = async {
            match &self.signer {
                Some(signer) => Errands::new(self, &aside, signer).run().await,
                None => std::future::pending().await,
            }
        };
        Ok(tokio::select! {
            never = self.defend(lookout) => never,
            never = self.appeal() => never,
            never = self.call_the_roll(&aside) => never,
            never = self.check_pulse(period, &aside) => never,
            never = self.notice_silence() => never,
            never = self.announce_tips() => never,
            never = errands => never,
        })
    }

    fn account(&self) -> Option<Account> {
        self.signer.as_ref().map(Signer::account)
    }

    fn has_key(&self) -> bool {
        self.signer.as_ref().is_some_and(|signer| signer.key().is_some())
    }

    /// The latest glance, once there is one that `suits`.
    async fn glance_when(&self, mut suits: impl FnMut(&Glance) -> bool) -> Glance {
        let mut glances = self.glance.subscribe();
        let found = glances.wait_for(|it| it.as_ref().is_some_and(&mut suits)).await;
        found.ok().and_then(|it| it.clone()).expect("the sender is here, and the glance suits")
    }

    fn tell(&self, event: Event) {
        self.health.count(&event);
        (self.callback)(event);
    }

    /// Tells of a failure unless that was done already, or forgets the task's failures.
    fn conclude(&self, task: Task, result: Result<(), Error>) {
        match result {
            Ok(()) => {
                lock(&self.told).remove(&task);
                self.health.set(task, None);
            }
            Err(error) => {
                let (condition, campaign) = (error.to_string(), task.campaign());
                self.tell_once(task, &condition, Event::Failed { campaign, error });
            }
        }
    }

    /// Tells of a `condition`, unless it is the task's last one.
    fn tell_once(&self, task: Task, condition: &str, event: Event) {
        if task.is_vital() {
            self.health.set(task, Some(event.to_string()));
        }
        let last = lock(&self.told).insert(task, condition.into());
        if last.as_deref() != Some(condition) {
            self.tell(event);
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}
