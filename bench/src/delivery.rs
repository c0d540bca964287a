//! Whole deliveries a second through the owner's service: signature, transfer, sealing and PIR.

use std::time::Instant;

use anyhow::Result;
use argus_delivery::{Bundle, Manifest, Order};
use argus_primitives::Scope;
use futures::{StreamExt, TryStreamExt, stream};

use crate::campaign::{self, Served};
use crate::chain::{self, Node};
use crate::license::{self, TERMS};
use crate::report::{Report, Target};
use crate::wire;

const LICENSEES: u32 = 8;
/// Each order is new, and the service reuses no work between two of one licensee.
const ORDERS: usize = 128;
const AT_ONCE: usize = 4;

/// The paper's deliveries a second, which leave PIR out.
const PAPER: f64 = 7.1;

pub fn measure(report: &mut Report) -> Result<()> {
    let rate = chain::run(deliveries_a_second)?;
    report.figure("deliveries through the service", format!("{rate:.1} a second"));
    report.ratio("delivery", rate / PAPER, Target::AtLeast(1.0));
    Ok(())
}

async fn deliveries_a_second(node: &Node) -> Result<f64> {
    let (served, keys) = (Served::create(node, TERMS).await?, chain::strangers(LICENSEES)?);
    campaign::fund(node, &keys).await?;
    served.grant(&keys).await?;
    let openings = campaign::accept(node, &keys, TERMS.versions).await?;

    // Making and opening an order is the work of a licensee's machine, so it is not timed.
    let scope = Scope::new(&node.client.genesis_hash().0, 0);
    let (expires, mut rng) = (node.chain.finalized().await?.block() + 500, license::rng());
    let (mut orders, mut requests) = (Vec::new(), Vec::new());
    for (key, opening) in keys.iter().zip(&openings).cycle().take(ORDERS) {
        let order = Order::new(opening, TERMS.versions, &mut rng)?;
        requests
            .push((wire::header(key, &scope, expires, order.query()), wire::body(order.query())));
        orders.push((key, opening, order));
    }

    let (http, url) = (campaign::http()?, &served.campaign.url);
    let post = async |(header, body)| campaign::deliver(&http, url, header, body).await;
    let start = Instant::now();
    let answers: Vec<_> = stream::iter(requests).map(post).buffered(AT_ONCE).try_collect().await?;
    let rate = ORDERS as f64 / start.elapsed().as_secs_f64();

    let get = async |path: String| http.get(format!("{url}/v1/{path}")).send().await?.bytes().await;
    let bundle = Bundle::verify(get("bundle".into()).await?.into(), &served.campaign.bundle_hash)?;
    for ((key, opening, order), answer) in orders.into_iter().zip(answers) {
        let root = node.chain.finalized().await?.license(0, chain::account(key)).await?.root;
        let manifest = get(format!("manifests/{}", hex::encode(root.0))).await?;
        let manifest = Manifest::verify(&manifest, TERMS.versions, &root)?;
        let receipt = order.receive(&answer)?;
        receipt.open(opening, &bundle, &manifest, &scope, TERMS.periods)?;
    }
    Ok(rate)
}
