//! The role that shares a file and pays the bounties.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use argus_delivery::{Bundle, Manifest, Salt, Seed};
use argus_watermark::file::{self, FileError};

use crate::chain::runtime::{self, BoundedVec, events};
use crate::{
    Account, Campaign, CampaignId, Chain, Error, Mark, Signer, Status, Store, Terms, compute,
    public, store,
};

/// Creates campaigns, grants licenses, and closes their cases. [`Service`](crate::Service)
/// delivers the copies.
pub struct Owner {
    chain: Chain,
    signer: Signer,
    store: Store,
}

impl Owner {
    /// An owner who signs with `signer`, and keeps seeds and public files in `store`.
    pub fn new(chain: Chain, signer: Signer, store: Store) -> Self {
        Self { chain, signer, store }
    }

    /// Seals `file` into a bundle and starts a campaign for it. Its first period begins at once.
    ///
    /// `url` is where the service or a mirror will be reached. It cannot be changed later.
    pub async fn create_campaign(
        &self,
        file: impl AsRef<Path>,
        terms: Terms,
        url: &str,
    ) -> Result<Campaign, Error> {
        terms.check()?;
        public::parse_url(url)?;
        let (seed, bundle) = seal(file.as_ref().to_owned()).await?;

        let hash = bundle.hash();
        let call = runtime::argus().create_campaign(terms.into(), hash, BoundedVec(url.into()));
        let files = CampaignFiles::at(&self.store, &hash);
        let save = || {
            self.store.keep_first(&files.seed_path(), seed.as_bytes())?;
            self.store.replace(&files.public().join(public::BUNDLE_PATH), bundle.as_bytes())
        };
        let events = self.chain.submit_after(&self.signer, call, save).await?;

        let created = events.find_first::<events::CampaignCreated>().and_then(Result::ok);
        let created =
            created.ok_or_else(|| Error::Node { cause: "it reports no new campaign".into() })?;
        self.chain.finalized().await?.campaign(created.campaign).await
    }

    /// Builds and publishes a manifest for `licensee`, and offers the license. This locks the
    /// bounty and the owner's bond.
    pub async fn grant(&self, campaign: CampaignId, licensee: Account) -> Result<(), Error> {
        let state = self.chain.finalized().await?;
        let campaign = state.campaign(campaign).await?;
        let Campaign { id, terms, scope, .. } = campaign;
        let (files, seed) = CampaignFiles::open(&self.store, &campaign)?;

        let needed =
            terms.bounty.saturating_add(terms.owner_bond).saturating_add(state.license_deposit()?);
        let free = state.funds(campaign.owner).await?.free;
        if free < needed {
            return Err(Error::CannotCover { needed, free });
        }

        let manifest =
            compute(move || Manifest::build(&seed.license(&scope, &licensee.0), &scope, &terms))
                .await;
        let root = manifest.root();
        let call = runtime::argus().grant_license(id, licensee.id(), root.into());
        let publish = || {
            self.store
                .replace(&files.public().join(public::manifest_path(&root)), &manifest.to_bytes())
        };
        self.chain.submit_after(&self.signer, call, publish).await.map(drop)
    }

    /// Convicts an accused licensee whose appeal window has passed.
    pub async fn confirm_guilty(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<(), Error> {
        let state = self.chain.finalized().await?;
        if let Status::Accused { deadline } = state.license(campaign, licensee).await?.status
            && state.block() <= deadline
        {
            return Err(Error::TooEarly {
                what: "a conviction",
                from: deadline.saturating_add(1),
                now: state.block(),
            });
        }
        let call = runtime::argus().confirm_guilty(campaign, licensee.id());
        self.chain.submit(&self.signer, call).await.map(drop)
    }

    /// Releases the bonds and all of the bounty that no informer is owed, once collection is over.
    /// An offer that has not been accepted is withdrawn, at any time.
    pub async fn settle(&self, campaign: CampaignId, licensee: Account) -> Result<(), Error> {
        let state = self.chain.finalized().await?;
        if state.license(campaign, licensee).await?.status != Status::Offered {
            state.campaign(campaign).await?.ensure_over("settling", state.block())?;
        }
        let call = runtime::argus().settle_license(campaign, licensee.id());
        self.chain.submit(&self.signer, call).await.map(drop)
    }

    /// Reads the private layer of `leak`, which still has the true mark when a licensee has written
    /// another over the public one. `original` is the file that the campaign was created with.
    ///
    /// [`Informer::identify_mark`](crate::Informer::identify_mark) turns the mark into a leak to report.
    pub async fn trace(
        &self,
        campaign: CampaignId,
        original: impl AsRef<Path>,
        leak: impl AsRef<Path>,
    ) -> Result<Mark, Error> {
        let campaign = self.chain.finalized().await?.campaign(campaign).await?;
        let (files, seed) = CampaignFiles::open(&self.store, &campaign)?;
        let key = seed.private_key(&files.salt()?);
        let (original, path) = (original.as_ref().to_owned(), leak.as_ref().to_owned());
        compute(move || file::trace(&original, &path, &key)?.ok_or(Error::NoMark { path })).await
    }

    /// The mark of one version of a license. The owner knows them all, but not which one was drawn.
    pub async fn mark(
        &self,
        campaign: CampaignId,
        licensee: Account,
        version: u32,
    ) -> Result<Mark, Error> {
        let campaign = self.chain.finalized().await?.campaign(campaign).await?;
        let (_, seed) = CampaignFiles::open(&self.store, &campaign)?;
        Ok(seed.license(&campaign.scope, &licensee.0).mark(version))
    }
}

async fn seal(path: PathBuf) -> Result<(Seed, Bundle), Error> {
    compute(move || {
        let seed = Seed::generate(&mut rand::rng());
        match Bundle::seal(&file::read(&path)?, &seed, &mut rand::rng()) {
            Ok(bundle) => Ok((seed, bundle)),
            Err(argus_delivery::Error::Watermark(cause)) => {
                Err(FileError::new(&path, cause).into())
            }
            Err(other) => Err(Error::delivery(other)),
        }
    })
    .await
}

/// An owner's files for one campaign. They are named after the bundle, because they are saved
/// before the campaign has a number.
pub(crate) struct CampaignFiles(PathBuf);

impl CampaignFiles {
    fn at(store: &Store, bundle_hash: &[u8; 32]) -> Self {
        Self(store.owner_folder(bundle_hash))
    }

    /// The files of a campaign that was created with `store`, and its seed.
    pub fn open(store: &Store, campaign: &Campaign) -> Result<(Self, Seed), Error> {
        let files = Self::at(store, &campaign.bundle_hash);
        let path = files.seed_path();
        let seed =
            store::read_if_there(&path)?.ok_or_else(|| store.missing("the seed", campaign))?;
        let seed = seed[..].try_into().map_err(|_| Error::DamagedStore { path })?;
        Ok((files, Seed::from_bytes(seed)))
    }

    /// The folder that is served at the campaign's `url`.
    pub fn public(&self) -> PathBuf {
        self.0.join("public")
    }

    /// The salt in the bundle's header.
    pub fn salt(&self) -> Result<Salt, Error> {
        let path = self.public().join(public::BUNDLE_PATH);
        let mut header = [0; Bundle::HEADER_LEN];
        let read = File::open(&path).and_then(|mut file| file.read_exact(&mut header));
        read.map_err(|cause| store::file_error(&path, cause))?;
        Salt::of(&header).map_err(|_| Error::DamagedStore { path })
    }

    fn seed_path(&self) -> PathBuf {
        self.0.join("seed")
    }
}
