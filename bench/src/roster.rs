//! A campaign of 1,000 licenses: setting them up, and finding a mark among them.

use std::time::Instant;

use anyhow::{Result, ensure};
use argus_client::{Informer, Store};

use crate::campaign::{self, Served};
use crate::chain::{self, Node};
use crate::license::TERMS;
use crate::report::Report;

const LICENSES: u32 = 1_000;

pub fn measure(report: &mut Report) -> Result<()> {
    chain::run(async |node: &Node| {
        let (served, keys) = (Served::create(node, TERMS).await?, chain::strangers(LICENSES)?);
        let start = Instant::now();
        served.grant(&keys).await?;
        let time = format!("{:.0?}", start.elapsed());
        report.figure(format!("{LICENSES} licenses: hashed, saved, granted and final"), time);

        campaign::fund(node, &keys).await?;
        campaign::accept(node, &keys, TERMS.versions).await?;
        // The license that a search comes to last.
        let last = node.chain.finalized().await?.licenses(0).await?.remove(LICENSES as usize - 1);
        let mark = served.owner.mark(0, last.licensee, 9_999).await?;
        let store = Store::open(served.folder.path().join("informer"))?;
        let informer = Informer::sponsored(node.chain.clone(), last.licensee, store, drop);

        for what in ["search, downloading each manifest", "search, with the manifests cached"] {
            let start = Instant::now();
            let leak = informer.identify_mark(mark.clone()).await?;
            report.figure(what, format!("{:.2?}", start.elapsed()));
            ensure!(leak.licensee == last.licensee, "the search found another license");
        }
        Ok(())
    })
}
