//! What each call costs.

mod measured;

use frame_support::weights::Weight;

pub use measured::MeasuredWeights;

/// The weight of each call at its worst case. There is a benchmark of the same name for each.
#[allow(missing_docs)]
pub trait WeightInfo {
    fn create_campaign() -> Weight;
    fn grant_license() -> Weight;
    fn accept_license() -> Weight;
    fn commit_report() -> Weight;
    /// A reveal whose `version_path` has `d` nodes.
    fn reveal_first(d: u32) -> Weight;
    /// A reveal of the accused version, with no `version_path`.
    fn reveal_cached() -> Weight;
    /// A reveal whose sender made the commitment and is its beneficiary.
    fn reveal_own(d: u32) -> Weight;
    fn appeal() -> Weight;
    fn confirm_guilty() -> Weight;
    fn claim_bounty() -> Weight;
    fn settle_license() -> Weight;
    fn clear_commitment() -> Weight;
    /// A manifest of `n` versions.
    fn publish_manifest(n: u32) -> Weight;
    /// A denial with no signature, whose proof is checked before its dispatch and during it.
    fn deny() -> Weight {
        // For weights that were measured without this call. It has eight times the arithmetic.
        Self::appeal().saturating_mul(8)
    }
    // Likewise. Each of these calls does less than the one that stands in for it.
    fn describe_campaign() -> Weight {
        Self::grant_license()
    }
    fn pledge() -> Weight {
        Self::settle_license()
    }
    fn settle_pledge() -> Weight {
        Self::settle_license()
    }
}
