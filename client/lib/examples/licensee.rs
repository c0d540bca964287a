//! Fetches Bob's copy from the `owner` example, and appeals if he stands falsely accused.
//!
//! `cargo run -p argus-client --example licensee 0`

use std::error::Error;

use argus_client::{Chain, Licensee, Signer, Status, Store};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let campaign = std::env::args().nth(1).ok_or("usage: licensee CAMPAIGN")?.parse()?;
    let chain = Chain::connect("ws://127.0.0.1:9944").await?;
    let bob = Signer::from_uri("//Bob")?;
    let licensee = Licensee::new(chain.clone(), bob.clone(), Store::open("argus-data/licensee")?);

    licensee.accept(campaign).await?;
    let copy = licensee.fetch(campaign).await?;
    let path = format!("argus-data/copy.{}", copy.extension);
    std::fs::write(&path, copy.content)?;
    println!("saved {path}");

    let license = chain.finalized().await?.license(campaign, bob.account()).await?;
    if let Status::Accused { .. } = license.status {
        licensee.appeal(campaign).await?;
        println!("exonerated");
    }
    Ok(())
}
