//! The role that receives a marked copy, and may have to defend it.

mod defendant;
mod service_client;

use std::path::{Path, PathBuf};

use argus_delivery::streaming::Header;
use argus_delivery::{Order, Receipt};
use argus_primitives::{Blinding, Evidence, Opening};
use argus_watermark::MAX_FILE_BYTES;
use argus_watermark::slots::Draft;
use zeroize::Zeroizing;

pub(crate) use defendant::Defendant;
use service_client::ServiceClient;
#[cfg(feature = "fuzz")]
pub(crate) use service_client::read_reply;

use crate::chain::runtime;
use crate::service::request::Request;
use crate::stage::Meter;
use crate::{
    Campaign, CampaignId, Chain, Error, License, PublicFiles, Signer, Sources, Stage, Store,
    compute, store,
};

/// Accepts a license, fetches its copy, and appeals a false accusation.
pub struct Licensee {
    chain: Chain,
    signer: Signer,
    store: Store,
    files: PublicFiles,
    meter: Meter,
}

/// A licensee's marked copy. Whoever sees it can report it, the owner included.
#[non_exhaustive]
pub struct LicensedCopy {
    /// The file.
    pub content: Vec<u8>,
    /// The usual extension of its format, without a dot.
    pub extension: &'static str,
}

/// A licensee's marked copy, on disk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedCopy {
    /// Where it is.
    pub path: PathBuf,
    /// What the format that its name picked could not keep, in words for a user.
    pub dropped: Vec<&'static str>,
}

impl Licensee {
    /// A licensee who signs with `signer`. Without `store` there is no appeal, so back it up.
    pub fn new(chain: Chain, signer: Signer, store: Store) -> Self {
        let store = store.on(&chain);
        let files = PublicFiles::new(chain.clone(), store.clone(), Sources::default());
        Self { chain, signer, store, files, meter: Meter::default() }
    }

    /// Looks for the bundle and the manifest in `sources` too.
    pub fn with_sources(self, sources: Sources) -> Self {
        Self { files: PublicFiles::new(self.chain.clone(), self.store.clone(), sources), ..self }
    }

    /// Has `callback` told, of long work, how many steps are done of how many.
    pub fn on_progress(self, callback: impl Fn(Stage, u64, u64) + Send + Sync + 'static) -> Self {
        Self { meter: Meter::new(callback), ..self }
    }

    /// Draws a version and puts its evidence on the chain. This locks the licensee's bond.
    ///
    /// Nothing is sent unless the bundle and manifest can be had and match the chain, and every
    /// version has a mark of its own.
    pub async fn accept(&self, campaign: CampaignId) -> Result<(), Error> {
        let (campaign, license) = self.license(campaign).await?;
        if let Some(evidence) = license.evidence {
            return self.opening(&campaign, evidence).map(drop);
        }
        self.chain.admit(&self.signer).await?;
        self.files.finder(&campaign).bundle_and_manifest(&license, &self.meter).await?;

        // Saved before even a rehearsal: whoever has seen the signed call can submit it.
        let (drawn, _) = argus_delivery::draw(campaign.terms.versions, &mut rand::rng());
        let path = self.path(&campaign, "opening");
        self.store.note_account(license.licensee)?;
        let saved = self.store.keep_first(&path, &encode_opening(&drawn))?;
        let (_, evidence) = decode_opening(&saved, &path)?;

        let call = runtime::argus().accept_license(campaign.id, evidence.into());
        let goal = |now: Option<License>| now.and_then(|now| now.evidence) == Some(evidence);
        self.chain.submit_for(&self.signer, call, (campaign.id, license.licensee), goal).await
    }

    /// Fetches the drawn version from the service at the campaign's `url`.
    ///
    /// The owner is asked only until one answer has arrived. Later calls open that answer again.
    /// The copy is returned in memory, so it can have 2 GiB at most, and cannot be a folder.
    pub async fn fetch(&self, campaign: CampaignId) -> Result<LicensedCopy, Error> {
        self.fetch_into_memory(campaign, None).await
    }

    /// Like [`fetch`](Self::fetch), for an owner whose service has another address.
    pub async fn fetch_from(
        &self,
        campaign: CampaignId,
        service: &str,
    ) -> Result<LicensedCopy, Error> {
        self.fetch_into_memory(campaign, Some(service)).await
    }

    /// Like those, for a copy of any size. It is saved once all of it has been checked, at the path that
    /// `name` gives for its format's extension. All such paths share a folder.
    ///
    /// If that path has the extension of another format, the copy is converted. Where it cannot be,
    /// its own extension is added to the path. A folder has an empty extension, and its path has to be
    /// free or an empty folder.
    pub async fn fetch_to(
        &self,
        campaign: CampaignId,
        service: Option<&str>,
        name: impl Fn(&str) -> PathBuf,
    ) -> Result<SavedCopy, Error> {
        let copy = self.receive(campaign, service, name("copy")).await?;
        let path = name(copy.extension());
        let (path, dropped) = compute(move || copy.save_as(&path)).await?;
        Ok(SavedCopy { path, dropped })
    }

