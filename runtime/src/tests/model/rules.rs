//! The model: `docs/protocol.md`, written down as plainly as it goes.

use std::collections::BTreeMap;

use pallet_argus::primitives::Terms;

use super::ledger::{ARG, EXISTENTIAL_DEPOSIT, Ledger, Purpose};
use super::moves::{Claim, LicenseId, Move, Proof, Who};

pub const CAMPAIGN_DEPOSIT: u128 = ARG;
pub const LICENSE_DEPOSIT: u128 = ARG / 10;
const COMMITMENT_DEPOSIT: u128 = ARG / 10;
const YEAR: u32 = 31_536_000;

#[derive(Clone, Default)]
pub struct Rules {
    pub now: u32,
    pub ledger: Ledger,
    pub campaigns: Vec<Campaign>,
    pub licenses: BTreeMap<LicenseId, License>,
    /// With the depositor of each.
    pub commitments: BTreeMap<Claim, Who>,
}

#[derive(Clone, Copy)]
pub struct Campaign {
    pub owner: Who,
    pub terms: Terms,
    start: u32,
}

#[derive(Clone, Default)]
pub struct License {
    pub drawn: Option<u32>,
    /// The accused version, and the last block of the window.
    pub case: Option<(u32, u32)>,
    pub is_guilty: Option<bool>,
    /// By rank, each with whether it has claimed.
    pub informers: Vec<(Who, bool)>,
    pub is_settled: bool,
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl Rules {
    /// The state after `step`, or `None` if it is refused.
    pub fn after(&self, sender: Who, step: &Move) -> Option<Self> {
        let mut next = self.clone();
        match *step {
            Move::Create(terms) => next.create(sender, terms),
            Move::Grant(license) => next.grant(sender, license),
            Move::Accept { campaign, version } => next.accept((campaign, sender), version?),
            Move::Commit(claim) => next.commit(sender, claim),
            Move::Reveal(claim, proof) => next.reveal(claim, proof),
            Move::Appeal { license, version } => next.appeal(license, version),
            Move::Confirm(license) => {
                require(self.now > self.licenses.get(&license)?.case?.1)?;
                next.close_case(license, true)
            }
            Move::Claim { license, informer } => next.claim(license, informer),
            Move::Settle(license) => next.settle(sender, license),
            Move::Clear(claim) => {
                require(self.campaign(claim.license)?.1 > claim.period + 1)?;
                next.use_up(claim)
            }
            Move::Publish { license, is_whole } => {
                require(is_whole && self.licenses.get(&license)?.drawn.is_some())
            }
            Move::Transfer { to, amount } => {
                require(self.ledger.free(to) + amount >= EXISTENTIAL_DEPOSIT)?;
                next.ledger.debit(sender, amount).map(|()| next.ledger.credit(to, amount))
            }
        }?;
        Some(next)
    }

    /// A license's campaign, and the period that it is in.
    pub fn campaign(&self, (id, _): LicenseId) -> Option<(Campaign, u32)> {
        let campaign = *self.campaigns.get(id as usize)?;
        Some((campaign, (self.now - campaign.start) / campaign.terms.period_length))
    }

    /// A block by which all collection is over and every window has passed.
    pub fn last_deadline(&self) -> u32 {
        let last = |Campaign { start, terms, .. }: &Campaign| {
            start + (terms.periods + 1) * terms.period_length + terms.appeal_window
        };
        self.campaigns.iter().map(last).max().unwrap_or(0)
    }

    fn create(&mut self, owner: Who, terms: Terms) -> Option<()> {
        require((2..=65_536).contains(&terms.versions) && (1..=16_384).contains(&terms.periods))?;
        require((10..=YEAR).contains(&terms.period_length))?;
        require((30..=YEAR).contains(&terms.appeal_window))?;
        require((1..=64).contains(&terms.ranks) && terms.guaranteed <= terms.bounty)?;
        self.campaigns.push(Campaign { owner, terms, start: self.now });
        self.ledger.hold(owner, Purpose::Record, CAMPAIGN_DEPOSIT)
    }

    fn grant(&mut self, sender: Who, id: LicenseId) -> Option<()> {
        let (Campaign { owner, terms, .. }, period) = self.campaign(id)?;
        require(sender == owner && period < terms.periods)?;
        require(self.licenses.insert(id, License::default()).is_none())?;
        self.ledger.hold(owner, Purpose::Bounty, terms.bounty)?;
        self.ledger.hold(owner, Purpose::OwnerBond, terms.owner_bond)?;
        self.ledger.hold(owner, Purpose::Record, LICENSE_DEPOSIT)
    }

    fn accept(&mut self, id: LicenseId, version: u32) -> Option<()> {
        let (Campaign { terms, .. }, period) = self.campaign(id)?;
        require(period < terms.periods)?;
        require(self.licenses.get_mut(&id)?.drawn.replace(version).is_none())?;
        self.ledger.hold(id.1, Purpose::LicenseeBond, terms.licensee_bond)
    }

    fn commit(&mut self, sender: Who, claim: Claim) -> Option<()> {
        let (Campaign { terms, .. }, period) = self.campaign(claim.license)?;
        require(period == claim.period && period < terms.periods)?;
        require(self.commitments.insert(claim, sender).is_none())?;
        self.ledger.hold(sender, Purpose::Commitment, COMMITMENT_DEPOSIT)
    }

    fn use_up(&mut self, claim: Claim) -> Option<()> {
        let depositor = self.commitments.remove(&claim)?;
        self.ledger.release(depositor, Purpose::Commitment, COMMITMENT_DEPOSIT);
        Some(())
    }

    fn reveal(&mut self, claim: Claim, proof: Proof) -> Option<()> {
        let Claim { version, beneficiary, .. } = claim;
        let (Campaign { owner, terms, .. }, period) = self.campaign(claim.license)?;
        require(period == claim.period + 1 && version < terms.versions)?;
        self.use_up(claim)?;

        let license = self.licenses.get_mut(&claim.license)?;
        let is_accused_version = license.case.is_some_and(|(accused, _)| accused == version);
        require(proof == Proof::Whole || proof == Proof::WithoutVersionPath && is_accused_version)?;
        require(license.drawn.is_some() && license.informers.iter().all(|it| it.0 != beneficiary))?;
        license.case.get_or_insert((version, self.now + terms.appeal_window));
        license.informers.push((beneficiary, false));
        self.ledger.pay(owner, Purpose::Bounty, beneficiary, b1(&terms, license.informers.len()));
        Some(())
    }

    fn appeal(&mut self, id: LicenseId, version: u32) -> Option<()> {
        let (license, versions) = (self.licenses.get(&id)?, self.campaign(id)?.0.terms.versions);
        require(license.drawn == Some(version) && version < versions)?;
        self.close_case(id, license.case?.0 == version)
    }

    fn close_case(&mut self, id @ (_, licensee): LicenseId, is_guilty: bool) -> Option<()> {
        let (Campaign { owner, terms, .. }, _) = self.campaign(id)?;
        require(self.licenses.get_mut(&id)?.is_guilty.replace(is_guilty).is_none())?;
        match is_guilty {
            true => self.ledger.pay(licensee, Purpose::LicenseeBond, owner, terms.licensee_bond),
            false => self.ledger.pay(owner, Purpose::OwnerBond, licensee, terms.owner_bond),
        }
        Some(())
    }

    fn claim(&mut self, id: LicenseId, informer: Who) -> Option<()> {
        let (Campaign { owner, terms, .. }, period) = self.campaign(id)?;
        require(period > terms.periods)?;
        let informers = &mut self.licenses.get_mut(&id)?.informers;
        informers.iter_mut().find(|it| **it == (informer, false))?.1 = true;
        self.ledger.pay(owner, Purpose::Bounty, informer, b2(&terms, informers.len()));
        Some(())
    }

    fn settle(&mut self, sender: Who, id: LicenseId) -> Option<()> {
        let (Campaign { owner, terms, .. }, period) = self.campaign(id)?;
        let (license, is_over) = (self.licenses.get_mut(&id)?, period > terms.periods);
        let License { drawn, case, is_guilty, is_settled, .. } = *license;
        let informers = license.informers.len();
        if drawn.is_none() {
            require(is_over || sender == owner)?;
            self.licenses.remove(&id);
            self.ledger.release(owner, Purpose::Record, LICENSE_DEPOSIT);
        } else {
            require(is_over && !is_settled && case.is_some() == is_guilty.is_some())?;
            license.is_settled = true;
        }

        let promised = (1..=informers).map(|rank| b1(&terms, rank) + b2(&terms, informers));
        self.ledger.release(owner, Purpose::Bounty, terms.bounty - promised.sum::<u128>());
        if is_guilty != Some(false) {
            self.ledger.release(owner, Purpose::OwnerBond, terms.owner_bond);
        }
        if drawn.is_some() && is_guilty != Some(true) {
            self.ledger.release(id.1, Purpose::LicenseeBond, terms.licensee_bond);
        }
        Some(())
    }
}

fn unit(terms: &Terms) -> u128 {
    terms.guaranteed / u128::from(terms.ranks) / 2u128.pow(terms.ranks)
}

/// The sums of the paper's Theorem 1, where the pallet has closed forms.
fn b1(terms: &Terms, rank: usize) -> u128 {
    (rank as u32..=terms.ranks).map(|later| unit(terms) * 2u128.pow(terms.ranks + 1 - later)).sum()
}

fn b2(terms: &Terms, informers: usize) -> u128 {
    let vacant = informers + 1..=terms.ranks as usize;
    let unused: u128 = vacant.map(|rank| b1(terms, rank) << (rank - informers - 1)).sum();
    let rest = terms.bounty - unit(terms) * u128::from(terms.ranks) * 2u128.pow(terms.ranks);
    unused + (1..informers).fold(rest, |share, _| share / 2)
}
