//! The players, and the moves that the protocol gives them.

use std::sync::LazyLock;

use argus_delivery::{Bundle, KeyTable, Manifest, Order, Receipt, Seed};
use argus_watermark::Mark;
use codec::Encode;
use frame_support::storage::unhashed;
use frame_support::traits::fungible::Inspect;
use pallet_argus::primitives::{
    Balance, Calendar, CampaignId, Charge, Commitment, Denial, Node, Opening, Scope, Terms, Token,
    tree,
};
use pallet_argus::{Call, CampaignCount, Campaigns, Licenses, Path};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sp_runtime::{AccountId32, DispatchResult};

pub use pallet_argus::Error::*;
pub use pallet_argus::Status::{self, *};
pub use sp_keyring::Sr25519Keyring as Player;

use crate::tests::world;
pub use crate::tests::world::{ARG, go_to_block, id, on_a_fork, pass_blocks};
use crate::{Balances, Runtime, RuntimeCall, System};

pub const OWNER: Player = Player::Alice;
pub const L1: Player = Player::Bob;
pub const L2: Player = Player::Charlie;
pub const I1: Player = Player::Dave;
pub const I2: Player = Player::Eve;
pub const STRANGER: Player = Player::Ferdie;

/// The paper's schedule, with a bounty that it divides without rounding.
pub const TERMS: Terms = Terms {
    versions: 4,
    periods: 6,
    period_length: 10,
    appeal_window: 30,
    bounty: 20 * (1 << 20) * ARG,
    guaranteed: 20 * (1 << 20) * ARG,
    ranks: 20,
    owner_bond: 5_000 * ARG,
    licensee_bond: 7_000 * ARG,
};
pub const BOUNTY: i128 = TERMS.bounty as i128;
pub const OWNER_BOND: i128 = TERMS.owner_bond as i128;
pub const LICENSEE_BOND: i128 = TERMS.licensee_bond as i128;

pub use argus_testkit::samples::PHOTO;
pub static SEED: LazyLock<Seed> = LazyLock::new(|| Seed::from_bytes(&[1; 32]));
pub static BUNDLE: LazyLock<Bundle> =
    LazyLock::new(|| Bundle::seal(PHOTO, &SEED, &mut ChaCha8Rng::seed_from_u64(0)).unwrap());

/// Runs `story` on a new chain with one campaign.
pub fn play<T>(story: impl FnOnce(&Game) -> T) -> T {
    world::launched().execute_with(|| story(&Game::new(OWNER, TERMS)))
}

/// Sends a signed call, and notes its fee where a fork would drop the note too.
pub fn send(player: Player, call: impl Into<RuntimeCall>) -> DispatchResult {
    System::reset_events();
    let outcome = world::send(player, call);
    unhashed::put(&fee_key(&id(player)), &(fees(&id(player)) + world::fees_paid()));
    outcome
}

fn fee_key(account: &AccountId32) -> Vec<u8> {
    (b"fees", account).encode()
}

fn fees(account: &AccountId32) -> Balance {
    unhashed::get_or_default(&fee_key(account))
}

/// What a player has won or lost, fees aside. Money under a hold is still theirs.
pub fn gain(player: Player) -> i128 {
    (Balances::total_balance(&id(player)) + fees(&id(player))) as i128 - world::FUNDS as i128
}

pub fn held(player: Player) -> Balance {
    Balances::reserved_balance(id(player))
}

/// An account that does not exist until it is paid.
pub fn alias(number: u8) -> AccountId32 {
    AccountId32::new([100 + number; 32])
}

pub fn balance(account: &AccountId32) -> i128 {
    Balances::total_balance(account) as i128
}

pub fn refused(error: pallet_argus::Error<Runtime>) -> DispatchResult {
    Err(error.into())
}

/// All that the informer of `rank` is paid in the end, when there are `informers`.
pub fn reward(rank: u32, informers: u32) -> i128 {
    let schedule = TERMS.schedule().unwrap();
    (schedule.b1(rank) + schedule.b2(informers)) as i128
}

/// One campaign.
pub struct Game {
    pub campaign: CampaignId,
    pub owner: Player,
    pub terms: Terms,
    pub scope: Scope,
    pub calendar: Calendar,
}

impl Game {
    pub fn new(owner: Player, terms: Terms) -> Self {
        let campaign = CampaignCount::<Runtime>::get();
        let create =
            Call::create_campaign { terms, bundle_hash: BUNDLE.hash(), url: <_>::default() };
        send(owner, create).unwrap();
        let record = Campaigns::<Runtime>::get(campaign).unwrap();
        let calendar = Calendar::new(record.start, &terms).unwrap();
        Self { campaign, owner, terms, scope: record.scope, calendar }
    }

