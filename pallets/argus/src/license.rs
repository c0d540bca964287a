//! Granting, accepting and withdrawing a license.

use argus_primitives::{CampaignId, Evidence, Node};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

use crate::{Config, Error, Event, Held, HoldReason, License, Licenses, Pallet, Status};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_grant_license(
        sender: AccountId32,
        id: CampaignId,
        licensee: AccountId32,
        root: Node,
    ) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        ensure!(sender == campaign.owner, Error::<T>::NotOwner);
        ensure!(Self::now() < calendar.closing(), Error::<T>::CampaignClosed);
        ensure!(!Licenses::<T>::contains_key(id, &licensee), Error::<T>::AlreadyGranted);

        let held = Held {
            bounty: campaign.terms.bounty,
            owner_bond: campaign.terms.owner_bond,
            licensee_bond: 0,
            deposit: T::LicenseDeposit::get(),
        };
        Self::hold(HoldReason::Bounty, &campaign.owner, held.bounty)?;
        Self::hold(HoldReason::OwnerBond, &campaign.owner, held.owner_bond)?;
        Self::hold(HoldReason::Record, &campaign.owner, held.deposit)?;

        let license = License {
            status: Status::Offered,
            reports: 0,
            claims: 0,
            root,
            evidence: None,
            accusation: None,
            held,
            settled: false,
        };
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::LicenseGranted { campaign: id, licensee, root });
        Ok(())
    }

    pub(crate) fn do_accept_license(
        licensee: AccountId32,
        id: CampaignId,
        evidence: Evidence,
    ) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        let mut license = Self::license(id, &licensee)?;
        // A second evidence would hand out a second version.
        ensure!(license.status == Status::Offered, Error::<T>::AlreadyAccepted);
        ensure!(Self::now() < calendar.closing(), Error::<T>::CampaignClosed);
        ensure!(evidence.point().is_some(), Error::<T>::InvalidEvidence);

        license.held.licensee_bond = campaign.terms.licensee_bond;
        Self::hold(HoldReason::LicenseeBond, &licensee, license.held.licensee_bond)?;

        license.status = Status::Normal;
        license.evidence = Some(evidence);
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::LicenseAccepted { campaign: id, licensee, evidence });
        Ok(())
    }

    /// Undoes a grant that was never accepted.
    pub(crate) fn withdraw_offer(
        id: CampaignId,
        owner: &AccountId32,
        licensee: AccountId32,
        held: Held,
    ) -> DispatchResult {
        Self::release(HoldReason::Bounty, owner, held.bounty)?;
        Self::release(HoldReason::OwnerBond, owner, held.owner_bond)?;
        Self::release(HoldReason::Record, owner, held.deposit)?;

        Licenses::<T>::remove(id, &licensee);
        Self::deposit_event(Event::LicenseWithdrawn { campaign: id, licensee });
        Ok(())
    }

    pub(crate) fn license(id: CampaignId, licensee: &AccountId32) -> Result<License, Error<T>> {
        Licenses::<T>::get(id, licensee).ok_or(Error::<T>::UnknownLicense)
    }
}
