//! Each call at its worst: the longest url, the deepest trees, payees who have no account yet, and
//! payers who have every kind of hold.

use alloc::vec;

use argus_primitives::{
    Balance, Blinding, BlockNumber, Charge, Commitment, Denial, Node, Opening, Terms, Token, tree,
};
use frame_benchmarking::v2::*;
use frame_support::pallet_prelude::*;
use frame_support::traits::fungible::{Inspect, Mutate};
use frame_system::RawOrigin;
use sp_runtime::AccountId32;

use crate::*;

const BOUNTY: Balance = 10u128.pow(18);
const DEEPEST: u32 = Terms::MAX_VERSIONS.ilog2();
const LAST_PERIOD: u32 = Terms::MAX_PERIODS - 1;
const TOKEN: [u8; 32] = [3; 32];

/// Campaign 0 with one license, which a benchmark takes as far as its call needs.
struct Case<T> {
    owner: AccountId32,
    licensee: AccountId32,
    sponsor: AccountId32,
    terms: Terms,
    runtime: PhantomData<T>,
}

impl<T: Config<Currency: Mutate<AccountId32>>> Case<T> {
    /// The cast, for licenses whose tree of versions is `depth` deep.
    fn new(depth: u32) -> Result<Self, DispatchError> {
        let shortest = Shortest::<T>::get();
        let terms = Terms {
            versions: 1 << depth,
            periods: Terms::MAX_PERIODS,
            period_length: shortest.period,
            appeal_window: shortest.appeal_window,
            bounty: BOUNTY,
            guaranteed: BOUNTY / 2,
            ranks: 20,
            owner_bond: BOUNTY,
            licensee_bond: BOUNTY,
        };
        Self::go_to_block(1);
        Ok(Self {
            owner: Self::payer("owner")?,
            licensee: Self::payer("licensee")?,
            sponsor: Self::payer("sponsor")?,
            terms,
            runtime: PhantomData,
        })
    }

    /// An account's holds are one list, which is read and written whole.
    fn payer(name: &'static str) -> Result<AccountId32, DispatchError> {
        use HoldReason::*;

        let who = account(name, 0, 0);
        T::Currency::set_balance(&who, 10 * BOUNTY);
        for reason in [Bounty, OwnerBond, LicenseeBond, Record, Commitment, Pledge] {
            Pallet::<T>::hold(reason, &who, 1)?;
        }
        Ok(who)
    }

    fn created(self) -> Result<Self, DispatchError> {
        Pallet::<T>::do_create_campaign(self.owner.clone(), self.terms, [1; 32], longest_url())?;
        Ok(self)
    }

    fn offered(self) -> Result<Self, DispatchError> {
        // A path of any siblings leads to some root, so no tree has to be built.
        let report::Proof { version, token, period_path, version_path } = self.proof();
        let root = tree::climb(token.leaf(), LAST_PERIOD, self.terms.periods, &period_path)
            .and_then(|entry| tree::climb(entry, version, self.terms.versions, &version_path))
            .map_err(|_| "the paths fit the terms")?;
        Pallet::<T>::do_grant_license(self.owner.clone(), 0, self.licensee.clone(), root)?;
        Ok(self)
    }

    fn licensed(self) -> Result<Self, DispatchError> {
        let case = self.created()?.offered()?;
        let evidence = case.opening().evidence().ok_or("the blinding is valid")?;
        Pallet::<T>::do_accept_license(case.licensee.clone(), 0, evidence)?;
        Ok(case)
    }

    /// With commitments for informers 0 and 1 and for the sponsor, in the period of their reveals.
    fn committed(self) -> Result<Self, DispatchError> {
        let case = self.licensed()?;
        case.go_to_period(LAST_PERIOD);
        for payee in [informer(0), informer(1), case.sponsor.clone()] {
            Pallet::<T>::do_commit_report(
                case.sponsor.clone(),
                0,
                LAST_PERIOD,
                commitment(&payee),
            )?;
        }
        case.go_to_period(LAST_PERIOD + 1);
        Ok(case)
    }

    fn accused(self) -> Result<Self, DispatchError> {
        let case = self.committed()?;
        let (sender, licensee) = (case.sponsor.clone(), case.licensee.clone());
        Pallet::<T>::do_reveal_report(sender, 0, licensee, informer(0), case.proof())
            .map_err(|refusal| refusal.error)?;
        Ok(case)
    }

    fn proof(&self) -> report::Proof {
        let path = |count: u32| Path::truncate_from(vec![Node([2; 32]); count.ilog2() as usize]);
        report::Proof {
            version: 0,
            token: Token(TOKEN),
            period_path: path(self.terms.periods),
            version_path: path(self.terms.versions),
        }
    }

