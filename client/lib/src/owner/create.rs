//! Initiate: sealing a file, and starting its campaign once however often that is asked for.

use std::path::{Path, PathBuf};

use argus_delivery::{Bundle, Seed};
use argus_watermark::file::{self, FileError};
use codec::Encode;
use sha2::{Digest, Sha256};

use super::{CampaignFiles, Owner};
use crate::chain::Failure;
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
            let state = self.chain.caught_up(&self.signer).await?;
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
        let attempt = attempts.join(hex::encode(hash));
        let saved = [files.seed_path(), files.public().join(downloads::BUNDLE_PATH), attempt];
        let save = || {
            self.store.keep_first(&saved[0], seed.as_bytes())?;
            self.store.replace(&saved[1], bundle.as_bytes())?;
            self.store.replace(&saved[2], &[])
        };
        let was_new = self.store.is_new();
        let created = match self.chain.submit_after(&self.signer, call, save).await {
            Ok(events) => events.find_first::<events::CampaignCreated>().and_then(Result::ok),
            Err(Failure { error: Error::Forgotten, .. }) => None,
            Err(Failure { error, is_void }) => {
                // A call that may yet take effect needs its seed.
                if is_void {
                    self.store.take_back(&saved, was_new);
                }
                return Err(error);
            }
        };

        let state = self.chain.finalized().await?;
        if let Some(created) = created {
            return state.campaign(created.campaign).await;
        }
        let is_this = |it: &Campaign| (it.owner, it.bundle_hash) == (owner, hash);
        state.campaigns().await?.into_iter().find(is_this).ok_or(Error::Forgotten)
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
