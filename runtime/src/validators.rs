//! Who authors and finalizes blocks: each member of the [governing collective](crate::governance)
//! who has set session keys.

use alloc::vec::Vec;

use frame_support::dispatch::DispatchClass;
use frame_support::traits::{ConstBool, ConstU32, ConstU64, ConstU128};
use pallet_argus::Shortest;
use pallet_argus::primitives::{ARG, BlockNumber};
use pallet_ranked_collective::Members;
use pallet_session::{NextKeys, QueuedChanged, QueuedKeys, SessionManager, ShouldEndSession};
use sp_runtime::AccountId32;
use sp_runtime::traits::{ConvertInto, OpaqueKeys};

use crate::config::BLOCK_MILLIS;
use crate::{Balances, RankedCollective, Runtime, RuntimeEvent, SessionKeys, System, equivocation};

pub const MAX_VALIDATORS: u32 = 100;

impl pallet_session::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type ValidatorId = AccountId32;
    type ValidatorIdOf = ConvertInto;
    type ShouldEndSession = Validators;
    type NextSessionRotation = ();
    type SessionManager = Validators;
    type SessionHandler = <SessionKeys as OpaqueKeys>::KeyTypeIdProviders;
    type Keys = SessionKeys;
    type DisablingStrategy = ();
    type Currency = Balances;
    type KeyDeposit = ConstU128<{ ARG / 10 }>;
    type WeightInfo = pallet_session::weights::SubstrateWeight<Self>;
}

impl pallet_aura::Config for Runtime {
    type AuthorityId = sp_consensus_aura::sr25519::AuthorityId;
    type MaxAuthorities = ConstU32<MAX_VALIDATORS>;
    type DisabledValidators = ();
    type AllowMultipleBlocksPerSlot = ConstBool<false>;
    type SlotDuration = ConstU64<BLOCK_MILLIS>;
}

impl pallet_grandpa::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type MaxAuthorities = ConstU32<MAX_VALIDATORS>;
    type MaxNominators = ConstU32<0>;
    type MaxSetIdSessionEntries = ConstU64<0>;
    type KeyOwnerProof = sp_session::MembershipProof;
    type EquivocationReportSystem = equivocation::Removal;
    type WeightInfo = ();
}

/// Tells the session pallet when the validators change, and to whom.
pub struct Validators;

impl Validators {
    /// The members with their latest keys, unless those are queued already. An empty set would
    /// stop the chain for good, so it is never wanted.
    fn change() -> Option<Vec<(AccountId32, SessionKeys)>> {
        let with_keys = |member| NextKeys::<Runtime>::get(&member).map(|keys| (member, keys));
        let wanted: Vec<_> = Members::<Runtime>::iter_keys().filter_map(with_keys).collect();
        (!wanted.is_empty() && wanted != QueuedKeys::<Runtime>::get()).then_some(wanted)
    }
}

/// The block that ends a session has no room for calls, so one ends only when that is of use.
impl ShouldEndSession<BlockNumber> for Validators {
    fn should_end_session(now: BlockNumber) -> bool {
        if !now.is_multiple_of(Shortest::<Runtime>::get().period) {
            return false;
        }
        let reads = <Runtime as frame_system::Config>::DbWeight::get()
            .reads(2 * u64::from(MAX_VALIDATORS) + 4);
        System::register_extra_weight_unchecked(reads, DispatchClass::Mandatory);

        QueuedChanged::<Runtime>::get()
            || pallet_grandpa::Stalled::<Runtime>::exists()
            || Self::change().is_some()
    }
}

impl SessionManager<AccountId32> for Validators {
    fn new_session(_: u32) -> Option<Vec<AccountId32>> {
        Some(Self::change()?.into_iter().map(|(member, _)| member).collect())
    }

    /// The collective has no genesis of its own. Its founders are those who have keys in ours.
    fn new_session_genesis(session: u32) -> Option<Vec<AccountId32>> {
        if session == 0 {
            for founder in NextKeys::<Runtime>::iter_keys() {
                RankedCollective::do_add_member_to_rank(founder, 0, false)
                    .expect("genesis has no more validators than the collective takes");
            }
        }
        Self::new_session(session)
    }

    fn start_session(_: u32) {}

    fn end_session(_: u32) {
        equivocation::remember_voters();
    }
}
