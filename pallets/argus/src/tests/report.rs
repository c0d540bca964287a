use argus_primitives::{Node, Token};

use super::*;
use crate::{Commitments, Report, Reports};

#[test]
fn a_commitment_holds_a_deposit_from_whoever_submits_it() {
    World::licensed().run(|| {
        let draft = Draft::new(DRAWN, informer(1));
        assert_ok!(draft.commit());

        assert_eq!(held(HoldReason::Commitment, SPONSOR), COMMITMENT_DEPOSIT);
        assert_event(Event::ReportCommitted {
            campaign: 0,
            period: 0,
            commitment: draft.commitment(),
            depositor: SPONSOR,
        });
        assert_noop!(draft.commit(), Error::AlreadyCommitted);
    });
}

#[test]
fn a_commitment_is_taken_only_in_its_period() {
    World::licensed().run(|| {
        go_to_period(1);
        let draft = Draft::new(DRAWN, informer(1));
        for block in [START + 9, START + 20] {
            go_to_block(block);
            assert_noop!(draft.commit(), Error::WrongPeriod);
        }
        go_to_block(START + 19);
        assert_ok!(draft.commit());

        go_to_period(TERMS.periods);
        assert_noop!(Draft { period: TERMS.periods, ..draft }.commit(), Error::CampaignClosed);
    });
}

#[test]
fn the_depositor_must_cover_the_deposit() {
    World::licensed().run(|| {
        set_free(SPONSOR, EXISTENTIAL_DEPOSIT);
        assert_noop!(Draft::new(DRAWN, informer(1)).commit(), Error::CannotCoverDeposit);
    });
}

#[test]
fn a_reveal_accuses_pays_b1_and_returns_the_deposit() {
    World::licensed().run(|| {
        assert_ok!(Draft::new(DRAWN, informer(1)).committed().reveal());

        let deadline = START + TERMS.period_length + TERMS.appeal_window;
        assert_eq!((license().status, license().reports), (Status::Accused { deadline }, 1));
        assert_eq!((free(informer(1)), free(SPONSOR)), (14_000, FUNDS));
        assert_eq!(
            Reports::<Test>::get((0, LICENSEE, informer(1))),
            Some(Report { rank: 1, b1: 14_000, b2: None })
        );
        assert_eq!(Commitments::<Test>::iter().count(), 0);
        assert_event(Event::LicenseeAccused {
            campaign: 0,
            licensee: LICENSEE,
            version: DRAWN,
            deadline,
        });
        assert_event(Event::ReportRevealed {
            campaign: 0,
            licensee: LICENSEE,
            version: DRAWN,
            beneficiary: informer(1),
            rank: 1,
            paid: 14_000,
        });
    });
}

#[test]
fn rank_is_the_order_of_reveals_and_b1_ends_with_the_guaranteed_ranks() {
    World::licensed().run(|| {
        let drafts = [1, 2, 3, 4].map(|number| Draft::new(DRAWN, informer(number)));
        drafts.iter().for_each(|draft| draft.commit().unwrap());
        go_to_period(1);
        drafts.iter().rev().for_each(|draft| draft.reveal().unwrap());

        assert_eq!([4, 3, 2, 1].map(informer).map(free), [14_000, 6_000, 2_000, 0]);
        assert_eq!(license().reports, 4);
    });
}

#[test]
fn a_reveal_is_taken_only_in_the_period_after_its_commitment() {
    World::licensed().run(|| {
        for period in [0, 2] {
            go_to_period(period);
            let draft = Draft::new(DRAWN, informer(1));
            assert_ok!(draft.commit());
            assert_noop!(draft.reveal(), Error::UnknownCommitment);
            go_to_period(period + 2);
            assert_noop!(draft.reveal(), Error::UnknownCommitment);
        }
    });
}

#[test]
fn the_last_period_is_revealed_up_to_the_last_block_of_collection() {
    World::licensed().run(|| {
        go_to_period(TERMS.periods - 1);
        let [in_time, late] = [1, 2].map(|number| Draft::new(DRAWN, informer(number)));
        assert_ok!(in_time.commit().and(late.commit()));

        go_to_block(START + (TERMS.periods + 1) * TERMS.period_length - 1);
        assert_ok!(in_time.reveal());
        end_collection();
        assert_noop!(late.reveal(), Error::CollectionOver);
    });
}

#[test]
fn nobody_is_accused_before_accepting() {
    World::offered().run(|| {
        let draft = Draft::new(DRAWN, informer(1)).committed();
        assert_noop!(draft.reveal(), Error::NotAccepted);
    });
}

#[test]
fn a_copied_reveal_pays_the_original_beneficiary() {
    World::licensed().run(|| {
        let draft = Draft::new(DRAWN, informer(1)).committed();
        let diverted = Draft { beneficiary: STRANGER, ..draft.clone() };
        assert_noop!(diverted.reveal_as(STRANGER), Error::UnknownCommitment);

        assert_ok!(draft.reveal_as(STRANGER));
        assert_eq!((free(informer(1)), free(STRANGER), free(SPONSOR)), (14_000, FUNDS, FUNDS));
    });
}

