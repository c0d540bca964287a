//! Reports a leaked copy as Eve, and claims the rest of the bounty when the campaign ends.
//!
//! `cargo run -p argus-client --example informer argus-data/copy.png`

use std::error::Error;

use argus_client::{Arg, Chain, Informer, Leak, Signer, Store};
use futures::future::join_all;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("usage: informer FILE")?;
    let chain = Chain::connect("ws://127.0.0.1:9944").await?;
    let store = Store::open("argus-data/informer")?;
    let informer = Informer::new(chain.clone(), Signer::from_uri("//Eve")?, store);

    let leak = informer.identify(file).await?;
    let collect = async |leak: Leak| {
        let report = informer.report(&leak).await?;
        println!("rank {}, paid {}", report.rank, Arg(report.b1));

        chain.wait_for(leak.campaign.calendar.end()).await?;
        let b2 = informer.claim(leak.campaign.id, leak.licensee).await?;
        println!("paid another {}", Arg(b2));
        Ok(())
    };
    // A leaker can list the mark in a decoy campaign, so each license that has it is reported.
    join_all(leak.with_rivals().map(collect)).await.into_iter().collect()
}
