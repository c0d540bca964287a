//! Cheats that the paper does not consider, and that gain nothing.

use argus_delivery::{KeyTable, Manifest};
use argus_watermark::select;
use frame_system::BlockHash;
use pallet_argus::Call;
use pallet_argus::primitives::curve::{self, SECOND_GENERATOR};
use pallet_argus::primitives::{Blinding, Evidence, Opening, Terms, Token, tree};
use sp_core::H256;

use super::table::*;
use crate::tests::world::{FUNDS, launched};
use crate::{Balances, Runtime, System};

#[test]
fn a_copied_commitment_counts_for_its_informer() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), I1);
        draft.commit(I2).unwrap();
        assert_eq!(draft.commit(I1), refused(AlreadyCommitted));
        assert_eq!(draft.clear(I2), refused(StillRevealable));
        game.next_period();
        assert_eq!(draft.clear(I2), refused(StillRevealable));
        draft.reveal(I1).unwrap();
        game.finish();
        assert_eq!([I1, I2].map(gain), [BOUNTY, 0]);
    });
}

#[test]
fn a_copied_reveal_pays_its_informer() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), I1);
        game.license(L2);
        draft.commit(I1).unwrap();
        game.next_period();
        assert_eq!(draft.to(I2).reveal(I2), refused(UnknownCommitment));
        // A spoiled copy does not use the commitment up.
        assert_eq!(Draft { licensee: L2, ..draft.clone() }.reveal(I2), refused(InvalidProof));
        draft.reveal(I2).unwrap();
        game.finish();
        assert_eq!([I1, I2].map(gain), [BOUNTY, 0]);
    });
}

#[test]
fn a_token_is_worthless_in_a_later_period() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), I1);
        assert_eq!(game.submit(I1, std::slice::from_ref(&draft)), [Ok(())]);
        assert_eq!(draft.to(I2).commit(I2), refused(WrongPeriod));
        for period in 1..TERMS.periods {
            let replayed = Draft { period, ..draft.to(I2) };
            assert_eq!(game.submit(I2, &[replayed]), [refused(InvalidProof)]);
        }
    });
}

/// Reports the mark of `draft`'s token in `game`, which lists that mark, with the token as it is.
fn replay(game: &Game, leak: &Leak, draft: &Draft) {
    let entry = game.scope.version_root(leak.mark.as_bytes(), TERMS.periods);
    let entries = vec![entry; TERMS.versions as usize];
    game.grant(L1, tree::root(entries.clone())).unwrap();
    game.accept(L1, &game.draw(L1)).unwrap();

    let leaves = game.scope.leaves(leak.mark.as_bytes(), TERMS.periods);
    let replayed = Draft {
        campaign: game.campaign,
        period_path: tree::path(leaves, 0).unwrap(),
        version_path: tree::path(entries, draft.version).unwrap(),
        ..draft.to(I2)
    };
    let genuine = Draft { token: game.scope.token(leak.mark.as_bytes(), 0), ..replayed.to(I1) };
    assert_eq!(game.submit(I2, &[replayed, genuine]), [refused(InvalidProof), Ok(())]);
}

#[test]
fn a_token_is_worthless_in_another_campaign_even_for_the_same_mark() {
    play(|game| {
        let leak = game.leak(L1);
        replay(&Game::new(OWNER, TERMS), &leak, &game.draft(&leak, I1));
    });
}

#[test]
fn a_token_is_worthless_on_another_chain_even_for_the_same_mark() {
    let (draft, leak) = play(|game| {
        let leak = game.leak(L1);
        (game.draft(&leak, I1), leak)
    });
    launched().execute_with(|| {
        BlockHash::<Runtime>::insert(0, H256::repeat_byte(0xee));
        replay(&Game::new(OWNER, TERMS), &leak, &draft);
    });
}

