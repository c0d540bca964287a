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
        cost::<T>(89_814_000, 4, 3)
    }

    fn grant_license() -> Weight {
        cost::<T>(202_682_000, 3, 2)
    }

    fn accept_license() -> Weight {
        cost::<T>(90_826_000, 3, 2)
    }

    fn commit_report() -> Weight {
        cost::<T>(92_638_000, 3, 2)
    }

    fn reveal_first(d: u32) -> Weight {
        let each = cost::<T>(1_418_083, 0, 0);
        cost::<T>(229_562_060, 9, 8).saturating_add(each.saturating_mul(d.into()))
    }

    fn reveal_cached() -> Weight {
        cost::<T>(203_383_000, 9, 8)
    }

    fn reveal_own(d: u32) -> Weight {
        let each = cost::<T>(854_340, 0, 0);
        cost::<T>(221_423_575, 7, 6).saturating_add(each.saturating_mul(d.into()))
    }

    fn appeal() -> Weight {
        cost::<T>(306_207_000, 5, 4)
    }

    fn confirm_guilty() -> Weight {
        cost::<T>(91_426_000, 5, 4)
    }

    fn claim_bounty() -> Weight {
        cost::<T>(110_374_000, 6, 5)
    }

    fn settle_license() -> Weight {
        cost::<T>(185_106_000, 6, 5)
    }

    fn clear_commitment() -> Weight {
        cost::<T>(83_073_000, 4, 3)
    }
}
