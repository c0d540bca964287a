//! An honest owner learns who leaked, and never pays more than the bounty.

use pallet_argus::primitives::{Opening, Token};

use super::table::*;

#[test]
fn a_leaking_l1_cannot_escape_an_honest_i1() {
    play(|game| {
        game.report(&game.leak(L1), I1);
        let drawn = game.draw(L1);
        for version in (0..TERMS.versions).filter(|&version| version != drawn.version) {
            let lie = Opening { version, blinding: drawn.blinding.clone() };
            assert_eq!(game.appeal(L1, &lie), refused(WrongOpening));
        }
        game.finish();
        assert_eq!(game.standing(L1), (Guilty, 1));
        assert_eq!([OWNER, L1, I1].map(gain), [LICENSEE_BOND - BOUNTY, -LICENSEE_BOND, BOUNTY]);
    });
}

#[test]
fn i1_cannot_make_up_a_leak_of_an_honest_l1() {
    play(|game| {
        // I1 is given every path, and lacks only a token.
        let genuine = game.draft(&game.invent(L1, game.license(L1).version), I1);
        let public = genuine.period_path.iter().chain(&genuine.version_path).map(|node| node.0);
        let guesses = (0..20).map(|guess| game.scope.token(&[guess; 16], 0));
        let tokens = guesses.chain(public.chain([genuine.token.leaf().0]).map(Token));
        let drafts = Vec::from_iter(tokens.map(|token| Draft { token, ..genuine.clone() }));
        assert_eq!(game.submit(I1, &drafts), vec![refused(InvalidProof); drafts.len()]);

        game.finish();
        assert_eq!((game.standing(L1), gain(OWNER)), ((Normal, 0), 0));
    });
}

#[test]
fn a_greedy_i1_gains_nothing_by_inflating_the_count_of_a_leaking_l1() {
    play(|game| {
        let leak = game.leak(L1);
        game.report(&leak, I2);
        game.report(&leak, I1);
        game.report_as(&leak, I1, 0..5);
        game.finish();
        let aliases: i128 = (0..5).map(|number| balance(&alias(number))).sum();
        assert!(gain(I1) + aliases < reward(2, 2));
        assert_eq!(game.standing(L1).0, Guilty);
    });
}

#[test]
fn l1_gains_nothing_by_buying_the_silence_of_i1() {
    play(|game| {
        let leak = game.leak(L1);
        game.draft(&leak, I1).commit(I1).unwrap();
        game.next_period();
        game.report(&leak, I2);
        game.finish();
        assert_eq!(game.standing(L1), (Guilty, 1));
        assert_eq!([L1, I1, I2].map(gain), [-LICENSEE_BOND, 0, BOUNTY]);
    });
}

#[test]
fn l1_and_l2_cannot_cover_for_each_other() {
    play(|game| {
        let (leak, _) = (game.leak(L1), game.license(L2));
        game.report(&leak, I1);
        assert_eq!(game.appeal(L1, &game.draw(L2)), refused(WrongOpening));
        game.finish();
        assert_eq!([L1, L2].map(|it| game.standing(it)), [(Guilty, 1), (Normal, 0)]);
        assert_eq!(gain(OWNER), LICENSEE_BOND - BOUNTY);
    });
}

#[test]
fn i1_and_i2_take_no_more_than_one_bounty_however_they_share_it() {
    play(|game| {
        let (leak, _) = (game.leak(L1), game.license(L2));
        for names in [1, 2, 20, 25] {
            on_a_fork(|| {
                game.report_as(&leak, I1, 0..names);
                game.finish();
                let taken: i128 = (0..names).map(|number| balance(&alias(number))).sum();
                assert!(taken <= BOUNTY);
                assert_eq!(gain(OWNER), LICENSEE_BOND - taken);
                assert_eq!(game.standing(L1), (Guilty, names.into()));
            });
        }
    });
}

#[test]
fn l1_l2_and_i1_cannot_stage_an_acquittal_before_an_honest_report() {
    play(|game| {
        let leaks = [L1, L2].map(|licensee| game.leak(licensee));
        // An accusation of a version that L1 does not hold would clear L1 for good.
        let own = game.draft(&leaks[0], I1);
        let relabeled = Draft { version: own.version ^ 1, ..own };
        let borrowed = Draft { licensee: L1, ..game.draft(&leaks[1], I1) };
        assert_eq!(game.submit(I1, &[relabeled, borrowed]), [refused(InvalidProof); 2]);

        leaks.iter().for_each(|leak| game.report(leak, I2));
        game.finish();
        assert_eq!([L1, L2].map(|it| game.standing(it)), [(Guilty, 1); 2]);
    });
}

#[test]
fn if_all_four_keep_silent_the_owner_gets_every_bounty_back() {
    play(|game| {
        for (licensee, informer) in [(L1, I1), (L2, I2)] {
            game.draft(&game.leak(licensee), informer).commit(informer).unwrap();
        }
        game.finish();
        assert_eq!([L1, L2].map(|it| game.standing(it)), [(Normal, 0); 2]);
        // The deposits for the campaign and its two licenses.
        assert_eq!((gain(OWNER), held(OWNER)), (0, ARG + 2 * ARG / 10));
    });
}
