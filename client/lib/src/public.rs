//! A campaign's public files, from a host that nobody has to trust.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;

use argus_delivery::{Bundle, Manifest};
use rayon::prelude::*;
use reqwest::{Client, Url};

use crate::error::root_cause;
use crate::{Campaign, Error, Node, Store, compute, store};

/// Where the bundle is, under a campaign's `url`.
pub const BUNDLE_PATH: &str = "v1/bundle";

const MAX_URL_LEN: usize = 256;

/// How long a host may be silent.
const PATIENCE: Duration = Duration::from_secs(30);

/// A host has to deliver the largest allowed file at this rate, so that it cannot trickle forever.
const SLOWEST_BYTES_PER_SECOND: u64 = 100_000;

/// Where a license's manifest is, under a campaign's `url`.
pub fn manifest_path(root: &Node) -> String {
    format!("v1/manifests/{}", hex::encode(root.0))
}

/// Checks that paths can be appended to `url`, and that it leads to a web server.
pub fn parse_url(url: &str) -> Result<Url, Error> {
    let usable = |parsed: &Url| {
        matches!(parsed.scheme(), "http" | "https")
            && parsed.query().or(parsed.fragment()).is_none()
    };
    let parsed = Url::parse(url).ok().filter(|parsed| url.len() <= MAX_URL_LEN && usable(parsed));
    parsed.ok_or_else(|| Error::InvalidUrl { url: url.into() })
}

/// The host at a campaign's `url`, behind the store's cache. Nothing leaves it unchecked.
pub struct Host<'a> {
    store: &'a Store,
    campaign: &'a Campaign,
    client: Option<Client>,
    /// Why the host did not answer. It is not waited for again, once for each of its files.
    silence: Option<String>,
    /// Downloads that have passed their check, and their places in the cache.
    unsaved: Vec<(PathBuf, Vec<u8>)>,
}

impl<'a> Host<'a> {
    pub fn new(store: &'a Store, campaign: &'a Campaign) -> Self {
        Self { store, campaign, client: None, silence: None, unsaved: Vec::new() }
    }

    /// The manifest of the license with this root.
    pub async fn manifest(&mut self, root: Node) -> Result<Manifest, Error> {
        let manifest = self.obtain_manifest(root).await?;
        self.save().map(|()| manifest)
    }

    /// Looks through the cached manifests of these licenses, on all cores, and says of each whether it
    /// lists `entry`, or `None` if it is not cached.
    ///
    /// Checking a manifest takes far longer than reading it, so this is only a hint.
    pub async fn skim(&self, roots: Vec<Node>, entry: Node) -> Vec<Option<bool>> {
        let cache = self.store.cache_folder();
        let len = Manifest::len_for(self.campaign.terms.versions);
        let lists_entry = move |buffer: &mut Vec<u8>, root: &Node| {
            File::open(cache.join(manifest_path(root))).ok()?.read_exact(buffer).ok()?;
            Some(buffer.as_chunks().0.contains(&entry.0))
        };
        compute(move || roots.par_iter().map_init(|| vec![0; len], lists_entry).collect()).await
    }

    /// The whole bundle and one manifest. If either is refused, neither is cached.
    pub async fn bundle_and_manifest(mut self, root: Node) -> Result<(Bundle, Manifest), Error> {
        let manifest = self.obtain_manifest(root).await?;
        let hash = self.campaign.bundle_hash;
        let cached = format!("v1/bundles/{}", hex::encode(hash));
        let verify = move |bytes: &[u8]| Bundle::verify(bytes.to_vec(), &hash);
        let bundle = self.obtain(BUNDLE_PATH, &cached, Bundle::MAX_LEN, verify).await?;
        self.save().map(|()| (bundle, manifest))
    }

    async fn obtain_manifest(&mut self, root: Node) -> Result<Manifest, Error> {
        let (path, versions) = (manifest_path(&root), self.campaign.terms.versions);
        let verify = move |bytes: &[u8]| Manifest::verify(bytes, versions, &root);
        self.obtain(&path, &path, Manifest::len_for(versions), verify).await
    }

    async fn obtain<T: Send + 'static>(
        &mut self,
        path: &str,
        cached: &str,
        limit: usize,
        verify: impl Fn(&[u8]) -> Result<T, argus_delivery::Error> + Copy + Send + 'static,
    ) -> Result<T, Error> {
        let cached = self.store.cache_folder().join(cached);
        let lookup = cached.clone();
        if let Some(file) = compute(move || verify(&store::read(&lookup).ok()?).ok()).await {
            return Ok(file);
        }

        let base = parse_url(&self.campaign.url)?;
        let url = format!("{}/{path}", base.as_str().trim_end_matches('/'));
        let download = match self.silence.clone() {
            Some(cause) => Err(cause),
            None => self
                .download(&base, &url, limit)
                .await
                .unwrap_or_else(|error| Err(self.silence.insert(root_cause(&error)).clone())),
        };
        let bytes = download.map_err(|cause| Error::Download { url, cause })?;

        let (file, bytes) = compute(move || (verify(&bytes), bytes)).await;
        let file = file.map_err(Error::delivery)?;
        self.unsaved.push((cached, bytes));
        Ok(file)
    }

    /// The outer error is the host's silence, and the inner one an answer that is of no use.
    async fn download(
        &mut self,
        base: &Url,
        url: &str,
        limit: usize,
    ) -> reqwest::Result<Result<Vec<u8>, String>> {
        let client = match &self.client {
            Some(client) => client,
            None => self.client.insert(client_for(base)?),
        };
        let deadline = PATIENCE + Duration::from_secs(limit as u64 / SLOWEST_BYTES_PER_SECOND);
        let mut response = client.get(url).timeout(deadline).send().await?;
        if !response.status().is_success() {
            return Ok(Err(format!("the host says {}", response.status())));
        }
        let mut bytes = Vec::new();
        while let Some(chunk) = response.chunk().await? {
            if bytes.len() + chunk.len() > limit {
                return Ok(Err(format!(
                    "the file is longer than the {limit} bytes that it can have"
                )));
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(Ok(bytes))
    }

    fn save(&mut self) -> Result<(), Error> {
        self.unsaved.drain(..).try_for_each(|(path, bytes)| self.store.replace(&path, &bytes))
    }
}

fn client_for(base: &Url) -> reqwest::Result<Client> {
    let client = Client::builder().connect_timeout(PATIENCE).read_timeout(PATIENCE);
    match base.host_str() {
        // A proxy would look for these on its own machine.
        Some("127.0.0.1" | "[::1]" | "localhost") => client.no_proxy().build(),
        _ => client.build(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_addresses_that_take_a_path_are_urls() {
        assert!(parse_url("https://example.org/campaigns/7/").is_ok());
        let long = format!("https://example.org/{}", "a".repeat(MAX_URL_LEN));
        for url in [
            "",
            "example.org",
            "file:///bundle",
            "ftp://example.org",
            "http://example.org/?a",
            &long,
        ] {
            assert!(parse_url(url).is_err(), "{url}");
        }
    }
}
