//! The time and the memory of each role's command with ten times the versions, and ten times the
//! licensees. All of those ask the service for their copies at once.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};

use anyhow::{Context, Result, ensure};
use argus_delivery::Order;
use argus_primitives::{Opening, Scope, Terms};
use argus_testkit::samples::PHOTO;
use argus_testkit::{http, wire};
use argus_watermark::Format;
use futures::future::try_join_all;
use subxt_signer::sr25519::Keypair;

use crate::campaign::{self, Served};
use crate::chain::{self, Node};
use crate::license::{self, TERMS};
use crate::process::{self, Cost};
use crate::report::{Report, Target};

const STEPS: [&str; 3] = ["grant all", "serve all", "search all"];

/// Versions and licensees. Ten times the usual versions would be over their limit.
const PAIRS: [[(u32, u32); 2]; 2] = [[(6_500, 20), (65_000, 20)], [(10_000, 20), (10_000, 200)]];

/// The work of a grant is in step with the periods too, and a tenth of them saves minutes.
const PERIODS: u32 = 100;

pub fn measure(report: &mut Report) -> Result<()> {
    let (mut time, mut size) = (0f64, 0f64);
    for pair in PAIRS {
        let mut costs = Vec::new();
        for (versions, licensees) in pair {
            let steps = chain::run(async |node: &Node| play(node, versions, licensees).await)?;
            for (step, cost) in STEPS.iter().zip(steps) {
                report.figure(format!("N = {versions}, {licensees} licensees: {step}"), cost);
            }
            costs.push(steps);
        }
        for (small, large) in costs[0].iter().zip(costs[1]) {
            time = time.max(large.time.div_duration_f64(small.time));
            size = size.max(large.peak_bytes as f64 / small.peak_bytes as f64);
        }
    }
    // A fifth is allowed for the noise of a shared machine.
    report.ratio("tenfold_time", time, Target::AtMost(12.0));
    report.ratio("tenfold_size", size, Target::AtMost(10.0));
    Ok(())
}

async fn play(node: &Node, versions: u32, licensees: u32) -> Result<[Cost; 3]> {
    let served = Served::create(node, Terms { versions, periods: PERIODS, ..TERMS }).await?;
    let (folder, keys) = (served.folder.path(), chain::strangers(licensees)?);
    let run = |line: &str| {
        let outcome =
            process::measure(&process::argus(node, folder, "Alice", line)?, Stdio::null())?;
        ensure!(outcome.code == 0, "{}", outcome.stderr);
        Ok(outcome.cost)
    };
    let accounts = Vec::from_iter(keys.iter().map(|key| chain::account(key).to_string()));
    let grant = run(&format!("owner grant 0 --store owner {}", accounts.join(" ")))?;

    campaign::fund(node, &keys).await?;
    let openings = campaign::accept(node, &keys, versions).await?;
    let serve = serve_all(node, folder, versions, keys.iter().zip(&openings)).await?;

    let mark = served.owner.mark(0, chain::account(&keys[0]), 0).await?;
    std::fs::write(folder.join("leak"), argus_watermark::embed(PHOTO, &mark, Format::Png)?)?;
    Ok([grant, serve, run("report leak --dry-run")?])
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _unless_it_has_gone = self.0.kill().and_then(|()| self.0.wait());
    }
}

async fn serve_all(
    node: &Node,
    folder: &Path,
    versions: u32,
    licensees: impl Iterator<Item = (&Keypair, &Opening)>,
) -> Result<Cost> {
    let line = "owner serve 0 --store owner --listen 127.0.0.1:0";
    let mut command = process::argus(node, folder, "Alice", line)?;
    let mut service = Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    let mut serving = String::new();
    BufReader::new(service.0.stdout.as_mut().context("no output")?).read_line(&mut serving)?;
    let url = serving.split_whitespace().last().context("the service did not start")?;

    let (scope, mut rng) = (Scope::new(&node.client.genesis_hash().0, 0), license::rng());
    let expires = node.chain.finalized().await?.block() + 500;
    let bundle = license::header(Some(argus_client::Colluders::One))?;
    let orders = licensees
        .map(|(key, opening)| Ok((key, Order::for_bundle(opening, versions, &bundle, &mut rng)?)));
    let (orders, http) = (orders.collect::<Result<Vec<_>>>()?, http::client());
    let ask = async |(key, order): (&Keypair, Order)| {
        let header = wire::header(key, &scope, expires, order.query());
        let answer = campaign::deliver(&http, url, header, wire::body(order.query())).await?;
        anyhow::Ok(order.receive(&answer).map(drop)?)
    };
    try_join_all(orders.into_iter().map(ask)).await?;
    Cost::of(service.0.id())
}
