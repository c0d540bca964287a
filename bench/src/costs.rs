//! The weights that the runtime charges, each with its transaction's base and extensions.

use std::time::Duration;

use anyhow::{Context, Result};
use argus_client::{ARG, Terms};
use argus_primitives::Node as Hash;
use argus_testkit::keypair;
use codec::{Compact, Decode, Encode};
use subxt::dynamic::{self, At, Value};
use subxt::transactions::Payload;

use crate::chain::{self, Node};
use crate::license::{PERIODS, VERSIONS};
use crate::report::{Report, Target};

struct Cost {
    weight: Duration,
    fee: u128,
    bytes: usize,
}

pub fn measure(report: &mut Report) -> Result<()> {
    chain::run(async |node: &Node| {
        let commit = dynamic::transaction("Argus", "commit_report", (0, 0, [0u8; 32]));
        let transfer = cost(node, chain::transfer([0; 32], ARG)).await?;
        let commit = cost(node, commit).await?;
        let reveal = cost(node, any_reveal(Terms::MAX_PERIODS, Terms::MAX_VERSIONS)).await?;
        let appeal = cost(node, appeal([0; 32], 0, [0; 32])).await?;
        for (what, cost) in [
            ("transfer", &transfer),
            ("commit", &commit),
            ("first reveal", &reveal),
            ("appeal", &appeal),
        ] {
            report
                .figure(format!("weight of one {what}"), format!("{} µs", cost.weight.as_micros()));
        }
        let ratio = |weight: Duration| weight.div_duration_f64(transfer.weight);
        report.ratio("report_cost", ratio(commit.weight + reveal.weight), Target::AtMost(4.0));
        report.ratio("appeal_cost", ratio(appeal.weight), Target::AtMost(3.0));

        let first = cost(node, any_reveal(PERIODS, VERSIONS)).await?;
        let cached = cost(node, any_reveal(PERIODS, 1)).await?;
        for (what, share) in [
            ("fee", cached.fee as f64 / first.fee as f64),
            ("bytes", cached.bytes as f64 / first.bytes as f64),
            ("weight", cached.weight.div_duration_f64(first.weight)),
        ] {
            let saved = format!("{:.0}%", 100.0 * (1.0 - share));
            report.figure(format!("the path cache saves, of a reveal's {what}"), saved);
        }
        Ok(())
    })
}

/// The weight of a first reveal, for a license of `versions`.
pub async fn first_reveal(node: &Node, versions: u32) -> Result<Duration> {
    Ok(cost(node, any_reveal(PERIODS, versions)).await?.weight)
}

pub fn depth(count: u32) -> usize {
    count.next_power_of_two().ilog2() as usize
}

/// A reveal of version 0 in campaign 0.
pub fn reveal(
    licensee: [u8; 32],
    token: [u8; 32],
    beneficiary: [u8; 32],
    period_path: &[Hash],
    version_path: &[Hash],
) -> impl Payload + Sync + use<> {
    let path = |nodes: &[Hash]| Vec::from_iter(nodes.iter().map(|node| node.0));
    let arguments = (0, licensee, 0, token, beneficiary, path(period_path), path(version_path));
    dynamic::transaction("Argus", "reveal_report", arguments)
}

pub fn appeal(licensee: [u8; 32], version: u32, blinding: [u8; 32]) -> impl Payload + Sync {
    dynamic::transaction("Argus", "appeal", (0, licensee, version, blinding))
}

fn any_reveal(periods: u32, versions: u32) -> impl Payload + Sync {
    let path = |count| vec![Hash([0; 32]); depth(count)];
    reveal([0; 32], [0; 32], [0; 32], &path(periods), &path(versions))
}

async fn cost(node: &Node, call: impl Payload + Sync) -> Result<Cost> {
    let signed = node.sign([(&keypair("Alice"), 0, call)]).await?.remove(0);
    let question = [&signed[..], &(signed.len() as u32).encode()].concat();
    let answer = node.rpc.state_call("TransactionPaymentApi_query_info", Some(&question), None);
    let (Compact(picoseconds), _proof_size, _class, fee) =
        <(Compact<u64>, Compact<u64>, u8, u128)>::decode(&mut &answer.await?[..])?;

    let limits = dynamic::constant::<Value>("System", "BlockWeights");
    let limits = node.client.at_current_block().await?.constants().entry(limits)?;
    let path = ["per_class", "normal", "base_extrinsic", "ref_time"];
    let base = path.into_iter().try_fold(&limits, |value, field| value.at(field));
    let base = base.and_then(Value::as_u128).context("the runtime has no base weight")?;
    let weight = Duration::from_nanos((picoseconds + base as u64) / 1_000);
    Ok(Cost { weight, fee, bytes: signed.len() })
}
