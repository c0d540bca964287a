//! The three things that happen to money: it is held, then released or paid.

use argus_primitives::Balance;
use frame_support::pallet_prelude::*;
use frame_support::traits::fungible::{Inspect, MutateHold};
use frame_support::traits::tokens::{
    DepositConsequence, Fortitude, Precision, Provenance, Restriction,
};
use sp_runtime::AccountId32;

use crate::{Config, Error, Event, HoldReason, Pallet};

impl<T: Config> Pallet<T> {
    pub(crate) fn hold(reason: HoldReason, who: &AccountId32, amount: Balance) -> DispatchResult {
        if amount == 0 {
            return Ok(());
        }
        T::Currency::hold(&reason.into(), who, amount).map_err(|_| {
            DispatchError::from(match reason {
                HoldReason::Bounty => Error::<T>::CannotCoverBounty,
                HoldReason::OwnerBond | HoldReason::LicenseeBond => Error::CannotCoverBond,
                HoldReason::Record | HoldReason::Commitment => Error::CannotCoverDeposit,
                HoldReason::Pledge => Error::CannotCoverPledge,
            })
        })
    }

    /// An account that something other than its balance keeps alive can have nothing free, and then
    /// cannot take less than the existential deposit. That is burned, like any dust, or its owner
    /// could make another's appeal or settlement fail.
    pub(crate) fn release(
        reason: HoldReason,
        who: &AccountId32,
        amount: Balance,
    ) -> DispatchResult {
        if amount == 0 {
            return Ok(());
        }
        let (reason, exact) = (&reason.into(), Precision::Exact);
        match Self::can_take(who, amount) {
            true => T::Currency::release(reason, who, amount, exact),
            false => T::Currency::burn_held(reason, who, amount, exact, Fortitude::Force),
        }
        .map(drop)
    }

    /// Takes `amount` off the payer's hold, and returns how much of it reached the payee.
    ///
    /// An amount that the payee's account cannot take is released instead, so that the state of
    /// that account never blocks a report or a verdict.
    pub(crate) fn pay(
        reason: HoldReason,
        payer: &AccountId32,
        payee: &AccountId32,
        amount: Balance,
    ) -> Result<Balance, DispatchError> {
        if amount == 0 {
            return Ok(0);
        }
        if !Self::can_take(payee, amount) {
            Self::release(reason, payer, amount)?;
            Self::deposit_event(Event::PayoutSkipped { payee: payee.clone(), amount });
            return Ok(0);
        }
        // Forced, or the payer could dodge the debt by freezing the same funds for something else.
        T::Currency::transfer_on_hold(
            &reason.into(),
            payer,
            payee,
            amount,
            Precision::Exact,
            Restriction::Free,
            Fortitude::Force,
        )
    }

    fn can_take(who: &AccountId32, amount: Balance) -> bool {
        T::Currency::can_deposit(who, amount, Provenance::Extant) == DepositConsequence::Success
    }
}
