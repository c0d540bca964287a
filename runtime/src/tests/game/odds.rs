//! How often chance is on a cheat's side, with four versions.

use argus_delivery::{Bundle, Error};
use argus_watermark::{SEGMENTS, select};
use pallet_argus::primitives::{Blinding, Opening, Terms};

use super::table::*;

const RUNS: u32 = 1_000;

/// The share of honest licensees who are convicted, when the owner accuses the version that `guess`
/// gives. It is passed the drawn one, of which it may use only what the owner can see.
fn framing_rate(guess: impl Fn(u32) -> u32) -> f64 {
    let is_framed = |run: u32| {
        on_a_fork(|| {
            // The number of a campaign seeds its draws.
            pallet_argus::CampaignCount::<crate::Runtime>::put(run + 1);
            let game = Game::new(OWNER, Terms { periods: 1, ..TERMS });
            let opening = game.license(L1);
            game.report(&game.invent(L1, guess(opening.version)), OWNER);
            game.appeal(L1, &opening).unwrap();
            game.standing(L1).0 == Guilty
        })
    };
    (0..RUNS).filter(|&run| is_framed(run)).count() as f64 / f64::from(RUNS)
}

/// Within three standard deviations, which keeps 1/4 and 2/4 well apart.
#[track_caller]
fn assert_rate(measured: f64, expected: f64) {
    println!("framed in {measured} of {RUNS} runs");
    let deviation = (expected * (1.0 - expected) / f64::from(RUNS)).sqrt();
    assert!((measured - expected).abs() < 3.0 * deviation, "{measured}");
}

#[test]
fn framing_succeeds_once_in_n_tries() {
    play(|_| assert_rate(framing_rate(|_| 2), 0.25));
}

#[test]
fn each_denial_on_a_dropped_fork_gives_the_owner_one_more_guess() {
    let is_framed = |game: &Game, forks: u32, version: u32| {
        let opening = Opening { version, blinding: Blinding([9; 32]) };
        game.grant(L1, game.manifest(L1).root()).unwrap();
        game.accept(L1, &opening).unwrap();
        let is_denied = |guess| {
            game.report(&game.invent(L1, guess), OWNER);
            game.denial(L1, &opening, guess).is_some_and(|proof| game.deny(L1, proof))
        };
        // The owner drops each fork on which the guess is denied.
        is_denied((0..forks).find(|&guess| !on_a_fork(|| is_denied(guess))).unwrap_or(forks));
        game.finish();
        game.standing(L1).0 == Guilty
    };
    play(|game| {
        let framed = |forks| (0..4).filter(|&it| on_a_fork(|| is_framed(game, forks, it))).count();
        assert_eq!([0, 1, 2].map(framed), [1, 2, 3]);
    });
}

/// Which versions open, when the owner spoils the answer or seals a damaged `bundle`. Every version
/// takes the answer, so none asks again, and all that fail give the same error.
fn versions_that_open(game: &Game, bundle: &Bundle, spoil: impl Fn(&mut [u8])) -> [bool; 4] {
    [0, 1, 2, 3].map(|version| {
        on_a_fork(|| {
            let opening = Opening { version, blinding: Blinding([9; 32]) };
            game.grant(L1, game.manifest(L1).root()).unwrap();
            game.accept(L1, &opening).unwrap();
            let copy = game.open(L1, &opening, &game.order(L1, &opening, &spoil), bundle);
            assert!(matches!(copy, Ok(_) | Err(Error::Unopenable)));
            copy.is_ok()
        })
    })
}

/// A segment whose variant 1 is in versions 2 and 3 only.
fn telling_segment(game: &Game) -> usize {
    let bits = [0, 1, 2, 3].map(|version| select(&game.mark(L1, version)));
    (0..SEGMENTS)
        .find(|&at| bits.each_ref().map(|it| it[at]) == [false, false, true, true])
        .unwrap()
}

/// The rate of an owner who hears whether the copy opened, and guesses among those that do the same.
fn framing_rate_after_a_complaint(opens: [bool; 4]) -> f64 {
    framing_rate(|drawn| opens.iter().position(|&it| it == opens[drawn as usize]).unwrap() as u32)
}

#[test]
fn a_selectively_spoiled_key_table_doubles_the_odds_if_the_licensee_complains() {
    const POINT_LEN: usize = 64;
    const WRAP_LEN: usize = 80;
    play(|game| {
        let segment = telling_segment(game);
        let opens = versions_that_open(game, &BUNDLE, |answer| {
            let choices = (0..16).filter(|choice| choice >> (segment % 4) & 1 == 1);
            choices.for_each(|it| answer[POINT_LEN + (segment / 4 * 16 + it) * WRAP_LEN] ^= 1);
        });
        assert_eq!(opens, [true, true, false, false]);
        assert_rate(framing_rate_after_a_complaint(opens), 0.5);
    });
}

#[test]
fn a_selectively_spoiled_bundle_tells_the_same_one_bit_and_no_more() {
    play(|game| {
        let (mut bytes, mut at) = (BUNDLE.as_bytes().to_vec(), Bundle::HEADER_LEN);
        for _ in 0..2 + 2 * telling_segment(game) {
            at += 4 + u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
        }
        bytes[at + 4] ^= 1;
        let hash = sp_io::hashing::sha2_256(&bytes);
        let bundle = Bundle::verify(bytes, &hash).unwrap();
        assert_eq!(versions_that_open(game, &bundle, |_| ()), [true, true, false, false]);
    });
}

#[test]
fn a_licensee_who_orders_every_version_opens_exactly_one() {
    play(|_| {
        for _ in 0..20 {
            let game = Game::new(OWNER, TERMS);
            let drawn = game.license(L1);
            let opens = |&version: &u32| {
                let opening = Opening { version, blinding: drawn.blinding.clone() };
                game.open(L1, &opening, &game.order(L1, &opening, |_| ()), &BUNDLE).is_ok()
            };
            assert_eq!(Vec::from_iter((0..TERMS.versions).filter(opens)), [drawn.version]);
        }
    });
}
