//! One campaign's files, from the first place that has a true copy.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::PathBuf;

use argus_delivery::Manifest;
use argus_delivery::streaming::BundleFile;
use rayon::prelude::*;

use super::wanted::{Wanted, WantedBundle, WantedManifest};
use super::web::Site;
use super::{PublicFiles, manifest_path};
use crate::owner::CampaignFiles;
use crate::stage::Meter;
use crate::{Campaign, Error, License, Node, compute, store};

/// The cache, then folders, mirrors and the campaign's `url`, and for a manifest the chain.
pub struct Finder<'a> {
    files: &'a PublicFiles,
    campaign: &'a Campaign,
    mirrors: Vec<Site>,
    home: Option<Site>,
    /// Files that have passed their check, and their places in the cache.
    unsaved: Vec<(PathBuf, Vec<u8>)>,
}

impl<'a> Finder<'a> {
    pub fn new(files: &'a PublicFiles, campaign: &'a Campaign) -> Self {
        // The user chose the mirrors, so they may be anywhere.
        let mirrors = files.sources.mirrors.iter().map(|url| Site::new(url.clone(), true));
        Self { files, campaign, mirrors: mirrors.collect(), home: None, unsaved: Vec::new() }
    }

    pub async fn manifest(&mut self, license: &License) -> Result<Manifest, Error> {
        let manifest = self.obtain_manifest(license).await?;
        self.save().map(|()| manifest)
    }

    /// Looks through the cached manifests of these licenses, on all cores, and says of each whether it
    /// lists `entry`, or `None` if it is not cached.
    ///
    /// Checking a manifest takes far longer than reading it, so this is only a hint.
    pub async fn skim(&self, roots: Vec<Node>, entry: Node) -> Vec<Option<bool>> {
        let cache = self.files.store.cache_folder();
        let len = Manifest::len_for(self.campaign.terms.versions);
        let lists_entry = move |buffer: &mut Vec<u8>, root: &Node| {
            File::open(cache.join(manifest_path(root))).ok()?.read_exact(buffer).ok()?;
            Some(buffer.as_chunks().0.contains(&entry.0))
        };
        compute(move || roots.par_iter().map_init(|| vec![0; len], lists_entry).collect()).await
    }

    /// The whole bundle and one manifest, as a licensee needs them. If either is refused, neither is cached.
    pub async fn bundle_and_manifest(
        mut self,
        license: &License,
        meter: &Meter,
    ) -> Result<(BundleFile, Manifest), Error> {
        let manifest = self.obtain_manifest(license).await?;
        manifest.check_distinct().map_err(Error::delivery)?;
        let (hash, store) = (self.campaign.bundle_hash, &self.files.store);
        let [partial, cached] = ["partial", "v1/bundles"]
            .map(|it| store.cache_folder().join(it).join(hex::encode(hash)));
        let wanted = WantedBundle { hash, partial: &partial, meter };
        let bundle = match wanted.read(&cached).await {
            Some((bundle, _)) => bundle,
            None => {
                let (mut bundle, download) = self.obtain(&wanted).await?;
                // Another download of the same bundle removes the draft when it is done.
                let is_gone = |error: &Error| matches!(error, Error::File { cause, .. } if cause.kind() == ErrorKind::NotFound);
                match download.map(|draft| store.adopt(&draft, &cached)) {
                    Some(adopted) if !adopted.as_ref().is_err_and(is_gone) => adopted?,
                    _ => store.replace_from(&cached, bundle.file())?,
                }
                bundle
            }
        };
        self.save()?;
        store::remove(&partial)?;
        Ok((bundle, manifest))
    }

    async fn obtain_manifest(&mut self, license: &License) -> Result<Manifest, Error> {
        let wanted = WantedManifest { root: license.root, versions: self.campaign.terms.versions };
        let cached = self.files.store.cache_folder().join(wanted.path());
        if let Some(manifest) = wanted.read(&cached).await {
            return Ok(manifest);
        }
        let manifest = match self.obtain(&wanted).await {
            Ok(manifest) => manifest,
            Err(obstacle) => self
                .files
                .chain
                .published_manifest(self.campaign, license)
                .await?
                .ok_or(obstacle)?,
        };
        self.unsaved.push((cached, manifest.to_bytes()));
        Ok(manifest)
    }

    /// If no place has the file, the error is that of the campaign's `url`.
    async fn obtain<W: Wanted>(&mut self, wanted: &W) -> Result<W::File, Error> {
        let (own, path) = (
            CampaignFiles::at(&self.files.store, &self.campaign.bundle_hash).public(),
            wanted.path(),
        );
        let name = path.rsplit('/').next().unwrap_or_default();
        for folder in self.files.sources.folders.iter().chain([&own]) {
            for path in [folder.join(&path), folder.join(name)] {
                if let Some(found) = wanted.read(&path).await {
                    return Ok(found);
                }
            }
        }
        for mirror in &mut self.mirrors {
            if let Ok(found) = wanted.download(mirror).await {
                return Ok(found);
            }
        }
        wanted.download(self.home().await?).await
    }

    async fn home(&mut self) -> Result<&mut Site, Error> {
        let site = match self.home.take() {
            Some(site) => site,
            None => self.files.sources.home(&self.files.chain, self.campaign).await?,
        };
        Ok(self.home.insert(site))
    }

    fn save(&mut self) -> Result<(), Error> {
        self.unsaved.drain(..).try_for_each(|(path, bytes)| self.files.store.replace(&path, &bytes))
    }
}
