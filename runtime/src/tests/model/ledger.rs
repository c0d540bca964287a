//! Who has what, in the model.

use std::collections::BTreeMap;

use super::moves::Who;

pub const ARG: u128 = 1_000_000_000_000;
pub const EXISTENTIAL_DEPOSIT: u128 = ARG / 1_000;

/// In the order of the pallet's reasons.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Bounty,
    OwnerBond,
    LicenseeBond,
    Record,
    Commitment,
    Pledge,
}

#[derive(Clone, Default)]
pub struct Ledger {
    pub free: BTreeMap<Who, u128>,
    pub held: BTreeMap<(Who, Purpose), u128>,
}

impl Ledger {
    pub fn free(&self, who: Who) -> u128 {
        self.free.get(&who).copied().unwrap_or(0)
    }

    pub fn credit(&mut self, who: Who, amount: u128) {
        *self.free.entry(who).or_default() += amount;
    }

    pub fn debit(&mut self, who: Who, amount: u128) -> Option<()> {
        let left =
            self.free(who).checked_sub(amount).filter(|&left| left >= EXISTENTIAL_DEPOSIT)?;
        self.free.insert(who, left);
        Some(())
    }

    pub fn hold(&mut self, who: Who, purpose: Purpose, amount: u128) -> Option<()> {
        self.debit(who, amount)?;
        *self.held.entry((who, purpose)).or_default() += amount;
        Some(())
    }

    pub fn release(&mut self, who: Who, purpose: Purpose, amount: u128) {
        self.pay(who, purpose, who, amount);
    }

    /// What is too little to open the payee's account goes back to the payer.
    pub fn pay(&mut self, payer: Who, purpose: Purpose, payee: Who, amount: u128) {
        let held = self.held.entry((payer, purpose)).or_default();
        *held = held.checked_sub(amount).expect("the rules pay only what they hold");
        let arrives = self.free(payee) + amount >= EXISTENTIAL_DEPOSIT;
        self.credit(if arrives { payee } else { payer }, amount);
    }
}
