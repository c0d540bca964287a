//! The paper's Theorem 1 with Δⱼ = 2⁻ʲ·g/l, in exact integers.

use crate::{Balance, Terms, TermsError};

/// What the informers of one license are paid: B1 on reporting, and B2 when collection ends.
///
/// The payments add up to no more than the bounty, so none of the arithmetic can overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    ranks: u32,
    /// u = ⌊g / (l·2ˡ)⌋
    unit: Balance,
    /// c − u·l·2ˡ, the part of the bounty that guarantees nothing.
    rest: Balance,
}

impl Schedule {
    /// The schedule for a bounty c, its guaranteed part g, and l guaranteed ranks.
    pub fn new(bounty: Balance, guaranteed: Balance, ranks: u32) -> Result<Self, TermsError> {
        if !(1..=Terms::MAX_RANKS).contains(&ranks) {
            return Err(TermsError::Ranks);
        }
        if guaranteed > bounty {
            return Err(TermsError::Guaranteed);
        }
        let units = Balance::from(ranks) << ranks;
        let unit = guaranteed / units;
        Ok(Self { ranks, unit, rest: bounty - unit * units })
    }

    /// B1: what the informer of `rank`, counted from 1, is paid at once.
    pub fn b1(&self, rank: u32) -> Balance {
        if !(1..=self.ranks).contains(&rank) {
            return 0;
        }
        self.unit * ((1 << (self.ranks + 2 - rank)) - 2)
    }

    /// B2: what each informer is paid at the end, when there are `informers` in all.
    pub fn b2(&self, informers: u32) -> Balance {
        let Some(halvings) = informers.checked_sub(1) else {
            return 0;
        };
        let unused_guarantees = match self.ranks.saturating_sub(informers) {
            0 => 0,
            vacant => self.unit * ((Balance::from(vacant - 1) << (vacant + 1)) + 2),
        };
        unused_guarantees + self.rest.checked_shr(halvings).unwrap_or(0)
    }

    /// The most that a first informer gains by taking the first ranks under several names, when
    /// `later` reports of others follow.
    pub fn sybil_gain(&self, later: u32) -> Balance {
        let income = |names: u32| {
            let at_once: Balance = (1..=names).map(|rank| self.b1(rank)).sum();
            at_once + Balance::from(names) * self.b2(names.saturating_add(later))
        };
        // A name past the guaranteed ranks earns no B1 and halves B2.
        (1..=self.ranks).map(income).max().unwrap_or(0) - income(1)
    }
}
