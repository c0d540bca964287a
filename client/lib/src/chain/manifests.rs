//! Manifests in blocks, for when their host is gone.

use std::collections::BTreeSet;

use argus_delivery::Manifest;

use super::runtime::{self, BoundedVec, storage};
use super::{Chain, State};
use crate::{BlockNumber, Campaign, CampaignId, Error, License, Node, Signer, compute};

/// A block with a manifest, and how many bytes of its transaction follow the manifest.
type Place = (BlockNumber, u8);

impl State {
    /// Where the manifest of each license was published, the latest place first.
    async fn published(
        &self,
        campaign: CampaignId,
        licenses: &[License],
    ) -> Result<Vec<Vec<Place>>, Error> {
        let keys = || licenses.iter().map(|license| (campaign, license.licensee.id()));
        let slots = keys().map(|key| self.slot(storage().argus().published(), key));
        let slots = slots.collect::<Result<Vec<_>, _>>()?;
        let mut all = Vec::new();
        for block in self.fetch_each(&slots).await? {
            all.push(Vec::from_iter(block?.map(|block| (block, 0))));
        }
        if self.stores("Argus", "PublishedWithin") {
            let slots = keys().map(|key| self.slot(storage().argus().published_within(), key));
            let slots = slots.collect::<Result<Vec<_>, _>>()?;
            for (places, place) in all.iter_mut().zip(self.fetch_each(&slots).await?) {
                places.extend(place?);
                places.sort_unstable_by(|a, b| b.cmp(a));
            }
        }
        Ok(all)
    }
}

impl Chain {
    pub(crate) async fn publish_manifest(
        &self,
        signer: &Signer,
        campaign: CampaignId,
        license: &License,
        manifest: &Manifest,
    ) -> Result<(), Error> {
        let entries = manifest.to_bytes();
        let entries = entries.as_chunks().0.iter().map(|entry| Node(*entry).into()).collect();
        let call =
            runtime::argus().publish_manifest(campaign, license.licensee.id(), BoundedVec(entries));
        match self.submit(signer, call).await {
            Err(Error::Forgotten)
                if self.has_manifests(campaign, std::slice::from_ref(license)).await?[0] =>
            {
                Ok(())
            }
            result => result.map(drop),
        }
    }

    /// The manifest of `license`, if someone has published it.
    pub(crate) async fn published_manifest(
        &self,
        campaign: &Campaign,
        license: &License,
    ) -> Result<Option<Manifest>, Error> {
        let state = self.finalized().await?;
        let places = state.published(campaign.id, std::slice::from_ref(license)).await?.concat();
        let (versions, root) = (campaign.terms.versions, license.root);
        for &(block, trailer) in &places {
            let Some(body) = self.body(block).await? else { continue };
            let within = move |transaction: &Vec<u8>| {
                let end = transaction.len().checked_sub(trailer.into())?;
                let start = end.checked_sub(Manifest::len_for(versions))?;
                Manifest::verify(&transaction[start..end], versions, &root).ok()
            };
            return Ok(compute(move || body.transactions.iter().find_map(within)).await);
        }
        places.first().map_or(Ok(None), |&(block, _)| Err(Error::Pruned { block }))
    }

    /// Whether each license's manifest is in a block that the node still has.
    pub(crate) async fn has_manifests(
        &self,
        campaign: CampaignId,
        licenses: &[License],
    ) -> Result<Vec<bool>, Error> {
        let all = self.finalized().await?.published(campaign, licenses).await?;
        let blocks = BTreeSet::from_iter(all.iter().flatten().map(|(block, _)| *block));
        let (mut kept, mut is_past_pruning) = (BTreeSet::new(), false);
        for block in blocks {
            // A node prunes its oldest blocks first, and the block before is likely far smaller.
            is_past_pruning = is_past_pruning
                || self
                    .body(block.saturating_sub(1))
                    .await?
                    .is_some_and(|it| !it.has_votes && block > 1);
            if is_past_pruning || self.body(block).await?.is_some() {
                kept.insert(block);
            }
        }
        Ok(all.iter().map(|places| places.iter().any(|(block, _)| kept.contains(block))).collect())
    }
}
