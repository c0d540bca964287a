//! What an owner keeps for a campaign.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use argus_delivery::Seed;
use argus_delivery::streaming::Header;

use crate::{Campaign, Error, Store, downloads, store};

/// An owner's files for one campaign. They are named after the bundle, because they are saved
/// before the campaign has a number.
pub struct CampaignFiles(PathBuf);

impl CampaignFiles {
    pub fn at(store: &Store, bundle_hash: &[u8; 32]) -> Self {
        Self(store.owner_folder(bundle_hash))
    }

    /// The files of a campaign that was created with `store`, and its seed.
    pub fn open(store: &Store, campaign: &Campaign) -> Result<(Self, Seed), Error> {
        let files = Self::at(store, &campaign.bundle_hash);
        let path = files.seed_path();
        let seed = store.secret(&path)?.ok_or_else(|| store.missing("the seed", campaign))?;
        let seed = seed[..].try_into().map_err(|_| Error::DamagedStore { path })?;
        let (seed, has_locators) = (Seed::from_bytes(seed), files.header()?.format() > 1);
        Ok((files, if has_locators { seed.locating(campaign.id) } else { seed }))
    }

    /// The folder that is served at the campaign's `url`.
    pub fn public(&self) -> PathBuf {
        self.0.join("public")
    }

    /// The bundle's header.
    pub fn header(&self) -> Result<Header, Error> {
        let path = self.public().join(downloads::BUNDLE_PATH);
        let mut header = [0; Header::LEN];
        let read = File::open(&path).and_then(|mut file| file.read_exact(&mut header));
        read.map_err(|cause| store::file_error(&path, cause))?;
        Header::of(&header).map_err(|_| Error::DamagedStore { path })
    }

    pub fn seed_path(&self) -> PathBuf {
        self.0.join("seed")
    }
}
