//! What each call costs.

use core::marker::PhantomData;

use frame_support::traits::Get;
use frame_support::weights::Weight;
use frame_support::weights::constants::WEIGHT_REF_TIME_PER_MICROS;

/// The weight of each call at its worst case.
#[allow(missing_docs)]
pub trait WeightInfo {
    fn create_campaign() -> Weight;
    fn grant_license() -> Weight;
    fn accept_license() -> Weight;
    fn commit_report() -> Weight;
    fn reveal_report() -> Weight;
    fn appeal() -> Weight;
    fn confirm_guilty() -> Weight;
    fn claim_bounty() -> Weight;
    fn settle_license() -> Weight;
    fn clear_commitment() -> Weight;
}

/// Weights that are not benchmarked: each call's storage accesses as counted in its code, and a
/// generous allowance for its computation.
pub struct EstimatedWeights<T>(PhantomData<T>);

impl<T: frame_system::Config> EstimatedWeights<T> {
    fn estimate(micros: u64, reads: u64, writes: u64) -> Weight {
        Weight::from_parts(micros * WEIGHT_REF_TIME_PER_MICROS, 0)
            .saturating_add(T::DbWeight::get().reads_writes(reads, writes))
    }
}

impl<T: frame_system::Config> WeightInfo for EstimatedWeights<T> {
    fn create_campaign() -> Weight {
        Self::estimate(200, 5, 4)
    }
    fn grant_license() -> Weight {
        Self::estimate(400, 4, 3)
    }
    fn accept_license() -> Weight {
        Self::estimate(200, 4, 3)
    }
    fn commit_report() -> Weight {
        Self::estimate(200, 4, 3)
    }
    fn reveal_report() -> Weight {
        Self::estimate(600, 9, 8)
    }
    fn appeal() -> Weight {
        Self::estimate(3_000, 5, 4)
    }
    fn confirm_guilty() -> Weight {
        Self::estimate(300, 5, 4)
    }
    fn claim_bounty() -> Weight {
        Self::estimate(300, 6, 5)
    }
    fn settle_license() -> Weight {
        Self::estimate(400, 6, 5)
    }
    fn clear_commitment() -> Weight {
        Self::estimate(200, 4, 3)
    }
}
