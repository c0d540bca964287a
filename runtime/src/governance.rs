//! Who may act as root: more than two thirds of the validators, after a delay.
//!
//! The validators are the members of a collective, with one vote each, and its polls have a single
//! track. The pallets carry the names under which polkadot.js Apps has a page for them.

use alloc::borrow::Cow;

use frame_support::parameter_types;
use frame_support::traits::fungible::HoldConsideration;
use frame_support::traits::{
    ConstU16, ConstU32, ConstU128, EqualPrivilegeOnly, LinearStoragePrice, NeverEnsureOrigin,
};
use frame_support::weights::Weight;
use frame_system::{EnsureRoot, EnsureRootWithSuccess, RawOrigin};
use pallet_argus::Shortest;
use pallet_argus::primitives::{ARG, Balance, BlockNumber};
use pallet_ranked_collective::{EnsureMember, MemberIndex, Rank, TallyOf, Unit, Votes};
use pallet_referenda::{Curve, Track, TrackInfo, TracksInfo};
use sp_runtime::traits::{Identity, MaybeConvert};
use sp_runtime::{AccountId32, Perbill, str_array};

use crate::config::Weights;
use crate::fees::STORAGE_PRICE;
use crate::validators::MAX_VALIDATORS;
use crate::{
    Balances, OriginCaller, Preimage, RankedPolls, Runtime, RuntimeCall, RuntimeEvent,
    RuntimeHoldReason, RuntimeOrigin, Scheduler, System,
};

/// How long a poll stays open: 14 days.
const VOTING_PERIOD: BlockNumber = 14 * 24 * 60 * 60;

/// Just over two thirds, the share that also finalizes a block.
const SUPERMAJORITY: Perbill = Perbill::from_parts(666_666_667);

type Root = EnsureRoot<AccountId32>;
type RootOverMembers = EnsureRootWithSuccess<AccountId32, ConstU16<0>>;

parameter_types! {
    pub SchedulerWeight: Weight = Perbill::from_percent(80) * Weights::get().max_block;
    pub const PreimageHold: RuntimeHoldReason =
        RuntimeHoldReason::Preimage(pallet_preimage::HoldReason::Preimage);
}

/// The blocks between a decision and its effect. Whoever is accused before a decision has the
/// whole of the shortest appeal window under the old rules.
pub fn delay() -> BlockNumber {
    let shortest = Shortest::<Runtime>::get();
    shortest.appeal_window.saturating_add(shortest.period)
}

/// The one kind of poll, whose call is made as root.
pub struct RootTrack;

impl TracksInfo<Balance, BlockNumber> for RootTrack {
    type Id = Rank;
    type RuntimeOrigin = OriginCaller;

    fn tracks() -> impl Iterator<Item = Cow<'static, Track<Rank, Balance, BlockNumber>>> {
        let threshold = Curve::LinearDecreasing {
            length: Perbill::one(),
            floor: SUPERMAJORITY,
            ceil: SUPERMAJORITY,
        };
        let info = TrackInfo {
            name: str_array("root"),
            // With a limit, one validator could take every place and hold up the others' polls.
            max_deciding: u32::MAX,
            decision_deposit: ARG,
            prepare_period: 0,
            decision_period: VOTING_PERIOD,
            confirm_period: 1,
            min_enactment_period: delay(),
            min_approval: threshold.clone(),
            // Support counts the ayes among all members, so abstaining is voting no.
            min_support: threshold,
        };
        [Cow::Owned(Track { id: 0, info })].into_iter()
    }

    fn track_for(origin: &OriginCaller) -> Result<Rank, ()> {
        matches!(origin, OriginCaller::system(RawOrigin::Root)).then_some(0).ok_or(())
    }
}

/// The collective is no larger than a set of validators can be.
pub struct Seats;

impl MaybeConvert<Rank, MemberIndex> for Seats {
    fn maybe_convert(_: Rank) -> Option<MemberIndex> {
        Some(MAX_VALIDATORS)
    }
}

impl pallet_ranked_collective::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type AddOrigin = Root;
    type RemoveOrigin = RootOverMembers;
    type ExchangeOrigin = Root;
    // There are no ranks but the first.
    type PromoteOrigin = NeverEnsureOrigin<Rank>;
    type DemoteOrigin = NeverEnsureOrigin<Rank>;
    type Polls = RankedPolls;
    type MinRankOfClass = Identity;
    type VoteWeight = Unit;
    type MaxMemberCount = Seats;
    type MemberSwappedHandler = ();
    type WeightInfo = pallet_ranked_collective::weights::SubstrateWeight<Self>;
    #[cfg(feature = "runtime-benchmarks")]
    type BenchmarkSetup = ();
}

impl pallet_referenda::Config for Runtime {
    type RuntimeCall = RuntimeCall;
    type RuntimeEvent = RuntimeEvent;
    type Tracks = RootTrack;
    type SubmitOrigin = EnsureMember<Self, (), 0>;
    type CancelOrigin = Root;
    type KillOrigin = Root;
    type Votes = Votes;
    type Tally = TallyOf<Self>;
    type Currency = Balances;
    type SubmissionDeposit = ConstU128<ARG>;
    type Slash = ();
    type MaxQueued = ConstU32<16>;
    type UndecidingTimeout = ConstU32<VOTING_PERIOD>;
    type AlarmInterval = ConstU32<1>;
    type Scheduler = Scheduler;
    type Preimages = Preimage;
    type BlockNumberProvider = System;
    type WeightInfo = pallet_referenda::weights::SubstrateWeight<Self>;
}

impl pallet_scheduler::Config for Runtime {
    type RuntimeCall = RuntimeCall;
    type RuntimeEvent = RuntimeEvent;
    type RuntimeOrigin = RuntimeOrigin;
    type PalletsOrigin = OriginCaller;
    type ScheduleOrigin = Root;
    type OriginPrivilegeCmp = EqualPrivilegeOnly;
    type MaximumWeight = SchedulerWeight;
    type MaxScheduledPerBlock = ConstU32<50>;
    type Preimages = Preimage;
    type BlockNumberProvider = System;
    type WeightInfo = pallet_scheduler::weights::SubstrateWeight<Self>;
}

impl pallet_preimage::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type Currency = Balances;
    type ManagerOrigin = Root;
    type Consideration = HoldConsideration<
        AccountId32,
        Balances,
        PreimageHold,
        LinearStoragePrice<ConstU128<{ ARG / 10 }>, ConstU128<STORAGE_PRICE>, Balance>,
    >;
    type WeightInfo = pallet_preimage::weights::SubstrateWeight<Self>;
}

/// A launched chain has no sudo key, which leaves this pallet without effect.
impl pallet_sudo::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type RuntimeCall = RuntimeCall;
    type WeightInfo = pallet_sudo::weights::SubstrateWeight<Self>;
}
