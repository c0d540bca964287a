//! Every other test relies on the invariants, so these show that they can fail.

use frame_support::storage::{TransactionOutcome, with_transaction};
use sp_runtime::DispatchResult;

use super::*;
use crate::{AccusedCount, CampaignCount, License, Licenses, Pledge, Pledges, Reports};

fn edit_license(edit: fn(&mut License)) {
    Licenses::<Test>::mutate(0, LICENSEE, |license| edit(license.as_mut().unwrap()));
}

#[test]
fn corrupted_state_is_noticed() {
    let corruptions: [fn(); 12] = [
        || CampaignCount::<Test>::put(2),
        || AccusedCount::<Test>::insert(0, 2),
        || Pledges::<Test>::insert(0, STRANGER, Pledge { amount: 0, accused: 2 }),
        || Pledges::<Test>::insert(0, STRANGER, Pledge { amount: 1, accused: 0 }),
        || edit_license(|license| license.status = Status::Normal),
        || edit_license(|license| license.evidence = None),
        || edit_license(|license| license.reports += 1),
        || edit_license(|license| license.settled = true),
        || edit_license(|license| license.held.bounty -= 1),
        || {
            Reports::<Test>::mutate((0, LICENSEE, informer(1)), |report| {
                report.as_mut().unwrap().b1 += 1
            })
        },
        || Argus::release(HoldReason::Bounty, &OWNER, 1).unwrap(),
        || Argus::hold(HoldReason::Commitment, &STRANGER, 1).unwrap(),
    ];
    World::licensed().run(|| {
        report(DRAWN, [1]);
        for (index, corrupt) in corruptions.into_iter().enumerate() {
            let outcome: DispatchResult = with_transaction(|| {
                corrupt();
                TransactionOutcome::Rollback(Argus::do_try_state())
            });
            assert!(outcome.is_err(), "corruption {index} went unnoticed");
        }
    });
}
