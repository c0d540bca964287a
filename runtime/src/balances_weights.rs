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
        cost::<T>(96_083_000, 1, 1)
    }

    fn transfer_keep_alive() -> Weight {
        cost::<T>(82_913_000, 1, 1)
    }

    fn force_set_balance_creating() -> Weight {
        cost::<T>(44_967_000, 1, 1)
    }

    fn force_set_balance_killing() -> Weight {
        cost::<T>(38_897_000, 1, 1)
    }

    fn force_transfer() -> Weight {
        cost::<T>(103_995_000, 2, 2)
    }

    fn transfer_all() -> Weight {
        cost::<T>(95_562_000, 1, 1)
    }

    fn force_unreserve() -> Weight {
        cost::<T>(34_942_000, 1, 1)
    }

    fn upgrade_accounts(u: u32) -> Weight {
        let each = cost::<T>(27_679_956, 1, 1);
        cost::<T>(27_200_000, 0, 0).saturating_add(each.saturating_mul(u.into()))
    }

    fn force_adjust_total_issuance() -> Weight {
        cost::<T>(11_427_000, 0, 0)
    }

    fn burn_allow_death() -> Weight {
        cost::<T>(59_178_000, 0, 0)
    }

    fn burn_keep_alive() -> Weight {
        cost::<T>(38_027_000, 0, 0)
    }
}
