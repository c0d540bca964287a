use codec::Encode;
use frame_support::assert_ok;
use frame_support::traits::StorePreimage;
use frame_support::traits::schedule::DispatchTime;
use frame_system::RawOrigin;
use pallet_argus::primitives::BlockNumber;
use pallet_referenda::{ReferendumCount, ReferendumInfo, ReferendumInfoFor};
use sp_core::proof_of_possession::ProofOfPossessionGenerator;
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};
use sp_runtime::DispatchError::BadOrigin;
use sp_runtime::{AccountId32, DispatchResult};

use super::world::*;
use crate::*;

const APPEAL_WINDOW: BlockNumber = 30;
pub const PERIOD: BlockNumber = 10;

/// Asks for `call` to be made as root as soon as possible.
fn propose(who: Sr25519Keyring, call: impl Into<RuntimeCall>) -> DispatchResult {
    let index = ReferendumCount::<Runtime>::get();
    let submit = pallet_referenda::Call::submit {
        proposal_origin: Box::new(RawOrigin::Root.into()),
        proposal: Preimage::bound(call.into()).unwrap(),
        enactment_moment: DispatchTime::After(0),
    };
    send(who, submit)?;
    send(who, pallet_referenda::Call::place_decision_deposit { index })
}

fn vote(who: Sr25519Keyring) -> DispatchResult {
    let poll = ReferendumCount::<Runtime>::get() - 1;
    send(who, pallet_ranked_collective::Call::vote { poll, aye: true })
}

/// Has `voters` decide on `call`, and waits until the validators could have changed.
fn decide(call: impl Into<RuntimeCall>, voters: &[Sr25519Keyring]) {
    propose(voters[0], call).unwrap();
    voters.iter().for_each(|voter| vote(*voter).unwrap());
    pass_blocks(governance::delay() + 3 * PERIOD);
}

fn mint() -> pallet_balances::Call<Runtime> {
    pallet_balances::Call::force_set_balance { who: id(Ferdie).into(), new_free: ARG }
}

fn minted() -> bool {
    free(&id(Ferdie)) == ARG
}

/// Sets the session keys that belong to `owner`.
pub fn set_keys(who: Sr25519Keyring, owner: Sr25519Keyring) -> DispatchResult {
    let mut grandpa = Ed25519Keyring::iter().nth(owner as usize).unwrap().pair();
    let account = id(who).encode();
    let proof = (
        owner.pair().generate_proof_of_possession(&account),
        grandpa.generate_proof_of_possession(&account),
    );
    send(who, pallet_session::Call::set_keys { keys: keys(owner), proof: proof.encode() })
}

/// Checks whose keys author and finalize blocks.
#[track_caller]
pub fn assert_authorities(owners: &[Sr25519Keyring]) {
    let aura = pallet_aura::Authorities::<Runtime>::get().into_iter();
    let grandpa = Grandpa::grandpa_authorities().into_iter().map(|(key, _)| key);
    let active: Vec<_> =
        aura.zip(grandpa).map(|(aura, grandpa)| SessionKeys { aura, grandpa }).collect();
    assert_eq!(active.len(), owners.len());
    assert!(owners.iter().all(|owner| active.contains(&keys(*owner))), "{active:?}");
}

#[test]
fn a_decision_takes_effect_only_after_more_than_the_shortest_appeal_window() {
    launched().execute_with(|| {
        propose(Alice, mint()).unwrap();
        [Alice, Bob, Charlie].into_iter().for_each(|voter| vote(voter).unwrap());
        pass_blocks(5);
        let Some(ReferendumInfo::Approved(decided, ..)) = ReferendumInfoFor::<Runtime>::get(0)
        else {
            panic!("three of four did not decide");
        };
        go_to_block(decided + APPEAL_WINDOW + PERIOD - 1);
        assert!(!minted());
        pass_blocks(1);
        assert!(minted());
    });
}

#[test]
fn half_or_exactly_two_thirds_decide_nothing() {
    launched().execute_with(|| {
        decide(mint(), &[Alice, Bob]);
        assert!(!minted());

        let remove =
            pallet_ranked_collective::Call::remove_member { who: id(Dave).into(), min_rank: 0 };
        decide(remove, &[Alice, Bob, Charlie]);
        decide(mint(), &[Alice, Bob]);
        assert!(!minted());
        decide(mint(), &[Alice, Bob, Charlie]);
        assert!(minted());
    });
}

#[test]
fn nobody_else_proposes_or_votes_and_nobody_has_a_shortcut() {
    launched().execute_with(|| {
        assert_eq!(propose(Eve, mint()), Err(BadOrigin));
        propose(Alice, mint()).unwrap();
        assert_eq!(vote(Eve), Err(pallet_ranked_collective::Error::<Runtime>::NotMember.into()));

        let call = Box::new(RuntimeCall::from(mint()));
        let sudo = pallet_sudo::Call::sudo { call: call.clone() };
        assert_eq!(send(Alice, sudo), Err(pallet_sudo::Error::<Runtime>::RequireSudo.into()));
        let schedule =
            pallet_scheduler::Call::schedule { when: 5, maybe_periodic: None, priority: 0, call };
        assert_eq!(send(Alice, schedule), Err(BadOrigin));
        let add = pallet_ranked_collective::Call::add_member { who: id(Eve).into() };
        assert_eq!(send(Alice, add), Err(BadOrigin));
    });
}

#[test]
fn root_can_make_no_call_of_the_argus_pallet() {
    use sp_runtime::traits::Dispatchable;

    launched().execute_with(|| {
        let calls = super::fees::largest_calls().into_iter().map(|(_, call)| call);
        for call in calls.filter(|call| matches!(call, RuntimeCall::Argus(_))) {
            assert_eq!(call.dispatch(RawOrigin::Root.into()).unwrap_err().error, BadOrigin);
        }
    });
}

#[test]
fn validators_are_added_rekeyed_and_removed() {
    launched().execute_with(|| {
        assert_authorities(&[Alice, Bob, Charlie, Dave]);

        // Neither keys nor a seat is enough alone.
        assert_ok!(set_keys(Eve, Eve));
        let add = |who: AccountId32| pallet_ranked_collective::Call::add_member { who: who.into() };
        decide(add(id(Ferdie)), &[Alice, Bob, Charlie]);
        assert_authorities(&[Alice, Bob, Charlie, Dave]);
        assert_eq!(Session::current_index(), 0, "no session ends without a change");

        decide(add(id(Eve)), &[Alice, Bob, Charlie, Dave]);
        assert_authorities(&[Alice, Bob, Charlie, Dave, Eve]);

        assert_ok!(set_keys(Bob, Sr25519Keyring::One));
        pass_blocks(2 * PERIOD + 1);
        assert_authorities(&[Alice, Sr25519Keyring::One, Charlie, Dave, Eve]);

        let remove =
            pallet_ranked_collective::Call::remove_member { who: id(Alice).into(), min_rank: 0 };
        decide(remove, &[Bob, Charlie, Dave, Eve, Ferdie]);
        assert_authorities(&[Sr25519Keyring::One, Charlie, Dave, Eve]);
        assert_eq!(Grandpa::current_set_id(), 3);
    });
}

#[test]
fn the_last_validators_stay_even_without_keys() {
    launched().execute_with(|| {
        for who in [Alice, Bob, Charlie, Dave] {
            assert_ok!(send(who, pallet_session::Call::purge_keys {}));
        }
        pass_blocks(3 * PERIOD);
        assert_authorities(&[Alice, Bob, Charlie, Dave]);
    });
}
