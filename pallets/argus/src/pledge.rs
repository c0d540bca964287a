//! An owner's promise to pay for a leak that only the owner can trace.

use argus_primitives::{Balance, CampaignId};
use frame_support::pallet_prelude::*;
use frame_support::traits::fungible::Inspect;
use sp_runtime::AccountId32;

use crate::{AccusedCount, Config, Error, Event, HoldReason, Pallet, Pledge, Pledges};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_pledge(
        sender: AccountId32,
        id: CampaignId,
        informer: AccountId32,
        amount: Balance,
    ) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        ensure!(sender == campaign.owner, Error::<T>::NotOwner);
        ensure!(Self::now() < calendar.closing(), Error::<T>::CampaignClosed);
        // So it pays for its own record, and can open the informer's account.
        ensure!(amount >= T::Currency::minimum_balance(), Error::<T>::PledgeTooSmall);
        ensure!(!Pledges::<T>::contains_key(id, &informer), Error::<T>::AlreadyPledged);
        Self::hold(HoldReason::Pledge, &sender, amount)?;

        Pledges::<T>::insert(id, &informer, Pledge { amount, accused: AccusedCount::<T>::get(id) });
        Self::deposit_event(Event::Pledged { campaign: id, informer, amount });
        Ok(())
    }

    pub(crate) fn do_settle_pledge(id: CampaignId, informer: AccountId32) -> DispatchResult {
        let (campaign, calendar) = Self::campaign(id)?;
        let Pledge { amount, accused } =
            Pledges::<T>::take(id, &informer).ok_or(Error::<T>::UnknownPledge)?;
        if AccusedCount::<T>::get(id) > accused {
            let paid = Self::pay(HoldReason::Pledge, &campaign.owner, &informer, amount)?;
            Self::deposit_event(Event::PledgePaid { campaign: id, informer, paid });
        } else {
            ensure!(Self::now() >= calendar.end(), Error::<T>::CollectionOngoing);
            Self::release(HoldReason::Pledge, &campaign.owner, amount)?;
            Self::deposit_event(Event::PledgeReleased { campaign: id, informer, amount });
        }
        Ok(())
    }
}