    /// Answers a false accusation, and returns once the exoneration is final.
    ///
    /// It sends a denial, which takes no signature and no fee, once the accusation is final or half
    /// of its window has passed. On a chain whose runtime has no denial yet, it shows the drawn
    /// version, and only against a final accusation. Nothing is sent if the accusation is true.
    pub async fn appeal(&self, campaign: CampaignId) -> Result<(), Error> {
        self.store.check_chain()?;
        let best = self.chain.best().await?;
        let defendant = self.defendant(&best.campaign(campaign).await?);
        match best.takes_denials() {
            true => defendant.deny(&self.chain, &self.signer).await,
            false => defendant.appeal(&self.chain, &self.signer).await,
        }
    }

    async fn fetch_into_memory(
        &self,
        campaign: CampaignId,
        service: Option<&str>,
    ) -> Result<LicensedCopy, Error> {
        let copy = self.receive(campaign, service, self.store.cache_folder().join("copy")).await?;
        let content = store::read(copy.path(), 2 * MAX_FILE_BYTES)?;
        Ok(LicensedCopy { content, extension: copy.extension() })
    }

    /// The checked copy, in a new file beside `path`.
    async fn receive(
        &self,
        campaign: CampaignId,
        service: Option<&str>,
        path: PathBuf,
    ) -> Result<Draft, Error> {
        let (campaign, license) = self.license(campaign).await?;
        let opening = self.opening(&campaign, license.evidence.ok_or(Error::NotAccepted)?)?;
        // Both come first, so that the owner sees no request that follows from the answer.
        let finder = self.files.finder(&campaign);
        let (mut bundle, manifest) = finder.bundle_and_manifest(&license, &self.meter).await?;
        let receipt = self.receipt(&campaign, *bundle.header(), &opening, service).await?;

        let (terms, progress) = (campaign.terms, self.meter.of(Stage::Opening));
        compute(move || {
            let copy = receipt.open_file(
                &opening,
                (&mut bundle, &manifest),
                (&campaign.scope, terms.periods),
                &path,
                &progress,
            );
            copy.map_err(|cause| Error::delivery_at(&path, cause))
        })
        .await
    }

    /// The owner's first answer. Asking again after one that does not open would tell the owner
    /// that the version is among those whose records were spoiled.
    async fn receipt(
        &self,
        campaign: &Campaign,
        header: Header,
        opening: &Opening,
        service: Option<&str>,
    ) -> Result<Receipt, Error> {
        let _one_query = store::lock(&self.path(campaign, "")).await?;
        let (path, versions) = (self.path(campaign, "receipt"), campaign.terms.versions);
        let saved = match self.store.secret(&path)? {
            Some(saved) => saved,
            None => {
                let client = match service {
                    Some(chosen) => ServiceClient::at(chosen, true).await?,
                    None => {
                        ServiceClient::at(&campaign.url, self.files.allows_private().await).await?
                    }
                };
                let drawn = opening.clone();
                let order =
                    compute(move || Order::for_bundle(&drawn, versions, &header, &mut rand::rng()))
                        .await;
                let order = order.map_err(Error::delivery)?;
                let now = self.chain.finalized().await?.block();
                let (named, query) = ((campaign.id, &campaign.scope), order.query());
                let request = Request::new(named, &self.signer, opening, now, query);
                let answer = client.ask(&request, query, order.answer_len()).await?;
                let receipt = order.receive(&answer).map_err(Error::delivery)?;
                self.store.keep_first(&path, &receipt.to_bytes())?
            }
        };
        Receipt::for_bundle(&saved, versions, &header).map_err(|_| Error::DamagedStore { path })
    }

    /// The campaign and this licensee's license, as far as they are final.
    async fn license(&self, campaign: CampaignId) -> Result<(Campaign, License), Error> {
        self.store.check_chain()?;
        let state = self.chain.finalized().await?;
        Ok((state.campaign(campaign).await?, state.license(campaign, self.signer.account()).await?))
    }

    /// The saved opening of the `evidence` on the chain.
    fn opening(&self, campaign: &Campaign, evidence: Evidence) -> Result<Opening, Error> {
        self.defendant(campaign).opening(evidence)
    }

    fn defendant(&self, campaign: &Campaign) -> Defendant {
        let (licensee, store) = (self.signer.account(), self.store.clone());
        Defendant { campaign: campaign.clone(), licensee, store }
    }

    fn path(&self, campaign: &Campaign, name: &str) -> PathBuf {
        self.store.licensee_folder(campaign, self.signer.account()).join(name)
    }
}

fn encode_opening(opening: &Opening) -> Zeroizing<Vec<u8>> {
    Zeroizing::new([&opening.version.to_le_bytes()[..], &opening.blinding.0].concat())
}

pub(crate) fn decode_opening(bytes: &[u8], path: &Path) -> Result<(Opening, Evidence), Error> {
    let decode = || {
        let (version, blinding) = bytes.split_first_chunk()?;
        let opening = Opening {
            version: u32::from_le_bytes(*version),
            blinding: Blinding(blinding.try_into().ok()?),
        };
        opening.evidence().map(|evidence| (opening, evidence))
    };
    decode().ok_or_else(|| Error::DamagedStore { path: path.to_owned() })
}
