//! Manifests in blocks, for when their host is gone.

use argus_delivery::Manifest;

use super::Chain;
use super::runtime::{self, BoundedVec};
use crate::{Account, Campaign, CampaignId, Error, License, Node, Signer, compute};

impl Chain {
    pub(crate) async fn publish_manifest(
        &self,
        signer: &Signer,
        campaign: CampaignId,
        licensee: Account,
        manifest: &Manifest,
    ) -> Result<(), Error> {
        let entries = manifest.to_bytes();
        let entries = entries.as_chunks().0.iter().map(|entry| Node(*entry).into()).collect();
        let call = runtime::argus().publish_manifest(campaign, licensee.id(), BoundedVec(entries));
        self.submit(signer, call).await.map(drop)
    }

    /// The manifest of `license`, if someone has published it.
    pub(crate) async fn published_manifest(
        &self,
        campaign: &Campaign,
        license: &License,
    ) -> Result<Option<Manifest>, Error> {
        let published = self.finalized().await?.published(campaign.id, license.licensee).await?;
        let Some(block) = published else {
            return Ok(None);
        };
        let (_, transactions) = self.body(block).await?;
        let (versions, root) = (campaign.terms.versions, license.root);
        let at_end = move |transaction: &Vec<u8>| {
            let start = transaction.len().checked_sub(Manifest::len_for(versions))?;
            Manifest::verify(&transaction[start..], versions, &root).ok()
        };
        Ok(compute(move || transactions.iter().find_map(at_end)).await)
    }
}
