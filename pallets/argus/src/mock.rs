//! A runtime for the tests, and the cast and props that they share.

use argus_primitives::{
    Balance, Blinding, BlockNumber, Commitment, Evidence, Node, Opening, Scope, Terms, Token, tree,
};
use frame_support::dispatch::DispatchResultWithPostInfo;
use frame_support::traits::fungible::{InspectHold, Mutate};
use frame_support::traits::{ConstU128, VariantCountOf};
use frame_support::{assert_ok, derive_impl};
use sp_runtime::traits::IdentityLookup;
use sp_runtime::{AccountId32, BuildStorage, DispatchResult};

use crate::{Campaigns, Event, HoldReason, License, Licenses};

frame_support::construct_runtime!(
    pub enum Test {
        System: frame_system,
        Balances: pallet_balances,
        Argus: crate,
    }
);

#[derive_impl(frame_system::config_preludes::TestDefaultConfig)]
impl frame_system::Config for Test {
    type Block = frame_system::mocking::MockBlock<Test>;
    type AccountId = AccountId32;
    type Lookup = IdentityLookup<AccountId32>;
    type AccountData = pallet_balances::AccountData<Balance>;
}

#[derive_impl(pallet_balances::config_preludes::TestDefaultConfig)]
impl pallet_balances::Config for Test {
    type Balance = Balance;
    type ExistentialDeposit = ConstU128<EXISTENTIAL_DEPOSIT>;
    type AccountStore = System;
    type MaxFreezes = VariantCountOf<RuntimeFreezeReason>;
}

impl crate::Config for Test {
    type Currency = Balances;
    type RuntimeHoldReason = RuntimeHoldReason;
    type CampaignDeposit = ConstU128<CAMPAIGN_DEPOSIT>;
    type LicenseDeposit = ConstU128<LICENSE_DEPOSIT>;
    type CommitmentDeposit = ConstU128<COMMITMENT_DEPOSIT>;
    type WeightInfo = crate::MeasuredWeights<Test>;
}

pub const EXISTENTIAL_DEPOSIT: Balance = 10;
pub const CAMPAIGN_DEPOSIT: Balance = 50;
pub const LICENSE_DEPOSIT: Balance = 7;
pub const COMMITMENT_DEPOSIT: Balance = 3;
pub const FUNDS: Balance = 10u128.pow(20);

pub const OWNER: AccountId32 = AccountId32::new([1; 32]);
pub const LICENSEE: AccountId32 = AccountId32::new([2; 32]);
pub const SPONSOR: AccountId32 = AccountId32::new([3; 32]);
pub const STRANGER: AccountId32 = AccountId32::new([4; 32]);

/// The version that the licensee draws, and one that they do not.
pub const DRAWN: u32 = 3;
pub const OTHER: u32 = 1;

pub const START: BlockNumber = 5;

/// Pays a B1 of 14,000, 6,000 and 2,000, and a B2 of 86,000, 40,000 or 19,000 to 1, 2 or 3.
pub const TERMS: Terms = Terms {
    versions: 5,
    periods: 6,
    period_length: 10,
    appeal_window: 15,
    bounty: 100_000,
    guaranteed: 24_000,
    ranks: 3,
    owner_bond: 500,
    licensee_bond: 800,
};

/// Sets up a chain, runs a test on it, and checks the invariants.
pub struct World {
    terms: Terms,
    steps: usize,
}

impl World {
    /// Four funded accounts and nothing else.
    pub fn empty() -> Self {
        Self::after(0)
    }

    /// With campaign 0.
    pub fn created() -> Self {
        Self::after(1)
    }

    /// With a license offered to `LICENSEE`.
    pub fn offered() -> Self {
        Self::after(2)
    }

    /// With that license accepted, for version `DRAWN`.
    pub fn licensed() -> Self {
        Self::after(3)
    }

    fn after(steps: usize) -> Self {
        Self { terms: TERMS, steps }
    }

    pub fn with(self, terms: Terms) -> Self {
        Self { terms, ..self }
    }

    pub fn run(self, test: impl FnOnce()) {
        genesis().execute_with(|| {
            go_to_block(START);
            let steps: [&dyn Fn() -> DispatchResult; 3] =
                [&|| create(self.terms), &|| grant(LICENSEE), &|| accept(evidence(DRAWN))];
            steps.iter().take(self.steps).for_each(|step| step().unwrap());
            test();
            assert_ok!(Argus::do_try_state());
        });
    }
}

pub fn genesis() -> sp_io::TestExternalities {
    let mut genesis = RuntimeGenesisConfig::default();
    genesis.balances.balances = [OWNER, LICENSEE, SPONSOR, STRANGER].map(|who| (who, FUNDS)).into();
    genesis.argus.shortest_period = 10;
    genesis.argus.shortest_appeal_window = 10;
    genesis.build_storage().unwrap().into()
}

pub fn signed(who: AccountId32) -> RuntimeOrigin {
    RuntimeOrigin::signed(who)
}

/// An account that does not exist until it is paid.
pub fn informer(number: u8) -> AccountId32 {
    AccountId32::new([100 + number; 32])
}

pub fn go_to_block(block: BlockNumber) {
    System::set_block_number(block.into());
}

pub fn go_to_period(period: u32) {
    go_to_block(Argus::campaign(0).unwrap().1.first_block(period));
}

