use argus_primitives::{Commitment, Node, Scope};
use frame_support::traits::{GetStorageVersion, StorageVersion};
use sp_runtime::BuildStorage;
use sp_runtime::DispatchError::BadOrigin;

use super::*;
use crate::{Campaigns, GenesisConfig, Lengths};

const YEAR: u32 = 31_536_000;

#[test]
fn a_campaign_starts_in_the_block_that_creates_it() {
    World::empty().run(|| {
        assert_ok!(create(TERMS));

        let campaign = Campaigns::<Test>::get(0).unwrap();
        assert_eq!((campaign.owner, campaign.terms, campaign.start), (OWNER, TERMS, START));
        assert_eq!(campaign.url.as_slice(), b"https://example.org");
        assert_eq!(held(HoldReason::Record, OWNER), CAMPAIGN_DEPOSIT);
        assert_event(Event::CampaignCreated {
            campaign: 0,
            owner: OWNER,
            terms: TERMS,
            bundle_hash: [7; 32],
        });
    });
}

#[test]
fn each_campaign_has_the_next_number_and_its_own_scope() {
    World::created().run(|| {
        assert_ok!(create(TERMS));
        let genesis = System::block_hash(0).0;
        assert_ne!(genesis, [0; 32]);
        for id in [0, 1] {
            assert_eq!(Campaigns::<Test>::get(id).unwrap().scope, Scope::new(&genesis, id));
        }
    });
}

#[test]
fn terms_at_their_limits_are_taken() {
    World::empty().run(|| {
        assert_ok!(create(Terms {
            versions: 2,
            periods: 1,
            appeal_window: 10,
            ranks: 1,
            guaranteed: 0,
            ..TERMS
        }));
        assert_ok!(create(Terms {
            versions: 65_536,
            periods: 16_384,
            ranks: 64,
            guaranteed: TERMS.bounty,
            ..TERMS
        }));
        assert_ok!(create(Terms { period_length: YEAR, appeal_window: YEAR, ..TERMS }));
    });
}

#[test]
fn each_term_out_of_range_has_its_own_error() {
    World::empty().run(|| {
        let too_long = YEAR + 1;
        let refused = |spoil: &dyn Fn(&mut Terms), error: Error| {
            let mut terms = TERMS;
            spoil(&mut terms);
            assert_noop!(create(terms), error);
        };
        refused(&|t| t.versions = 1, Error::VersionsOutOfRange);
        refused(&|t| t.versions = 65_537, Error::VersionsOutOfRange);
        refused(&|t| t.periods = 0, Error::PeriodsOutOfRange);
        refused(&|t| t.periods = 16_385, Error::PeriodsOutOfRange);
        refused(&|t| t.period_length = 0, Error::PeriodLengthOutOfRange);
        refused(&|t| t.period_length = 9, Error::PeriodLengthOutOfRange);
        refused(&|t| t.period_length = too_long, Error::PeriodLengthOutOfRange);
        refused(&|t| t.appeal_window = 9, Error::AppealWindowOutOfRange);
        refused(&|t| t.appeal_window = too_long, Error::AppealWindowOutOfRange);
        refused(&|t| t.ranks = 0, Error::RanksOutOfRange);
        refused(&|t| t.ranks = 65, Error::RanksOutOfRange);
        refused(&|t| t.guaranteed = t.bounty + 1, Error::GuaranteeExceedsBounty);
        refused(&|t| (t.periods, t.period_length) = (16_384, 1 << 20), Error::CampaignTooLong);
    });
}

#[test]
fn the_last_appeal_deadline_must_be_a_block_number() {
    World::empty().run(|| {
        let latest_start =
            u32::MAX - (TERMS.periods + 1) * TERMS.period_length - TERMS.appeal_window;
        go_to_block(latest_start);
        assert_ok!(create(TERMS));
        go_to_block(latest_start + 1);
        assert_noop!(create(TERMS), Error::CampaignTooLong);
    });
}

