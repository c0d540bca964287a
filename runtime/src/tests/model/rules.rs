//! The model: `docs/protocol.md`, written down as plainly as it goes.
//!
//! A call that breaks several rules is refused for the first, so their order is part of the model.

use std::collections::{BTreeMap, BTreeSet};

use pallet_argus::primitives::Terms;

use super::ledger::{ARG, EXISTENTIAL_DEPOSIT, Ledger, Purpose};
use super::moves::{Claim, LicenseId, Move, Proof, Who};

pub const CAMPAIGN_DEPOSIT: u128 = ARG;
pub const LICENSE_DEPOSIT: u128 = ARG / 10;
const COMMITMENT_DEPOSIT: u128 = ARG / 10;
const YEAR: u32 = 31_536_000;

/// Stands for each of the three errors that the SDK has for a transfer above the sender's means.
pub const CANNOT_SPARE: Refusal = "CannotSpare";

#[derive(Clone, Default)]
pub struct Rules {
    pub now: u32,
    pub ledger: Ledger,
    pub campaigns: Vec<Campaign>,
    pub licenses: BTreeMap<LicenseId, License>,
    /// With the depositor of each.
    pub commitments: BTreeMap<Claim, Who>,
    pub described: BTreeSet<u32>,
    /// By campaign and informer, each with its amount and whether an accusation has followed.
    pub pledges: BTreeMap<LicenseId, (u128, bool)>,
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

/// The name of the error that a call is refused with.
pub type Refusal = &'static str;

type Outcome<T = ()> = Result<T, Refusal>;

fn require(condition: bool, refusal: Refusal) -> Outcome {
    condition.then_some(()).ok_or(refusal)
}

impl Rules {
    /// The state after `step`.
    pub fn after(&self, sender: Who, step: &Move) -> Outcome<Self> {
        let mut next = self.clone();
        match *step {
            Move::Create(terms) => next.create(sender, terms),
            Move::Grant(license) => next.grant(sender, license),
            Move::Accept { campaign, version } => next.accept((campaign, sender), version),
            Move::Commit(claim) => next.commit(sender, claim),
            Move::Reveal(claim, proof) => next.reveal(claim, proof),
            Move::Appeal { license, version } => next.appeal(license, version),
            Move::Deny { license, drawn, denied, .. } => {
                let (accused, _) = next.open_case(license)?;
                let is_true = next.license(license)?.drawn == Some(drawn) && drawn != denied;
                require(is_true && denied == accused, "WrongDenial")?;
                next.close_case(license, false)
            }
            Move::Confirm(license) => {
                require(self.now > next.open_case(license)?.1, "AppealWindowOpen")?;
                next.close_case(license, true)
            }
            Move::Claim { license, informer } => next.claim(license, informer),
            Move::Settle(license) => next.settle(sender, license),
            Move::Clear(claim) => {
                let (_, period) = self.known(claim.license)?;
                next.use_up(claim)?;
                require(period > claim.period + 1, "StillRevealable")
            }
            Move::Publish { license, is_whole } => {
                require(next.license(license)?.drawn.is_some(), "NotAccepted")?;
                require(is_whole, "WrongManifest")
            }
            Move::Describe { campaign, is_text } => {
                require(sender == self.known((campaign, 0))?.0.owner, "NotOwner")?;
                require(next.described.insert(campaign), "AlreadyDescribed")?;
                require(is_text, "InvalidTitle")?;
                next.hold(sender, Purpose::Record, LICENSE_DEPOSIT)
            }
            Move::Pledge(id, amount) => next.pledge(sender, id, amount),
            Move::SettlePledge(id) => next.settle_pledge(id),
            Move::Transfer { to, amount } => {
                next.ledger.debit(sender, amount).ok_or(CANNOT_SPARE)?;
                require(self.ledger.free(to) + amount >= EXISTENTIAL_DEPOSIT, "BelowMinimum")?;
                next.ledger.credit(to, amount);
                Ok(())
            }
        }?;
        Ok(next)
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

    fn known(&self, id: LicenseId) -> Outcome<(Campaign, u32)> {
        self.campaign(id).ok_or("UnknownCampaign")
    }

    fn license(&mut self, id: LicenseId) -> Outcome<&mut License> {
        self.known(id)?;
        self.licenses.get_mut(&id).ok_or("UnknownLicense")
    }

    fn open_case(&mut self, id: LicenseId) -> Outcome<(u32, u32)> {
        let license = self.license(id)?;
        license.case.filter(|_| license.is_guilty.is_none()).ok_or("NotAccused")
    }

    fn hold(&mut self, who: Who, purpose: Purpose, amount: u128) -> Outcome {
        self.ledger.hold(who, purpose, amount).ok_or(match purpose {
            Purpose::Bounty => "CannotCoverBounty",
            Purpose::OwnerBond | Purpose::LicenseeBond => "CannotCoverBond",
            Purpose::Record | Purpose::Commitment => "CannotCoverDeposit",
            Purpose::Pledge => "CannotCoverPledge",
        })
    }

    fn create(&mut self, owner: Who, terms: Terms) -> Outcome {
        require((2..=65_536).contains(&terms.versions), "VersionsOutOfRange")?;
        require((1..=16_384).contains(&terms.periods), "PeriodsOutOfRange")?;
        require((10..=YEAR).contains(&terms.period_length), "PeriodLengthOutOfRange")?;
        require((30..=YEAR).contains(&terms.appeal_window), "AppealWindowOutOfRange")?;
        require((1..=64).contains(&terms.ranks), "RanksOutOfRange")?;
        require(terms.guaranteed <= terms.bounty, "GuaranteeExceedsBounty")?;
        self.campaigns.push(Campaign { owner, terms, start: self.now });
        self.hold(owner, Purpose::Record, CAMPAIGN_DEPOSIT)
    }

    fn grant(&mut self, sender: Who, id: LicenseId) -> Outcome {
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        require(sender == owner, "NotOwner")?;
        require(period < terms.periods, "CampaignClosed")?;
        require(self.licenses.insert(id, License::default()).is_none(), "AlreadyGranted")?;
        self.hold(owner, Purpose::Bounty, terms.bounty)?;
        self.hold(owner, Purpose::OwnerBond, terms.owner_bond)?;
        self.hold(owner, Purpose::Record, LICENSE_DEPOSIT)
    }

    fn accept(&mut self, id: LicenseId, version: Option<u32>) -> Outcome {
        let (Campaign { terms, .. }, period) = self.known(id)?;
        let license = self.license(id)?;
        require(license.drawn.is_none(), "AlreadyAccepted")?;
        require(period < terms.periods, "CampaignClosed")?;
        license.drawn = Some(version.ok_or("InvalidEvidence")?);
        self.hold(id.1, Purpose::LicenseeBond, terms.licensee_bond)
    }

    fn commit(&mut self, sender: Who, claim: Claim) -> Outcome {
        let (Campaign { terms, .. }, period) = self.known(claim.license)?;
        require(period < terms.periods, "CampaignClosed")?;
        require(period == claim.period, "WrongPeriod")?;
        require(self.commitments.insert(claim, sender).is_none(), "AlreadyCommitted")?;
        self.hold(sender, Purpose::Commitment, COMMITMENT_DEPOSIT)
    }

    fn use_up(&mut self, claim: Claim) -> Outcome {
        let depositor = self.commitments.remove(&claim).ok_or("UnknownCommitment")?;
        self.ledger.release(depositor, Purpose::Commitment, COMMITMENT_DEPOSIT);
        Ok(())
    }

    fn reveal(&mut self, claim: Claim, proof: Proof) -> Outcome {
        let (now, beneficiary, (id, version)) = (self.now, claim.beneficiary, claim.named(proof));
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        let license = self.license(id)?;
        require(period <= terms.periods, "CollectionOver")?;
        require(license.drawn.is_some(), "NotAccepted")?;
        require(license.informers.iter().all(|it| it.0 != beneficiary), "AlreadyReported")?;
        require(period == claim.period + 1, "UnknownCommitment")?;
        self.use_up(claim)?;

        let license = self.license(id)?;
        let is_accused_version = license.case.is_some_and(|(accused, _)| accused == version);
        // A version that does not exist has no path.
        let has_path = proof != Proof::WithoutVersionPath && claim.version < terms.versions;
        require(version < terms.versions, "VersionOutOfRange")?;
        require(has_path || is_accused_version, "WrongVersionPathLength")?;
        require(matches!(proof, Proof::Whole | Proof::WithoutVersionPath), "InvalidProof")?;

        license.case.get_or_insert((version, now + terms.appeal_window));
        license.informers.push((beneficiary, false));
        let rank = license.informers.len();
        self.ledger.pay(owner, Purpose::Bounty, beneficiary, b1(&terms, rank));
        for (_, (_, is_due)) in self.pledges.iter_mut().filter(|(it, _)| it.0 == id.0) {
            *is_due |= rank == 1;
        }
        Ok(())
    }

    fn pledge(&mut self, sender: Who, id: LicenseId, amount: u128) -> Outcome {
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        require(sender == owner, "NotOwner")?;
        require(period < terms.periods, "CampaignClosed")?;
        require(amount >= EXISTENTIAL_DEPOSIT, "PledgeTooSmall")?;
        require(self.pledges.insert(id, (amount, false)).is_none(), "AlreadyPledged")?;
        self.hold(owner, Purpose::Pledge, amount)
    }

    fn settle_pledge(&mut self, id @ (_, informer): LicenseId) -> Outcome {
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        let (amount, is_due) = self.pledges.remove(&id).ok_or("UnknownPledge")?;
        require(is_due || period > terms.periods, "CollectionOngoing")?;
        self.ledger.pay(owner, Purpose::Pledge, if is_due { informer } else { owner }, amount);
        Ok(())
    }

    fn appeal(&mut self, id: LicenseId, version: u32) -> Outcome {
        let (accused, _) = self.open_case(id)?;
        require(version < self.known(id)?.0.terms.versions, "VersionOutOfRange")?;
        require(self.license(id)?.drawn == Some(version), "WrongOpening")?;
        self.close_case(id, accused == version)
    }

    fn close_case(&mut self, id @ (_, licensee): LicenseId, is_guilty: bool) -> Outcome {
        let (Campaign { owner, terms, .. }, _) = self.known(id)?;
        self.license(id)?.is_guilty = Some(is_guilty);
        match is_guilty {
            true => self.ledger.pay(licensee, Purpose::LicenseeBond, owner, terms.licensee_bond),
            false => self.ledger.pay(owner, Purpose::OwnerBond, licensee, terms.owner_bond),
        }
        Ok(())
    }

    fn claim(&mut self, id: LicenseId, informer: Who) -> Outcome {
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        let informers = &mut self.license(id)?.informers;
        let count = informers.len();
        let (_, has_claimed) =
            informers.iter_mut().find(|it| it.0 == informer).ok_or("UnknownReport")?;
        require(period > terms.periods, "CollectionOngoing")?;
        require(!std::mem::replace(has_claimed, true), "AlreadyClaimed")?;
        self.ledger.pay(owner, Purpose::Bounty, informer, b2(&terms, count));
        Ok(())
    }

    fn settle(&mut self, sender: Who, id: LicenseId) -> Outcome {
        let (Campaign { owner, terms, .. }, period) = self.known(id)?;
        let (license, is_over) = (self.license(id)?, period > terms.periods);
        let License { drawn, case, is_guilty, is_settled, .. } = *license;
        let informers = license.informers.len();
        if drawn.is_none() {
            require(is_over || sender == owner, "NotOwner")?;
            self.licenses.remove(&id);
            self.ledger.release(owner, Purpose::Record, LICENSE_DEPOSIT);
        } else {
            require(is_over, "CollectionOngoing")?;
            require(case.is_some() == is_guilty.is_some(), "CaseOpen")?;
            require(!is_settled, "AlreadySettled")?;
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
        Ok(())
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
