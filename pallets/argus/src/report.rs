//! ReportPiracy: a commitment in one period, and its reveal in the next.

use argus_primitives::tree::{self, PathError};
use argus_primitives::{CampaignId, Commitment, Node, Terms, Token};
use frame_support::pallet_prelude::*;
use sp_runtime::{AccountId32, ArithmeticError};

use crate::{
    Accusation, Commitments, Config, Deposit, Error, Event, HoldReason, License, Licenses, Pallet,
    Path, Report, Reports, Status, WeightInfo,
};

/// The claim that a token belongs to one version of a license.
pub(crate) struct Proof {
    pub version: u32,
    pub token: Token,
    pub period_path: Path,
    pub version_path: Path,
}

impl<T: Config> Pallet<T> {
    pub(crate) fn do_commit_report(
        depositor: AccountId32,
        id: CampaignId,
        period: u32,
        commitment: Commitment,
    ) -> DispatchResult {
        let (_, calendar) = Self::campaign(id)?;
        let key = (id, period, commitment);
        ensure!(Self::now() < calendar.closing(), Error::<T>::CampaignClosed);
        ensure!(period == calendar.period_at(Self::now()), Error::<T>::WrongPeriod);
        ensure!(!Commitments::<T>::contains_key(key), Error::<T>::AlreadyCommitted);

        let amount = T::CommitmentDeposit::get();
        Self::hold(HoldReason::Commitment, &depositor, amount)?;

        Commitments::<T>::insert(key, Deposit { depositor: depositor.clone(), amount });
        Self::deposit_event(Event::ReportCommitted { campaign: id, period, commitment, depositor });
        Ok(())
    }

    pub(crate) fn do_reveal_report(
        sender: AccountId32,
        id: CampaignId,
        licensee: AccountId32,
        beneficiary: AccountId32,
        proof: Proof,
    ) -> DispatchResultWithPostInfo {
        let (campaign, calendar) = Self::campaign(id)?;
        let mut license = Self::license(id, &licensee)?;
        let key = (id, &licensee, &beneficiary);
        ensure!(Self::now() < calendar.end(), Error::<T>::CollectionOver);
        ensure!(license.status != Status::Offered, Error::<T>::NotAccepted);
        ensure!(!Reports::<T>::contains_key(key), Error::<T>::AlreadyReported);

        let period = calendar.period_at(Self::now()).checked_sub(1);
        let period = period.ok_or(Error::<T>::UnknownCommitment)?;
        let commitment = proof.token.commit(id, period, beneficiary.as_ref());
        let depositor = Self::take_commitment(id, period, commitment)?;
        let version_root = Self::verify(&proof, period, &campaign.terms, &license)?;

        let version = proof.version;
        if license.status == Status::Normal {
            let accusation = Accusation { version, version_root };
            Self::accuse(id, &campaign, &licensee, &mut license, accusation)?;
        }

        // Later reports count whatever their version and the verdict, so that a false first
        // report cannot shut informers out.
        let rank = license.reports.checked_add(1).ok_or(ArithmeticError::Overflow)?;
        license.reports = rank;
        let b1 = Self::schedule(&campaign)?.b1(rank);
        let paid = Self::pay_informer(&campaign, &mut license, &beneficiary, b1)?;

        // The sender's account is read and written for the fee anyway. If it is also the depositor's
        // and the beneficiary's, two of the accounts that the call was charged for are not touched.
        let is_own = sender == depositor && sender == beneficiary;
        let weight = is_own.then(|| T::WeightInfo::reveal_own(proof.version_path.len() as u32));

        Reports::<T>::insert(key, Report { rank, b1: paid, b2: None });
        Licenses::<T>::insert(id, &licensee, license);
        Self::deposit_event(Event::ReportRevealed {
            campaign: id,
            licensee,
            version,
            beneficiary,
            rank,
            paid,
        });
        Ok(weight.into())
    }

    pub(crate) fn do_clear_commitment(
        id: CampaignId,
        period: u32,
        commitment: Commitment,
    ) -> DispatchResult {
        let (_, calendar) = Self::campaign(id)?;
        Self::take_commitment(id, period, commitment)?;
        // Not even the depositor may go sooner: it could be a stranger who copied the commitment.
        ensure!(
            calendar.period_at(Self::now()) > period.saturating_add(1),
            Error::<T>::StillRevealable
        );

        Self::deposit_event(Event::CommitmentCleared { campaign: id, period, commitment });
        Ok(())
    }

    /// Removes a commitment, releases its deposit, and says whose that was.
    fn take_commitment(
        id: CampaignId,
        period: u32,
        commitment: Commitment,
    ) -> Result<AccountId32, DispatchError> {
        let deposit = Commitments::<T>::take((id, period, commitment));
        let deposit = deposit.ok_or(Error::<T>::UnknownCommitment)?;
        Self::release(HoldReason::Commitment, &deposit.depositor, deposit.amount)?;
        Ok(deposit.depositor)
    }

    /// Checks that the token is the license's for `period`, and returns its version root.
    fn verify(
        proof: &Proof,
        period: u32,
        terms: &Terms,
        license: &License,
    ) -> Result<Node, Error<T>> {
        let version_root =
            tree::climb(proof.token.leaf(), period, terms.periods, &proof.period_path)
                .map_err(|_| Error::<T>::WrongPeriodPathLength)?;

        let proven = match license.accusation {
            Some(known) if known.version == proof.version && proof.version_path.is_empty() => {
                version_root == known.version_root
            }
            _ => {
                match tree::climb(version_root, proof.version, terms.versions, &proof.version_path)
                {
                    Ok(root) => root == license.root,
                    Err(PathError::Index) => return Err(Error::VersionOutOfRange),
                    Err(PathError::Length) => return Err(Error::WrongVersionPathLength),
                }
            }
        };
        ensure!(proven, Error::<T>::InvalidProof);
        Ok(version_root)
    }
}
