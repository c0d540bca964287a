//! Where a bounty goes: to informers (ClaimBounty), and the rest back to the owner.

use core::mem;

use argus_primitives::{Balance, CampaignId};
use frame_support::pallet_prelude::*;
use sp_runtime::{AccountId32, ArithmeticError};

use crate::{
    Campaign, Config, Error, Event, HoldReason, License, Licenses, Pallet, Reports, Status,
};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_claim_bounty(
        id: CampaignId,
        licensee: AccountId32,
        informer: AccountId32,
    ) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        let mut license = Self::license(id, &licensee)?;
        let key = (id, &licensee, &informer);
        let mut report = Reports::<T>::get(key).ok_or(Error::<T>::UnknownReport)?;
        ensure!(Self::now() >= calendar.end(), Error::<T>::CollectionOngoing);
        ensure!(report.b2.is_none(), Error::<T>::AlreadyClaimed);

        let b2 = Self::schedule(&campaign)?.b2(license.reports);
        let paid = Self::pay_informer(&campaign, &mut license, &informer, b2)?;
        report.b2 = Some(paid);
        license.claims = license.claims.saturating_add(1);

        Reports::<T>::insert(key, report);
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::BountyClaimed { campaign: id, licensee, informer, paid });
        Ok(())
    }

    pub(crate) fn do_settle_license(
        sender: AccountId32,
        id: CampaignId,
        licensee: AccountId32,
    ) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        let mut license = Self::license(id, &licensee)?;
        let owner = &campaign.owner;
        let over = Self::now() >= calendar.end();
        if license.status == Status::Offered {
            ensure!(over || sender == *owner, Error::<T>::NotOwner);
            return Self::withdraw_offer(id, owner, licensee, license.held);
        }
        ensure!(over, Error::<T>::CollectionOngoing);
        ensure!(!matches!(license.status, Status::Accused { .. }), Error::<T>::CaseOpen);
        ensure!(!license.settled, Error::<T>::AlreadySettled);

        let owed = Self::owed(&campaign, &license)?;
        let held = &mut license.held;
        let released = mem::replace(&mut held.bounty, owed).checked_sub(owed);
        let released = released.ok_or(ArithmeticError::Underflow)?;
        Self::release(HoldReason::Bounty, owner, released)?;
        Self::release(HoldReason::OwnerBond, owner, mem::take(&mut held.owner_bond))?;
        Self::release(HoldReason::LicenseeBond, &licensee, mem::take(&mut held.licensee_bond))?;

        license.settled = true;
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::LicenseSettled { campaign: id, licensee, released, owed });
        Ok(())
    }

    /// Pays out of this license's bounty, never out of another's in the same pooled hold.
    pub(crate) fn pay_informer(
        campaign: &Campaign,
        license: &mut License,
        informer: &AccountId32,
        amount: Balance,
    ) -> Result<Balance, DispatchError> {
        let left = license.held.bounty.checked_sub(amount);
        license.held.bounty = left.ok_or(ArithmeticError::Underflow)?;
        Self::pay(HoldReason::Bounty, &campaign.owner, informer, amount)
    }

    /// The B2 that has not been claimed yet, if no more reports come.
    pub(crate) fn owed(campaign: &Campaign, license: &License) -> Result<Balance, DispatchError> {
        let unclaimed = license.reports.saturating_sub(license.claims);
        Ok(Self::schedule(campaign)?.b2(license.reports).saturating_mul(unclaimed.into()))
    }
}