#[test]
fn the_owner_must_cover_the_deposit() {
    World::empty().run(|| {
        set_free(OWNER, CAMPAIGN_DEPOSIT);
        assert_noop!(create(TERMS), Error::CannotCoverDeposit);
    });
}

/// Every call, aimed at `campaign`.
fn calls(campaign: u32) -> [crate::Call<Test>; 10] {
    use crate::Call::*;
    let Draft { token, .. } = Draft::new(DRAWN, SPONSOR);
    let (period, commitment, blinding) = (0, Commitment([0; 32]), opening(DRAWN).blinding.clone());
    [
        create_campaign { terms: TERMS, bundle_hash: [0; 32], url: Default::default() },
        grant_license { campaign, licensee: STRANGER, root: Node([0; 32]) },
        accept_license { campaign, evidence: evidence(DRAWN) },
        commit_report { campaign, period, commitment },
        reveal_report {
            campaign,
            licensee: STRANGER,
            version: 0,
            token,
            beneficiary: SPONSOR,
            period_path: Default::default(),
            version_path: Default::default(),
        },
        appeal { campaign, licensee: STRANGER, version: 0, blinding },
        confirm_guilty { campaign, licensee: STRANGER },
        claim_bounty { campaign, licensee: STRANGER, informer: SPONSOR },
        settle_license { campaign, licensee: STRANGER },
        clear_commitment { campaign, period, commitment },
    ]
}

fn dispatch(call: &crate::Call<Test>, origin: RuntimeOrigin) -> sp_runtime::DispatchResult {
    use frame_support::traits::UnfilteredDispatchable;
    call.clone().dispatch_bypass_filter(origin).map(drop).map_err(|failure| failure.error)
}

#[test]
fn no_call_is_open_to_root_or_to_nobody() {
    World::licensed().run(|| {
        for call in &calls(0) {
            assert_noop!(dispatch(call, RuntimeOrigin::root()), BadOrigin);
            assert_noop!(dispatch(call, RuntimeOrigin::none()), BadOrigin);
        }
    });
}

#[test]
fn every_call_refuses_an_unknown_campaign() {
    World::licensed().run(|| {
        for call in &calls(1)[1..] {
            assert_noop!(dispatch(call, signed(OWNER)), Error::UnknownCampaign);
        }
    });
}

#[test]
fn every_call_about_a_license_refuses_an_unknown_one() {
    World::licensed().run(|| {
        let calls = calls(0);
        for index in [2, 4, 5, 6, 7, 8] {
            assert_noop!(dispatch(&calls[index], signed(STRANGER)), Error::UnknownLicense);
        }
    });
}

#[test]
fn genesis_records_the_storage_version() {
    World::empty().run(|| assert_eq!(Argus::on_chain_storage_version(), StorageVersion::new(1)));
}

#[test]
fn a_chain_that_sets_no_lengths_gets_ten_minutes_and_seven_days() {
    let storage = RuntimeGenesisConfig::default().build_storage().unwrap();
    sp_io::TestExternalities::new(storage).execute_with(|| {
        assert_eq!(crate::Shortest::<Test>::get(), Lengths { period: 600, appeal_window: 604_800 });
        assert_ok!(Argus::do_try_state());
    });
}

#[test]
fn genesis_lengths_are_from_one_block_to_a_year() {
    let check = |shortest_period, shortest_appeal_window| {
        GenesisConfig::<Test> { shortest_period, shortest_appeal_window, ..Default::default() }
            .check()
    };
    assert_eq!(check(1, YEAR), Ok(()));
    for blocks in [0, YEAR + 1] {
        assert!(check(blocks, 1).unwrap_err().starts_with("argus.shortestPeriod: "));
        assert!(check(1, blocks).unwrap_err().starts_with("argus.shortestAppealWindow: "));
    }
}
