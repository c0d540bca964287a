//! Validators who vote twice.

use finality_grandpa::{Equivocation as Twice, Message, Prevote};
use pallet_ranked_collective::Members;
use sp_consensus_grandpa::{Equivocation, EquivocationProof, localized_payload};
use sp_core::{H256, Pair};
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};

use super::governance::{PERIOD, assert_authorities, set_keys};
use super::world::*;
use crate::{Runtime, governance};

/// Has a node report that `signer` voted for these two blocks, and says whether the chain took that.
fn report(accused: Sr25519Keyring, signer: Sr25519Keyring, blocks: [u8; 2]) -> bool {
    let signer = Ed25519Keyring::iter().nth(signer as usize).unwrap().pair();
    let [first, second] = blocks.map(|block| {
        let vote = Prevote::new(H256::repeat_byte(block), 1);
        let signature = signer.sign(&localized_payload(1, 0, &Message::Prevote(vote.clone())));
        (vote, signature.into())
    });
    let votes = Twice { round_number: 1, identity: keys(accused).grandpa, first, second };
    let report = pallet_grandpa::Call::report_equivocation_unsigned {
        equivocation_proof: Box::new(EquivocationProof::new(0, Equivocation::Prevote(votes))),
        key_owner_proof: Default::default(),
    };
    pass_blocks(1);
    // The block that ends a session has no room.
    pass_blocks(crate::System::block_number().is_multiple_of(PERIOD).into());
    include_bare(report).map(Result::unwrap).is_ok()
}

fn is_member(who: Sr25519Keyring) -> bool {
    Members::<Runtime>::contains_key(id(who))
}

#[test]
fn a_validator_who_votes_twice_is_removed_and_nobody_else_is() {
    launched().execute_with(|| {
        assert!(
            !report(Bob, Bob, [1, 1]) && !report(Bob, Eve, [1, 2]) && !report(Eve, Eve, [1, 2])
        );
        assert!(is_member(Bob));

        assert!(report(Bob, Bob, [1, 2]) && !is_member(Bob));
        assert!(!report(Bob, Bob, [1, 3]));
        pass_blocks(2 * PERIOD);
        assert_authorities(&[Alice, Charlie, Dave]);
    });
}

#[test]
fn new_keys_are_no_escape_but_a_long_retired_key_harms_nobody() {
    launched().execute_with(|| {
        set_keys(Bob, Sr25519Keyring::One).unwrap();
        assert!(on_a_fork(|| report(Bob, Bob, [1, 2]) && !is_member(Bob)));
        pass_blocks(2 * PERIOD);
        assert_authorities(&[Alice, Sr25519Keyring::One, Charlie, Dave]);
        assert!(on_a_fork(|| report(Bob, Bob, [1, 2]) && !is_member(Bob)));

        pass_blocks(governance::delay());
        assert!(!report(Bob, Bob, [1, 2]));
        assert!(report(Charlie, Charlie, [1, 2]));
    });
}

#[test]
fn the_last_member_stays() {
    launched().execute_with(|| {
        let removed = [Alice, Bob, Charlie, Dave].map(|who| report(who, who, [1, 2]));
        assert_eq!(removed, [true, true, true, false]);
    });
}