pub fn end_collection() {
    go_to_period(terms().periods + 1);
}

pub fn period() -> u32 {
    Argus::campaign(0).unwrap().1.period_at(Argus::now())
}

pub fn free(who: AccountId32) -> Balance {
    Balances::free_balance(who)
}

pub fn set_free(who: AccountId32, amount: Balance) {
    Balances::set_balance(&who, amount);
}

pub fn held(reason: HoldReason, who: AccountId32) -> Balance {
    Balances::balance_on_hold(&reason.into(), &who)
}

pub fn license() -> License {
    Licenses::<Test>::get(0, LICENSEE).unwrap()
}

#[track_caller]
pub fn assert_event(event: Event<Test>) {
    System::assert_has_event(event.into());
}

fn terms() -> Terms {
    Campaigns::<Test>::get(0).unwrap().terms
}

fn scope() -> Scope {
    Campaigns::<Test>::get(0).unwrap().scope
}

fn mark(version: u32) -> [u8; 16] {
    u128::from(version).to_le_bytes()
}

pub fn manifest() -> Vec<Node> {
    (0..terms().versions)
        .map(|version| scope().version_root(&mark(version), terms().periods))
        .collect()
}

pub fn opening(version: u32) -> Opening {
    Opening { version, blinding: Blinding([9; 32]) }
}

pub fn evidence(version: u32) -> Evidence {
    opening(version).evidence().unwrap()
}

pub fn create(terms: Terms) -> DispatchResult {
    Argus::create_campaign(
        signed(OWNER),
        terms,
        [7; 32],
        b"https://example.org".to_vec().try_into().unwrap(),
    )
}

pub fn grant(licensee: AccountId32) -> DispatchResult {
    Argus::grant_license(signed(OWNER), 0, licensee, tree::root(manifest()))
}

pub fn accept(evidence: Evidence) -> DispatchResult {
    Argus::accept_license(signed(LICENSEE), 0, evidence)
}

pub fn appeal(opening: Opening) -> DispatchResult {
    Argus::appeal(signed(STRANGER), 0, LICENSEE, opening.version, opening.blinding.clone())
}

pub fn confirm() -> DispatchResult {
    Argus::confirm_guilty(signed(STRANGER), 0, LICENSEE)
}

pub fn claim(informer: AccountId32) -> DispatchResult {
    Argus::claim_bounty(signed(STRANGER), 0, LICENSEE, informer)
}

pub fn settle(sender: AccountId32) -> DispatchResult {
    Argus::settle_license(signed(sender), 0, LICENSEE)
}

/// Commits in this period and reveals in the next, for each of `informers` in turn.
pub fn report(version: u32, informers: impl IntoIterator<Item = u8>) {
    let drafts: Vec<_> =
        informers.into_iter().map(|number| Draft::new(version, informer(number))).collect();
    drafts.iter().for_each(|draft| draft.commit().unwrap());
    go_to_period(period() + 1);
    drafts.iter().for_each(|draft| draft.reveal().unwrap());
}

/// A true report for the present period, which `SPONSOR` submits and a test may spoil.
#[derive(Clone)]
pub struct Draft {
    pub campaign: u32,
    pub licensee: AccountId32,
    pub period: u32,
    pub version: u32,
    pub token: Token,
    pub beneficiary: AccountId32,
    pub period_path: Vec<Node>,
    pub version_path: Vec<Node>,
}

impl Draft {
    pub fn new(version: u32, beneficiary: AccountId32) -> Self {
        let period = period();
        Self {
            campaign: 0,
            licensee: LICENSEE,
            period,
            version,
            token: scope().token(&mark(version), period),
            beneficiary,
            period_path: tree::path(scope().leaves(&mark(version), terms().periods), period)
                .unwrap(),
            version_path: tree::path(manifest(), version).unwrap(),
        }
    }

    pub fn commitment(&self) -> Commitment {
        self.token.commit(self.campaign, self.period, self.beneficiary.as_ref())
    }

    pub fn commit(&self) -> DispatchResult {
        Argus::commit_report(signed(SPONSOR), self.campaign, self.period, self.commitment())
    }

    /// Commits, and moves on to the period of the reveal.
    pub fn committed(self) -> Self {
        self.commit().unwrap();
        go_to_period(self.period + 1);
        self
    }

    pub fn reveal(&self) -> DispatchResult {
        self.reveal_as(SPONSOR)
    }

    pub fn reveal_as(&self, sender: AccountId32) -> DispatchResult {
        self.dispatch_reveal(sender).map(drop).map_err(|refusal| refusal.error)
    }

    pub fn dispatch_reveal(&self, sender: AccountId32) -> DispatchResultWithPostInfo {
        let Self {
            campaign, licensee, version, token, beneficiary, period_path, version_path, ..
        } = self.clone();
        let (period_path, version_path) =
            (period_path.try_into().unwrap(), version_path.try_into().unwrap());
        Argus::reveal_report(
            signed(sender),
            campaign,
            licensee,
            version,
            token,
            beneficiary,
            period_path,
            version_path,
        )
    }

    pub fn clear(&self) -> DispatchResult {
        Argus::clear_commitment(signed(SPONSOR), self.campaign, self.period, self.commitment())
    }
}
