use argus_primitives::{Evidence, Node, tree};

use super::*;
use crate::Licenses;

#[test]
fn a_grant_holds_the_bounty_the_bond_and_a_deposit() {
    World::created().run(|| {
        assert_ok!(grant(LICENSEE));

        assert_eq!((license().status, license().reports), (Status::Offered, 0));
        assert_eq!(held(HoldReason::Bounty, OWNER), TERMS.bounty);
        assert_eq!(held(HoldReason::OwnerBond, OWNER), TERMS.owner_bond);
        assert_eq!(held(HoldReason::Record, OWNER), CAMPAIGN_DEPOSIT + LICENSE_DEPOSIT);
        assert_event(Event::LicenseGranted {
            campaign: 0,
            licensee: LICENSEE,
            root: tree::root(manifest()),
        });
    });
}

#[test]
fn only_the_owner_grants_and_only_once_for_an_account() {
    World::offered().run(|| {
        assert_noop!(
            Argus::grant_license(signed(STRANGER), 0, STRANGER, Node([0; 32])),
            Error::NotOwner
        );
        assert_noop!(grant(LICENSEE), Error::AlreadyGranted);
    });
}

#[test]
fn a_grant_that_the_owner_cannot_cover_holds_nothing() {
    World::created().run(|| {
        let mut funds = EXISTENTIAL_DEPOSIT;
        for (amount, error) in [
            (TERMS.bounty, Error::CannotCoverBounty),
            (TERMS.owner_bond, Error::CannotCoverBond),
            (LICENSE_DEPOSIT, Error::CannotCoverDeposit),
        ] {
            funds += amount;
            set_free(OWNER, funds - 1);
            assert_noop!(grant(LICENSEE), error);
        }
        set_free(OWNER, funds);
        assert_ok!(grant(LICENSEE));
    });
}

#[test]
fn granting_and_accepting_end_with_the_last_period() {
    World::offered().run(|| {
        go_to_block(START + TERMS.periods * TERMS.period_length - 1);
        assert_ok!(grant(STRANGER));
        assert_ok!(Argus::accept_license(signed(STRANGER), 0, evidence(DRAWN)));

        go_to_period(TERMS.periods);
        assert_noop!(grant(SPONSOR), Error::CampaignClosed);
        assert_noop!(accept(evidence(DRAWN)), Error::CampaignClosed);
    });
}

#[test]
fn accepting_records_the_evidence_and_holds_the_bond() {
    World::offered().run(|| {
        assert_ok!(accept(evidence(DRAWN)));

        assert_eq!((license().status, license().evidence), (Status::Normal, Some(evidence(DRAWN))));
        assert_eq!(held(HoldReason::LicenseeBond, LICENSEE), TERMS.licensee_bond);
        assert_event(Event::LicenseAccepted {
            campaign: 0,
            licensee: LICENSEE,
            evidence: evidence(DRAWN),
        });
    });
}

#[test]
fn there_is_no_second_evidence() {
    World::licensed().run(|| {
        assert_noop!(accept(evidence(OTHER)), Error::AlreadyAccepted);
    });
}

#[test]
fn evidence_must_be_a_point_of_the_curve() {
    World::offered().run(|| {
        let mut off_the_curve = evidence(DRAWN);
        off_the_curve.0[63] ^= 1;
        for evidence in [off_the_curve, Evidence([0; 64]), Evidence([0xff; 64])] {
            assert_noop!(accept(evidence), Error::InvalidEvidence);
        }
    });
}

#[test]
fn the_licensee_must_cover_the_bond() {
    World::offered().run(|| {
        set_free(LICENSEE, TERMS.licensee_bond);
        assert_noop!(accept(evidence(DRAWN)), Error::CannotCoverBond);
    });
}

#[test]
fn the_owner_withdraws_an_offer_and_may_grant_again() {
    World::offered().run(|| {
        assert_noop!(settle(STRANGER), Error::NotOwner);
        assert_ok!(settle(OWNER));

        assert!(!Licenses::<Test>::contains_key(0, LICENSEE));
        assert_eq!(free(OWNER), FUNDS - CAMPAIGN_DEPOSIT);
        assert_event(Event::LicenseWithdrawn { campaign: 0, licensee: LICENSEE });
        assert_noop!(settle(OWNER), Error::UnknownLicense);
        assert_ok!(grant(LICENSEE));
    });
}

#[test]
fn anyone_withdraws_an_offer_after_collection() {
    World::offered().run(|| {
        end_collection();
        assert_ok!(settle(STRANGER));
        assert_eq!(free(OWNER), FUNDS - CAMPAIGN_DEPOSIT);
    });
}

#[test]
fn an_accepted_license_cannot_be_withdrawn() {
    World::licensed().run(|| {
        assert_noop!(settle(OWNER), Error::CollectionOngoing);
    });
}
