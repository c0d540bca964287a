//! The campaigns that a service serves. They are looked up for each request, so a new one needs no restart.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use argus_delivery::streaming::Header;
use argus_delivery::{KeyTable, Seed};
use tokio::sync::Mutex;
use tokio::time::Instant;

use super::monitor::{Monitor, soon};
use super::refusal::Refusal;
use super::request;
use crate::chain::Cursor;
use crate::downloads::{self, Asked};
use crate::owner::CampaignFiles;
use crate::{Campaign, CampaignId, Error, License, State, Store, compute};

/// Reading all campaigns is costly, so strangers can have that done only this often.
const LISTING_INTERVAL: Duration = Duration::from_secs(10);

/// So many of a campaign's licenses are tried, to tell whose it is.
const SAMPLE: usize = 4;

/// All that delivering in one campaign takes.
pub struct Served {
    pub campaign: Campaign,
    pub seed: Seed,
    pub header: Header,
    /// The most bytes in the body of a request.
    pub body_limit: usize,
    files: CampaignFiles,
}

impl Served {
    pub fn open(store: &Store, campaign: Campaign) -> Result<Self, Error> {
        let (files, seed) = CampaignFiles::open(store, &campaign)?;
        let header = files.header()?;
        let [query, _] =
            KeyTable::message_lens(&header, campaign.terms.versions).map_err(Error::delivery)?;
        Ok(Self { campaign, seed, header, body_limit: request::message_limit(query), files })
    }

    pub fn bundle(&self) -> PathBuf {
        self.files.public().join(downloads::BUNDLE_PATH)
    }

    /// Whether a license was granted from this store: its manifest is here, and starts with a mark that
    /// the seed gives for this campaign and this licensee.
    fn has_granted(&self, license: &License) -> bool {
        let (Campaign { scope, terms, .. }, mut first) = (&self.campaign, [0; 32]);
        let manifest =
            File::open(self.files.public().join(downloads::manifest_path(&license.root)));
        let mark = self.seed.license(scope, &license.licensee.0).mark(0);
        manifest.and_then(|mut it| it.read_exact(&mut first)).is_ok()
            && scope.version_root(mark.as_bytes(), terms.periods).0 == first
    }
}

pub struct Catalog {
    store: Store,
    monitor: Arc<Monitor>,
    /// The campaign that was asked for, if not all were.
    only: Option<Arc<Served>>,
    listing: Mutex<Listing>,
}

#[derive(Default)]
struct Listing {
    read_at: Option<Instant>,
    /// The bundles of the store, each with the path of its campaign's `url`.
    homes: Vec<([u8; 32], Option<String>)>,
}

impl Catalog {
    pub fn new(store: Store, monitor: Arc<Monitor>, only: Option<Served>) -> Self {
        Self { store, monitor, only: only.map(Arc::new), listing: Mutex::default() }
    }

    pub async fn campaign(&self, id: CampaignId) -> Result<Arc<Served>, Refusal> {
        if let Some(only) = &self.only {
            return (only.campaign.id == id).then(|| only.clone()).ok_or(Refusal::OtherCampaign);
        }
        let (store, campaign) = (self.store.clone(), self.monitor.final_campaign(id).await?);
        let served = compute(move || Served::open(&store, campaign?).ok()).await;
        served.map(Arc::new).ok_or(Refusal::OtherCampaign)
    }

    /// Anyone can start a campaign with the hash of one of our bundles, and license themselves. That
    /// copy would have a mark that is in no manifest of ours.
    pub async fn check_grant(&self, served: Arc<Served>, license: License) -> Result<(), Refusal> {
        let is_ours = self.only.is_some() || compute(move || served.has_granted(&license)).await;
        is_ours.then_some(()).ok_or(Refusal::NotGranted)
    }

    /// Whether this store has granted some license of a campaign, which a stranger's twin of it cannot fake.
    pub async fn is_ours(&self, state: &State, id: CampaignId) -> Result<bool, Refusal> {
        let served = self.campaign(id).await?;
        let first = soon(state.next_licensees(id, &mut Cursor::default())).await?;
        let ids = Vec::from_iter(first.into_iter().take(SAMPLE).map(|licensee| (id, licensee)));
        let licenses = soon(state.each_license(&ids)).await?;
        let is_ours =
            move || licenses.into_iter().flatten().flatten().any(|it| served.has_granted(&it));
        Ok(self.only.is_some() || compute(is_ours).await)
    }

    /// Where a public file is. No part of the result is a stranger's text.
    pub async fn file(&self, asked: Asked<'_>) -> Option<PathBuf> {
        let store = self.store.clone();
        let mut hashes = match &self.only {
            Some(only) => vec![only.campaign.bundle_hash],
            None => compute(move || store.bundle_hashes()).await,
        };
        let name = match asked {
            Asked::Manifest(root) => downloads::manifest_path(&root),
            Asked::Bundle(hash) => {
                hashes.retain(|it| *it == hash);
                downloads::BUNDLE_PATH.into()
            }
            Asked::BundleAt(_) if hashes.len() == 1 => downloads::BUNDLE_PATH.into(),
            Asked::BundleAt(home) => {
                hashes = vec![self.bundle_at(home, hashes).await?];
                downloads::BUNDLE_PATH.into()
            }
        };
        let store = self.store.clone();
        let path = move |hash| CampaignFiles::at(&store, &hash).public().join(&name);
        compute(move || hashes.into_iter().map(path).find(|path| path.is_file())).await
    }

    /// Which of these bundles has a `url` with the path `home`, if only one has.
    async fn bundle_at(&self, home: &str, hashes: Vec<[u8; 32]>) -> Option<[u8; 32]> {
        let mut listing = self.listing.lock().await;
        let is_listed =
            |hash: &[u8; 32]| listing.homes.iter().any(|it| it.0 == *hash && it.1.is_some());
        if !hashes.iter().all(is_listed)
            && listing.read_at.is_none_or(|it| it.elapsed() > LISTING_INTERVAL)
        {
            listing.read_at = Some(Instant::now());
            let campaigns = self.monitor.final_campaigns().await.ok()?;
            let path = |hash| {
                let first =
                    campaigns.iter().filter(|it| it.bundle_hash == hash).min_by_key(|it| it.id)?;
                Some(downloads::parse_url(&first.url).ok()?.path().trim_end_matches('/').to_owned())
            };
            listing.homes = hashes.into_iter().map(|hash| (hash, path(hash))).collect();
        }
        let mut there = listing.homes.iter().filter(|it| it.1.as_deref() == Some(home));
        there.next().filter(|_| there.next().is_none()).map(|it| it.0)
    }
}
