//! The limits of a block, and the settings of the pallets that participants use.

use frame_support::traits::{ConstU16, ConstU32, ConstU64, ConstU128, VariantCountOf};
use frame_support::weights::Weight;
use frame_support::weights::constants::{ParityDbWeight, WEIGHT_REF_TIME_PER_MILLIS};
use frame_support::{derive_impl, parameter_types};
use frame_system::limits::{BlockLength, BlockWeights};
use pallet_argus::primitives::{ARG, Balance};
use sp_runtime::Perbill;
use sp_version::RuntimeVersion;

use crate::fees::STORAGE_PRICE;
use crate::{
    Aura, Balances, Block, OriginCaller, PalletInfo, Runtime, RuntimeCall, RuntimeEvent,
    RuntimeFreezeReason, RuntimeHoldReason, RuntimeOrigin, RuntimeTask, SS58_PREFIX, System,
    VERSION,
};

pub const BLOCK_MILLIS: u64 = 1_000;

/// The share of a block that ordinary transactions may fill.
const NORMAL_SHARE: Perbill = Perbill::from_percent(75);

const MAX_BLOCK_BYTES: u32 = 5 * 1024 * 1024;

parameter_types! {
    pub const Version: RuntimeVersion = VERSION;
    /// A third of a slot. An author has twice that, for a machine slower than the one that was weighed.
    pub Weights: BlockWeights = BlockWeights::with_sensible_defaults(
        Weight::from_parts(BLOCK_MILLIS / 3 * WEIGHT_REF_TIME_PER_MILLIS, u64::MAX),
        NORMAL_SHARE,
    );
    pub Length: BlockLength = BlockLength::builder()
        .max_length(MAX_BLOCK_BYTES)
        .modify_max_length_for_class(frame_support::dispatch::DispatchClass::Normal, |max| *max = NORMAL_SHARE * *max)
        .build();
}

#[derive_impl(frame_system::config_preludes::SolochainDefaultConfig)]
impl frame_system::Config for Runtime {
    type Block = Block;
    type BlockWeights = Weights;
    type BlockLength = Length;
    // A transaction can stay valid for this many blocks: about an hour to get it signed.
    type BlockHashCount = ConstU32<4096>;
    type DbWeight = ParityDbWeight;
    type Version = Version;
    type AccountData = pallet_balances::AccountData<Balance>;
    type SS58Prefix = ConstU16<SS58_PREFIX>;
}

impl pallet_timestamp::Config for Runtime {
    type Moment = u64;
    type OnTimestampSet = Aura;
    type MinimumPeriod = ConstU64<{ BLOCK_MILLIS / 2 }>;
    type WeightInfo = pallet_timestamp::weights::SubstrateWeight<Self>;
}

impl pallet_utility::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type RuntimeCall = RuntimeCall;
    type PalletsOrigin = OriginCaller;
    type WeightInfo = pallet_utility::weights::SubstrateWeight<Self>;
}

impl pallet_multisig::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type RuntimeCall = RuntimeCall;
    type Currency = Balances;
    type DepositBase = ConstU128<{ 200 * STORAGE_PRICE }>;
    type DepositFactor = ConstU128<{ 32 * STORAGE_PRICE }>;
    type MaxSignatories = ConstU32<100>;
    type BlockNumberProvider = System;
    type WeightInfo = pallet_multisig::weights::SubstrateWeight<Self>;
}

impl pallet_balances::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type RuntimeHoldReason = RuntimeHoldReason;
    type RuntimeFreezeReason = RuntimeFreezeReason;
    type Balance = Balance;
    type ExistentialDeposit = ConstU128<{ ARG / 1_000 }>;
    type AccountStore = System;
    type DustRemoval = ();
    type ReserveIdentifier = [u8; 8];
    type FreezeIdentifier = RuntimeFreezeReason;
    type MaxLocks = ConstU32<50>;
    type MaxReserves = ConstU32<0>;
    type MaxFreezes = VariantCountOf<RuntimeFreezeReason>;
    type DoneSlashHandler = ();
    type WeightInfo = crate::balances_weights::MeasuredWeights<Self>;
}

impl pallet_argus::Config for Runtime {
    type Currency = Balances;
    type RuntimeHoldReason = RuntimeHoldReason;
    type CampaignDeposit = ConstU128<ARG>;
    type LicenseDeposit = ConstU128<{ ARG / 10 }>;
    type CommitmentDeposit = ConstU128<{ ARG / 10 }>;
    type WeightInfo = pallet_argus::MeasuredWeights<Self>;
}
