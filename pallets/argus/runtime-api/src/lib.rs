//! What wallets and pages may ask the Argus runtime. Any node can answer for a recent block.

#![cfg_attr(not(feature = "std"), no_std)]

use pallet_argus::primitives::CampaignId;
use pallet_argus::query::{CampaignView, Due, LicenseView, NextReward, Page, QueryError};
use sp_runtime::AccountId32;

sp_api::decl_runtime_apis! {
    /// Read access to campaigns.
    pub trait ArgusApi {
        /// A campaign with its current period.
        fn campaign(campaign: CampaignId) -> Result<CampaignView, QueryError>;

        /// Up to `limit` licenses, from the one that follows `after`. The limit is at most 500.
        fn licenses(
            campaign: CampaignId,
            after: Option<AccountId32>,
            limit: u32,
        ) -> Result<Page<LicenseView>, QueryError>;

        /// What `informer` has earned on the page of licenses that `after` and `limit` name.
        fn dues(
            campaign: CampaignId,
            informer: AccountId32,
            after: Option<AccountId32>,
            limit: u32,
        ) -> Result<Page<Due>, QueryError>;

        /// What the next report on a license would earn.
        fn next_reward(
            campaign: CampaignId,
            licensee: AccountId32,
        ) -> Result<NextReward, QueryError>;
    }
}
