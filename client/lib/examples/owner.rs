//! Shares a photo with Bob on a development chain, and serves it until Ctrl-C.
//!
//! With `argus-node --dev` running: `cargo run -p argus-client --example owner samples/coffee.png`

use std::error::Error;
use std::net::TcpListener;

use argus_client::{ARG, Chain, Owner, Service, Signer, Store, Terms};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("usage: owner FILE")?;
    let chain = Chain::connect("ws://127.0.0.1:9944").await?;
    let store = Store::open("argus-data/owner")?;
    let owner = Owner::new(chain.clone(), Signer::from_uri("//Alice")?, store.clone());

    let terms = Terms {
        versions: 10_000,
        periods: 10,
        period_length: 20,
        appeal_window: 60,
        bounty: 1_000 * ARG,
        guaranteed: 1_000 * ARG,
        ranks: 20,
        owner_bond: 100 * ARG,
        licensee_bond: 1_000 * ARG,
    };
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let url = format!("http://{}", listener.local_addr()?);
    let campaign = owner.create_campaign(file, terms, &url).await?;
    owner.grant(campaign.id, Signer::from_uri("//Bob")?.account()).await?;

    let service = Service::start(chain, &store, campaign.id, listener).await?;
    println!("serving campaign {} at {url}", campaign.id);
    Err(service.run().await.into())
}
