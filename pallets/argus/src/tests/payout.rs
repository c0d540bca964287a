use std::collections::BTreeMap;

use frame_support::traits::{LockableCurrency, WithdrawReasons};

use super::*;
use crate::Reports;

const RECORDS: u128 = CAMPAIGN_DEPOSIT + LICENSE_DEPOSIT;

#[test]
fn b2_is_paid_once_after_collection() {
    World::licensed().run(|| {
        report(DRAWN, [1, 2]);
        go_to_block(START + (TERMS.periods + 1) * TERMS.period_length - 1);
        assert_noop!(claim(informer(1)), Error::CollectionOngoing);
        assert_noop!(settle(OWNER), Error::CollectionOngoing);

        end_collection();
        assert_ok!(claim(informer(1)));
        assert_eq!(free(informer(1)), 14_000 + 40_000);
        assert_event(Event::BountyClaimed {
            campaign: 0,
            licensee: LICENSEE,
            informer: informer(1),
            paid: 40_000,
        });
        assert_noop!(claim(informer(1)), Error::AlreadyClaimed);
        assert_noop!(claim(informer(3)), Error::UnknownReport);
    });
}

#[test]
fn payouts_equal_the_reference_values() {
    let mut campaigns = BTreeMap::<_, Vec<_>>::new();
    for row in argus_testkit::samples::REWARD_VECTORS.lines().skip(1) {
        let fields: Vec<u128> = row.split(',').map(|field| field.parse().unwrap()).collect();
        let [bounty, guaranteed, ranks, informers, rank, b1, b2] = fields.try_into().unwrap();
        let key = (bounty, guaranteed, ranks as u32, informers as u8);
        assert_eq!(u128::from(key.3), informers);
        campaigns.entry(key).or_default().push((rank as u8, b1, b2));
    }
    assert!(!campaigns.is_empty());

    for ((bounty, guaranteed, ranks, informers), rows) in campaigns {
        World::created().with(Terms { bounty, guaranteed, ranks, ..TERMS }).run(|| {
            set_free(OWNER, bounty + FUNDS);
            assert_ok!(grant(LICENSEE).and(accept(evidence(DRAWN))));
            (1..=informers).for_each(|rank| set_free(informer(rank), EXISTENTIAL_DEPOSIT));
            report(DRAWN, 1..=informers);
            end_collection();
            for (rank, b1, b2) in rows {
                assert_eq!(free(informer(rank)), EXISTENTIAL_DEPOSIT + b1);
                assert_ok!(claim(informer(rank)));
                assert_eq!(free(informer(rank)), EXISTENTIAL_DEPOSIT + b1 + b2);
            }
        });
    }
}

#[test]
fn settling_an_unreported_license_frees_all_but_the_record_deposits() {
    World::licensed().run(|| {
        end_collection();
        assert_ok!(settle(STRANGER));

        assert_eq!((free(OWNER), free(LICENSEE)), (FUNDS - RECORDS, FUNDS));
        assert_eq!(license().status, Status::Normal);
        assert_event(Event::LicenseSettled {
            campaign: 0,
            licensee: LICENSEE,
            released: TERMS.bounty,
            owed: 0,
        });
        assert_noop!(settle(OWNER), Error::AlreadySettled);
    });
}

#[test]
fn settling_keeps_back_what_is_unclaimed_and_erases_nothing() {
    World::licensed().run(|| {
        report(DRAWN, [1, 2, 3]);
        end_collection();
        assert_ok!(claim(informer(1)));
        assert_noop!(settle(OWNER), Error::CaseOpen);
        assert_ok!(confirm().and(settle(OWNER)));
        assert_eq!(held(HoldReason::Bounty, OWNER), 2 * 19_000);

        go_to_block(u32::MAX);
        assert_ok!(claim(informer(2)).and(claim(informer(3))));
        let paid = 14_000 + 6_000 + 2_000 + 3 * 19_000;
        assert_eq!(free(OWNER), FUNDS - RECORDS - paid + TERMS.licensee_bond);
        assert_eq!(Balances::reserved_balance(OWNER), RECORDS);
        assert_eq!((license().status, license().reports), (Status::Guilty, 3));
    });
}

#[test]
fn settling_one_license_leaves_the_bounty_of_another() {
    World::licensed().run(|| {
        assert_ok!(grant(STRANGER));
        end_collection();
        assert_ok!(settle(OWNER));
        assert_eq!(held(HoldReason::Bounty, OWNER), TERMS.bounty);
    });
}

#[test]
fn a_payout_too_small_for_a_new_account_stays_with_the_owner() {
    World::licensed().with(Terms { bounty: 9, guaranteed: 4, ranks: 1, ..TERMS }).run(|| {
        let before = free(OWNER);
        report(DRAWN, [1]);
        assert_event(Event::PayoutSkipped { payee: informer(1), amount: 4 });
        end_collection();
        assert_ok!(claim(informer(1)));

        let report = Reports::<Test>::get((0, LICENSEE, informer(1))).unwrap();
        assert_eq!((report.rank, report.b1, report.b2), (1, 0, Some(0)));
        assert_eq!((free(OWNER), free(informer(1))), (before + 9, 0));
    });
}

#[test]
fn an_owner_with_nothing_free_and_everything_locked_still_pays() {
    World::licensed().run(|| {
        set_free(OWNER, EXISTENTIAL_DEPOSIT);
        Balances::set_lock(*b"anything", &OWNER, FUNDS, WithdrawReasons::all());
        report(DRAWN, [1]);
        end_collection();
        assert_ok!(claim(informer(1)));
        assert_eq!(free(informer(1)), TERMS.bounty);
    });
}

#[test]
fn a_locked_bounty_cannot_be_spent() {
    World::licensed().run(|| {
        assert_ok!(Balances::transfer_all(signed(OWNER), STRANGER, false));
        report(DRAWN, [1]);
        assert_eq!(free(informer(1)), 14_000);
    });
}

#[test]
fn dust_that_an_emptied_account_cannot_take_back_blocks_no_report() {
    World::licensed().run(|| {
        let draft = Draft::new(DRAWN, informer(1)).committed();
        // A validator's keys keep its account alive with nothing free.
        System::inc_providers(&SPONSOR);
        Balances::transfer_all(signed(SPONSOR), STRANGER, false).unwrap();
        assert_eq!(free(SPONSOR), 0);

        let issuance = Balances::total_issuance();
        draft.reveal_as(STRANGER).unwrap();
        assert_eq!(held(HoldReason::Commitment, SPONSOR), 0);
        assert_eq!(Balances::total_issuance(), issuance - COMMITMENT_DEPOSIT);
    });
}
