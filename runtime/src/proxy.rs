//! Letting one key act for another, so that the account with the money can stay offline.

use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use frame_support::traits::{ConstU32, ConstU128, InstanceFilter};
use scale_info::TypeInfo;
use sp_runtime::traits::BlakeTwo256;

use crate::fees::STORAGE_PRICE;
use crate::{Balances, Runtime, RuntimeCall, RuntimeEvent, System};

/// What a proxy may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
#[non_exhaustive]
pub enum ProxyType {
    /// Everything.
    #[default]
    Any,
    /// The calls of the Argus pallet, alone or in batches.
    Argus,
}

impl InstanceFilter<RuntimeCall> for ProxyType {
    fn filter(&self, call: &RuntimeCall) -> bool {
        use pallet_utility::Call::{batch, batch_all, force_batch};

        // Each call in a batch passes through this filter again.
        let is_batch = matches!(
            call,
            RuntimeCall::Utility(batch { .. } | batch_all { .. } | force_batch { .. })
        );
        *self == Self::Any || is_batch || matches!(call, RuntimeCall::Argus(_))
    }

    fn is_superset(&self, other: &Self) -> bool {
        *self == Self::Any || self == other
    }
}

impl pallet_proxy::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type RuntimeCall = RuntimeCall;
    type Currency = Balances;
    type ProxyType = ProxyType;
    type ProxyDepositBase = ConstU128<{ 100 * STORAGE_PRICE }>;
    type ProxyDepositFactor = ConstU128<{ 37 * STORAGE_PRICE }>;
    type MaxProxies = ConstU32<32>;
    type CallHasher = BlakeTwo256;
    type AnnouncementDepositBase = ConstU128<{ 100 * STORAGE_PRICE }>;
    type AnnouncementDepositFactor = ConstU128<{ 68 * STORAGE_PRICE }>;
    type MaxPending = ConstU32<32>;
    type BlockNumberProvider = System;
    type WeightInfo = pallet_proxy::weights::SubstrateWeight<Self>;
}