#[test]
fn a_faster_decoy_with_copied_roots_collects_no_tokens() {
    play(|_| {
        let real = Game::new(OWNER, Terms { period_length: 100, ..TERMS });
        let (leak, decoy) = (real.leak(L1), Game::new(I2, TERMS));
        decoy.grant(L1, real.record(L1).root).unwrap();
        decoy.accept(L1, &decoy.draw(L1)).unwrap();

        // An informer's search does not find the mark there.
        let sought = decoy.scope.version_root(leak.mark.as_bytes(), TERMS.periods);
        assert_eq!(real.manifest(L1).find(&sought), None);

        // One who reported there all the same would show a token that the real campaign refuses.
        decoy.next_period();
        let shown = decoy.scope.token(leak.mark.as_bytes(), 1);
        real.next_period();
        let stolen = Draft { token: shown, ..real.draft(&leak, I2) };
        assert_eq!(real.submit(I2, &[stolen]), [refused(InvalidProof)]);
    });
}

#[test]
fn a_dishonest_sponsor_can_neither_take_the_reward_nor_withhold_it() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), alias(0));
        draft.commit(STRANGER).unwrap();
        game.next_period();

        // Only now is the sponsor given the token.
        assert_eq!(draft.to(STRANGER).commit(STRANGER), refused(WrongPeriod));
        assert_eq!(draft.to(STRANGER).reveal(STRANGER), refused(UnknownCommitment));
        assert_eq!(draft.clear(STRANGER), refused(StillRevealable));
        draft.reveal(I2).unwrap();
        game.finish();
        assert_eq!([balance(&alias(0)), gain(STRANGER), gain(I2)], [BOUNTY, 0, 0]);
    });
}

#[test]
fn a_false_first_report_does_not_shut_out_the_true_ones() {
    play(|game| {
        let (leak, opening) = (game.leak(L1), game.draw(L1));
        game.report(&game.invent(L1, opening.version + 1), OWNER);
        game.appeal(L1, &opening).unwrap();
        game.report(&leak, I1);
        game.report(&leak, I2);
        game.finish();
        assert_eq!([I1, I2].map(gain), [reward(2, 3), reward(3, 3)]);
    });
}

#[test]
fn settling_twice_frees_no_other_bounty() {
    play(|game| {
        game.report(&game.leak(L1), I1);
        game.license(L2);
        go_to_block(game.calendar.end());
        game.settle(L2).unwrap();
        let before = held(OWNER);
        assert_eq!(game.settle(L2), refused(AlreadySettled));
        assert_eq!(held(OWNER), before);

        game.claim(L1, I1).unwrap();
        assert_eq!((game.claim(L1, I1), gain(I1)), (refused(AlreadyClaimed), BOUNTY));
    });
}

#[test]
fn a_blinding_of_zero_gets_no_copy_and_wins_no_appeal() {
    play(|game| {
        game.grant(L1, game.manifest(L1).root()).unwrap();
        let accept = |evidence| send(L1, Call::accept_license { campaign: 0, evidence });
        // With r = 0, version 0 gives the identity and version 1 gives W.
        assert_eq!(accept(Evidence([0; 64])), refused(InvalidEvidence));
        let bare = Evidence(curve::encode_point(&SECOND_GENERATOR).unwrap());
        accept(bare).unwrap();
        let table = KeyTable::new(&SEED, &BUNDLE.salt(), &game.scope, id(L1).as_ref(), &bare, 4);
        assert!(matches!(table, Err(argus_delivery::Error::InvalidEvidence)));

        game.report(&game.invent(L1, 0), I1);
        let opening = Opening { version: 1, blinding: Blinding([0; 32]) };
        assert_eq!(game.appeal(L1, &opening), refused(InvalidBlinding));
    });
}

