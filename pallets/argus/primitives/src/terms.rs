//! The rules that an owner sets for a campaign, and their limits.

use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use scale_info::TypeInfo;

use crate::{Balance, BlockNumber, Schedule};

/// The rules of a campaign. They apply to each of its licenses and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Terms {
    /// N, the versions that a licensee draws from. An invented accusation is right once in N tries.
    pub versions: u32,
    /// K, the periods in which a report can be committed.
    pub periods: u32,
    /// The blocks in a period.
    pub period_length: BlockNumber,
    /// The blocks that an accused licensee has to appeal.
    pub appeal_window: BlockNumber,
    /// c, the most that the informers of one license are paid together.
    pub bounty: Balance,
    /// g, the part of the bounty that backs the guarantees of the first ranks.
    pub guaranteed: Balance,
    /// l, the ranks that are paid as soon as they report.
    pub ranks: u32,
    /// What the owner pays a licensee who is exonerated.
    pub owner_bond: Balance,
    /// What a licensee who is convicted pays the owner.
    pub licensee_bond: Balance,
}

/// Why terms are refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermsError {
    /// `versions` is out of range.
    #[error("versions must be from 2 to {}", Terms::MAX_VERSIONS)]
    Versions,
    /// `periods` is out of range.
    #[error("periods must be from 1 to {}", Terms::MAX_PERIODS)]
    Periods,
    /// `period_length` is out of range.
    #[error("a period must last from 1 to {} blocks", Terms::MAX_LENGTH)]
    PeriodLength,
    /// `appeal_window` is out of range.
    #[error("the appeal window must last from 1 to {} blocks", Terms::MAX_LENGTH)]
    AppealWindow,
    /// `ranks` is out of range.
    #[error("ranks must be from 1 to {}", Terms::MAX_RANKS)]
    Ranks,
    /// `guaranteed` is above `bounty`.
    #[error("the guaranteed part cannot be more than the bounty")]
    Guaranteed,
    /// The last appeal could fall after the highest block number.
    #[error("the campaign would outlast the chain's block numbers; use fewer or shorter periods")]
    TooLong,
}

impl Terms {
    /// The most versions of a license.
    pub const MAX_VERSIONS: u32 = 65_536;
    /// The most periods of a campaign.
    pub const MAX_PERIODS: u32 = 16_384;
    /// The most guaranteed ranks.
    pub const MAX_RANKS: u32 = 64;
    /// The longest period or appeal window: a year of one-second blocks.
    pub const MAX_LENGTH: BlockNumber = 365 * 24 * 60 * 60;

    /// Checks the limits that every chain has. A chain adds its own shortest lengths.
    pub fn check(&self) -> Result<(), TermsError> {
        let within = |value, min, max, error| match (min..=max).contains(&value) {
            true => Ok(()),
            false => Err(error),
        };
        within(self.versions, 2, Self::MAX_VERSIONS, TermsError::Versions)?;
        within(self.periods, 1, Self::MAX_PERIODS, TermsError::Periods)?;
        within(self.period_length, 1, Self::MAX_LENGTH, TermsError::PeriodLength)?;
        within(self.appeal_window, 1, Self::MAX_LENGTH, TermsError::AppealWindow)?;
        self.schedule().map(drop)
    }

    /// What these terms pay informers.
    pub fn schedule(&self) -> Result<Schedule, TermsError> {
        Schedule::new(self.bounty, self.guaranteed, self.ranks)
    }

    /// The most that a licensee gains, at the owner's cost, by reporting their own copy.
    pub fn exposure(&self) -> Balance {
        self.bounty.saturating_sub(self.licensee_bond)
    }
}
