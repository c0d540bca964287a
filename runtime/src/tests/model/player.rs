//! Picks the next call. Most are near to what would be taken, or few campaigns would get anywhere.

use pallet_argus::primitives::Terms;
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::ledger::{ARG, EXISTENTIAL_DEPOSIT};
use super::moves::{ACCOUNTS, Claim, JANITOR, LicenseId, Move, Proof, Who};
use super::rules::{License, Rules};

const AMOUNTS: [u128; 7] =
    [0, 1, EXISTENTIAL_DEPOSIT - 1, 3 * EXISTENTIAL_DEPOSIT, 7 * ARG, 1_000_003 * ARG, 3 << 77];

pub struct Player(ChaCha8Rng);

impl Player {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// The blocks before the next call.
    pub fn pause(&mut self) -> u32 {
        self.0.random_ratio(1, 4).into()
    }

    pub fn choose(&mut self, rules: &Rules) -> (Who, Move) {
        let anyone = self.0.random_range(0..JANITOR);
        let step = match self.0.random_range(0..112) {
            _ if rules.campaigns.is_empty() => Move::Create(self.terms()),
            0..2 => Move::Create(self.terms()),
            2..12 => {
                let license = self.any_license(rules);
                return (self.owner_of(license, rules, anyone), Move::Grant(license));
            }
            12..22 => {
                let (campaign, licensee) = self.license(rules, |it| it.drawn.is_none());
                let version = self.usually(Some(0), None).map(|_| self.version());
                return (licensee, Move::Accept { campaign, version });
            }
            22..42 => Move::Commit(self.new_claim(rules)),
            42..64 => Move::Reveal(self.claim(rules, 1), self.proof()),
            64..67 => {
                let license = self.license(rules, |it| it.case.is_some());
                let (known, any) = (rules.licenses.get(&license), self.version());
                let drawn = known.and_then(|it| it.drawn).unwrap_or(any);
                let denied = known.and_then(|it| it.case).map_or(any, |(accused, _)| accused);
                let [drawn, denied] = [drawn, denied].map(|it| self.usually(it, any));
                Move::Deny { license, drawn, denied, is_signed: self.0.random() }
            }
            67..71 => {
                let license = self.license(rules, |it| it.case.is_some());
                let (drawn, any) =
                    (rules.licenses.get(&license).and_then(|it| it.drawn), self.version());
                Move::Appeal { license, version: self.usually(drawn.unwrap_or(any), any) }
            }
            71..76 => Move::Confirm(self.license(rules, |it| it.case.is_some())),
            76..84 => {
                let license = self.license(rules, |it| it.case.is_some());
                let informers = rules.licenses.get(&license).map_or(&[][..], |it| &it.informers);
                let informer = informers.choose(&mut self.0).map_or(anyone, |it| it.0);
                Move::Claim { license, informer: self.usually(informer, anyone) }
            }
            84..90 => {
                let license = self.license(rules, |_| true);
                let owner = self.owner_of(license, rules, anyone);
                return (self.pick(&[owner, anyone]), Move::Settle(license));
            }
            90..95 => Move::Clear(self.claim(rules, 2)),
            95..98 => {
                let license = self.license(rules, |_| true);
                Move::Publish { license, is_whole: self.usually(true, false) }
            }
            98..100 => {
                let license @ (campaign, _) = self.any_license(rules);
                let step = Move::Describe { campaign, is_text: self.usually(true, false) };
                return (self.owner_of(license, rules, anyone), step);
            }
            100..105 => {
                let id = (self.any_license(rules).0, self.0.random_range(0..ACCOUNTS));
                return (self.owner_of(id, rules, anyone), Move::Pledge(id, self.pick(&AMOUNTS)));
            }
            105..110 => {
                let (open, any) =
                    (rules.pledges.keys().choose(&mut self.0), self.any_license(rules));
                Move::SettlePledge(self.usually(open.copied().unwrap_or(any), any))
            }
            // Emptying an account leaves it short of bounties, deposits and at last fees.
            _ => {
                let keep = self.pick(&[0, ARG / 300, ARG / 7, 9 * ARG]);
                let most = rules.ledger.free(anyone).saturating_sub(keep).max(1);
                let amount = self.pick(&[most, most, 20 * ARG, 1]);
                Move::Transfer {
                    to: (anyone + self.0.random_range(1..ACCOUNTS)) % ACCOUNTS,
                    amount,
                }
            }
        };
        (anyone, step)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    fn usually<T>(&mut self, usual: T, rare: T) -> T {
        if self.0.random_ratio(7, 8) { usual } else { rare }
    }

    fn terms(&mut self) -> Terms {
        let bounty = self.pick(&AMOUNTS);
        let mut terms = Terms {
            versions: self.0.random_range(2..=5),
            periods: self.0.random_range(1..=4),
            period_length: self.0.random_range(10..=12),
            appeal_window: self.0.random_range(30..=32),
            bounty,
            guaranteed: self.pick(&[0, bounty / 10, bounty]),
            ranks: self.pick(&[1, 2, 3, 20, 64]),
            owner_bond: self.pick(&AMOUNTS),
            licensee_bond: self.pick(&AMOUNTS),
        };
        match self.0.random_range(0..30) {
            0 => terms.versions = self.pick(&[0, 1, 65_537]),
            1 => terms.periods = self.pick(&[0, 16_385, u32::MAX]),
            2 => terms.period_length = self.pick(&[0, 9, 31_536_001]),
            3 => terms.appeal_window = self.pick(&[0, 29, u32::MAX]),
            4 => terms.ranks = self.pick(&[0, 65]),
            5 => terms.guaranteed = bounty + 1,
            _ => (),
        }
        terms
    }

    /// Now and then one that no campaign has.
    fn version(&mut self) -> u32 {
        self.pick(&[0, 0, 0, 1, 1, 1, 2, 5])
    }

    fn owner_of(&mut self, license: LicenseId, rules: &Rules, anyone: Who) -> Who {
        self.usually(rules.campaign(license).map_or(anyone, |(it, _)| it.owner), anyone)
    }

    /// One that need not exist, mostly in the latest campaign.
    fn any_license(&mut self, rules: &Rules) -> LicenseId {
        let count = rules.campaigns.len() as u32;
        let any = self.0.random_range(0..=count);
        (self.usually(count - 1, any), self.0.random_range(0..JANITOR))
    }

    fn license(&mut self, rules: &Rules, is_fit: impl Fn(&License) -> bool) -> LicenseId {
        let latest = rules.licenses.iter().rev().filter(|(_, it)| is_fit(it)).take(6);
        let (fit, any) = (latest.choose(&mut self.0), self.any_license(rules));
        self.usually(fit.map_or(any, |(id, _)| *id), any)
    }

    fn new_claim(&mut self, rules: &Rules) -> Claim {
        let license = self.license(rules, |it| it.drawn.is_some());
        let now = rules.campaign(license).map_or(0, |(_, period)| period);
        let (any, beneficiary) = (self.0.random_range(0..5), self.0.random_range(0..ACCOUNTS));
        Claim { license, version: self.version(), period: self.usually(now, any), beneficiary }
    }

    /// Mostly one that was committed this many periods ago.
    fn claim(&mut self, rules: &Rules, age: u32) -> Claim {
        let is_ripe = |it: &&Claim| rules.campaign(it.license).unwrap().1 == it.period + age;
        let ripe = rules.commitments.keys().filter(is_ripe).choose(&mut self.0);
        let any = rules.commitments.keys().choose(&mut self.0);
        let new = self.new_claim(rules);
        let committed = self.usually(ripe.or(any), any);
        self.usually(committed.copied().unwrap_or(new), new)
    }

    fn proof(&mut self) -> Proof {
        use Proof::*;
        let false_one = self.pick(&[OfAnotherVersion, AgainstAnotherLicensee, WithAFalseSibling]);
        let true_one = self.pick(&[Whole, Whole, WithoutVersionPath]);
        self.usually(true_one, false_one)
    }
}