    /// What only the owner knows.
    pub fn mark(&self, licensee: Player, version: u32) -> Mark {
        SEED.license(&self.scope, id(licensee).as_ref()).mark(version)
    }

    pub fn manifest(&self, licensee: Player) -> Manifest {
        Manifest::build(&SEED.license(&self.scope, id(licensee).as_ref()), &self.scope, &self.terms)
    }

    pub fn grant(&self, licensee: Player, root: Node) -> DispatchResult {
        let grant = Call::grant_license { campaign: self.campaign, licensee: id(licensee), root };
        send(self.owner, grant)
    }

    pub fn accept(&self, licensee: Player, opening: &Opening) -> DispatchResult {
        let evidence = opening.evidence().unwrap();
        send(licensee, Call::accept_license { campaign: self.campaign, evidence })
    }

    /// A draw that differs with the campaign and the licensee.
    pub fn draw(&self, licensee: Player) -> Opening {
        let seed = u64::from(self.campaign) << 8 | licensee as u64;
        argus_delivery::draw(self.terms.versions, &mut ChaCha8Rng::seed_from_u64(seed)).0
    }

    /// Grants a license, has it accepted, and returns what only the licensee knows.
    pub fn license(&self, licensee: Player) -> Opening {
        self.grant(licensee, self.manifest(licensee).root()).unwrap();
        self.accept(licensee, &self.draw(licensee)).unwrap();
        self.draw(licensee)
    }

    /// Orders a version from the table for the evidence on the chain. The owner may `spoil` the answer.
    pub fn order(
        &self,
        licensee: Player,
        opening: &Opening,
        spoil: impl FnOnce(&mut [u8]),
    ) -> Receipt {
        let (account, versions) = (id(licensee), self.terms.versions);
        let evidence = self.record(licensee).evidence.unwrap();
        let table = KeyTable::new(
            &SEED,
            &BUNDLE.salt(),
            &self.scope,
            account.as_ref(),
            &evidence,
            versions,
        );
        let order = Order::new(opening, versions, &mut ChaCha8Rng::seed_from_u64(0)).unwrap();
        let mut answer = table.unwrap().answer(order.query().to_vec()).unwrap();
        spoil(&mut answer);
        order.receive(&answer).unwrap()
    }

    pub fn open(
        &self,
        licensee: Player,
        opening: &Opening,
        receipt: &Receipt,
        bundle: &Bundle,
    ) -> Result<Vec<u8>, argus_delivery::Error> {
        receipt.open(opening, bundle, &self.manifest(licensee), &self.scope, self.terms.periods)
    }

    /// Licenses a copy, and reads its mark as anyone would who found it.
    pub fn leak(&self, licensee: Player) -> Leak {
        let opening = self.license(licensee);
        let receipt = self.order(licensee, &opening, |_| ());
        let copy = self.open(licensee, &opening, &receipt, &BUNDLE).unwrap();
        Leak { licensee, mark: argus_watermark::detect(&copy).unwrap().unwrap() }
    }

    /// What the owner can report with no copy at all.
    pub fn invent(&self, licensee: Player, version: u32) -> Leak {
        Leak { licensee, mark: self.mark(licensee, version % self.terms.versions) }
    }

    /// A report for the present period, from the mark and the public manifest.
    pub fn draft(&self, leak: &Leak, beneficiary: impl Into<AccountId32>) -> Draft {
        let (mark, period, periods) = (leak.mark.as_bytes(), self.period(), self.terms.periods);
        let entry = self.scope.version_root(mark, periods);
        let (version, version_path) = self.manifest(leak.licensee).find(&entry).unwrap();
        Draft {
            campaign: self.campaign,
            licensee: leak.licensee,
            version,
            period,
            token: self.scope.token(mark, period),
            beneficiary: beneficiary.into(),
            period_path: tree::path(self.scope.leaves(mark, periods), period).unwrap(),
            version_path,
        }
    }

    /// Has `sender` commit to each draft, and reveal them in this order in the next period.
    pub fn submit(&self, sender: Player, drafts: &[Draft]) -> Vec<DispatchResult> {
        drafts.iter().for_each(|draft| draft.commit(sender).unwrap());
        self.next_period();
        drafts.iter().map(|draft| draft.reveal(sender)).collect()
    }

    pub fn report(&self, leak: &Leak, informer: Player) {
        assert_eq!(self.submit(informer, &[self.draft(leak, informer)]), [Ok(())]);
    }

    /// Has `sender` report under each of these aliases.
    pub fn report_as(&self, leak: &Leak, sender: Player, aliases: impl Iterator<Item = u8>) {
        let drafts = Vec::from_iter(aliases.map(|number| self.draft(leak, alias(number))));
        self.submit(sender, &drafts).into_iter().for_each(Result::unwrap);
    }

