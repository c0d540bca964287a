//! Publishing a manifest in a block, so that taking it offline does not end the hunt.

use argus_primitives::{CampaignId, tree};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

use crate::{Config, Error, Event, Manifest, Pallet, Published, Status};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_publish_manifest(
        id: CampaignId,
        licensee: AccountId32,
        manifest: Manifest,
    ) -> DispatchResult {
        let (campaign, _) = Self::campaign(id)?;
        let license = Self::license(id, &licensee)?;
        // An offer can be withdrawn, and made again with another root.
        ensure!(license.status != Status::Offered, Error::<T>::NotAccepted);
        // The length matters: any level of the tree has the same root.
        ensure!(manifest.len() == campaign.terms.versions as usize, Error::<T>::WrongManifest);

        // Or an owner could point readers at a block in which it is buried among decoys.
        let index = frame_system::Pallet::<T>::extrinsic_index().unwrap_or_default();
        let transaction = frame_system::Pallet::<T>::extrinsic_data(index);
        ensure!(transaction.ends_with(&manifest.encode()), Error::<T>::ManifestNotLast);
        ensure!(tree::root(manifest.into_inner()) == license.root, Error::<T>::WrongManifest);

        Published::<T>::insert(id, &licensee, Self::now());
        Self::deposit_event(Event::ManifestPublished { campaign: id, licensee });
        Ok(())
    }
}
