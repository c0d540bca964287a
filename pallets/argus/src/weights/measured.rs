//! Written by `make weights`, from 320 runs of each benchmark on AMD EPYC.

use core::marker::PhantomData;

use frame_support::traits::Get;
use frame_support::weights::Weight;

/// Each call's measured time in picoseconds, and its counted storage accesses.
pub struct MeasuredWeights<T>(PhantomData<T>);

fn cost<T: frame_system::Config>(time: u64, reads: u64, writes: u64) -> Weight {
    Weight::from_parts(time, 0).saturating_add(T::DbWeight::get().reads_writes(reads, writes))
}

impl<T: frame_system::Config> crate::WeightInfo for MeasuredWeights<T> {
    fn create_campaign() -> Weight {
        cost::<T>(148_722_000, 5, 4)
    }

    fn grant_license() -> Weight {
        cost::<T>(330_142_000, 4, 3)
    }

    fn accept_license() -> Weight {
        cost::<T>(166_098_000, 4, 3)
    }

    fn commit_report() -> Weight {
        cost::<T>(154_941_000, 4, 3)
    }

    fn reveal_first(d: u32) -> Weight {
        let each = cost::<T>(677_881, 0, 0);
        cost::<T>(342_922_832, 9, 8).saturating_add(each.saturating_mul(d.into()))
    }

    fn reveal_cached() -> Weight {
        cost::<T>(325_706_000, 9, 8)
    }

    fn appeal() -> Weight {
        cost::<T>(1_051_138_000, 5, 4)
    }

    fn confirm_guilty() -> Weight {
        cost::<T>(156_243_000, 5, 4)
    }

    fn claim_bounty() -> Weight {
        cost::<T>(188_681_000, 6, 5)
    }

    fn settle_license() -> Weight {
        cost::<T>(308_110_000, 6, 5)
    }

    fn clear_commitment() -> Weight {
        cost::<T>(142_553_000, 4, 3)
    }
}
