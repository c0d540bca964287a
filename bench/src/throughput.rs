//! Reveals and appeals a second on a saturated chain, beside plain transfers.
//!
//! Each account has a license, reports its neighbor's for itself, and appeals. So every reveal is a
//! first one, with both paths, that accuses and pays; and every appeal pays a bond.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use argus_client::ARG;
use argus_primitives::{Node as Hash, Scope, tree};
use subxt::dynamic;

use crate::campaign::{self, Served};
use crate::chain::{self, Node};
use crate::costs;
use crate::license::TERMS;
use crate::report::{Report, Target};

const ACCOUNTS: u32 = 4_000;
const MARK: [u8; 16] = [5; 16];

pub fn measure(report: &mut Report) -> Result<()> {
    let [transfers, reveals, appeals] = chain::run(rates)?;
    for (what, rate) in [("transfers", transfers), ("reveals", reveals), ("appeals", appeals)] {
        report.figure(what, format!("{rate:.0} a second"));
    }
    report.ratio("reports", reveals / transfers, Target::AtLeast(0.5));
    report.ratio("appeals", appeals / transfers, Target::AtLeast(0.33));
    Ok(())
}

async fn rates(node: &Node) -> Result<[f64; 3]> {
    let (served, keys) = (Served::create(node, TERMS).await?, chain::strangers(ACCOUNTS)?);
    let calendar = served.campaign.calendar;
    let ids: Vec<_> = keys.iter().map(|key| key.public_key().0).collect();
    let neighbor = |index: usize| ids[(index + 1) % ids.len()];
    let from_each = |nonce| keys.iter().enumerate().map(move |(index, key)| (index, key, nonce));

    // Any siblings lead to some root, so the trees of the other versions are not built.
    let scope = Scope::new(&node.client.genesis_hash().0, 0);
    let version_path = vec![Hash([1; 32]); costs::depth(TERMS.versions)];
    let root =
        tree::climb(scope.version_root(&MARK, TERMS.periods), 0, TERMS.versions, &version_path)?;
    campaign::fund(node, &keys).await?;
    let grant = |id| dynamic::transaction("Argus", "grant_license", (0, id, root.0));
    node.send_as_alice(ids.iter().copied().map(grant)).await?;
    let openings = campaign::accept(node, &keys, TERMS.versions).await?;

    let transfers =
        from_each(1).map(|(i, key, nonce)| (key, nonce, chain::transfer(neighbor(i), ARG)));
    let transfers = node.flood(&node.sign(transfers).await?).await?;

    let period = calendar.period_at(node.chain.finalized().await?.block()) + 1;
    let token = scope.token(&MARK, period);
    let commits = from_each(2).map(|(i, key, nonce)| {
        let commitment = token.commit(0, period, &ids[i]).0;
        (key, nonce, dynamic::transaction("Argus", "commit_report", (0, period, commitment)))
    });
    let period_path = tree::path(scope.leaves(&MARK, TERMS.periods), period)?;
    let reveals = from_each(3).map(|(i, key, nonce)| {
        (key, nonce, costs::reveal(neighbor(i), token.0, ids[i], &period_path, &version_path))
    });
    let (commits, reveals) = (node.sign(commits).await?, node.sign(reveals).await?);
    node.chain.wait_for(calendar.first_block(period)).await?;
    node.flood(&commits).await?;
    node.chain.wait_for(calendar.first_block(period + 1)).await?;
    let reveals = node.flood(&reveals).await?;

    let appeals = from_each(4).map(|(i, key, nonce)| {
        (key, nonce, costs::appeal(ids[i], openings[i].version, openings[i].blinding.0))
    });
    let appeals = node.flood(&node.sign(appeals).await?).await?;
    Ok([rate(&transfers)?, rate(&reveals)?, rate(&appeals)?])
}

/// The calls a second, without the first block and the last, for which the pool had too few.
fn rate(blocks: &[(usize, Duration)]) -> Result<f64> {
    ensure!(blocks.len() >= 6, "the calls did not saturate the chain");
    let (_, blocks) = blocks.split_last().context("no blocks")?;
    let calls: usize = blocks[1..].iter().map(|(taken, _)| taken).sum();
    Ok(calls as f64 / (blocks[blocks.len() - 1].1 - blocks[0].1).as_secs_f64())
}
