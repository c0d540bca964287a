use sp_runtime::AccountId32;

use super::*;
use crate::query::{Due, MAX_PAGE, NextReward, QueryError};

#[test]
fn a_campaign_has_a_period_until_collection_is_over() {
    World::created().run(|| {
        go_to_period(TERMS.periods);
        let view = Argus::query_campaign(0).unwrap();
        assert_eq!(view.record.terms, TERMS);
        assert_eq!((view.period, view.now, view.closing, view.end), (Some(6), 65, 65, 75));
        end_collection();
        assert_eq!(Argus::query_campaign(0).unwrap().period, None);
    });
}

#[test]
fn pages_show_each_license_of_one_campaign_once() {
    World::created().run(|| {
        let mut granted: Vec<_> = (10..16).map(|byte| AccountId32::new([byte; 32])).collect();
        granted.iter().for_each(|licensee| grant(licensee.clone()).unwrap());
        create(TERMS).unwrap();
        Argus::grant_license(signed(OWNER), 1, LICENSEE, manifest()[0]).unwrap();

        for (limit, expected_pages) in [(1, 6), (3, 2), (4, 2), (6, 1), (MAX_PAGE, 1)] {
            let (mut seen, mut after, mut pages) = (Vec::new(), None, 0);
            while pages == 0 || after.is_some() {
                let page = Argus::query_licenses(0, after, limit).unwrap();
                seen.extend(page.items.into_iter().map(|license| license.licensee));
                (after, pages) = (page.next, pages + 1);
            }
            seen.sort();
            granted.sort();
            assert_eq!((seen, pages), (granted.clone(), expected_pages));
        }
    });
}

#[test]
fn the_next_reward_is_what_the_next_informer_is_paid() {
    World::licensed().run(|| {
        report(DRAWN, [1]);
        let promised = Argus::query_next_reward(0, LICENSEE).unwrap();
        assert_eq!(promised, NextReward { rank: 2, b1: 6_000, b2: 40_000 });

        report(DRAWN, [2]);
        assert_eq!(free(informer(2)), promised.b1);
        end_collection();
        claim(informer(2)).unwrap();
        assert_eq!(free(informer(2)), promised.b1 + promised.b2);
    });
}

#[test]
fn dues_follow_a_report_until_it_is_claimed() {
    World::licensed().run(|| {
        let dues = || Argus::query_dues(0, informer(1), None, 10).unwrap().items;
        let due = |b2, claimed, claimable| {
            [Due { licensee: LICENSEE, rank: 1, b1: 14_000, b2, claimed, claimable }]
        };
        assert_eq!(dues(), []);
        report(DRAWN, [1]);
        assert_eq!(dues(), due(86_000, false, false));
        report(DRAWN, [2]);
        end_collection();
        assert_eq!(dues(), due(40_000, false, true));
        claim(informer(1)).unwrap();
        assert_eq!(dues(), due(40_000, true, false));
    });
}

#[test]
fn a_question_without_an_answer_says_why() {
    World::offered().run(|| {
        assert_eq!(Argus::query_campaign(1), Err(QueryError::UnknownCampaign));
        assert_eq!(Argus::query_licenses(1, None, 1), Err(QueryError::UnknownCampaign));
        for limit in [0, MAX_PAGE + 1, u32::MAX] {
            assert_eq!(Argus::query_licenses(0, None, limit), Err(QueryError::PageSize));
            assert_eq!(Argus::query_dues(0, STRANGER, None, limit), Err(QueryError::PageSize));
        }
        assert_eq!(Argus::query_next_reward(0, STRANGER), Err(QueryError::UnknownLicense));
        assert_eq!(Argus::query_next_reward(0, LICENSEE), Err(QueryError::NotAccepted));
        accept(evidence(DRAWN)).unwrap();
        end_collection();
        assert_eq!(Argus::query_next_reward(0, LICENSEE), Err(QueryError::CollectionOver));
    });
}
