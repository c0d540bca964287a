//! An honest licensee keeps their name and their bond.

use super::table::*;

#[test]
fn an_owner_who_frames_l1_pays_for_it_and_has_no_second_try() {
    play(|game| {
        let opening = game.license(L1);
        game.report(&game.invent(L1, opening.version + 1), OWNER);
        game.appeal(L1, &opening).unwrap();

        // The appeal has shown the version.
        game.report_as(&game.invent(L1, opening.version), OWNER, 0..1);
        game.finish();
        assert_eq!((game.standing(L1).0, gain(L1)), (Exonerated, OWNER_BOND));
    });
}

#[test]
fn l2_i1_and_i2_cannot_pin_their_leak_on_l1() {
    play(|game| {
        let (leak, _) = (game.leak(L2), game.license(L1));
        // They have the path of each of L1's versions from the public manifest.
        let against = |version: u32| {
            let genuine = game.draft(&game.invent(L1, version), I1);
            let (licensee, version_path) = (L1, genuine.version_path);
            Draft { licensee, version, version_path, ..game.draft(&leak, alias(version as u8)) }
        };
        let drafts = Vec::from_iter((0..TERMS.versions).map(against));
        assert_eq!(game.submit(I2, &drafts), [refused(InvalidProof); 4]);
        game.finish();
        assert_eq!((game.standing(L1), gain(L1)), ((Normal, 0), 0));
    });
}

#[test]
fn all_four_against_l1_still_have_one_guess() {
    play(|game| {
        let (opening, _) = (game.license(L1), game.leak(L2));
        // They report every version in one block, and the drawn one is not the first.
        let accusers = [OWNER, L2, I1, I2].into_iter().zip(opening.version + 1..);
        let drafts = accusers.map(|(accuser, guess)| game.draft(&game.invent(L1, guess), accuser));
        assert_eq!(game.submit(OWNER, &Vec::from_iter(drafts)), [Ok(()); 4]);

        pass_blocks(TERMS.appeal_window);
        assert_eq!(game.confirm(L1), refused(AppealWindowOpen));
        game.appeal(L1, &opening).unwrap();
        game.finish();
        assert_eq!((game.standing(L1), gain(L1)), ((Exonerated, 4), OWNER_BOND));
    });
}

#[test]
fn a_licensee_with_an_empty_account_denies_and_wins() {
    play(|game| {
        let opening = game.license(L1);
        let dest = alias(0).into();
        send(L1, pallet_balances::Call::transfer_all { dest, keep_alive: false }).unwrap();
        let accused = opening.version ^ 1;
        game.report(&game.invent(L1, accused), OWNER);
        assert!(crate::tests::world::free(&id(L1)) < 2 * ARG / 1_000);
        assert!(game.deny(L1, game.denial(L1, &opening, accused).unwrap()));
        game.finish();
        assert_eq!((game.standing(L1).0, gain(L1) + balance(&alias(0))), (Exonerated, OWNER_BOND));
    });
}