#[test]
fn a_revealed_token_is_worthless_in_a_later_period() {
    World::licensed().run(|| {
        let draft = Draft::new(DRAWN, informer(1)).committed();
        assert_ok!(draft.reveal());

        let stolen = Draft { beneficiary: STRANGER, period: 1, ..draft }.committed();
        assert_noop!(stolen.reveal_as(STRANGER), Error::InvalidProof);
    });
}

#[test]
fn a_beneficiary_reports_a_license_once() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        let again = Draft::new(OTHER, informer(1)).committed();
        assert_noop!(again.reveal(), Error::AlreadyReported);
    });
}

#[test]
fn each_flaw_in_a_proof_has_its_own_error() {
    World::licensed().run(|| {
        let guess = Draft { token: Token([1; 32]), ..Draft::new(DRAWN, informer(2)) };
        assert_ok!(guess.commit());
        let draft = Draft::new(DRAWN, informer(1)).committed();
        assert_noop!(guess.reveal(), Error::InvalidProof);

        let refused = |spoil: fn(&mut Draft), error: Error| {
            let mut draft = draft.clone();
            spoil(&mut draft);
            assert_noop!(draft.reveal(), error);
        };
        refused(|d| d.period_path.truncate(2), Error::WrongPeriodPathLength);
        refused(|d| d.period_path.push(Node([0; 32])), Error::WrongPeriodPathLength);
        refused(|d| d.version_path.truncate(2), Error::WrongVersionPathLength);
        refused(|d| d.version_path.push(Node([0; 32])), Error::WrongVersionPathLength);
        refused(|d| d.version_path.clear(), Error::WrongVersionPathLength);
        refused(|d| d.version = TERMS.versions, Error::VersionOutOfRange);
        refused(|d| d.version += 8, Error::VersionOutOfRange);
        refused(|d| d.version = OTHER, Error::InvalidProof);
        refused(|d| d.period_path[0].0[0] ^= 1, Error::InvalidProof);
        refused(|d| d.version_path[2].0[0] ^= 1, Error::InvalidProof);
    });
}

#[test]
fn only_the_accused_version_may_leave_out_its_path() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        let short = |version, number| Draft {
            version_path: vec![],
            ..Draft::new(version, informer(number))
        };
        let (accused, other) = (short(DRAWN, 2), short(OTHER, 3));
        assert_ok!(accused.commit().and(other.commit()));
        go_to_period(2);

        assert_noop!(other.reveal(), Error::WrongVersionPathLength);
        assert_noop!(Draft { version: DRAWN, ..other }.reveal(), Error::InvalidProof);
        assert_ok!(accused.reveal());
        assert_eq!(free(informer(2)), 6_000);
    });
}

#[test]
fn later_reports_are_paid_whatever_their_version_and_the_verdict() {
    World::licensed().run(|| {
        report(OTHER, [1]);
        let accused = license().status;
        report(DRAWN, [2]);
        assert_eq!((license().status, license().accusation.unwrap().version), (accused, OTHER));

        assert_ok!(appeal(opening(DRAWN)));
        report(DRAWN, [3]);
        assert_eq!((license().status, license().reports), (Status::Exonerated, 3));
        assert_eq!([2, 3].map(informer).map(free), [6_000, 2_000]);
    });
}

#[test]
fn a_commitment_is_cleared_once_it_cannot_be_revealed() {
    World::licensed().run(|| {
        let draft = Draft::new(DRAWN, informer(1));
        assert_noop!(draft.clear(), Error::UnknownCommitment);
        assert_ok!(draft.commit());
        for block in [START, START + 2 * TERMS.period_length - 1] {
            go_to_block(block);
            assert_noop!(draft.clear(), Error::StillRevealable);
        }

        go_to_period(2);
        assert_ok!(Argus::clear_commitment(signed(STRANGER), 0, 0, draft.commitment()));
        assert_eq!((free(SPONSOR), free(STRANGER)), (FUNDS, FUNDS));
        assert_event(Event::CommitmentCleared {
            campaign: 0,
            period: 0,
            commitment: draft.commitment(),
        });
        assert_noop!(draft.clear(), Error::UnknownCommitment);
    });
}

#[test]
fn a_reveal_weighs_less_only_if_one_account_deposits_sends_and_is_paid() {
    for (beneficiary, sender, is_lighter) in [
        (SPONSOR, SPONSOR, true),
        (SPONSOR, STRANGER, false),
        (STRANGER, SPONSOR, false),
        (STRANGER, STRANGER, false),
    ] {
        World::licensed().run(|| {
            let revealed = Draft::new(DRAWN, beneficiary).committed().dispatch_reveal(sender);
            assert_eq!(revealed.unwrap().actual_weight.is_some(), is_lighter);
        });
    }
}
