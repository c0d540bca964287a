//! What wallets and pages ask about a campaign. Each answer takes a bounded number of reads.

use alloc::vec::Vec;

use argus_primitives::{Balance, BlockNumber, Calendar, CampaignId, Schedule};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

use crate::{Campaign, Config, License, Licenses, Pallet, Reports, Status};

/// The most licenses that one page looks at.
pub const MAX_PAGE: u32 = 500;

/// Why a question has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum QueryError {
    /// There is no campaign with this number.
    UnknownCampaign,
    /// This account has no license in the campaign.
    UnknownLicense,
    /// The limit of a page must be from 1 to 500.
    PageSize,
    /// The license has not been accepted, so it cannot be reported.
    NotAccepted,
    /// The campaign takes no more reveals.
    CollectionOver,
}

/// A campaign, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct CampaignView {
    /// The campaign as it is stored.
    pub record: Campaign,
    /// The block that was asked.
    pub now: BlockNumber,
    /// The period of that block, until collection is over. Period K takes only reveals.
    pub period: Option<u32>,
    /// The first block that takes no more licenses and commitments.
    pub closing: BlockNumber,
    /// The first block that takes no more reveals.
    pub end: BlockNumber,
}

/// A part of a list that follows the licenses of a campaign.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Page<Item> {
    /// What was found among the licenses looked at. It can be empty before the last page.
    pub items: Vec<Item>,
    /// What to pass as `after` for the next page, unless this is the last.
    pub next: Option<AccountId32>,
}

/// A license, and whose it is.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct LicenseView {
    /// Who holds it.
    pub licensee: AccountId32,
    /// The license as it is stored.
    pub record: License,
}

/// What one report has earned.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Due {
    /// Who was reported.
    pub licensee: AccountId32,
    /// The report's place in the order of reveals, from 1.
    pub rank: u32,
    /// What was paid on the reveal.
    pub b1: Balance,
    /// What was paid on the claim. Before that, what it pays if no more reports come.
    pub b2: Balance,
    /// Whether B2 has been claimed.
    pub claimed: bool,
    /// Whether B2 can be claimed now.
    pub claimable: bool,
}

/// What the next report on a license would earn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct NextReward {
    /// The rank that it would take.
    pub rank: u32,
    /// What it is paid at once, which is the least that it earns.
    pub b1: Balance,
    /// What it is paid at the end, if no report follows it.
    pub b2: Balance,
}

impl<T: Config> Pallet<T> {
    /// A campaign with its current period.
    pub fn query_campaign(id: CampaignId) -> Result<CampaignView, QueryError> {
        let (record, calendar, _) = Self::rules(id)?;
        let (now, closing, end) = (Self::now(), calendar.closing(), calendar.end());
        let period = (now < end).then(|| calendar.period_at(now));
        Ok(CampaignView { record, now, period, closing, end })
    }

    /// Up to `limit` licenses of a campaign, from the one that follows `after`.
    pub fn query_licenses(
        id: CampaignId,
        after: Option<AccountId32>,
        limit: u32,
    ) -> Result<Page<LicenseView>, QueryError> {
        Self::rules(id)?;
        ensure!((1..=MAX_PAGE).contains(&limit), QueryError::PageSize);

        let mut licenses = match after {
            Some(last) => {
                Licenses::<T>::iter_prefix_from(id, Licenses::<T>::hashed_key_for(id, last))
            }
            None => Licenses::<T>::iter_prefix(id),
        };
        let page = licenses.by_ref().take(limit as usize);
        let items: Vec<_> =
            page.map(|(licensee, record)| LicenseView { licensee, record }).collect();
        let next = licenses.next().and(items.last()).map(|last| last.licensee.clone());
        Ok(Page { items, next })
    }

    /// The reports of `informer` on the licenses of one page.
    pub fn query_dues(
        id: CampaignId,
        informer: AccountId32,
        after: Option<AccountId32>,
        limit: u32,
    ) -> Result<Page<Due>, QueryError> {
        let (_, calendar, schedule) = Self::rules(id)?;
        let over = Self::now() >= calendar.end();
        let due = |LicenseView { licensee, record }| {
            let report = Reports::<T>::get((id, &licensee, &informer))?;
            Some(Due {
                licensee,
                rank: report.rank,
                b1: report.b1,
                b2: report.b2.unwrap_or_else(|| schedule.b2(record.reports)),
                claimed: report.b2.is_some(),
                claimable: over && report.b2.is_none(),
            })
        };
        let Page { items, next } = Self::query_licenses(id, after, limit)?;
        Ok(Page { items: items.into_iter().filter_map(due).collect(), next })
    }

    /// What the next report on a license would earn.
    pub fn query_next_reward(
        id: CampaignId,
        licensee: AccountId32,
    ) -> Result<NextReward, QueryError> {
        let (_, calendar, schedule) = Self::rules(id)?;
        let license = Licenses::<T>::get(id, licensee).ok_or(QueryError::UnknownLicense)?;
        ensure!(license.status != Status::Offered, QueryError::NotAccepted);
        ensure!(Self::now() < calendar.end(), QueryError::CollectionOver);

        let rank = license.reports.saturating_add(1);
        Ok(NextReward { rank, b1: schedule.b1(rank), b2: schedule.b2(rank) })
    }

    fn rules(id: CampaignId) -> Result<(Campaign, Calendar, Schedule), QueryError> {
        // A stored campaign's terms have been checked, so only its absence can fail here.
        let found = Self::campaign(id).and_then(|(campaign, calendar)| {
            Self::schedule(&campaign).map(|schedule| (campaign, calendar, schedule))
        });
        found.map_err(|_| QueryError::UnknownCampaign)
    }
}
