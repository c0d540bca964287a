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
        cost::<T>(117_185_000, 4, 3)
    }

    fn grant_license() -> Weight {
        cost::<T>(238_324_000, 3, 2)
    }

    fn accept_license() -> Weight {
        cost::<T>(110_515_000, 3, 2)
    }

    fn commit_report() -> Weight {
        cost::<T>(109_963_000, 3, 2)
    }

    fn reveal_first(d: u32) -> Weight {
        let each = cost::<T>(1_924_331, 0, 0);
        cost::<T>(257_110_260, 10, 9).saturating_add(each.saturating_mul(d.into()))
    }

    fn reveal_cached() -> Weight {
        cost::<T>(230_103_000, 9, 8)
    }

    fn reveal_own(d: u32) -> Weight {
        let each = cost::<T>(0, 0, 0);
        cost::<T>(262_110_282, 8, 7).saturating_add(each.saturating_mul(d.into()))
    }

    fn appeal() -> Weight {
        cost::<T>(338_464_000, 5, 4)
    }

    fn confirm_guilty() -> Weight {
        cost::<T>(106_789_000, 5, 4)
    }

    fn claim_bounty() -> Weight {
        cost::<T>(128_121_000, 6, 5)
    }

    fn settle_license() -> Weight {
        cost::<T>(215_110_000, 6, 5)
    }

    fn clear_commitment() -> Weight {
        cost::<T>(99_358_000, 4, 3)
    }

    fn publish_manifest(n: u32) -> Weight {
        let each = cost::<T>(1_865_124, 0, 0);
        cost::<T>(249_761_305, 3, 1).saturating_add(each.saturating_mul(n.into()))
    }

    fn deny() -> Weight {
        cost::<T>(7_148_657_000, 5, 4)
    }

    fn describe_campaign() -> Weight {
        cost::<T>(1_209_719_000, 3, 2)
    }

    fn pledge() -> Weight {
        cost::<T>(1_278_137_000, 4, 2)
    }

    fn settle_pledge() -> Weight {
        cost::<T>(1_354_721_000, 6, 4)
    }
}
