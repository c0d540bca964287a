//! All that a watcher does besides defending: reports, verdicts, claims, settling and deposits.

mod chores;
mod reports;
mod search;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Mutex;

use tokio::sync::Notify;

use chores::Chore;

use super::{Event, Watcher, lock};
use crate::{
    Account, BlockNumber, Campaign, CampaignId, Chain, Informer, Owner, Progress, Signer, State,
};

pub struct Errands<'a> {
    watcher: &'a Watcher,
    chain: &'a Chain,
    account: Account,
    owner: Owner,
    informer: Informer,
    /// What the search has found, with the block from which to look at each.
    agenda: Mutex<BTreeMap<(CampaignId, Chore), (Campaign, BlockNumber)>>,
    has_new_chores: Notify,
}

impl<'a> Errands<'a> {
    pub fn new(watcher: &'a Watcher, chain: &'a Chain, signer: &Signer) -> Self {
        let (store, tell) = (watcher.store.clone(), watcher.callback.clone());
        let informer = Informer::new(chain.clone(), signer.clone(), store.clone())
            .with_sources(watcher.sources.clone())
            // There is nobody to ask.
            .on_last_deposit(|_| false)
            .on_progress(move |progress| {
                if let Progress::Holding(hold) = progress {
                    tell(Event::Holding(hold));
                }
            });
        Self {
            watcher,
            chain,
            account: signer.account(),
            owner: Owner::new(chain.clone(), signer.clone(), store),
            informer,
            agenda: Mutex::default(),
            has_new_chores: Notify::new(),
        }
    }

    pub async fn run(&self) -> Infallible {
        // The search also finds a license whose opening is missing, which takes no key.
        let has_key = self.watcher.has_key();
        tokio::select! {
            never = self.search() => never,
            never = self.do_chores(), if has_key => never,
            never = self.finish_reports(), if has_key => never,
        }
    }

    /// The best block, with the number that the defense last saw.
    async fn state(&self) -> State {
        self.watcher.glance_when(|_| true).await.state.through(self.chain)
    }

    fn schedule(&self, campaign: &Campaign, chore: Chore, from: BlockNumber) {
        lock(&self.agenda).entry((campaign.id, chore)).or_insert_with(|| (campaign.clone(), from));
        self.has_new_chores.notify_one();
    }
}
