//! What informers were paid, and what they should have been.

use serde_json::Value;

use crate::samples::REWARD_VECTORS;

/// The reference B1 and B2 of each rank, for a bounty of a million ARG under `paper`.
pub fn reference_payouts(informers: u32) -> Vec<(String, String)> {
    let prefix = format!("1000000000000000000,1000000000000000000,20,{informers},");
    let rows = REWARD_VECTORS.lines().filter_map(|row| row.strip_prefix(&prefix));
    let payouts: Vec<_> = rows
        .map(|row| row.split(',').collect::<Vec<_>>())
        .map(|row| (row[1].into(), row[2].into()))
        .collect();
    assert_eq!(payouts.len(), informers as usize);
    payouts
}

/// The B1 and B2 in a JSON list of informers, which must be in the order of their ranks.
pub fn payouts(informers: &Value) -> Vec<(String, String)> {
    let payout = |(rank, informer): (u32, &Value)| {
        assert_eq!(informer["rank"], rank);
        let [b1, b2] =
            ["b1", "b2"].map(|part| informer[part].as_str().unwrap_or("unclaimed").into());
        (b1, b2)
    };
    (1..).zip(informers.as_array().unwrap()).map(payout).collect()
}
