//! The role that shares a work and pays the bounties.

mod create;
mod describe;
mod files;
mod grant;
mod pledge;
mod trace;

use argus_watermark::slots::Order;

pub use create::Sealed;
pub(crate) use files::CampaignFiles;
pub use trace::{Leaker, Trace};

use crate::chain::runtime;
use crate::stage::Meter;
use crate::{
    Account, CampaignId, Chain, Colluders, Error, License, Mark, Signer, Stage, State, Status,
    Store, Strength,
};

/// Creates campaigns, grants licenses, and closes their cases. [`Service`](crate::Service)
/// delivers the copies.
pub struct Owner {
    chain: Chain,
    signer: Signer,
    store: Store,
    order: Order,
    title: String,
    meter: Meter,
    may_start: Box<dyn Fn(&Sealed) -> bool + Send + Sync>,
}

impl Owner {
    /// An owner who signs with `signer`, and keeps seeds and public files in `store`.
    pub fn new(chain: Chain, signer: Signer, store: Store) -> Self {
        let (order, title, meter) = Default::default();
        Self {
            store: store.on(&chain),
            chain,
            signer,
            order,
            title,
            meter,
            may_start: Box::new(|_| true),
        }
    }

    /// Has new campaigns resist so many `colluders`, where it would be four.
    pub fn against(self, colluders: Colluders) -> Self {
        Self { order: Order { colluders, ..self.order }, ..self }
    }

    /// Has the copies of new campaigns marked at this `strength`, where it would be the normal one.
    pub fn marking(self, strength: Strength) -> Self {
        Self { order: Order { strength, ..self.order }, ..self }
    }

    /// Has new campaigns of a folder include the files that cannot be marked, where they would be left out.
    pub fn including_unmarked(self, includes_unmarked: bool) -> Self {
        Self { order: Order { includes_unmarked, ..self.order }, ..self }
    }

    /// Gives new campaigns this `title`, of up to 128 bytes.
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Has `callback` told, of long work, how many steps are done of how many.
    pub fn on_progress(self, callback: impl Fn(Stage, u64, u64) + Send + Sync + 'static) -> Self {
        Self { meter: Meter::new(callback), ..self }
    }

    /// Has `agrees` asked once a file is sealed. Without its yes, no campaign is started, and
    /// [`create_campaign`](Self::create_campaign) ends with [`Error::Declined`].
    pub fn on_sealed(self, agrees: impl Fn(&Sealed) -> bool + Send + Sync + 'static) -> Self {
        Self { may_start: Box::new(agrees), ..self }
    }

    /// Convicts an accused licensee whose appeal window has passed.
    pub async fn confirm_guilty(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<(), Error> {
        let state = self.finalized().await?;
        if let Status::Accused { deadline } = state.license(campaign, licensee).await?.status
            && state.block() <= deadline
        {
            return Err(Error::TooEarly {
                what: "a conviction",
                from: deadline.saturating_add(1),
                now: state.block(),
            });
        }
        let call = runtime::argus().confirm_guilty(campaign, licensee.id());
        let goal = |now: Option<License>| now.is_some_and(|now| now.status == Status::Guilty);
        self.chain.submit_for(&self.signer, call, (campaign, licensee), goal).await
    }

    /// Releases the bonds and all of the bounty that no informer is owed, once collection is over.
    /// An offer that has not been accepted is withdrawn, at any time.
    pub async fn settle(&self, campaign: CampaignId, licensee: Account) -> Result<(), Error> {
        let state = self.finalized().await?;
        if state.license(campaign, licensee).await?.status != Status::Offered {
            state.campaign(campaign).await?.ensure_over("settling", state.block())?;
        }
        let call = runtime::argus().settle_license(campaign, licensee.id());
        let goal = |now: Option<License>| now.is_none_or(|now| now.settled);
        self.chain.submit_for(&self.signer, call, (campaign, licensee), goal).await
    }

    /// The mark of one version of a license. The owner knows them all, but not which one was drawn.
    pub async fn mark(
        &self,
        campaign: CampaignId,
        licensee: Account,
        version: u32,
    ) -> Result<Mark, Error> {
        let campaign = self.finalized().await?.campaign(campaign).await?;
        let (_, seed) = CampaignFiles::open(&self.store, &campaign)?;
        Ok(seed.license(&campaign.scope, &licensee.0).mark(version))
    }

    pub(crate) async fn finalized(&self) -> Result<State, Error> {
        self.store.check_chain()?;
        self.chain.finalized().await
    }
}
