//! Publishing a manifest in a block, so that taking it offline does not end the hunt.

use argus_primitives::{CampaignId, Node, tree};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

use crate::{Config, Error, Event, Manifest, Pallet, Published, PublishedWithin, Status};

/// The most bytes after a manifest. Each multisig around its call adds up to 18.
const MAX_TRAILER: u8 = 64;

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
        let trailer =
            trailer(&transaction, &manifest.encode()).ok_or(Error::<T>::ManifestNotLast)?;
        ensure!(tree::root(manifest.into_inner()) == license.root, Error::<T>::WrongManifest);

        // Whoever reads `Published` alone looks only at the very end of each transaction.
        match trailer {
            0 => Published::<T>::insert(id, &licensee, Self::now()),
            _ => PublishedWithin::<T>::insert(id, &licensee, (Self::now(), trailer)),
        }
        Self::deposit_event(Event::ManifestPublished { campaign: id, licensee });
        Ok(())
    }
}

/// How many bytes follow `manifest` in `transaction`. Only one place is compared in full, so that
/// a manifest of equal entries takes no longer than any other.
fn trailer(transaction: &[u8], manifest: &[u8]) -> Option<u8> {
    let start = |trailer: u8| transaction.len().checked_sub(manifest.len() + usize::from(trailer));
    let has_at =
        |part: &[u8], trailer| start(trailer).is_some_and(|it| transaction[it..].starts_with(part));
    let head = manifest.get(..2 * size_of::<Node>())?;
    (0..=MAX_TRAILER).find(|&trailer| has_at(head, trailer)).filter(|&it| has_at(manifest, it))
}
