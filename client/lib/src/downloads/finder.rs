//! One campaign's files, from the first place that has a true copy.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use argus_delivery::{Bundle, Manifest};
use rayon::prelude::*;

use super::web::Site;
use super::{BUNDLE_PATH, PublicFiles, manifest_path};
use crate::owner::CampaignFiles;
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

/// A file to look for.
struct Wanted<Verify> {
    /// Its path under a campaign's `url`.
    path: String,
    cached: PathBuf,
    /// Where a download of it is kept until it is whole, if it can be large.
    partial: Option<PathBuf>,
    limit: usize,
    verify: Verify,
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
    ) -> Result<(Bundle, Manifest), Error> {
        let manifest = self.obtain_manifest(license).await?;
        manifest.check_distinct().map_err(Error::delivery)?;
        let (hash, cache) = (self.campaign.bundle_hash, self.files.store.cache_folder());
        let partial = cache.join("partial").join(hex::encode(hash));
        let wanted = Wanted {
            path: BUNDLE_PATH.into(),
            cached: cache.join("v1/bundles").join(hex::encode(hash)),
            partial: Some(partial.clone()),
            limit: Bundle::MAX_LEN,
            verify: move |bytes: &[u8]| Bundle::verify(bytes.to_vec(), &hash),
        };
        let bundle = self.obtain(wanted).await?;
        self.save()?;
        store::remove(&partial)?;
        Ok((bundle, manifest))
    }

    async fn obtain_manifest(&mut self, license: &License) -> Result<Manifest, Error> {
        let (root, versions) = (license.root, self.campaign.terms.versions);
        let cached = self.files.store.cache_folder().join(manifest_path(&root));
        let wanted = Wanted {
            path: manifest_path(&root),
            cached: cached.clone(),
            partial: None,
            limit: Manifest::len_for(versions),
            verify: move |bytes: &[u8]| Manifest::verify(bytes, versions, &root),
        };
        let obstacle = match self.obtain(wanted).await {
            Ok(manifest) => return Ok(manifest),
            Err(obstacle) => obstacle,
        };
        let manifest = self.files.chain.published_manifest(self.campaign, license).await?;
        let manifest = manifest.ok_or(obstacle)?;
        self.unsaved.push((cached, manifest.to_bytes()));
        Ok(manifest)
    }

    /// If no place has the file, the error is that of the campaign's `url`.
    async fn obtain<T, Verify>(&mut self, wanted: Wanted<Verify>) -> Result<T, Error>
    where
        T: Send + 'static,
        Verify: Fn(&[u8]) -> Result<T, argus_delivery::Error> + Copy + Send + Sync + 'static,
    {
        if let Some((file, _)) = wanted.read(&wanted.cached).await {
            return Ok(file);
        }
        let (file, bytes) = 'search: {
            let own = CampaignFiles::at(&self.files.store, &self.campaign.bundle_hash).public();
            let name = wanted.path.rsplit('/').next().unwrap_or_default();
            for folder in self.files.sources.folders.iter().chain([&own]) {
                for path in [folder.join(&wanted.path), folder.join(name)] {
                    if let Some(found) = wanted.read(&path).await {
                        break 'search found;
                    }
                }
            }
            for mirror in &mut self.mirrors {
                if let Ok(found) = wanted.download(mirror).await {
                    break 'search found;
                }
            }
            wanted.download(self.home().await?).await?
        };
        self.unsaved.push((wanted.cached, bytes));
        Ok(file)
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

impl<T, Verify> Wanted<Verify>
where
    T: Send + 'static,
    Verify: Fn(&[u8]) -> Result<T, argus_delivery::Error> + Copy + Send + Sync + 'static,
{
    async fn read(&self, path: &Path) -> Option<(T, Vec<u8>)> {
        self.check(store::read(path, self.limit).ok()?).await.ok()
    }

    async fn download(&self, site: &mut Site) -> Result<(T, Vec<u8>), Error> {
        let partial = self.partial.as_deref();
        let mut resuming = partial.is_some_and(Path::exists);
        loop {
            let checked = self.check(site.download(&self.path, self.limit, partial).await?).await;
            if let (Err(_), Some(partial)) = (&checked, partial) {
                store::remove(partial)?;
            }
            // The fault may be in the part from before, so this host gets a try of its own.
            if checked.is_ok() || !std::mem::take(&mut resuming) {
                return checked;
            }
        }
    }

    async fn check(&self, bytes: Vec<u8>) -> Result<(T, Vec<u8>), Error> {
        let verify = self.verify;
        compute(move || Ok((verify(&bytes).map_err(Error::delivery)?, bytes))).await
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
    use tokio::join;
    use tokio::net::{TcpListener, TcpStream};

    use super::*;

    /// A server that answers only when the test says so.
    struct Server(TcpListener);

    impl Server {
        async fn new() -> Self {
            Self(TcpListener::bind("127.0.0.1:0").await.unwrap())
        }

        async fn download(&self, partial: &Path) -> Result<Vec<u8>, Error> {
            let url = format!("http://{}", self.0.local_addr().unwrap()).parse().unwrap();
            let wanted = Wanted {
                path: "file".into(),
                cached: PathBuf::new(),
                partial: Some(partial.to_owned()),
                limit: 10,
                verify: |_: &[u8]| Ok(()),
            };
            wanted.download(&mut Site::new(url, true)).await.map(|((), bytes)| bytes)
        }

        async fn request(&self) -> TcpStream {
            let mut lines = BufReader::new(self.0.accept().await.unwrap().0).lines();
            while !lines.next_line().await.unwrap().unwrap().is_empty() {}
            lines.into_inner().into_inner()
        }
    }

    async fn answer(mut request: TcpStream, status: u16, body: &str) {
        let answer = format!("HTTP/1.1 {status} \r\nconnection: close\r\n\r\n{body}");
        request.write_all(answer.as_bytes()).await.unwrap();
    }

    #[tokio::test]
    async fn a_download_keeps_its_part_when_another_finishes_and_removes_the_file() {
        let (folder, server) = (tempfile::tempdir().unwrap(), Server::new().await);
        let partial = folder.path().join("bundle");
        for (part, status, rest) in [("0123456789", 416, ""), ("0123", 206, "456789")] {
            fs::write(&partial, part).unwrap();
            let (bytes, ()) = join!(server.download(&partial), async {
                let request = server.request().await;
                fs::remove_file(&partial).unwrap();
                answer(request, status, rest).await;
            });
            assert_eq!(bytes.unwrap(), b"0123456789");
        }
    }

    #[tokio::test]
    async fn two_downloads_of_one_file_neither_wait_for_each_other_nor_mix() {
        let (folder, server) = (tempfile::tempdir().unwrap(), Server::new().await);
        let partial = folder.path().join("bundle");
        fs::write(&partial, "0123").unwrap();
        let (first, second) = join!(server.download(&partial), async {
            let stalled = server.request().await;
            let (second, ()) = join!(server.download(&partial), async {
                answer(server.request().await, 200, "other file").await;
            });
            answer(stalled, 206, "456789").await;
            second
        });
        assert_eq!([first.unwrap(), second.unwrap()], [b"0123456789", b"other file"]);
    }
}
