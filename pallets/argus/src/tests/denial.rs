use argus_primitives::{Charge, Denial};
use frame_support::dispatch::Pays;
use sp_runtime::transaction_validity::{
    InvalidTransaction, TransactionPriority, TransactionSource, TransactionValidity,
};
use sp_runtime::{AccountId32, DispatchError, DispatchResult};

use super::*;
use crate::{Call, Campaigns};

/// The licensee's denial of `version`, of which each `nonce` gives another.
fn denial(version: u32, nonce: u8) -> Denial {
    let (scope, licensee) = (Campaigns::<Test>::get(0).unwrap().scope, LICENSEE.into());
    let charge = Charge { scope, licensee, version, evidence: evidence(DRAWN) };
    Denial::new(&charge, &opening(DRAWN), &[[nonce; 64], [!nonce; 64]]).unwrap()
}

fn deny(origin: RuntimeOrigin, proof: Denial) -> DispatchResult {
    let outcome = Argus::deny(origin, 0, LICENSEE, proof);
    let info = outcome.unwrap_or_else(|refusal| refusal.post_info);
    assert_eq!(info.pays_fee == Pays::No, outcome.is_ok());
    outcome.map(drop).map_err(|refusal| refusal.error)
}

#[allow(deprecated)]
fn validate(call: Call<Test>) -> TransactionValidity {
    use sp_runtime::traits::ValidateUnsigned;
    Argus::validate_unsigned(TransactionSource::External, &call)
}

fn offer(licensee: AccountId32, proof: Denial) -> TransactionValidity {
    validate(Call::deny { campaign: 0, licensee, proof })
}

#[test]
fn a_denial_does_all_that_an_appeal_does_with_or_without_a_signature() {
    for origin in [RuntimeOrigin::none(), signed(STRANGER)] {
        World::licensed().run(|| {
            report(OTHER, [1]);
            end_collection();
            assert_ok!(deny(origin, denial(OTHER, 1)));

            assert_eq!(license().status, Status::Exonerated);
            assert_eq!(free(LICENSEE), FUNDS - TERMS.licensee_bond + TERMS.owner_bond);
            let bond = TERMS.owner_bond;
            assert_event(Event::LicenseeExonerated { campaign: 0, licensee: LICENSEE, bond });
        });
    }
}

#[test]
fn a_denial_of_another_version_than_the_accused_one_is_refused() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        for proof in [denial(OTHER, 1), Denial([0; 128])] {
            assert_noop!(deny(RuntimeOrigin::none(), proof), Error::WrongDenial);
            assert_eq!(offer(LICENSEE, proof), InvalidTransaction::BadProof.into());
        }
    });
}

#[test]
fn a_denial_is_heard_only_in_an_open_case_and_not_from_root() {
    World::licensed().run(|| {
        let proof = denial(OTHER, 1);
        let is_unheard = || {
            assert_noop!(deny(signed(STRANGER), proof), Error::NotAccused);
            assert_eq!(offer(LICENSEE, proof), InvalidTransaction::Stale.into());
        };
        is_unheard();
        report(OTHER, [1]);
        assert_noop!(deny(RuntimeOrigin::root(), proof), DispatchError::BadOrigin);
        assert_eq!(offer(STRANGER, proof), InvalidTransaction::Stale.into());
        end_collection();
        assert_ok!(confirm());
        is_unheard();
    });
}

#[test]
fn a_pool_takes_one_denial_for_each_license_and_no_other_call_without_a_signature() {
    World::licensed().run(|| {
        report(OTHER, [1]);
        let [first, second] = [1, 2].map(|it| offer(LICENSEE, denial(OTHER, it)).unwrap());
        assert_eq!((first.priority, first.propagate), (TransactionPriority::MAX, true));
        assert!(first.provides.len() == 1 && first.provides == second.provides);

        let confirm = Call::confirm_guilty { campaign: 0, licensee: LICENSEE };
        assert_eq!(validate(confirm), InvalidTransaction::Call.into());
    });
}
