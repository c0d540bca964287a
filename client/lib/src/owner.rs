//! The role that shares a file and pays the bounties.

mod create;
mod files;
mod grant;

use std::path::Path;

use argus_watermark::file;

pub(crate) use files::CampaignFiles;

use crate::chain::runtime;
use crate::{
    Account, CampaignId, Chain, Error, License, Mark, Signer, State, Status, Store, compute,
};

/// Creates campaigns, grants licenses, and closes their cases. [`Service`](crate::Service)
/// delivers the copies.
pub struct Owner {
    chain: Chain,
    signer: Signer,
    store: Store,
}

impl Owner {
    /// An owner who signs with `signer`, and keeps seeds and public files in `store`.
    pub fn new(chain: Chain, signer: Signer, store: Store) -> Self {
        Self { store: store.on(&chain), chain, signer }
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

    /// Reads the private layer of `leak`, which still has the true mark when a licensee has written
    /// another over the public one. `original` is the file that the campaign was created with.
    ///
    /// [`Informer::identify_mark`](crate::Informer::identify_mark) turns the mark into a leak to report.
    pub async fn trace(
        &self,
        campaign: CampaignId,
        original: impl AsRef<Path>,
        leak: impl AsRef<Path>,
    ) -> Result<Mark, Error> {
        let campaign = self.finalized().await?.campaign(campaign).await?;
        let (files, seed) = CampaignFiles::open(&self.store, &campaign)?;
        let key = seed.private_key(&files.salt()?);
        let (original, path) = (original.as_ref().to_owned(), leak.as_ref().to_owned());
        compute(move || file::trace(&original, &path, &key)?.ok_or(Error::NoMark { path })).await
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
