//! What the paper claims for its rewards, over all valid terms, and what it does not.

use argus_primitives::{ARG, Balance, Schedule, Terms};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// c, g and l. Every order of magnitude is as likely as any other, and so are the two ends.
fn terms() -> impl Strategy<Value = (Balance, Balance, u32)> {
    let amount = || {
        let scaled = (any::<Balance>(), 0..Balance::BITS).prop_map(|(bits, shift)| bits >> shift);
        prop_oneof![8 => scaled, 1 => Just(0), 1 => Just(Balance::MAX)]
    };
    (amount(), amount(), 1..=Terms::MAX_RANKS).prop_map(|(c, g, l)| (c, g.min(c), l))
}

fn schedule((bounty, guaranteed, ranks): (Balance, Balance, u32)) -> Schedule {
    Schedule::new(bounty, guaranteed, ranks).unwrap()
}

/// Mostly few enough that something is still paid.
fn informers() -> impl Strategy<Value = u32> {
    prop_oneof![9 => 1..140u32, 1 => 1..u32::MAX]
}

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn an_earlier_report_never_earns_less(terms in terms(), rank in informers()) {
        let schedule = schedule(terms);
        prop_assert!(schedule.b1(rank) >= schedule.b1(rank + 1));
        let is_guaranteed = rank <= terms.2 && schedule.b1(1) > 0;
        prop_assert_eq!(schedule.b1(rank) > schedule.b1(rank + 1), is_guaranteed);
    }

    /// Rank i is promised 2·g/l·(2⁻⁽ⁱ⁻¹⁾ − 2⁻ˡ), less rounding, however many follow.
    #[test]
    fn each_guaranteed_rank_is_paid_its_share_at_once(terms in terms(), rank in 1..=64u32) {
        let (_, guaranteed, ranks) = terms;
        let rank = rank.min(ranks);
        let share = 2f64.powi(1 - rank as i32) - 2f64.powi(-(ranks as i32));
        let promised = 2.0 * guaranteed as f64 / f64::from(ranks) * share;
        let rounding = 2f64.powi((ranks + 2 - rank) as i32);
        let paid = schedule(terms).b1(rank) as f64;
        prop_assert!(paid <= promised * (1.0 + 1e-12));
        prop_assert!(paid >= promised * (1.0 - 1e-12) - rounding);
    }

    #[test]
    fn the_bounty_covers_any_number_of_informers(terms in terms(), informers in informers()) {
        let schedule = schedule(terms);
        let at_the_end = schedule.b2(informers).checked_mul(informers.into());
        let total = (1..=informers.min(terms.2))
            .fold(at_the_end, |total, rank| total?.checked_add(schedule.b1(rank)));
        prop_assert!(total.is_some_and(|total| total <= terms.0));
    }

    #[test]
    fn one_more_name_at_the_end_never_gains(
        terms in terms(),
        informers in informers(),
        names in informers(),
    ) {
        let (schedule, names) = (schedule(terms), Balance::from(names.min(informers)));
        let with_another = schedule.b1(informers + 1) + (names + 1) * schedule.b2(informers + 1);
        prop_assert!(with_another <= names * schedule.b2(informers));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_interleaving_gains_under_strict_or_equal((c, g, l) in terms(), others in 0..=6u32) {
        for terms in [(c, c / 10, 1), (c, g, 1), (c, 0, l)] {
            prop_assert_eq!(best_gain(&schedule(terms), others, 8), 0);
        }
    }

    #[test]
    fn the_stated_gain_is_the_best_of_all_interleavings(terms in terms(), others in 0..=3u32) {
        let schedule = schedule(terms);
        prop_assert_eq!(schedule.sybil_gain(others), best_gain(&schedule, others, terms.2 + 3));
    }
}

#[test]
fn the_stated_gain_is_the_best_under_the_papers_schedule() {
    let paper = schedule((1_000_000 * ARG, 1_000_000 * ARG, 20));
    for others in 1..=6 {
        assert!(paper.sybil_gain(others) > 0);
        assert_eq!(paper.sybil_gain(others), best_gain(&paper, others, 23));
    }
}

/// The most that up to `names` earn over the first of them alone, in any order with `others`.
fn best_gain(schedule: &Schedule, others: u32, names: u32) -> Balance {
    let gain = |ahead: u32| {
        let alone = schedule.b1(ahead + 1) + schedule.b2(others + 1);
        let queue = Queue { length: ahead + 1, own: 1, at_once: schedule.b1(ahead + 1) };
        queue.best_income(schedule, others - ahead, names - 1) - alone
    };
    (0..=others).map(gain).max().unwrap()
}

/// The reports so far, some of them under one informer's names.
#[derive(Clone, Copy)]
struct Queue {
    length: u32,
    own: u32,
    at_once: Balance,
}

impl Queue {
    /// Tries every way to go on with all the `others` and up to `names` more.
    fn best_income(self, schedule: &Schedule, others: u32, names: u32) -> Balance {
        let next = Self { length: self.length + 1, ..self };
        let yielding = match others {
            0 => self.at_once + Balance::from(self.own) * schedule.b2(self.length),
            _ => next.best_income(schedule, others - 1, names),
        };
        let Some(names) = names.checked_sub(1) else { return yielding };
        let at_once = self.at_once + schedule.b1(next.length);
        yielding
            .max(Self { own: self.own + 1, at_once, ..next }.best_income(schedule, others, names))
    }
}