#[test]
fn an_inner_node_does_not_pass_for_a_leaf() {
    play(|game| {
        let (leak, genuine) = (game.leak(L1), game.draw(L1).version);
        let seen = game.draft(&leak, I1);
        assert_eq!(game.submit(I1, std::slice::from_ref(&seen)), [Ok(())]);

        // That reveal has shown the leaf of period 1, and the manifest shows every version root.
        let leaf = Draft { token: Token(seen.period_path[0].0), ..game.draft(&leak, I2) };
        let root = game.manifest(L1).to_bytes().as_chunks().0[genuine as usize];
        let top = Draft { token: Token(root), period_path: Vec::new(), ..leaf.clone() };
        let mut short = Draft { beneficiary: alias(0), ..game.draft(&leak, I2) };
        short.version_path.pop();
        assert_eq!(
            game.submit(I2, &[leaf, top, short]),
            [InvalidProof, WrongPeriodPathLength, WrongVersionPathLength].map(refused)
        );
    });
}

#[test]
fn a_locked_bounty_cannot_be_withdrawn_or_spent() {
    play(|game| {
        let leak = game.leak(L1);
        assert_eq!(game.settle(L1), refused(CollectionOngoing));
        let dest = || alias(0).into();
        let value = FUNDS - TERMS.bounty / 2;
        send(OWNER, pallet_balances::Call::transfer_allow_death { dest: dest(), value })
            .unwrap_err();
        send(OWNER, pallet_balances::Call::burn { value, keep_alive: false }).unwrap_err();
        send(OWNER, pallet_balances::Call::transfer_all { dest: dest(), keep_alive: false })
            .unwrap();
        assert!(Balances::free_balance(id(OWNER)) < ARG / 100);

        game.report(&leak, I1);
        go_to_block(game.calendar.end());
        game.claim(L1, I1).unwrap();
        assert_eq!(gain(I1), BOUNTY);
    });
}

#[test]
fn settling_and_granting_again_erases_no_verdict() {
    play(|game| {
        let opening = game.license(L1);
        game.report(&game.invent(L1, opening.version + 1), OWNER);
        game.appeal(L1, &opening).unwrap();
        let grant = || game.grant(L1, game.manifest(L1).root());
        assert_eq!([game.settle(L1), grant()], [CollectionOngoing, AlreadyGranted].map(refused));
        game.finish();
        assert_eq!([game.settle(L1), grant()], [AlreadySettled, CampaignClosed].map(refused));
        assert_eq!(game.standing(L1), (Exonerated, 1));
    });
}

#[test]
fn an_accusation_in_the_last_block_leaves_the_whole_window() {
    play(|game| {
        let opening = game.license(L1);
        go_to_block(game.calendar.closing() - 1);
        let draft = game.draft(&game.invent(L1, opening.version + 1), OWNER);
        draft.commit(OWNER).unwrap();
        go_to_block(game.calendar.end() - 1);
        draft.reveal(OWNER).unwrap();

        for _ in 0..TERMS.appeal_window {
            pass_blocks(1);
            assert_eq!(
                [game.confirm(L1), game.settle(L1)],
                [AppealWindowOpen, CaseOpen].map(refused)
            );
        }
        game.appeal(L1, &opening).unwrap();
        assert_eq!((game.standing(L1).0, gain(L1)), (Exonerated, OWNER_BOND));
    });
}

#[test]
fn an_informer_who_closes_their_account_blocks_nobody() {
    play(|game| {
        let leak = game.leak(L1);
        game.report(&leak, I2);
        game.report(&leak, I1);
        let leave =
            pallet_balances::Call::transfer_all { dest: alias(0).into(), keep_alive: false };
        send(I2, leave).unwrap();
        assert!(!System::account_exists(&id(I2)));

        game.finish();
        assert_eq!((gain(I1), held(OWNER)), (reward(2, 2), ARG + ARG / 10));
        assert_eq!(balance(&id(I2)), TERMS.schedule().unwrap().b2(2) as i128);
    });
}

