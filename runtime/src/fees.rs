//! What it costs to use a block, and to leave something in storage.
//!
//! A fee is the price of a call's weight and length, times a multiplier that follows congestion.
//! Fees are burned, so not even a validator can fill its own blocks for free.

use frame_support::dispatch::DispatchClass;
use frame_support::traits::ConstU8;
use frame_support::weights::{IdentityFee, Weight, WeightToFee};
use pallet_argus::primitives::{ARG, Balance};
use pallet_transaction_payment::{FungibleAdapter, Multiplier, MultiplierUpdate};
use sp_runtime::traits::{Convert, One, Saturating};
use sp_runtime::{FixedPointNumber, Perquintill};

use crate::config::{Length, Weights};
use crate::{Balances, Runtime, RuntimeEvent, System, TransactionPayment};

/// The fee for each byte of a transaction, on a quiet chain.
const LENGTH_PRICE: Balance = ARG / 1_000_000;

/// The least that is held or burned for each byte that stays in storage.
pub const STORAGE_PRICE: Balance = 5 * LENGTH_PRICE;

impl pallet_transaction_payment::Config for Runtime {
    type RuntimeEvent = RuntimeEvent;
    type OnChargeTransaction = FungibleAdapter<Balances, ()>;
    type WeightToFee = IdentityFee<Balance>;
    type LengthToFee = LengthFee;
    type FeeMultiplierUpdate = Congestion;
    type OperationalFeeMultiplier = ConstU8<5>;
    type WeightInfo = pallet_transaction_payment::weights::SubstrateWeight<Self>;
}

/// The SDK multiplies only the fee for weight, which would leave long, light calls as a cheap way
/// to fill blocks.
pub struct LengthFee;

impl WeightToFee for LengthFee {
    type Balance = Balance;

    fn weight_to_fee(length: &Weight) -> Balance {
        let quiet = LENGTH_PRICE.saturating_mul(length.ref_time().into());
        TransactionPayment::next_fee_multiplier().saturating_mul_int(quiet)
    }
}

/// Raises fees after a block that is more than a quarter full, and lowers them after any other.
///
/// The SDK's rule sees only the weight of ordinary calls. Anyone can also fill a block with bytes,
/// or with operational calls that fail, so this one counts all three.
pub struct Congestion;

impl Congestion {
    fn fullness() -> Perquintill {
        let used = System::block_weight();
        let weight =
            used.get(DispatchClass::Normal).saturating_add(*used.get(DispatchClass::Operational));
        let limits = Weights::get();
        let room = limits.get(DispatchClass::Normal).max_total.unwrap_or(limits.max_block);
        let bytes = u64::from(*Length::get().max.get(DispatchClass::Normal));

        let share = |used: u64, room: u64| Perquintill::from_rational(used.min(room), room);
        share(weight.ref_time(), room.ref_time()).max(share(System::block_size().into(), bytes))
    }
}

impl Convert<Multiplier, Multiplier> for Congestion {
    fn convert(previous: Multiplier) -> Multiplier {
        let step = |share: Perquintill| Self::variability().saturating_mul(share.into());
        let factor = Multiplier::one()
            .saturating_add(step(Self::fullness()))
            .saturating_sub(step(Self::target()));
        previous.saturating_mul(factor).clamp(Self::min(), Self::max())
    }
}

impl MultiplierUpdate for Congestion {
    fn min() -> Multiplier {
        Multiplier::one()
    }

    /// The ceiling tells a licensee how much to keep for an appeal, whatever others do.
    fn max() -> Multiplier {
        Multiplier::from_u32(10_000)
    }

    fn target() -> Perquintill {
        Perquintill::from_percent(25)
    }

    /// Full blocks double the fees in about ten minutes.
    fn variability() -> Multiplier {
        Multiplier::from_rational(15, 10_000)
    }
}
