//! The answers as JSON. Amounts are decimal strings, since JSON numbers lose precision past 2^53.

use pallet_argus::Status;
use pallet_argus::primitives::CampaignId;
use pallet_argus::query::{CampaignView, Due, LicenseView, NextReward, Page};
use serde_json::{Value, json};
use sp_core::H256;

pub fn campaign(id: CampaignId, view: CampaignView) -> Value {
    let CampaignView { record, now, period, closing, end } = view;
    let terms = record.terms;
    json!({
        "campaign": id,
        "owner": record.owner,
        "url": String::from_utf8_lossy(&record.url),
        "bundleHash": H256(record.bundle_hash),
        "terms": {
            "versions": terms.versions,
            "periods": terms.periods,
            "periodLength": terms.period_length,
            "appealWindow": terms.appeal_window,
            "bounty": terms.bounty.to_string(),
            "guaranteed": terms.guaranteed.to_string(),
            "ranks": terms.ranks,
            "ownerBond": terms.owner_bond.to_string(),
            "licenseeBond": terms.licensee_bond.to_string(),
        },
        "start": record.start,
        "closing": closing,
        "end": end,
        "now": now,
        "period": period,
    })
}

pub fn page<Item>(page: Page<Item>, item: fn(Item) -> Value) -> Value {
    json!({ "items": Value::from_iter(page.items.into_iter().map(item)), "next": page.next })
}

pub fn license(LicenseView { licensee, record }: LicenseView) -> Value {
    let (status, deadline) = match record.status {
        Status::Offered => ("Offered", None),
        Status::Normal => ("Normal", None),
        Status::Accused { deadline } => ("Accused", Some(deadline)),
        Status::Guilty => ("Guilty", None),
        Status::Exonerated => ("Exonerated", None),
    };
    json!({
        "licensee": licensee,
        "status": status,
        "deadline": deadline,
        "reports": record.reports,
        "root": H256(record.root.0),
        "locked": record.held.bounty.to_string(),
        "settled": record.settled,
    })
}

pub fn due(due: Due) -> Value {
    json!({
        "licensee": due.licensee,
        "rank": due.rank,
        "b1": due.b1.to_string(),
        "b2": due.b2.to_string(),
        "claimed": due.claimed,
        "claimable": due.claimable,
    })
}

pub fn next_reward(NextReward { rank, b1, b2 }: NextReward) -> Value {
    json!({ "rank": rank, "b1": b1.to_string(), "b2": b2.to_string() })
}
