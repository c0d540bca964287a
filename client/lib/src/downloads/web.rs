//! Downloads from one web server, with limits on size and time.

use std::time::Duration;

use reqwest::header::{CONTENT_LENGTH, LOCATION, RANGE};
use reqwest::{Client, Method, Response, StatusCode, Url};
use tokio::time::{Instant, timeout_at};

use super::address::{self, PATIENCE};
use super::unfinished::Destination;
use crate::Error;
use crate::error::root_cause;

/// A host has the time that its largest allowed file takes at this rate, so that it cannot trickle
/// forever. Beyond so many bytes, only those that have come count.
const SLOWEST_BYTES_PER_SECOND: u64 = 100_000;
const MAX_ALLOWANCE: u64 = 1 << 30;
const TOO_SLOW: &str = "the host is too slow";

const MAX_REDIRECTS: usize = 5;

pub struct Site {
    base: Url,
    allows_private: bool,
    /// For the server of `base` itself.
    client: Option<Client>,
    /// Why the host did not answer. It is not waited for again, once for each of its files.
    silence: Option<String>,
}

impl Site {
    pub fn new(base: Url, allows_private: bool) -> Self {
        Self { base, allows_private, client: None, silence: None }
    }

    /// The length that the host gives for a file.
    pub async fn length(&mut self, path: &str) -> Option<usize> {
        let response = self.request(Method::HEAD, &self.url(path), 0).await.ok()?;
        let length = response.headers().get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok();
        length.filter(|_| response.status().is_success())
    }

    /// Downloads a file. What its destination has already is not fetched again.
    pub async fn download(
        &mut self,
        path: &str,
        so_far: &mut impl Destination,
    ) -> Result<(), Error> {
        let (url, start) = (self.url(path), Instant::now());
        let failed = |cause| Error::Download { url: url.to_string(), cause };
        let too_long =
            |limit| failed(format!("the file is longer than the {limit} bytes that it can have"));
        if so_far.len() > so_far.limit() {
            so_far.clear()?;
        }
        let allowance = so_far.limit().min(MAX_ALLOWANCE);
        let deadline = |len: u64| {
            start + PATIENCE + Duration::from_secs(len.max(allowance) / SLOWEST_BYTES_PER_SECOND)
        };

        let response = timeout_at(deadline(0), self.request(Method::GET, &url, so_far.len())).await;
        let mut response = response.map_err(|_| self.give_up(&url, TOO_SLOW.into()))??;
        match response.status() {
            StatusCode::OK => so_far.clear()?,
            StatusCode::PARTIAL_CONTENT => {}
            StatusCode::RANGE_NOT_SATISFIABLE if so_far.len() > 0 => return Ok(()),
            status => return Err(failed(format!("the host says {status}"))),
        }
        let announced = response.content_length().unwrap_or(0);
        let (first, end) = (so_far.len(), so_far.len().saturating_add(announced));
        if end > so_far.limit() {
            return Err(too_long(so_far.limit()));
        }
        so_far.expect(announced)?;

        loop {
            let chunk = timeout_at(deadline(so_far.len() - first), response.chunk()).await;
            let chunk = chunk
                .map_err(|_| TOO_SLOW.into())
                .and_then(|it| it.map_err(|error| root_cause(&error)));
            let Some(chunk) = chunk.map_err(|cause| self.give_up(&url, cause))? else {
                return Ok(());
            };
            so_far.write(&chunk)?;
            let limit = so_far.limit();
            if end.max(so_far.len()) > limit {
                so_far.clear()?;
                return Err(too_long(limit));
            }
        }
    }

    /// Asks for a file from byte `start` on. Each redirect is vetted as the first address was.
    async fn request(&mut self, method: Method, url: &Url, start: u64) -> Result<Response, Error> {
        if let Some(cause) = self.silence.clone() {
            return Err(Error::Download { url: url.to_string(), cause });
        }
        let mut hop = url.clone();
        for _ in 0..=MAX_REDIRECTS {
            let mut request = self.client_for(&hop).await?.request(method.clone(), hop.clone());
            if start > 0 {
                request = request.header(RANGE, format!("bytes={start}-"));
            }
            let response = request.send().await;
            let response = response.map_err(|error| self.give_up(url, root_cause(&error)))?;
            let location = response.headers().get(LOCATION).and_then(|it| it.to_str().ok());
            match location.and_then(|location| hop.join(location).ok()).filter(address::is_web) {
                Some(next) if response.status().is_redirection() => hop = next,
                _ => return Ok(response),
            }
        }
        Err(self.give_up(url, "the host keeps redirecting".into()))
    }

    async fn client_for(&mut self, url: &Url) -> Result<Client, Error> {
        let is_base = url.origin() == self.base.origin();
        if let Some(client) = self.client.as_ref().filter(|_| is_base) {
            return Ok(client.clone());
        }
        let builder = match address::client_for(url, self.allows_private).await {
            Err(Error::Download { cause, .. }) => return Err(self.give_up(url, cause)),
            result => result?.read_timeout(PATIENCE),
        };
        let client = builder.build().map_err(|error| self.give_up(url, root_cause(&error)))?;
        if is_base {
            self.client = Some(client.clone());
        }
        Ok(client)
    }

