//! An appeal in zero knowledge, which needs no account.
//!
//! A valid one is free, because the accusation that it answers has been paid for, and it ends that.

use argus_primitives::{CampaignId, Charge, Denial};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

use crate::{Campaign, Config, Error, License, Pallet, Status};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_deny(id: CampaignId, licensee: AccountId32, proof: &Denial) -> DispatchResult {
        let (campaign, license) = Self::hear_denial(id, &licensee, proof)?;
        Self::exonerate(id, &campaign, licensee, license)
    }

    /// Lets a denial with no signature into a pool or a block, if it will exonerate.
    pub(crate) fn admit_denial(
        id: CampaignId,
        licensee: &AccountId32,
        proof: &Denial,
    ) -> TransactionValidity {
        Self::hear_denial(id, licensee, proof).map_err(|refusal| {
            match refusal == Error::<T>::WrongDenial.into() {
                true => InvalidTransaction::BadProof,
                false => InvalidTransaction::Stale,
            }
        })?;
        // A licensee can make any number of proofs, and the tag lets a pool keep one of them.
        ValidTransaction::with_tag_prefix("ArgusDenial")
            .and_provides((id, licensee))
            .priority(TransactionPriority::MAX)
            .build()
    }

    fn hear_denial(
        id: CampaignId,
        licensee: &AccountId32,
        proof: &Denial,
    ) -> Result<(Campaign, License), DispatchError> {
        let (campaign, _) = Self::campaign(id)?;
        let license = Self::license(id, licensee)?;
        let (Status::Accused { .. }, Some(accusation), Some(evidence)) =
            (license.status, license.accusation, license.evidence)
        else {
            return Err(Error::<T>::NotAccused.into());
        };
        let (scope, licensee, version) = (campaign.scope, *licensee.as_ref(), accusation.version);
        let charge = Charge { scope, licensee, version, evidence };
        ensure!(proof.refutes(&charge), Error::<T>::WrongDenial);
        Ok((campaign, license))
    }
}
