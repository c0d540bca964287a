//! A campaign's public files, from hosts that nobody has to trust.

mod address;
mod finder;
mod unfinished;
mod wanted;
mod web;

use std::path::PathBuf;

use argus_delivery::Manifest;
use reqwest::Url;

pub(crate) use address::{client_for, parse_url};
use finder::Finder;
use web::Site;

use crate::{Account, Campaign, CampaignId, Chain, Error, License, Node, Signer, Store};

/// Where the bundle is, under a campaign's `url`.
pub(crate) const BUNDLE_PATH: &str = "v1/bundle";

/// Where a license's manifest is, under a campaign's `url`.
pub(crate) fn manifest_path(root: &Node) -> String {
    format!("v1/manifests/{}", hex::encode(root.0))
}

/// Where it is too, under a `url` that several campaigns can share.
pub(crate) fn shared_bundle_path(hash: &[u8; 32]) -> String {
    format!("v1/bundles/{}", hex::encode(hash))
}

/// A public file, as the path of an HTTP request names it.
pub(crate) enum Asked<'a> {
    /// The bundle of the campaign whose `url` has this path.
    BundleAt(&'a str),
    Bundle([u8; 32]),
    Manifest(Node),
}

impl<'a> Asked<'a> {
    pub fn parse(path: &'a str) -> Option<Self> {
        let hash = |name: &str| hex::decode(name).ok()?.try_into().ok();
        let (home, rest) = path.rsplit_once("/v1/")?;
        match rest.split_once('/') {
            None => (rest == "bundle").then_some(Self::BundleAt(home)),
            Some(("bundles", name)) => hash(name).map(Self::Bundle),
            Some(("manifests", name)) => hash(name).map(Node).map(Self::Manifest),
            Some(_) => None,
        }
    }
}

/// Where to look for public files before the campaign's `url`, and how far to trust that `url`.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    folders: Vec<PathBuf>,
    mirrors: Vec<Url>,
    private_hosts: Option<bool>,
}

impl Sources {
    /// Adds a web server that has a copy of what a campaign's `url` serves.
    pub fn mirror(mut self, url: &str) -> Result<Self, Error> {
        self.mirrors.push(parse_url(url)?);
        Ok(self)
    }

    /// Adds a folder that has such a copy, or just manifests named after their roots.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folders.push(folder.into());
        self
    }

    /// Whether a campaign's `url` may lead to a private address. Unless this is set, it may only
    /// if the node is on this machine.
    pub fn private_hosts(self, allowed: bool) -> Self {
        Self { private_hosts: Some(allowed), ..self }
    }

    /// Where the public can get the manifest of each of `licenses`. No manifest is downloaded
    /// from a host.
    pub async fn availability(
        &self,
        chain: &Chain,
        campaign: &Campaign,
        licenses: &[License],
    ) -> Result<Vec<Availability>, Error> {
        let in_blocks = chain.has_manifests(campaign.id, licenses).await?.into_iter();
        let mut found = Vec::from_iter(in_blocks.map(|is_there| match is_there {
            true => Availability::Chain,
            false => Availability::Missing,
        }));
        let Ok(mut home) = self.home(chain, campaign).await else {
            return Ok(found);
        };
        let len = Manifest::len_for(campaign.terms.versions);
        for (license, found) in licenses.iter().zip(&mut found) {
            if *found == Availability::Missing
                && home.length(&manifest_path(&license.root)).await == Some(len)
            {
                *found = Availability::Host;
            }
        }
        Ok(found)
    }

    /// The server at a campaign's `url`.
    async fn home(&self, chain: &Chain, campaign: &Campaign) -> Result<Site, Error> {
        Ok(Site::new(parse_url(&campaign.url)?, self.allows_private(chain).await))
    }

    async fn allows_private(&self, chain: &Chain) -> bool {
        let node = Url::parse(chain.node_url().await);
        let node_is_local = node.is_ok_and(|node| address::is_this_machine(&node));
        self.private_hosts.unwrap_or(node_is_local)
    }
}

/// Where anyone can get a manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Availability {
    /// It is in a block that the node has.
    Chain,
    /// The campaign's host offers a file of its name and length.
    Host,
    /// Neither of those.
    Missing,
}

/// Fetches, caches and publishes manifests. Nothing leaves it unchecked.
pub struct PublicFiles {
    chain: Chain,
    store: Store,
    sources: Sources,
}

impl PublicFiles {
    /// Files from `sources`, each campaign's `url` and the chain, cached in `store`.
    pub fn new(chain: Chain, store: Store, sources: Sources) -> Self {
        Self { store: store.on(&chain), chain, sources }
    }

    /// Puts the manifest of each of `licenses` into the cache, and tells `done` how each went.
    pub async fn cache(
        &self,
        campaign: &Campaign,
        licenses: &[License],
        mut done: impl FnMut(&License, Result<(), Error>),
    ) {
        let mut finder = self.finder(campaign);
        for license in licenses {
            done(license, finder.manifest(license).await.map(drop));
        }
    }

    /// Puts the manifest of an accepted license into a block, unless it is in one. The fee is about
    /// a third of an ARG for 10,000 versions.
    pub async fn publish(
        &self,
        signer: &Signer,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<(), Error> {
        self.store.check_chain()?;
        let state = self.chain.caught_up(signer).await?;
        let (campaign, license) =
            (state.campaign(campaign).await?, state.license(campaign, licensee).await?);
        if let Ok(Some(_)) = self.chain.published_manifest(&campaign, &license).await {
            return Ok(());
        }
        let manifest = self.finder(&campaign).manifest(&license).await?;
        self.chain.publish_manifest(signer, campaign.id, &license, &manifest).await
    }

    pub(crate) fn finder<'a>(&'a self, campaign: &'a Campaign) -> Finder<'a> {
        Finder::new(self, campaign)
    }

    /// Whether a campaign's `url` may lead to a private address.
    pub(crate) async fn allows_private(&self) -> bool {
        self.sources.allows_private(&self.chain).await
    }
}
