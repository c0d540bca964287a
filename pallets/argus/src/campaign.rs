//! Creating and describing a campaign, and reading its rules.

use argus_primitives::{BlockNumber, Calendar, CampaignId, Schedule, Scope, Terms, TermsError};
use frame_support::pallet_prelude::*;
use frame_system::pallet_prelude::BlockNumberFor;
use sp_runtime::{AccountId32, ArithmeticError, SaturatedConversion};

use crate::{
    Campaign, CampaignCount, Campaigns, Config, Description, Descriptions, Error, Event,
    HoldReason, Pallet, Shortest, Title, Url,
};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_create_campaign(
        owner: AccountId32,
        terms: Terms,
        bundle_hash: [u8; 32],
        url: Url,
    ) -> DispatchResult {
        let start = Self::now();
        Calendar::new(start, &terms).map_err(Self::refusal)?;
        let shortest = Shortest::<T>::get();
        ensure!(terms.period_length >= shortest.period, Error::<T>::PeriodLengthOutOfRange);
        ensure!(terms.appeal_window >= shortest.appeal_window, Error::<T>::AppealWindowOutOfRange);

        let deposit = T::CampaignDeposit::get();
        Self::hold(HoldReason::Record, &owner, deposit)?;

        let id = CampaignCount::<T>::get();
        CampaignCount::<T>::put(id.checked_add(1).ok_or(ArithmeticError::Overflow)?);
        // The system pallet prunes old block hashes, but never the first.
        let genesis = frame_system::Pallet::<T>::block_hash(BlockNumberFor::<T>::zero());
        let scope = Scope::new(&genesis.into(), id);
        let campaign =
            Campaign { owner: owner.clone(), terms, start, scope, bundle_hash, url, deposit };
        Campaigns::<T>::insert(id, campaign);

        Self::deposit_event(Event::CampaignCreated { campaign: id, owner, terms, bundle_hash });
        Ok(())
    }

    pub(crate) fn do_describe_campaign(
        sender: AccountId32,
        id: CampaignId,
        title: Title,
        format: u8,
    ) -> DispatchResult {
        ensure!(sender == Self::campaign(id)?.0.owner, Error::<T>::NotOwner);
        ensure!(!Descriptions::<T>::contains_key(id), Error::<T>::AlreadyDescribed);
        ensure!(core::str::from_utf8(&title).is_ok(), Error::<T>::InvalidTitle);
        let deposit = T::LicenseDeposit::get();
        Self::hold(HoldReason::Record, &sender, deposit)?;

        Descriptions::<T>::insert(id, Description { title: title.clone(), format, deposit });
        Self::deposit_event(Event::CampaignDescribed { campaign: id, title, format });
        Ok(())
    }

    pub(crate) fn now() -> BlockNumber {
        frame_system::Pallet::<T>::block_number().saturated_into()
    }

    pub(crate) fn campaign(id: CampaignId) -> Result<(Campaign, Calendar), DispatchError> {
        let campaign = Campaigns::<T>::get(id).ok_or(Error::<T>::UnknownCampaign)?;
        let calendar = Calendar::new(campaign.start, &campaign.terms).map_err(Self::refusal)?;
        Ok((campaign, calendar))
    }

    pub(crate) fn schedule(campaign: &Campaign) -> Result<Schedule, DispatchError> {
        campaign.terms.schedule().map_err(Self::refusal)
    }

    fn refusal(error: TermsError) -> DispatchError {
        match error {
            TermsError::Versions => Error::<T>::VersionsOutOfRange.into(),
            TermsError::Periods => Error::<T>::PeriodsOutOfRange.into(),
            TermsError::PeriodLength => Error::<T>::PeriodLengthOutOfRange.into(),
            TermsError::AppealWindow => Error::<T>::AppealWindowOutOfRange.into(),
            TermsError::Ranks => Error::<T>::RanksOutOfRange.into(),
            TermsError::Guaranteed => Error::<T>::GuaranteeExceedsBounty.into(),
            TermsError::TooLong => Error::<T>::CampaignTooLong.into(),
            _ => DispatchError::Other("invalid terms"),
        }
    }
}
