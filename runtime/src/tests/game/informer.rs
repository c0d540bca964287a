//! An honest informer is paid what their rank guarantees.

use super::table::*;

#[test]
fn l1_cannot_keep_i1_from_the_bounty() {
    play(|game| {
        let draft = game.draft(&game.leak(L1), I1);
        draft.commit(I1).unwrap();
        game.next_period();
        assert_eq!(draft.clear(L1), refused(StillRevealable));
        draft.reveal(I1).unwrap();

        // Confessing ends the case early, and changes nothing for informers.
        game.appeal(L1, &game.draw(L1)).unwrap();
        game.finish();
        assert_eq!(gain(I1), BOUNTY);
    });
}

#[test]
fn i2_lowers_what_i1_gets_only_at_a_loss_and_never_below_the_guarantee() {
    play(|game| {
        let leak = game.leak(L1);
        game.report(&leak, I1);
        let guaranteed = gain(I1);
        game.report_as(&leak, I2, 0..30);
        game.finish();

        // A tenth of the bounty, less one part in 2²⁰.
        assert_eq!([guaranteed, gain(I1)], [BOUNTY / 10 - 2 * ARG as i128; 2]);
        assert!((0..30).map(|number| balance(&alias(number))).sum::<i128>() < reward(2, 2));
    });
}

#[test]
fn l1_and_i2_cannot_overtake_a_report_that_they_see_too_late() {
    play(|game| {
        let leak = game.leak(L1);
        let draft = game.draft(&leak, I1);
        draft.commit(I1).unwrap();
        game.next_period();

        // The pending reveal warns them. They hold the mark, but have no commitment.
        assert_eq!(draft.to(I2).reveal(I2), refused(UnknownCommitment));
        let hurried = game.draft(&leak, I2);
        hurried.commit(I2).unwrap();
        assert_eq!(hurried.reveal(I2), refused(UnknownCommitment));
        draft.reveal(I1).unwrap();

        game.next_period();
        hurried.reveal(I2).unwrap();
        game.finish();
        assert_eq!([I1, I2].map(gain), [reward(1, 2), reward(2, 2)]);
    });
}
