use super::*;
use crate::{Descriptions, Pledges};

fn pledge(number: u8, amount: u128) -> sp_runtime::DispatchResult {
    Argus::pledge(signed(OWNER), 0, informer(number), amount)
}

fn settle_pledge(number: u8) -> sp_runtime::DispatchResult {
    Argus::settle_pledge(signed(STRANGER), 0, informer(number))
}

#[test]
fn only_an_accusation_after_a_pledge_pays_it() {
    World::licensed().run(|| {
        assert_ok!(pledge(1, 700));
        assert_event(Event::Pledged { campaign: 0, informer: informer(1), amount: 700 });
        assert_noop!(settle_pledge(1), Error::CollectionOngoing);
        report(DRAWN, [7]);
        assert_ok!(pledge(2, 900));
        report(DRAWN, [8]);
        assert_eq!(held(HoldReason::Pledge, OWNER), 1_600);

        assert_ok!(settle_pledge(1));
        assert_event(Event::PledgePaid { campaign: 0, informer: informer(1), paid: 700 });
        assert_noop!(settle_pledge(1), Error::UnknownPledge);
        go_to_block(Argus::campaign(0).unwrap().1.end() - 1);
        assert_noop!(settle_pledge(2), Error::CollectionOngoing);
        end_collection();
        assert_ok!(settle_pledge(2));
        assert_event(Event::PledgeReleased { campaign: 0, informer: informer(2), amount: 900 });
        assert_eq!([free(informer(1)), free(informer(2))], [700, 0]);
        assert_eq!((held(HoldReason::Pledge, OWNER), Pledges::<Test>::iter().count()), (0, 0));
    });
}

#[test]
fn a_pledge_that_is_due_is_paid_after_the_end_and_whatever_the_verdict() {
    World::licensed().run(|| {
        assert_ok!(pledge(1, EXISTENTIAL_DEPOSIT));
        report(OTHER, [7]);
        assert_ok!(appeal(opening(DRAWN)));
        end_collection();
        assert_ok!(settle_pledge(1));
        assert_eq!(free(informer(1)), EXISTENTIAL_DEPOSIT);
    });
}

#[test]
fn only_the_owner_pledges_and_once_and_enough_and_in_time() {
    World::created().run(|| {
        assert_noop!(Argus::pledge(signed(STRANGER), 0, informer(1), 700), Error::NotOwner);
        assert_noop!(Argus::pledge(signed(OWNER), 1, informer(1), 700), Error::UnknownCampaign);
        assert_noop!(pledge(1, EXISTENTIAL_DEPOSIT - 1), Error::PledgeTooSmall);
        assert_noop!(pledge(1, FUNDS), Error::CannotCoverPledge);
        go_to_block(Argus::campaign(0).unwrap().1.closing() - 1);
        assert_ok!(pledge(1, 700));
        assert_noop!(pledge(1, 900), Error::AlreadyPledged);
        go_to_period(TERMS.periods);
        assert_noop!(pledge(2, 700), Error::CampaignClosed);
    });
}

#[test]
fn the_owner_describes_a_campaign_once_and_in_utf_8() {
    World::created().run(|| {
        let title = |bytes: &[u8]| crate::Title::truncate_from(bytes.into());
        let describe = |who, bytes| Argus::describe_campaign(signed(who), 0, title(bytes), 2);
        assert_noop!(describe(STRANGER, b"Mine"), Error::NotOwner);
        assert_noop!(describe(OWNER, b"Caf\xe9"), Error::InvalidTitle);
        assert_ok!(describe(OWNER, "Café".as_bytes()));
        let title = title("Café".as_bytes());
        assert_eq!(Descriptions::<Test>::get(0).unwrap().title, title);
        assert_event(Event::CampaignDescribed { campaign: 0, title, format: 2 });
        assert_eq!(held(HoldReason::Record, OWNER), CAMPAIGN_DEPOSIT + LICENSE_DEPOSIT);
        assert_noop!(describe(OWNER, b""), Error::AlreadyDescribed);
    });
}