#[test]
fn there_is_no_second_evidence_to_get_a_second_version() {
    play(|game| {
        let (leak, first) = (game.leak(L1), game.draw(L1));
        let second = Opening { version: first.version ^ 1, blinding: Blinding([9; 32]) };
        assert_eq!(game.accept(L1, &second), refused(AlreadyAccepted));
        let receipt = game.order(L1, &second, |_| ());
        assert!(game.open(L1, &second, &receipt, &BUNDLE).is_err());

        game.report(&leak, I1);
        assert_eq!(game.accept(L1, &second), refused(AlreadyAccepted));
        assert_eq!(game.appeal(L1, &second), refused(WrongOpening));
    });
}

#[test]
fn a_host_that_damages_one_variant_is_noticed_whatever_the_version() {
    play(|game| {
        game.license(L1);
        let hash = pallet_argus::Campaigns::<Runtime>::get(0).unwrap().bundle_hash;
        // The last bytes are variant 1 of the last segment, which this copy may never open.
        let needs_it =
            |version| select(&game.mark(L1, version)).into_iter().next_back() == Some(true);
        assert!(!(0..TERMS.versions).all(needs_it));
        let mut damaged = BUNDLE.as_bytes().to_vec();
        *damaged.last_mut().unwrap() ^= 1;
        let checked = argus_delivery::Bundle::verify(damaged, &hash);
        assert!(matches!(checked, Err(argus_delivery::Error::BundleMismatch)));
    });
}

#[test]
fn a_manifest_with_repeated_marks_is_refused_and_would_not_help_to_frame() {
    play(|game| {
        let leak = game.invent(L1, 0);
        let entries = vec![game.scope.version_root(leak.mark.as_bytes(), TERMS.periods); 4];
        game.grant(L1, tree::root(entries.clone())).unwrap();
        let served = Vec::from_iter(entries.iter().flat_map(|entry| entry.0));
        let manifest = Manifest::verify(&served, 4, &game.record(L1).root).unwrap();
        assert!(matches!(manifest.check_distinct(), Err(argus_delivery::Error::RepeatedMarks)));

        // An accusation names a position, so a careless licensee still wins three times in four.
        let opening = Opening { version: 2, blinding: Blinding([9; 32]) };
        game.accept(L1, &opening).unwrap();
        let version_path = tree::path(entries, 0).unwrap();
        let framing = Draft { version_path, ..game.draft(&leak, OWNER) };
        assert_eq!(game.submit(OWNER, &[framing]), [Ok(())]);
        game.appeal(L1, &opening).unwrap();
        assert_eq!(game.standing(L1).0, Exonerated);
    });
}

#[test]
fn a_leaker_has_no_denial_of_their_own_version() {
    play(|game| {
        let (leak, drawn, other) = (game.leak(L1), game.draw(L1), game.license(L2));
        game.report(&leak, I1);
        assert_eq!(game.denial(L1, &drawn, drawn.version), None);

        let lie = Opening { version: drawn.version ^ 1, blinding: drawn.blinding.clone() };
        let of_another_version = game.denial(L1, &drawn, lie.version);
        let with_other_evidence = game.denial(L1, &lie, drawn.version);
        let borrowed = game.denial(L2, &other, other.version ^ 1);
        for proof in [of_another_version, with_other_evidence, borrowed] {
            assert!(!game.deny(L1, proof.unwrap()));
        }
        game.finish();
        assert_eq!(game.standing(L1).0, Guilty);
    });
}

#[test]
fn a_denial_clears_no_license_that_has_copied_its_evidence() {
    play(|game| {
        let opening = game.license(L1);
        let accused = opening.version ^ 1;
        game.grant(L2, game.manifest(L2).root()).unwrap();
        game.accept(L2, &opening).unwrap();
        let twin = Game::new(OWNER, TERMS);
        twin.grant(L1, twin.manifest(L1).root()).unwrap();
        twin.accept(L1, &opening).unwrap();

        let cases = [(game, L2), (&twin, L1), (game, L1)];
        cases.iter().for_each(|(game, who)| game.report(&game.invent(*who, accused), OWNER));
        let proof = game.denial(L1, &opening, accused).unwrap();
        assert_eq!(cases.map(|(game, who)| game.deny(who, proof)), [false, false, true]);
    });
}
