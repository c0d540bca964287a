//! A case: the accusation, then Appeal or ConfirmInfringer.

use core::mem;

use argus_primitives::{CampaignId, Opening};
use frame_support::pallet_prelude::*;
use sp_runtime::{AccountId32, ArithmeticError};

use crate::{
    Accusation, AccusedCount, Campaign, Config, Error, Event, HoldReason, License, Licenses,
    Pallet, Status,
};

impl<T: Config> Pallet<T> {
    pub(crate) fn accuse(
        id: CampaignId,
        campaign: &Campaign,
        licensee: &AccountId32,
        license: &mut License,
        accusation: Accusation,
    ) -> DispatchResult {
        let deadline = Self::now().checked_add(campaign.terms.appeal_window);
        let deadline = deadline.ok_or(ArithmeticError::Overflow)?;
        license.status = Status::Accused { deadline };
        license.accusation = Some(accusation);
        AccusedCount::<T>::mutate(id, |count| *count = count.saturating_add(1));

        Self::deposit_event(Event::LicenseeAccused {
            campaign: id,
            licensee: licensee.clone(),
            version: accusation.version,
            deadline,
        });
        Ok(())
    }

    pub(crate) fn do_appeal(
        id: CampaignId,
        licensee: AccountId32,
        opening: Opening,
    ) -> DispatchResult {
        let (campaign, _) = Self::campaign(id)?;
        let license = Self::license(id, &licensee)?;
        let (Status::Accused { .. }, Some(accusation)) = (license.status, license.accusation)
        else {
            return Err(Error::<T>::NotAccused.into());
        };
        // Evidence for a version that does not exist would win every appeal.
        ensure!(opening.version < campaign.terms.versions, Error::<T>::VersionOutOfRange);
        let opened = opening.evidence().ok_or(Error::<T>::InvalidBlinding)?;
        ensure!(Some(opened) == license.evidence, Error::<T>::WrongOpening);

        if opening.version == accusation.version {
            Self::convict(id, &campaign, licensee, license)
        } else {
            Self::exonerate(id, &campaign, licensee, license)
        }
    }

    pub(crate) fn do_confirm_guilty(id: CampaignId, licensee: AccountId32) -> DispatchResult {
        let (campaign, _) = Self::campaign(id)?;
        let license = Self::license(id, &licensee)?;
        let Status::Accused { deadline } = license.status else {
            return Err(Error::<T>::NotAccused.into());
        };
        ensure!(Self::now() > deadline, Error::<T>::AppealWindowOpen);
        Self::convict(id, &campaign, licensee, license)
    }

    fn convict(
        id: CampaignId,
        campaign: &Campaign,
        licensee: AccountId32,
        mut license: License,
    ) -> DispatchResult {
        let bond = mem::take(&mut license.held.licensee_bond);
        let bond = Self::pay(HoldReason::LicenseeBond, &licensee, &campaign.owner, bond)?;

        license.status = Status::Guilty;
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::LicenseeConvicted { campaign: id, licensee, bond });
        Ok(())
    }

    pub(crate) fn exonerate(
        id: CampaignId,
        campaign: &Campaign,
        licensee: AccountId32,
        mut license: License,
    ) -> DispatchResult {
        let bond = mem::take(&mut license.held.owner_bond);
        let bond = Self::pay(HoldReason::OwnerBond, &campaign.owner, &licensee, bond)?;

        license.status = Status::Exonerated;
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::LicenseeExonerated { campaign: id, licensee, bond });
        Ok(())
    }
}
