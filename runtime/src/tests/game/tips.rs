//! A leak that only the owner can trace, and the pledge that pays for it.

use pallet_argus::Call;

use super::table::*;

const PLEDGE: u128 = 50 * ARG;

fn pledge(game: &Game, informer: Player) {
    let (campaign, informer) = (game.campaign, id(informer));
    send(game.owner, Call::pledge { campaign, informer, amount: PLEDGE }).unwrap();
}

fn settle(game: &Game, sender: Player, informer: Player) -> sp_runtime::DispatchResult {
    send(sender, Call::settle_pledge { campaign: game.campaign, informer: id(informer) })
}

#[test]
fn an_owner_cannot_accuse_without_paying_a_pledge_nor_take_it_back() {
    play(|game| {
        let leak = game.leak(L1);
        pledge(game, I1);
        assert_eq!(settle(game, OWNER, I1), refused(CollectionOngoing));

        // Neither another name nor waiting for the end gets around it.
        game.report_as(&leak, I2, 0..1);
        game.finish();
        settle(game, OWNER, I1).unwrap();
        assert_eq!((gain(I1), game.standing(L1).0), (PLEDGE as i128, Guilty));
    });
}

#[test]
fn a_pledge_in_an_empty_twin_pays_nothing() {
    play(|game| {
        let (leak, twin) = (game.leak(L1), Game::new(OWNER, TERMS));
        pledge(&twin, I1);
        game.report(&leak, OWNER);
        twin.finish();
        settle(&twin, I1, I1).unwrap();
        assert_eq!(gain(I1), 0);
    });
}

#[test]
fn one_accusation_pays_every_open_pledge_and_a_license_that_is_accused_already_pays_none() {
    play(|game| {
        let leak = game.leak(L1);
        [I1, L2].into_iter().for_each(|informer| pledge(game, informer));
        game.report(&leak, OWNER);
        pledge(game, I2);
        game.report_as(&leak, OWNER, 0..1);
        game.finish();
        [I1, L2, I2].into_iter().for_each(|informer| settle(game, OWNER, informer).unwrap());
        assert_eq!([I1, L2, I2].map(gain), [PLEDGE as i128, PLEDGE as i128, 0]);
    });
}
