//! A validator who votes twice in one round of GRANDPA loses their seat.
//!
//! Validators have no stake, so the SDK's pallets for offences would have nothing to slash. They
//! also find a key's owner among the latest session keys, which the offender can replace at once.

use alloc::boxed::Box;

use codec::Encode;
use frame_support::traits::ConstU64;
use pallet_argus::primitives::BlockNumber;
use pallet_ranked_collective::{MemberCount, Members};
use sp_consensus_grandpa::{AuthorityId, EquivocationProof, check_equivocation_proof};
use sp_core::H256;
use sp_runtime::transaction_validity::{InvalidTransaction, TransactionValidityError};
use sp_runtime::{AccountId32, DispatchResult};
use sp_session::MembershipProof;
use sp_staking::offence::OffenceReportSystem;

pub use pallet::*;

use crate::{
    Extrinsic, Grandpa, RankedCollective, Runtime, RuntimeOrigin, Session, System, governance,
};

#[frame_support::pallet]
pub mod pallet {
    use frame_support::pallet_prelude::*;

    use super::{AccountId32, AuthorityId, BlockNumber};

    #[pallet::pallet]
    pub struct Pallet<T>(_);

    #[pallet::config]
    pub trait Config: frame_system::Config {}

    /// Whose each GRANDPA key was, and the latest end of a session at which it was queued or in use.
    #[pallet::storage]
    pub type Voters<T> = StorageMap<_, Blake2_128Concat, AuthorityId, (AccountId32, BlockNumber)>;
}

impl Config for Runtime {}

/// The two votes, and a proof of whose key it is. That one is not read, since the chain knows.
type Evidence = (EquivocationProof<H256, BlockNumber>, MembershipProof);

/// Notes whose the keys are as a session ends, so that a change of keys is no escape.
pub fn remember_voters() {
    let now = System::block_number();
    for (validator, keys) in Session::queued_keys() {
        Voters::<Runtime>::insert(keys.grandpa, (validator, now));
    }
    for (key, _) in Grandpa::grandpa_authorities() {
        Voters::<Runtime>::mutate(key, |voter| voter.as_mut().map(|(_, until)| *until = now));
    }
}

/// The member who answers for `key`. Nobody does for one that was retired days ago: it may have
/// been retired because it was stolen, and its holder can sign for any past round.
pub fn member_with(key: &AuthorityId) -> Option<AccountId32> {
    let now = System::block_number();
    // The validators of the first session have not been noted.
    let queued = Session::queued_keys().into_iter().find(|(_, keys)| keys.grandpa == *key);
    let (validator, until) = Voters::<Runtime>::get(key).or(queued.map(|(it, _)| (it, now)))?;
    let is_in_use = Grandpa::grandpa_authorities().iter().any(|(it, _)| it == key);
    let is_recent = now <= until.saturating_add(governance::delay() / 2);
    ((is_in_use || is_recent) && Members::<Runtime>::contains_key(&validator)).then_some(validator)
}

/// Takes the reports of GRANDPA's pallet, which every voting node makes by itself.
pub struct Removal;

impl Removal {
    fn offender((votes, _): Evidence) -> Result<AccountId32, pallet_grandpa::Error<Runtime>> {
        use pallet_grandpa::Error::{DuplicateOffenceReport, InvalidEquivocationProof};

        // The last member stays, or nobody could ever add another.
        let member = member_with(votes.offender()).filter(|_| MemberCount::<Runtime>::get(0) > 1);
        let member = member.ok_or(DuplicateOffenceReport)?;
        check_equivocation_proof(votes).then_some(member).ok_or(InvalidEquivocationProof)
    }
}

impl OffenceReportSystem<Option<AccountId32>, Evidence> for Removal {
    type Longevity = ConstU64<4096>;

    fn publish_evidence((votes, key_owner_proof): Evidence) -> Result<(), ()> {
        let report = pallet_grandpa::Call::<Runtime>::report_equivocation_unsigned {
            equivocation_proof: Box::new(votes),
            key_owner_proof,
        };
        sp_io::offchain::submit_transaction(Extrinsic::new_bare(report.into()).encode())
    }

    fn check_evidence(evidence: Evidence) -> Result<(), TransactionValidityError> {
        Self::offender(evidence).map(drop).map_err(|_| InvalidTransaction::BadProof.into())
    }

    fn process_evidence(_: Option<AccountId32>, evidence: Evidence) -> DispatchResult {
        let offender = Self::offender(evidence)?.into();
        let removed = RankedCollective::remove_member(RuntimeOrigin::root(), offender, 0);
        removed.map(drop).map_err(|refusal| refusal.error)
    }
}
