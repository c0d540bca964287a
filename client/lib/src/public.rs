//! A campaign's public files, from a host that nobody has to trust.

use std::time::Duration;

use argus_delivery::{Bundle, Manifest};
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
    let parsed = Url::parse(url)
        .ok()
        .filter(|parsed| url.len() <= MAX_URL_LEN && usable(parsed));
    parsed.ok_or_else(|| Error::InvalidUrl { url: url.into() })
}

/// The campaign's whole bundle, checked against the chain.
pub async fn bundle(store: &Store, campaign: &Campaign) -> Result<Bundle, Error> {
    let hash = campaign.bundle_hash;
    let cached = format!("v1/bundles/{}", hex::encode(hash));
    let verify = move |bytes: &[u8]| Bundle::verify(bytes.to_vec(), &hash);
    obtain(
        store,
        &cached,
        campaign,
        BUNDLE_PATH,
        Bundle::MAX_LEN,
        verify,
    )
    .await
}

/// A license's manifest, checked against the chain.
pub async fn manifest(store: &Store, campaign: &Campaign, root: Node) -> Result<Manifest, Error> {
    let (path, versions) = (manifest_path(&root), campaign.terms.versions);
    let verify = move |bytes: &[u8]| Manifest::verify(bytes, versions, &root);
    obtain(
        store,
        &path,
        campaign,
        &path,
        Manifest::len_for(versions),
        verify,
    )
    .await
}

/// A file from the cache or else from the host. Only what passes `verify` is cached.
async fn obtain<T: Send + 'static>(
    store: &Store,
    cached: &str,
    campaign: &Campaign,
    path: &str,
    limit: usize,
    verify: impl Fn(&[u8]) -> Result<T, argus_delivery::Error> + Copy + Send + 'static,
) -> Result<T, Error> {
    let cached = store.cache_folder().join(cached);
    let lookup = cached.clone();
    if let Some(file) = compute(move || verify(&store::read(&lookup).ok()?).ok()).await {
        return Ok(file);
    }

    let host = parse_url(&campaign.url)?;
    let url = format!("{}/{path}", host.as_str().trim_end_matches('/'));
    let bytes = download(&host, &url, limit)
        .await
        .map_err(|cause| Error::Download { url, cause })?;
    let store = store.clone();
    compute(move || {
        let file = verify(&bytes).map_err(Error::delivery)?;
        store.replace(&cached, &bytes).map(|()| file)
    })
    .await
}

async fn download(host: &Url, url: &str, limit: usize) -> Result<Vec<u8>, String> {
    let cause = |error: reqwest::Error| root_cause(&error);
    let mut client = Client::builder()
        .connect_timeout(PATIENCE)
        .read_timeout(PATIENCE)
        .timeout(PATIENCE + Duration::from_secs(limit as u64 / SLOWEST_BYTES_PER_SECOND));
    if matches!(host.host_str(), Some("127.0.0.1" | "[::1]" | "localhost")) {
        client = client.no_proxy();
    }

    let mut response = client
        .build()
        .map_err(cause)?
        .get(url)
        .send()
        .await
        .map_err(cause)?;
    if !response.status().is_success() {
        return Err(format!("the host says {}", response.status()));
    }
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(cause)? {
        if bytes.len() + chunk.len() > limit {
            return Err(format!(
                "the file is longer than the {limit} bytes that it can have"
            ));
        }
        bytes.extend(chunk);
    }
    Ok(bytes)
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
