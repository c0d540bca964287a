//! Whole deliveries a second through the owner's service: signature, transfer, sealing and PIR.

use std::io::Cursor;
use std::iter::successors;
use std::time::Instant;

use anyhow::Result;
use argus_client::Colluders;
use argus_delivery::streaming::BundleFile;
use argus_delivery::{Manifest, Order};
use argus_primitives::Scope;
use argus_primitives::curve::{Point, SECOND_GENERATOR, Scalar, encode_point};
use argus_testkit::{http, wire};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::PrimeField;
use futures::{StreamExt, TryStreamExt, stream};
use rand::Rng;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::campaign::{self, Served};
use crate::chain::{self, Node};
use crate::clock;
use crate::license::{self, License, TERMS, VERSIONS};
use crate::report::{Report, Target};

const LICENSEES: u32 = 8;
/// Each order is new, and the service reuses no work between two of one licensee.
const ORDERS: usize = 128;
const AT_ONCE: usize = 4;

/// The paper's deliveries a second, on its own machine. They leave sealing and PIR out.
const PAPER: f64 = 7.1;

pub fn measure(report: &mut Report) -> Result<()> {
    let rate = chain::run(deliveries_a_second)?;
    let (bare, papers) = (bare_answers_a_second()?, papers_transfers_a_second()?);
    for (what, rate) in [
        ("deliveries through the service", rate),
        ("the same answers without a service", bare),
        ("the paper's transfer alone, with arkworks", papers),
    ] {
        report.figure(what, format!("{rate:.1} a second"));
    }
    report.ratio("delivery", rate / PAPER, Target::AtLeast(1.0));
    report.ratio("delivery_service", rate / bare, Target::AtLeast(0.5));
    report.ratio("delivery_here", rate / papers, Target::None);
    Ok(())
}

fn bare_answers_a_second() -> Result<f64> {
    let license = License::new(VERSIONS)?;
    let order = license.order()?;
    Ok(1.0 / clock::on_all_cores(21, || license.answer(&order))?.as_secs_f64())
}

/// What the paper timed: for each version, subtract s·R from a stored point, and hash the result.
fn papers_transfers_a_second() -> Result<f64> {
    let step = SECOND_GENERATOR.into_group();
    let multiples = successors(Some(step), |point| Some(*point + step));
    let stored = CurveGroup::normalize_batch(&Vec::from_iter(multiples.take(VERSIONS as usize)));
    let secret = Scalar::from_le_bytes_mod_order(&license::rng().random::<[u8; 64]>());
    let transfer = || {
        let shifted = -(step * secret);
        let keys = |points: &[Point]| {
            let shared = Vec::from_iter(points.iter().map(|point| shifted + point));
            let shared = CurveGroup::normalize_batch(&shared);
            Vec::from_iter(shared.iter().filter_map(encode_point).map(Sha256::digest))
        };
        Ok(stored.par_chunks(1_000).map(keys).collect::<Vec<_>>())
    };
    Ok(1.0 / clock::on_all_cores(21, transfer)?.as_secs_f64())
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
        let order = Order::for_bundle(
            opening,
            TERMS.versions,
            &license::header(Some(Colluders::One))?,
            &mut rng,
        )?;
        requests
            .push((wire::header(key, &scope, expires, order.query()), wire::body(order.query())));
        orders.push((key, opening, order));
    }

    let (http, url) = (http::client(), &served.campaign.url);
    let post = async |(header, body)| campaign::deliver(&http, url, header, body).await;
    let start = Instant::now();
    let answers: Vec<_> = stream::iter(requests).map(post).buffered(AT_ONCE).try_collect().await?;
    let rate = ORDERS as f64 / start.elapsed().as_secs_f64();

    let get = async |path: String| http.get(format!("{url}/v1/{path}")).send().await?.bytes().await;
    let bundle = Cursor::new(get("bundle".into()).await?);
    let mut bundle = BundleFile::verify(bundle, &served.campaign.bundle_hash, &|_, _| ())?;
    for ((key, opening, order), answer) in orders.into_iter().zip(answers) {
        let root = node.chain.finalized().await?.license(0, chain::account(key)).await?.root;
        let manifest = get(format!("manifests/{}", hex::encode(root.0))).await?;
        let manifest = Manifest::verify(&manifest, TERMS.versions, &root)?;
        let receipt = order.receive(&answer)?;
        let copy = served.folder.path().join("copy");
        receipt.open_file(
            opening,
            (&mut bundle, &manifest),
            (&scope, TERMS.periods),
            &copy,
            &|_, _| (),
        )?;
    }
    Ok(rate)
}
