//! The two kinds of public file, and how a copy of each is read, downloaded and checked.

use std::fs::File;
use std::path::{Path, PathBuf};

use argus_delivery::Manifest;
use argus_delivery::streaming::BundleFile;

use super::unfinished::{Destination, InMemory, Unfinished};
use super::web::Site;
use super::{BUNDLE_PATH, manifest_path, shared_bundle_path};
use crate::stage::Meter;
use crate::{Error, Node, Stage, compute, store};

/// A file to look for.
pub trait Wanted: Sync {
    /// What it is once it has passed its check.
    type File: Send;

    /// Its path under a campaign's `url`.
    fn path(&self) -> String;

    fn read(&self, path: &Path) -> impl Future<Output = Option<Self::File>> + Send;

    fn download(&self, site: &mut Site) -> impl Future<Output = Result<Self::File, Error>> + Send;
}

#[derive(Clone, Copy)]
pub struct WantedManifest {
    pub root: Node,
    pub versions: u32,
}

impl WantedManifest {
    async fn check(self, bytes: Vec<u8>) -> Result<Manifest, Error> {
        compute(move || Manifest::verify(&bytes, self.versions, &self.root))
            .await
            .map_err(Error::delivery)
    }
}

impl Wanted for WantedManifest {
    type File = Manifest;

    fn path(&self) -> String {
        manifest_path(&self.root)
    }

    async fn read(&self, path: &Path) -> Option<Manifest> {
        self.check(store::read(path, Manifest::len_for(self.versions)).ok()?).await.ok()
    }

    async fn download(&self, site: &mut Site) -> Result<Manifest, Error> {
        let mut so_far = InMemory(Vec::new(), Manifest::len_for(self.versions));
        site.download(&self.path(), &mut so_far).await?;
        self.check(so_far.0).await
    }
}

pub struct WantedBundle<'a> {
    pub hash: [u8; 32],
    /// Where a download is kept until it is whole.
    pub partial: &'a Path,
    pub meter: &'a Meter,
}

impl WantedBundle<'_> {
    async fn check(&self, file: File, path: &Path) -> Result<BundleFile, Error> {
        let (hash, progress) = (self.hash, self.meter.of(Stage::Checking));
        let bundle = compute(move || BundleFile::verify(file, &hash, &progress)).await;
        bundle.map_err(|cause| Error::delivery_at(path, cause))
    }
}

impl Wanted for WantedBundle<'_> {
    /// With its path, if it is a download that may be moved from there.
    type File = (BundleFile, Option<PathBuf>);

    fn path(&self) -> String {
        BUNDLE_PATH.into()
    }

    async fn read(&self, path: &Path) -> Option<Self::File> {
        Some((self.check(store::open_if_there(path).ok()??, path).await.ok()?, None))
    }

    async fn download(&self, site: &mut Site) -> Result<Self::File, Error> {
        let progress = self.meter.of(Stage::Downloading);
        let mut so_far = Unfinished::open(self.partial, &progress)?;
        let shared = shared_bundle_path(&self.hash);
        let name = if site.length(&shared).await.is_some() { &shared } else { BUNDLE_PATH };
        // A fault may be in the part from before, so this host then gets a try of its own.
        let mut is_resuming = so_far.len() > 0;
        loop {
            site.download(name, &mut so_far).await?;
            let (file, path) = so_far.finish()?;
            let error = match self.check(file, self.partial).await {
                Ok(bundle) => return Ok((bundle, path)),
                Err(error) => error,
            };
            so_far.clear()?;
            if !std::mem::take(&mut is_resuming) {
                return Err(error);
            }
        }
    }
}
