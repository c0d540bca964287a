//! Which blocks belong to which period.

use crate::{BlockNumber, Terms, TermsError};

/// The periods of a campaign, laid out in blocks.
///
/// Reports are committed in periods 0 to K − 1 and revealed one period later, so collection is
/// over when period K is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calendar {
    start: BlockNumber,
    periods: u32,
    period_length: BlockNumber,
}

impl Calendar {
    /// The calendar of a campaign that is created in block `start`.
    ///
    /// Checks the terms, and that even the last possible appeal deadline is a block number.
    pub fn new(start: BlockNumber, terms: &Terms) -> Result<Self, TermsError> {
        terms.check()?;
        (terms.periods + 1)
            .checked_mul(terms.period_length)
            .and_then(|collection| collection.checked_add(start))
            .and_then(|end| end.checked_add(terms.appeal_window))
            .ok_or(TermsError::TooLong)?;
        Ok(Self { start, periods: terms.periods, period_length: terms.period_length })
    }

    /// The period that `block` falls in. The count goes on after the campaign has ended.
    pub fn period_at(&self, block: BlockNumber) -> u32 {
        block.saturating_sub(self.start) / self.period_length
    }

    /// The block with which `period` begins.
    pub fn first_block(&self, period: u32) -> BlockNumber {
        self.start.saturating_add(period.saturating_mul(self.period_length))
    }

    /// The first block that takes no more licenses and commitments.
    pub fn closing(&self) -> BlockNumber {
        self.first_block(self.periods)
    }

    /// The first block that takes no more reveals. Bounties can be claimed from here on.
    pub fn end(&self) -> BlockNumber {
        self.first_block(self.periods + 1)
    }
}