    pub fn appeal(&self, licensee: Player, opening: &Opening) -> DispatchResult {
        let (campaign, version, blinding) =
            (self.campaign, opening.version, opening.blinding.clone());
        send(licensee, Call::appeal { campaign, licensee: id(licensee), version, blinding })
    }

    /// The proof that `licensee` does not hold `version`, if `opening` shows that.
    pub fn denial(&self, licensee: Player, opening: &Opening, version: u32) -> Option<Denial> {
        let (scope, evidence) = (self.scope, opening.evidence().unwrap());
        let charge = Charge { scope, licensee: id(licensee).into(), version, evidence };
        Denial::new(&charge, opening, &[[1; 64], [2; 64]])
    }

    /// Sends a denial with no signature, and says whether a block takes it.
    pub fn deny(&self, licensee: Player, proof: Denial) -> bool {
        let call = Call::deny { campaign: self.campaign, licensee: id(licensee), proof };
        world::include_bare(call).map(Result::unwrap).is_ok()
    }

    pub fn confirm(&self, licensee: Player) -> DispatchResult {
        send(self.owner, Call::confirm_guilty { campaign: self.campaign, licensee: id(licensee) })
    }

    pub fn claim(&self, licensee: Player, informer: impl Into<AccountId32>) -> DispatchResult {
        let (campaign, informer) = (self.campaign, informer.into());
        send(STRANGER, Call::claim_bounty { campaign, licensee: id(licensee), informer })
    }

    pub fn settle(&self, licensee: Player) -> DispatchResult {
        send(self.owner, Call::settle_license { campaign: self.campaign, licensee: id(licensee) })
    }

    /// Waits out collection and any appeal, convicts the silent, settles, and pays every informer.
    pub fn finish(&self) {
        go_to_block(self.calendar.end() + self.terms.appeal_window);
        for (account, license) in Vec::from_iter(Licenses::<Runtime>::iter_prefix(self.campaign)) {
            let licensee = Player::from_account_id(&account).unwrap();
            if let Accused { .. } = license.status {
                self.confirm(licensee).unwrap();
            }
            self.settle(licensee).unwrap();
            let informers =
                pallet_argus::Reports::<Runtime>::iter_key_prefix((self.campaign, account));
            Vec::from_iter(informers).into_iter().for_each(|it| self.claim(licensee, it).unwrap());
        }
    }

    pub fn period(&self) -> u32 {
        self.calendar.period_at(System::block_number())
    }

    pub fn next_period(&self) {
        go_to_block(self.calendar.first_block(self.period() + 1));
    }

    pub fn record(&self, licensee: Player) -> pallet_argus::License {
        Licenses::<Runtime>::get(self.campaign, id(licensee)).unwrap()
    }

    /// A license's status, and its count of reports.
    pub fn standing(&self, licensee: Player) -> (Status, u32) {
        let license = self.record(licensee);
        (license.status, license.reports)
    }
}

pub struct Leak {
    pub licensee: Player,
    pub mark: Mark,
}

/// A report, which a cheat may alter.
#[derive(Clone)]
pub struct Draft {
    pub campaign: CampaignId,
    pub licensee: Player,
    pub version: u32,
    pub period: u32,
    pub token: Token,
    pub beneficiary: AccountId32,
    pub period_path: Vec<Node>,
    pub version_path: Vec<Node>,
}

impl Draft {
    pub fn to(&self, beneficiary: Player) -> Self {
        Self { beneficiary: id(beneficiary), ..self.clone() }
    }

    fn commitment(&self) -> Commitment {
        self.token.commit(self.campaign, self.period, self.beneficiary.as_ref())
    }

    pub fn commit(&self, sender: Player) -> DispatchResult {
        let (campaign, period, commitment) = (self.campaign, self.period, self.commitment());
        send(sender, Call::commit_report { campaign, period, commitment })
    }

    pub fn clear(&self, sender: Player) -> DispatchResult {
        let (campaign, period, commitment) = (self.campaign, self.period, self.commitment());
        send(sender, Call::clear_commitment { campaign, period, commitment })
    }

    pub fn reveal(&self, sender: Player) -> DispatchResult {
        let reveal = Call::reveal_report {
            campaign: self.campaign,
            licensee: id(self.licensee),
            version: self.version,
            token: self.token.clone(),
            beneficiary: self.beneficiary.clone(),
            period_path: Path::truncate_from(self.period_path.clone()),
            version_path: Path::truncate_from(self.version_path.clone()),
        };
        send(sender, reveal)
    }
}