    /// With these bits set, no step of the multiplication can skip its addition.
    fn opening(&self) -> Opening {
        let mut blinding = [0xff; 32];
        blinding[0] = 0x2f;
        Opening { version: self.terms.versions - 1, blinding: Blinding(blinding) }
    }

    fn license(&self) -> License {
        Licenses::<T>::get(0, &self.licensee).expect("the license is granted")
    }

    fn go_to_period(&self, period: u32) {
        Self::go_to_block(1 + period * self.terms.period_length);
    }

    /// Goes past collection and every appeal window.
    fn go_to_end(&self) {
        self.go_to_period(self.terms.periods + 1);
        Self::go_to_block(Pallet::<T>::now() + self.terms.appeal_window);
    }

    fn go_to_block(block: BlockNumber) {
        frame_system::Pallet::<T>::set_block_number(block.into());
    }
}

fn longest_url() -> Url {
    Url::truncate_from(vec![b'u'; Url::bound()])
}

fn informer(number: u32) -> AccountId32 {
    account("informer", number, 0)
}

fn commitment(payee: &AccountId32) -> Commitment {
    Token(TOKEN).commit(0, LAST_PERIOD, payee.as_ref())
}

/// The sender's account is paid for by the transaction's extensions, so it is not counted again.
fn signed<T: Config>(who: &AccountId32) -> RawOrigin<AccountId32> {
    let account = frame_system::Account::<T>::hashed_key_for(who);
    frame_benchmarking::benchmarking::add_to_whitelist(account.into());
    RawOrigin::Signed(who.clone())
}

fn stranger() -> RawOrigin<AccountId32> {
    RawOrigin::Signed(whitelisted_caller())
}

#[benchmarks(where T: Config<Currency: Mutate<AccountId32>>)]
mod benchmarks {
    use super::*;

    #[benchmark]
    fn create_campaign() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?;
        let sender = signed::<T>(&case.owner);

        #[extrinsic_call]
        _(sender, case.terms, [1; 32], longest_url());

