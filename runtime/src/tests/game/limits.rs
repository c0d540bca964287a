//! What the protocol does not prevent, and exactly what each costs.

use argus_watermark::{assemble, detect, embed, select, split, trace};
use pallet_argus::primitives::Terms;

use super::table::*;

#[test]
fn a_licensee_who_reports_their_own_copy_gains_the_exposure_and_is_convicted() {
    play(|game| {
        game.report(&game.leak(L1), L1);
        game.finish();
        let exposure = TERMS.exposure() as i128;
        assert_eq!([L1, OWNER].map(gain), [exposure, -exposure]);
        assert_eq!(game.standing(L1).0, Guilty);
    });
}

#[test]
fn a_licensee_who_fills_the_ranks_before_leaking_leaves_informers_nothing() {
    play(|game| {
        let leak = game.leak(L1);
        game.report_as(&leak, L1, 0..20);
        game.report(&leak, I1);
        game.finish();
        assert_eq!((gain(I1), game.standing(L1)), (0, (Guilty, 21)));
    });
}

#[test]
fn an_owner_who_fills_the_ranks_leaves_informers_nothing_and_loses_the_bond() {
    play(|game| {
        let (leak, opening) = (game.leak(L1), game.draw(L1));
        game.report_as(&game.invent(L1, opening.version + 1), OWNER, 0..20);
        game.appeal(L1, &opening).unwrap();
        game.report(&leak, I1);
        game.finish();
        let aliases: i128 = (0..20).map(|number| balance(&alias(number))).sum();
        assert_eq!([gain(I1), gain(OWNER) + aliases, gain(L1)], [0, -OWNER_BOND, OWNER_BOND]);
    });
}

#[test]
fn an_owner_who_diverts_a_reveal_to_a_puppet_costs_the_informer_one_period() {
    play(|game| {
        let leak = game.leak(L1);
        game.grant(L2, game.record(L1).root).unwrap();
        game.accept(L2, &game.draw(L2)).unwrap();
        let onto_puppet = |draft| Draft { licensee: L2, ..draft };
        let filling = (0..20).map(|it| onto_puppet(game.draft(&game.invent(L1, 0), alias(it))));
        assert_eq!(game.submit(OWNER, &Vec::from_iter(filling)), [Ok(()); 20]);

        // A commitment does not name the license, which would show who is accused.
        let draft = game.draft(&leak, I1);
        draft.commit(I1).unwrap();
        game.next_period();
        onto_puppet(draft.clone()).reveal(OWNER).unwrap();
        assert_eq!((draft.reveal(I1), gain(I1), held(I1)), (refused(UnknownCommitment), 0, 0));

        game.report(&leak, I1);
        game.finish();
        assert_eq!(gain(I1), BOUNTY);
    });
}

#[test]
fn a_first_informer_who_takes_the_first_ranks_gains_what_is_stated() {
    play(|game| {
        let leak = game.leak(L1);
        let income = |names| {
            on_a_fork(|| {
                game.report_as(&leak, I1, 0..names);
                game.report(&leak, I2);
                game.finish();
                (0..names).map(|number| balance(&alias(number))).sum::<i128>()
            })
        };
        let incomes = Vec::from_iter((1..=6).map(income));
        let best_gain = incomes.iter().max().unwrap() - incomes[0];
        assert_eq!(best_gain, TERMS.schedule().unwrap().sybil_gain(1) as i128);
    });
}

#[test]
fn a_token_that_is_shown_in_its_own_period_can_lose_its_rank() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), I1);
        assert_eq!(game.submit(I2, &[draft.to(I2), draft]), [Ok(()); 2]);
        game.finish();
        assert_eq!(gain(I1), reward(2, 2));
    });
}

#[test]
fn a_sponsor_who_does_nothing_costs_the_informer_one_period() {
    play(|game| {
        let leak = game.leak(L1);
        let forgotten = game.draft(&leak, I1);
        game.next_period();
        assert_eq!(forgotten.reveal(I1), refused(UnknownCommitment));
        game.report(&leak, I1);
        game.finish();
        assert_eq!(gain(I1), BOUNTY);
    });
}

