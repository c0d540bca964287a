//! Written by `make weights`, from 320 runs of each benchmark on AMD EPYC.

use core::marker::PhantomData;

use frame_support::traits::Get;
use frame_support::weights::Weight;

/// Each call's measured time in picoseconds, and its counted storage accesses.
pub struct MeasuredWeights<T>(PhantomData<T>);

fn cost<T: frame_system::Config>(time: u64, reads: u64, writes: u64) -> Weight {
    Weight::from_parts(time, 0).saturating_add(T::DbWeight::get().reads_writes(reads, writes))
}

impl<T: frame_system::Config> pallet_balances::WeightInfo for MeasuredWeights<T> {
    fn transfer_allow_death() -> Weight {
        cost::<T>(85_447_000, 1, 1)
    }

    fn transfer_keep_alive() -> Weight {
        cost::<T>(62_523_000, 1, 1)
    }

    fn force_set_balance_creating() -> Weight {
        cost::<T>(30_375_000, 1, 1)
    }

    fn force_set_balance_killing() -> Weight {
        cost::<T>(31_937_000, 1, 1)
    }

    fn force_transfer() -> Weight {
        cost::<T>(86_068_000, 2, 2)
    }

    fn transfer_all() -> Weight {
        cost::<T>(77_866_000, 1, 1)
    }

    fn force_unreserve() -> Weight {
        cost::<T>(25_018_000, 1, 1)
    }

    fn upgrade_accounts(u: u32) -> Weight {
        let each = cost::<T>(23_029_476, 1, 1);
        cost::<T>(22_994_000, 0, 0).saturating_add(each.saturating_mul(u.into()))
    }

    fn force_adjust_total_issuance() -> Weight {
        cost::<T>(9_945_000, 0, 0)
    }

    fn burn_allow_death() -> Weight {
        cost::<T>(50_185_000, 0, 0)
    }

    fn burn_keep_alive() -> Weight {
        cost::<T>(31_808_000, 0, 0)
    }
}
