//! Random sequences of every call, against a model that shares no code with the pallet.
//!
//! An episode starts a new chain, sends a few hundred signed calls, and winds everything up.

mod ledger;
mod moves;
mod player;
mod referee;
mod rules;

use std::collections::BTreeMap;
use std::ops::Range;
use std::thread;

use self::player::Player;
use self::referee::Referee;
use super::world::{go_to_block, launched, pass_blocks};

const RANDOM_CALLS: u32 = 400;

/// How often each call was taken and refused, each error given, and each status reached.
type Tally = BTreeMap<(&'static str, &'static str), u64>;

fn episode(seed: u64, tally: &mut Tally) {
    launched().execute_with(|| {
        let (mut player, mut referee) = (Player::new(seed), Referee::new(seed, tally));
        for _ in 0..RANDOM_CALLS {
            pass_blocks(player.pause());
            let (sender, step) = player.choose(&referee.rules);
            referee.judge(sender, &step);
        }
        go_to_block(referee.rules.last_deadline() + 1);
        referee.wind_up();
    });
}

/// Plays an episode for each seed, and checks that they left no call or status out.
fn play(seeds: Range<u64>, threads: usize) -> Tally {
    let share = |first| {
        let mut tally = Tally::new();
        seeds.clone().skip(first).step_by(threads).for_each(|seed| episode(seed, &mut tally));
        tally
    };
    let mut total = Tally::new();
    thread::scope(|scope| {
        let shares = Vec::from_iter((0..threads).map(|first| scope.spawn(move || share(first))));
        for (what, count) in shares.into_iter().flat_map(|share| share.join().unwrap()) {
            *total.entry(what).or_default() += count;
        }
    });
    let kinds = |outcome| total.keys().filter(|(_, it)| *it == outcome).count();
    // The fifteen calls and a transfer, and the five statuses.
    assert_eq!(["taken", "refused", "reached"].map(kinds), [16, 16, 5], "{total:#?}");
    assert!(kinds("error") >= 43, "{total:#?}");
    total
}

#[test]
fn random_calls_agree_with_the_model() {
    play(0..20, 1);
}

#[test]
#[ignore = "`make soak` runs it"]
fn a_million_calls_agree_with_the_model() {
    let threads = thread::available_parallelism().map_or(1, usize::from);
    for ((what, outcome), count) in play(0..1_000_000 / u64::from(RANDOM_CALLS), threads) {
        println!("{count:>8} {what} {outcome}");
    }
}
