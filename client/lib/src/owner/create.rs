//! Initiate: sealing a file, and starting its campaign once however often that is asked for.

use std::path::Path;

use argus_delivery::{Seed, streaming};
use argus_watermark::file::FileError;
use argus_watermark::slots::{Order, Work};
use codec::Encode;
use sha2::{Digest, Sha256};

use super::{CampaignFiles, Owner};
use crate::chain::Failure;
use crate::chain::runtime::{self, BoundedVec, events};
use crate::{
    Campaign, Colluders, Error, Outcome, Stage, Strength, Terms, compute, downloads, store,
};

/// What a file was sealed into.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sealed {
    /// The bytes in the bundle, which each licensee downloads.
    pub bundle_len: u64,
    /// How many licensees can mix their copies, and still have one of them named. It is less than was
    /// asked for if the file has no room for so long a tracing word, and 1 for a program.
    pub resists: u8,
    /// How the copies fall short of the file.
    pub outcome: Outcome,
}

impl Owner {
    /// Seals `file` into a bundle and starts a campaign for it. Its first period begins at once.
    ///
    /// A second call then [describes](Self::describe) it, unless a wallet signs.
    ///
    /// It may be a folder. The sealing of a video carries on from where a killed run has left it.
    ///
    /// `url` is where the service or a mirror will be reached. It cannot be changed later. If this
    /// store has made a campaign of the same file, terms and `url` that is still open, it is returned.
    pub async fn create_campaign(
        &self,
        file: impl AsRef<Path>,
        terms: Terms,
        url: &str,
    ) -> Result<Campaign, Error> {
        if !self.title.is_empty() {
            self.check_title(&self.title).await?;
        }
        let campaign = self.start(file.as_ref(), terms, url).await?;
        self.describe_new(&campaign).await.map(|()| campaign)
    }

    async fn start(&self, file: &Path, terms: Terms, url: &str) -> Result<Campaign, Error> {
        terms.check()?;
        downloads::parse_url(url)?;
        self.store.check_chain()?;
        let (path, owner) = (file.to_owned(), self.signer.account());
        // There may be no store yet, but two runs of one request have the file in common.
        let _one_at_a_time = store::lock(&path).await?;
        let opened = path.clone();
        let open = move || Work::open(&opened).and_then(|work| Ok((work.hash()?, work)));
        let (content_hash, work) = compute(open).await?;
        work.ensure_spared(self.store.folder())?;
        let mut request = (owner, terms, url, content_hash).encode();
        // The defaults go unsaid, as they did when there was no choice.
        let Order { colluders, strength, includes_unmarked } = self.order;
        if (colluders, strength) != (Colluders::default(), Strength::default()) {
            request.extend([colluders.count(), strength as u8]);
        }
        request.extend(includes_unmarked.then_some(1));
        let request: [u8; 32] = Sha256::digest(request).into();
        let attempts = self.store.request_folder(&request);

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

        // A run that was killed has left its draft under this name, and the next takes it over.
        let (draft, was_new) = (self.store.draft_path(&request), self.store.is_new());
        let unfinished = [draft.clone(), store::seed_of_draft(&draft)];
        let sealed = self.seal((work, &path), &draft).await;
        let (hash, seed) = sealed.inspect_err(|_| self.store.take_back(&unfinished, was_new))?;
        let call = runtime::argus().create_campaign(terms.into(), hash, BoundedVec(url.into()));
        let files = CampaignFiles::at(&self.store, &hash);
        let attempt = attempts.join(hex::encode(hash));
        let saved =
            [files.seed_path(), files.public().join(downloads::BUNDLE_PATH), attempt, draft];
        let save = || {
            self.store.keep_first(&saved[0], seed.as_bytes())?;
            // A call is saved for each time that it is sent.
            if !saved[1].exists() {
                self.store.adopt(&saved[3], &saved[1])?;
            }
            self.store.replace(&saved[2], &[])
        };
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

    /// Seals the `work` at some path into a `draft`, and returns its hash and seed if the owner agrees.
    async fn seal(
        &self,
        (work, path): (Work, &Path),
        draft: &Path,
    ) -> Result<([u8; 32], Seed), Error> {
        let (seed_path, mut seed) = (store::seed_of_draft(draft), Seed::generate(&mut rand::rng()));
        if work.can_resume() {
            let saved = self.store.keep_first(&seed_path, seed.as_bytes())?;
            seed = saved[..].try_into().map_or(seed, Seed::from_bytes);
        }
        let (own_seed, order, progress) = (seed.clone(), self.order, self.meter.of(Stage::Sealing));
        let (file, output) = (store::open_draft(draft)?, draft.to_owned());
        let seal = move || {
            streaming::resume(
                &work,
                (&own_seed, order),
                (&file, &output),
                &mut rand::rng(),
                &progress,
            )
        };
        let streaming::Sealed { hash, len, resists, outcome, .. } =
            compute(seal).await.map_err(|cause| match cause {
                argus_delivery::Error::Watermark(cause) => FileError::new(path, cause).into(),
                argus_delivery::Error::Io(cause) => store::file_error(self.store.folder(), cause),
                other => Error::delivery(other),
            })?;
        if !(self.may_start)(&Sealed { bundle_len: len, resists, outcome }) {
            return Err(Error::Declined);
        }
        // A bundle that may get published is never resumed.
        store::remove(&seed_path).map(|()| (hash, seed))
    }
}