#[test]
fn an_appeal_against_an_accusation_that_is_not_final_costs_the_case() {
    play(|game| {
        let opening = game.license(L1);
        let guesses = Vec::from_iter((0..4).map(|it| game.draft(&game.invent(L1, it), OWNER)));
        guesses.iter().for_each(|guess| guess.commit(OWNER).unwrap());
        game.next_period();

        let shown = on_a_fork(|| {
            guesses[opening.version as usize ^ 1].reveal(OWNER).unwrap();
            game.appeal(L1, &opening).unwrap();
            opening.version
        });
        guesses[shown as usize].reveal(OWNER).unwrap();
        game.appeal(L1, &opening).unwrap();
        assert_eq!((game.standing(L1).0, gain(L1)), (Guilty, -LICENSEE_BOND));
    });
}

#[test]
fn a_framed_licensee_who_sleeps_through_the_window_loses_the_bond() {
    play(|game| {
        game.report(&game.invent(L1, game.license(L1).version + 1), OWNER);
        game.finish();
        assert_eq!(game.appeal(L1, &game.draw(L1)), refused(NotAccused));
        assert_eq!([L1, OWNER].map(gain), [-LICENSEE_BOND, LICENSEE_BOND]);
    });
}

#[test]
fn a_licensee_who_gets_no_copy_has_the_bond_back_when_collection_ends() {
    play(|game| {
        game.license(L1);
        let settle =
            || send(L1, pallet_argus::Call::settle_license { campaign: 0, licensee: id(L1) });
        go_to_block(game.calendar.end() - 1);
        assert_eq!((settle(), held(L1)), (refused(CollectionOngoing), TERMS.licensee_bond));
        pass_blocks(1);
        assert_eq!((settle(), held(L1), gain(L1)), (Ok(()), 0, 0));
    });
}

#[test]
fn an_informer_with_no_account_loses_only_what_is_too_little_to_make_one() {
    play(|_| {
        let existential_deposit = ARG / 1_000;
        for (number, bounty) in [(0, existential_deposit - 1), (1, existential_deposit)] {
            let game = Game::new(OWNER, Terms { bounty, guaranteed: 0, ..TERMS });
            game.report_as(&game.invent(L1, game.license(L1).version), I1, number..=number);
            game.finish();
        }
        assert_eq!([0, 1].map(|it| balance(&alias(it))), [0, existential_deposit as i128]);
        assert_eq!(gain(OWNER), 2 * LICENSEE_BOND - existential_deposit as i128);
    });
}

#[test]
fn l1_and_l2_can_splice_a_copy_that_no_informer_reads() {
    play(|game| {
        let [first, second] = [L1, L2].map(|licensee| select(&game.leak(licensee).mark));
        let halves = split(PHOTO, &SEED.private_key(&BUNDLE.salt())).unwrap();
        let variants = halves.segments.iter().enumerate().map(|(segment, pair)| {
            pair[usize::from([&first, &second][segment % 2][segment])].clone()
        });
        let spliced = assemble(&halves.layout, &Vec::from_iter(variants)).unwrap();
        assert_eq!(detect(&spliced).unwrap(), None);
    });
}

#[test]
fn an_overwritten_copy_earns_informers_nothing_and_the_owner_still_traces_it() {
    play(|game| {
        let opening = game.license(L1);
        let copy = game.open(L1, &opening, &game.order(L1, &opening, |_| ()), &BUNDLE).unwrap();
        let false_mark = argus_watermark::Mark::from_bytes([7; 16]);
        let overwritten = embed(&copy, &false_mark, argus_watermark::Format::Png).unwrap();
        assert_eq!(detect(&overwritten).unwrap(), Some(false_mark));

        let traced = trace(PHOTO, &overwritten, &SEED.private_key(&BUNDLE.salt())).unwrap();
        game.report(&Leak { licensee: L1, mark: traced.unwrap() }, OWNER);
        game.finish();
        assert_eq!((game.standing(L1).0, gain(OWNER)), (Guilty, LICENSEE_BOND));
    });
}
