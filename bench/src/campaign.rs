//! A campaign for the sample photo, set up through the library as an owner would. Like the
//! paper's, it has no tracing word.

use std::fs;
use std::net::TcpListener;

use anyhow::{Context, Result};
use argus_client::{ARG, Campaign, Colluders, Owner, Service, Signer, Store};
use argus_primitives::{Opening, Terms};
use argus_testkit::samples::PHOTO;
use argus_testkit::wire;
use subxt::dynamic;
use subxt_signer::sr25519::Keypair;
use tempfile::TempDir;

use crate::chain::{self, Node};
use crate::license;

pub struct Served {
    pub campaign: Campaign,
    pub owner: Owner,
    pub folder: TempDir,
    _service: Service,
}

impl Served {
    pub async fn create(node: &Node, terms: Terms) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let (photo, store) =
            (folder.path().join("photo"), Store::open(folder.path().join("owner"))?);
        fs::write(&photo, PHOTO)?;
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let url = format!("http://{}", listener.local_addr()?);

        let owner = Owner::new(node.chain.clone(), Signer::from_uri("//Alice")?, store.clone());
        let owner = owner.against(Colluders::One);
        let campaign = owner.create_campaign(photo, terms, &url).await?;
        let _service = Service::start(node.chain.clone(), &store, campaign.id, listener).await?;
        Ok(Self { campaign, owner, folder, _service })
    }

    pub async fn grant(&self, licensees: &[Keypair]) -> Result<()> {
        let accounts: Vec<_> = licensees.iter().map(chain::account).collect();
        Ok(self.owner.grant_all(self.campaign.id, &accounts, || ()).await?)
    }
}

/// Funds new accounts.
pub async fn fund(node: &Node, keys: &[Keypair]) -> Result<()> {
    node.send_as_alice(keys.iter().map(|key| chain::transfer(key.public_key().0, 100 * ARG))).await
}

/// Has each licensee accept in campaign 0, as their first call, and returns what they drew.
pub async fn accept(node: &Node, licensees: &[Keypair], versions: u32) -> Result<Vec<Opening>> {
    let mut rng = license::rng();
    let (openings, evidence): (Vec<_>, Vec<_>) =
        licensees.iter().map(|_| argus_delivery::draw(versions, &mut rng)).unzip();
    let accept =
        |evidence: [u8; 64]| dynamic::transaction("Argus", "accept_license", (0, evidence));
    let calls = licensees.iter().zip(evidence).map(|(key, evidence)| (key, 0, accept(evidence.0)));
    node.flood(&node.sign(calls).await?).await?;
    Ok(openings)
}

/// The service's answer to a request.
pub async fn deliver(
    http: &reqwest::Client,
    url: &str,
    header: String,
    body: String,
) -> Result<Vec<u8>> {
    let post = http.post(url).header("content-type", "application/json");
    let reply = post.header("argus-request", header).body(body).send().await?.bytes().await?;
    wire::answer(&reply).with_context(|| format!("refused: {}", String::from_utf8_lossy(&reply)))
}
