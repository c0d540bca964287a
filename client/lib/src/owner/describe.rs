//! Giving a campaign its title, and telling informers which format it has.

use super::{CampaignFiles, Owner};
use crate::chain::runtime::{self, BoundedVec};
use crate::{Campaign, CampaignId, Error};

const MAX_TITLE_LEN: usize = 128;

impl Owner {
    /// Puts a campaign's `title`, which may be empty, and its bundle's format on the chain. That can be
    /// done once, and locks a deposit for good.
    pub async fn describe(&self, campaign: CampaignId, title: &str) -> Result<(), Error> {
        self.check_title(title).await?;
        let state = self.chain.caught_up(&self.signer).await?;
        let (files, _) = CampaignFiles::open(&self.store, &state.campaign(campaign).await?)?;
        let mut found = state.description(campaign).await?;
        if found.is_none() {
            let format = files.header()?.format();
            let call =
                runtime::argus().describe_campaign(campaign, BoundedVec(title.into()), format);
            let failure = match self.chain.submit(&self.signer, call).await {
                Err(error)
                    if matches!(error, Error::Forgotten)
                        || error.is_refusal(&["AlreadyDescribed"]) =>
                {
                    error
                }
                result => return result.map(drop),
            };
            let state = self.chain.wait_for(self.chain.best().await?.block()).await?;
            found = Some(state.description(campaign).await?.ok_or(failure)?);
        }
        found.filter(|it| it.title == title).map(drop).ok_or(Error::OtherTitle { campaign })
    }

    pub(super) async fn check_title(&self, title: &str) -> Result<(), Error> {
        if title.len() > MAX_TITLE_LEN {
            return Err(Error::TooLong {
                what: "the title",
                len: title.len(),
                most: MAX_TITLE_LEN,
            });
        }
        let is_possible = self.finalized().await?.has_descriptions();
        is_possible.then_some(()).ok_or(Error::OlderRuntime { what: "titles" })
    }

    /// A campaign without a description works all the same, and is only slower to find. So unless a
    /// title was asked for, nothing that stands in the way is an error.
    pub(super) async fn describe_new(&self, campaign: &Campaign) -> Result<(), Error> {
        if !self.title.is_empty() {
            return self.describe(campaign.id, &self.title).await;
        }
        let header = CampaignFiles::at(&self.store, &campaign.bundle_hash).header();
        if self.signer.key().is_some() && header.is_ok_and(|it| it.format() > 1) {
            let _described_or_not = self.describe(campaign.id, "").await;
        }
        Ok(())
    }
}
