//! Initiate: sealing a file, and starting its campaign once however often that is asked for.

use std::path::{Path, PathBuf};

use argus_delivery::{Bundle, Seed};
use argus_watermark::file::{self, FileError};
use codec::Encode;
use sha2::{Digest, Sha256};

use super::{CampaignFiles, Owner};
use crate::chain::runtime::{self, BoundedVec, events};
use crate::{Campaign, Error, Terms, compute, downloads, store};

impl Owner {
    /// Seals `file` into a bundle and starts a campaign for it. Its first period begins at once.
    ///
    /// `url` is where the service or a mirror will be reached. It cannot be changed later. If this
    /// store has made a campaign of the same file, terms and `url` that is still open, it is returned.
    pub async fn create_campaign(
        &self,
        file: impl AsRef<Path>,
        terms: Terms,
        url: &str,
    ) -> Result<Campaign, Error> {
        terms.check()?;
        downloads::parse_url(url)?;
        self.store.check_chain()?;
        let (path, owner) = (file.as_ref().to_owned(), self.signer.account());
        // There may be no store yet, but two runs of one request have the file in common.
        let _one_at_a_time = store::lock(&path).await?;
        let content = file::read(&path)?;
        let request = (owner, terms, url, <[u8; 32]>::from(Sha256::digest(&content)));
        let attempts =
            self.store.request_folder(&request.using_encoded(|it| Sha256::digest(it).into()));

        let tried = store::files_in(&attempts)?;
        if !tried.is_empty() {
            let state = self.chain.caught_up(owner).await?;
            let is_ours = |campaign: &Campaign| {
                (campaign.owner, campaign.terms) == (owner, terms)
                    && tried.contains(&attempts.join(hex::encode(campaign.bundle_hash)))
                    && state.block() < campaign.calendar.closing()
            };
            if let Some(campaign) = state.campaigns().await?.into_iter().find(is_ours) {
                return Ok(campaign);
            }
        }

        let (seed, bundle) = compute(move || seal(path, &content)).await?;
        let hash = bundle.hash();
        let call = runtime::argus().create_campaign(terms.into(), hash, BoundedVec(url.into()));
        let files = CampaignFiles::at(&self.store, &hash);
        let save = || {
            self.store.keep_first(&files.seed_path(), seed.as_bytes())?;
            self.store.replace(&files.public().join(downloads::BUNDLE_PATH), bundle.as_bytes())?;
            self.store.replace(&attempts.join(hex::encode(hash)), &[])
        };
        let events = self.chain.submit_after(&self.signer, call, save).await?;

        let created = events.find_first::<events::CampaignCreated>().and_then(Result::ok);
        let created =
            created.ok_or_else(|| Error::Node { cause: "it reports no new campaign".into() })?;
        self.chain.finalized().await?.campaign(created.campaign).await
    }
}

fn seal(path: PathBuf, content: &[u8]) -> Result<(Seed, Bundle), Error> {
    let seed = Seed::generate(&mut rand::rng());
    match Bundle::seal(content, &seed, &mut rand::rng()) {
        Ok(bundle) => Ok((seed, bundle)),
        Err(argus_delivery::Error::Watermark(cause)) => Err(FileError::new(&path, cause).into()),
        Err(other) => Err(Error::delivery(other)),
    }
}
