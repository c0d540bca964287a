use argus_primitives::{Blinding, Opening};

use super::*;

const DEADLINE: u32 = START + TERMS.period_length + TERMS.appeal_window;

#[test]
fn a_framed_licensee_is_exonerated_and_gets_the_owners_bond() {
    World::licensed().run(|| {
        report(OTHER, [1]);
        assert_ok!(appeal(opening(DRAWN)));

        assert_eq!(license().status, Status::Exonerated);
        assert_eq!(held(HoldReason::OwnerBond, OWNER), 0);
        assert_eq!(free(LICENSEE), FUNDS - TERMS.licensee_bond + TERMS.owner_bond);
        assert_event(Event::LicenseeExonerated {
            campaign: 0,
            licensee: LICENSEE,
            bond: TERMS.owner_bond,
        });
    });
}

#[test]
fn an_appeal_with_the_accused_version_convicts() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        let before = free(OWNER);
        assert_ok!(appeal(opening(DRAWN)));

        assert_eq!(license().status, Status::Guilty);
        assert_eq!(held(HoldReason::LicenseeBond, LICENSEE), 0);
        assert_eq!(free(OWNER), before + TERMS.licensee_bond);
        assert_event(Event::LicenseeConvicted {
            campaign: 0,
            licensee: LICENSEE,
            bond: TERMS.licensee_bond,
        });
    });
}

#[test]
fn an_appeal_must_open_the_evidence() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        let with = |byte| Opening { version: DRAWN, blinding: Blinding([byte; 32]) };
        assert_noop!(appeal(opening(OTHER)), Error::WrongOpening);
        assert_noop!(appeal(with(8)), Error::WrongOpening);
        assert_noop!(appeal(with(0)), Error::InvalidBlinding);
        assert_noop!(appeal(with(0xff)), Error::InvalidBlinding);
    });
}

#[test]
fn evidence_for_a_version_that_does_not_exist_wins_no_appeal() {
    World::offered().run(|| {
        assert_ok!(accept(evidence(TERMS.versions)));
        report(DRAWN, [1]);
        assert_noop!(appeal(opening(TERMS.versions)), Error::VersionOutOfRange);
    });
}

#[test]
fn silence_convicts_once_the_window_has_passed() {
    World::licensed().run(|| {
        report(OTHER, [1]);
        go_to_block(DEADLINE);
        assert_noop!(confirm(), Error::AppealWindowOpen);

        go_to_block(DEADLINE + 1);
        assert_ok!(confirm());
        assert_eq!(license().status, Status::Guilty);
        assert_eq!(
            Balances::reserved_balance(LICENSEE) + free(LICENSEE),
            FUNDS - TERMS.licensee_bond
        );
    });
}

#[test]
fn a_late_appeal_is_heard_until_someone_confirms() {
    World::licensed().run(|| {
        report(OTHER, [1]);
        go_to_block(DEADLINE + 1);
        assert_ok!(appeal(opening(DRAWN)));
        assert_eq!(license().status, Status::Exonerated);
    });
}

#[test]
fn there_is_no_verdict_without_an_accusation() {
    for world in [World::offered(), World::licensed()] {
        world.run(|| {
            assert_noop!(appeal(opening(DRAWN)), Error::NotAccused);
            assert_noop!(confirm(), Error::NotAccused);
        });
    }
}

#[test]
fn a_verdict_is_final() {
    for accused in [DRAWN, OTHER] {
        World::licensed().run(|| {
            report(accused, [1]);
            assert_ok!(appeal(opening(DRAWN)));
            go_to_block(DEADLINE + 1);
            assert_noop!(appeal(opening(DRAWN)), Error::NotAccused);
            assert_noop!(confirm(), Error::NotAccused);
        });
    }
}

#[test]
fn a_late_accusation_gets_its_whole_window() {
    World::licensed().run(|| {
        go_to_period(TERMS.periods - 1);
        report(OTHER, [1]);
        end_collection();
        assert_noop!(confirm(), Error::AppealWindowOpen);
        assert_noop!(settle(OWNER), Error::CaseOpen);
        assert_ok!(appeal(opening(DRAWN)));
        assert_ok!(settle(OWNER));
    });
}

#[test]
fn bonds_are_optional() {
    for (accused, verdict) in [(DRAWN, Status::Guilty), (OTHER, Status::Exonerated)] {
        World::licensed().with(Terms { owner_bond: 0, licensee_bond: 0, ..TERMS }).run(|| {
            report(accused, [1]);
            assert_ok!(appeal(opening(DRAWN)));
            assert_eq!((license().status, free(LICENSEE)), (verdict, FUNDS));
        });
    }
}