        assert!(Campaigns::<T>::contains_key(0));
        Ok(())
    }

    #[benchmark]
    fn grant_license() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.created()?;
        let sender = signed::<T>(&case.owner);

        #[extrinsic_call]
        _(sender, 0, case.licensee.clone(), Node([4; 32]));

        assert_eq!(case.license().status, Status::Offered);
        Ok(())
    }

    #[benchmark]
    fn accept_license() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.created()?.offered()?;
        let evidence = case.opening().evidence().ok_or("the blinding is valid")?;
        let sender = signed::<T>(&case.licensee);

        #[extrinsic_call]
        _(sender, 0, evidence);

        assert_eq!(case.license().status, Status::Normal);
        Ok(())
    }

    #[benchmark]
    fn commit_report() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.created()?;
        let commitment = commitment(&informer(0));
        let sender = signed::<T>(&case.sponsor);

        #[extrinsic_call]
        _(sender, 0, 0, commitment);

        assert!(Commitments::<T>::contains_key((0, 0, commitment)));
        Ok(())
    }

    #[benchmark]
    fn reveal_first(d: Linear<1, DEEPEST>) -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(d)?.committed()?;
        let report::Proof { version, token, period_path, version_path } = case.proof();
        let (licensee, payee) = (case.licensee.clone(), informer(0));

        #[extrinsic_call]
        reveal_report(stranger(), 0, licensee, version, token, payee, period_path, version_path);

        assert!(matches!(case.license().status, Status::Accused { .. }));
        assert!(T::Currency::balance(&informer(0)) > 0);
        Ok(())
    }

    #[benchmark]
    fn reveal_cached() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.accused()?;
        let report::Proof { version, token, period_path, .. } = case.proof();
        let (licensee, payee) = (case.licensee.clone(), informer(1));

        #[extrinsic_call]
        reveal_report(stranger(), 0, licensee, version, token, payee, period_path, Path::new());

        assert!(T::Currency::balance(&informer(1)) > 0);
        Ok(())
    }

    #[benchmark]
    fn reveal_own(d: Linear<1, DEEPEST>) -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(d)?.committed()?;
        let report::Proof { version, token, period_path, version_path } = case.proof();
        let (licensee, payee) = (case.licensee.clone(), case.sponsor.clone());
        let sender = signed::<T>(&payee);

        #[extrinsic_call]
        reveal_report(sender, 0, licensee, version, token, payee, period_path, version_path);

        assert!(T::Currency::balance(&case.sponsor) > 10 * BOUNTY);
        Ok(())
    }

    /// Either verdict moves one bond between the same two accounts.
    #[benchmark]
    fn appeal() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.accused()?;
        let opening = case.opening();

        #[extrinsic_call]
        _(stranger(), 0, case.licensee.clone(), opening.version, opening.blinding.clone());

        assert_eq!(case.license().status, Status::Exonerated);
        Ok(())
    }

    #[benchmark]
    fn confirm_guilty() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.accused()?;
        case.go_to_end();

        #[extrinsic_call]
        _(stranger(), 0, case.licensee.clone());

        assert_eq!(case.license().status, Status::Guilty);
        Ok(())
    }

    #[benchmark]
    fn claim_bounty() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.accused()?;
        case.go_to_end();
        // The informer has spent B1, and the account is gone again.
        T::Currency::set_balance(&informer(0), 0);

        #[extrinsic_call]
        _(stranger(), 0, case.licensee.clone(), informer(0));

        assert!(T::Currency::balance(&informer(0)) > 0);
        Ok(())
    }

    /// A license that was never reported has the most to release: the bounty and both bonds.
    #[benchmark]
    fn settle_license() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.licensed()?;
        case.go_to_end();

        #[extrinsic_call]
        _(stranger(), 0, case.licensee.clone());

        assert!(case.license().settled);
        Ok(())
    }

    #[benchmark]
    fn clear_commitment() -> Result<(), BenchmarkError> {
        Case::<T>::new(DEEPEST)?.committed()?.go_to_end();
        let commitment = commitment(&informer(0));

        #[extrinsic_call]
        _(stranger(), 0, LAST_PERIOD, commitment);

        assert!(!Commitments::<T>::contains_key((0, LAST_PERIOD, commitment)));
        Ok(())
    }

    #[benchmark]
    fn publish_manifest(n: Linear<2, { Terms::MAX_VERSIONS }>) -> Result<(), BenchmarkError> {
        let mut case = Case::<T>::new(DEEPEST)?;
        case.terms.versions = n;
        let Case { owner, licensee, .. } = &case;
        let manifest = Manifest::truncate_from(vec![Node([5; 32]); n as usize]);
        let evidence = case.opening().evidence().ok_or("the blinding is valid")?;
        Pallet::<T>::do_create_campaign(owner.clone(), case.terms, [1; 32], longest_url())?;
        let root = tree::root(manifest.to_vec());
        Pallet::<T>::do_grant_license(owner.clone(), 0, licensee.clone(), root)?;
        Pallet::<T>::do_accept_license(licensee.clone(), 0, evidence)?;
        frame_system::Pallet::<T>::note_extrinsic(manifest.encode());

        #[extrinsic_call]
        _(stranger(), 0, licensee.clone(), manifest);

        assert!(Published::<T>::contains_key(0, licensee));
        Ok(())
    }

    /// Whatever the proof, its check takes 254 doublings and about 220 additions.
    #[benchmark]
    fn deny() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.accused()?;
        let charge = Charge {
            scope: Pallet::<T>::campaign(0)?.0.scope,
            licensee: *case.licensee.as_ref(),
            version: case.proof().version,
            evidence: case.license().evidence.ok_or("the license is accepted")?,
        };
        let proof = Denial::new(&charge, &case.opening(), &[[1; 64], [2; 64]]);
        let (proof, licensee) = (proof.ok_or("the charge is false")?, case.licensee.clone());

        #[block]
        {
            Pallet::<T>::admit_denial(0, &licensee, &proof).map_err(<&str>::from)?;
            Pallet::<T>::deny(RawOrigin::None.into(), 0, licensee, proof).map_err(|it| it.error)?;
        }

        assert_eq!(case.license().status, Status::Exonerated);
        Ok(())
    }

    #[benchmark]
    fn describe_campaign() -> Result<(), BenchmarkError> {
        let sender = signed::<T>(&Case::<T>::new(DEEPEST)?.created()?.owner);

        #[extrinsic_call]
        _(sender, 0, Title::truncate_from("é".repeat(Title::bound() / 2).into()), 2);

        assert!(Descriptions::<T>::contains_key(0));
        Ok(())
    }

    #[benchmark]
    fn pledge() -> Result<(), BenchmarkError> {
        let sender = signed::<T>(&Case::<T>::new(DEEPEST)?.created()?.owner);

        #[extrinsic_call]
        _(sender, 0, informer(2), BOUNTY);

        assert!(Pledges::<T>::contains_key(0, informer(2)));
        Ok(())
    }

    /// Paying it touches one account more than releasing it.
    #[benchmark]
    fn settle_pledge() -> Result<(), BenchmarkError> {
        let case = Case::<T>::new(DEEPEST)?.created()?;
        Pallet::<T>::do_pledge(case.owner, 0, informer(2), BOUNTY)?;
        AccusedCount::<T>::insert(0, 1);

        #[extrinsic_call]
        _(stranger(), 0, informer(2));

        assert_eq!(T::Currency::balance(&informer(2)), BOUNTY);
        Ok(())
    }

    impl_benchmark_test_suite!(Pallet, crate::mock::genesis(), crate::mock::Test);
}
