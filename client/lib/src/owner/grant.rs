//! Granting licenses, in batches.

use std::collections::BTreeSet;
use std::sync::Arc;

use argus_delivery::Manifest;

use super::{CampaignFiles, Owner};
use crate::chain::runtime::{self, Call, RuntimeCall};
use crate::signer::Custody;
use crate::{Account, Campaign, CampaignId, Error, License, Node, compute, downloads};

/// A crash costs the hashing of at most this many licenses, and each batch one wait for finality.
const BATCH: usize = 50;

impl Owner {
    /// Builds and publishes a manifest for `licensee`, and offers the license. This locks the
    /// bounty and the owner's bond. Nothing happens if they have a license already.
    pub async fn grant(&self, campaign: CampaignId, licensee: Account) -> Result<(), Error> {
        self.grant_all(campaign, &[licensee], || ()).await
    }

    /// Like [`grant`](Self::grant) for each of `licensees`. Nothing is locked unless the owner can
    /// cover them all. `built` is called after each new manifest, which is where the time goes.
    pub async fn grant_all(
        &self,
        campaign: CampaignId,
        licensees: &[Account],
        built: impl Fn(),
    ) -> Result<(), Error> {
        self.store.check_chain()?;
        let state = self.chain.caught_up(&self.signer).await?;
        let campaign = state.campaign(campaign).await?;
        let Campaign { id, terms, scope, .. } = campaign;
        let (files, seed) = CampaignFiles::open(&self.store, &campaign)?;
        let seed = Arc::new(seed);

        let mut licensed: BTreeSet<_> =
            state.licenses(id).await?.into_iter().map(|license| license.licensee).collect();
        let new: Vec<_> = licensees.iter().copied().filter(|&it| licensed.insert(it)).collect();
        let (each, free) = (state.license_cost(&terms)?, state.funds(campaign.owner).await?.free);
        if free < each.saturating_mul(new.len() as u128) {
            return Err(Error::CannotCover { each, licenses: new.len(), free });
        }

        // In a wallet, a call of its own is easier to check than one in a batch.
        let batch_size = if matches!(self.signer.0, Custody::Wallet { .. }) { 1 } else { BATCH };
        let mut outcome = Ok(());
        for batch in new.chunks(batch_size) {
            let (mut grants, mut manifests) = (Vec::new(), Vec::new());
            for &licensee in batch {
                let seed = seed.clone();
                let build = move || {
                    let manifest =
                        Manifest::build(&seed.license(&scope, &licensee.0), &scope, &terms);
                    (manifest.root(), manifest.to_bytes())
                };
                let (root, manifest) = compute(build).await;
                grants.push((licensee, root));
                manifests.push((files.public().join(downloads::manifest_path(&root)), manifest));
                built();
            }
            let publish =
                || manifests.iter().try_for_each(|(path, bytes)| self.store.replace(path, bytes));
            match self.offer(id, &grants, publish).await {
                Err(Error::LeftToWallet) => outcome = Err(Error::LeftToWallet),
                result => result?,
            }
        }
        outcome
    }

    /// Grants all of a batch or none of it.
    async fn offer(
        &self,
        campaign: CampaignId,
        grants: &[(Account, Node)],
        publish: impl Fn() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let outcome = if let [(licensee, root)] = *grants {
            let call = runtime::argus().grant_license(campaign, licensee.id(), root.into());
            self.chain.submit_after(&self.signer, call, publish).await
        } else {
            let grant = |&(licensee, root): &(Account, Node)| {
                let (licensee, root) = (licensee.id(), root.into());
                RuntimeCall::Argus(Call::grant_license { campaign, licensee, root })
            };
            let call =
                runtime::transactions().utility().batch_all(grants.iter().map(grant).collect());
            // A batch's hash covers every call of the runtime, so any new call would fail it.
            self.chain.submit_after(&self.signer, call.unvalidated(), publish).await
        };
        match outcome.map_err(|failure| failure.error) {
            Err(Error::Forgotten) => {
                let ids = Vec::from_iter(grants.iter().map(|(licensee, _)| (campaign, *licensee)));
                let licenses = self.chain.finalized().await?.each_license(&ids).await?;
                let is_there = |(it, (_, root)): (_, &(_, Node))| matches!(it, Ok(Some(License { root: found, .. })) if found == *root);
                licenses.into_iter().zip(grants).all(is_there).then_some(()).ok_or(Error::Forgotten)
            }
            outcome => outcome.map(drop),
        }
    }
}