    fn give_up(&mut self, url: &Url, cause: String) -> Error {
        Error::Download { url: url.to_string(), cause: self.silence.insert(cause).clone() }
    }

    fn url(&self, path: &str) -> Url {
        let mut url = self.base.clone();
        url.set_path(&format!("{}/{path}", self.base.path().trim_end_matches('/')));
        url
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;
    use std::thread::{self, JoinHandle};

    use reqwest::redirect::Policy;

    use super::*;
    use crate::downloads::unfinished::{InMemory, Unfinished};

    /// A server that gives each answer on a connection of its own, and returns the requests.
    fn server(answers: &'static [&str]) -> (Url, JoinHandle<Vec<String>>) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
        let serve = move |answer: &&str| {
            let (mut stream, _) = listener.accept().unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let request = Vec::from_iter(lines.take_while(|line| !line.is_empty())).join("\n");
            let (status, rest) = answer.split_once("\r\n").unwrap();
            write!(stream, "HTTP/1.1 {status}\r\nconnection: close\r\n{rest}").unwrap();
            request
        };
        (url, thread::spawn(move || answers.iter().map(serve).collect()))
    }

    #[tokio::test]
    async fn a_download_that_was_cut_off_resumes_where_it_stopped() {
        let (url, requests) = server(&[
            "200 OK\r\ncontent-length: 10\r\n\r\n0123",
            "302 Found\r\nlocation: /moved\r\n\r\n",
            "206 Partial Content\r\ncontent-length: 6\r\n\r\n456789",
        ]);
        let folder = tempfile::tempdir().unwrap();
        let partial = folder.path().join("partial/bundle");
        let download = async || {
            let mut so_far = Unfinished::open(&partial, &|_, _| ())?;
            Site::new(url.clone(), true).download("file", &mut so_far).await
        };

        assert!(download().await.is_err());
        download().await.unwrap();
        assert_eq!(std::fs::read(&partial).unwrap(), b"0123456789");
        let last = requests.join().unwrap().remove(2);
        assert!(last.starts_with("GET /moved") && last.contains("range: bytes=4-"), "{last}");
    }

    #[tokio::test]
    async fn a_file_past_its_limit_is_refused_by_its_length_and_leaves_nothing() {
        // The first has no body to wait for, and the second no length to go by.
        let (url, _) =
            server(&["200 OK\r\ncontent-length: 11\r\n\r\n", "200 OK\r\n\r\n0123456789a"]);
        for _ in 0..2 {
            let mut so_far = InMemory(Vec::new(), 10);
            let refusal = Site::new(url.clone(), true).download("file", &mut so_far).await;
            assert!(refusal.unwrap_err().to_string().contains("longer than the 10 bytes"));
            assert_eq!(so_far.0, b"");
        }
    }

    #[tokio::test]
    async fn a_bundle_has_the_limit_of_its_format_and_leaves_nothing_past_it() {
        let folder = tempfile::tempdir().unwrap();
        let partial = folder.path().join("bundle");
        let (url, _) = server(&[
            "200 OK\r\ncontent-length: 274877906945\r\n\r\n",
            "200 OK\r\ncontent-length: 1073741825\r\n\r\nARGUSBDL\x01 is a header of the first format, with its salt",
        ]);
        for limit in [256u64 << 30, 1 << 30] {
            let mut so_far = Unfinished::open(&partial, &|_, _| ()).unwrap();
            let refusal = Site::new(url.clone(), true).download("file", &mut so_far).await;
            assert!(
                refusal
                    .unwrap_err()
                    .to_string()
                    .contains(&format!("longer than the {limit} bytes"))
            );
            drop(so_far);
            assert!(!partial.exists());
        }
    }

    #[tokio::test]
    async fn a_private_host_is_never_contacted_not_even_after_a_redirect() {
        let private = TcpListener::bind("127.0.0.1:0").unwrap();
        private.set_nonblocking(true).unwrap();
        let target = format!("http://{}/", private.local_addr().unwrap());
        let redirect = format!("302 Found\r\nlocation: {target}\r\n\r\n").leak();
        let (url, _) = server(Vec::leak(vec![&*redirect]));

        // With its client already made, the first server stands in for a public one.
        let client = Client::builder().redirect(Policy::none()).no_proxy().build().ok();
        let redirecting = Site { client, ..Site::new(url, false) };
        for mut site in [Site::new(target.parse().unwrap(), false), redirecting] {
            let refusal = site.download("file", &mut InMemory(Vec::new(), 10)).await;
            assert!(
                matches!(refusal, Err(Error::PrivateAddress { url }) if url.starts_with(&target))
            );
        }
        assert!(private.accept().is_err());
    }
}
