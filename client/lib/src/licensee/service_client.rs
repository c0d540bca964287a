//! Asking the owner's service, which may be hostile, for one answer.

use std::time::Duration;

use reqwest::header::CONTENT_TYPE;
use reqwest::{Client, StatusCode, Url};
use serde::Deserialize;
use serde_json::json;
use tokio::time::{sleep, timeout};

use crate::error::{printable, root_cause};
use crate::service::request::{self, Base64, Request};
use crate::{Error, downloads};

/// How long a request may take to be sent, queued and answered.
const TIMEOUT: Duration = Duration::from_secs(600);

/// The waits after each time that the service is busy. Together they are shorter than a request lasts.
const BACKOFF_SECONDS: [u64; 10] = [1, 1, 2, 4, 8, 16, 30, 30, 60, 60];

/// A connection to one owner's service.
pub struct ServiceClient {
    url: Url,
    client: Client,
}

impl ServiceClient {
    pub async fn at(url: &str, allows_private: bool) -> Result<Self, Error> {
        let url = downloads::parse_url(url)?;
        let client = downloads::client_for(&url, allows_private).await?.build();
        let client = client.map_err(|error| failed(&url, root_cause(&error)))?;
        Ok(Self { url, client })
    }

    /// Sends a signed query, and returns an answer of about `answer_len` bytes at most.
    pub async fn ask(
        &self,
        request: &Request,
        query: &[u8],
        answer_len: usize,
    ) -> Result<Vec<u8>, Error> {
        let params = [Base64(query.to_vec())];
        let call =
            json!({ "jsonrpc": "2.0", "id": 1, "method": request::METHOD, "params": params });
        let ask = async {
            let mut waits = BACKOFF_SECONDS.into_iter().map(Duration::from_secs);
            loop {
                let limit = request::message_limit(answer_len);
                let (status, body) = self.post(request, call.to_string(), limit).await?;
                match waits.next() {
                    Some(wait) if status == StatusCode::TOO_MANY_REQUESTS => sleep(wait).await,
                    _ => return read_reply(&body).unwrap_or(Err(format!("it says {status}"))),
                }
            }
        };
        let answer = timeout(TIMEOUT, ask).await.unwrap_or(Err("it is too slow".into()));
        answer.map_err(|cause| failed(&self.url, cause))
    }

    async fn post(
        &self,
        request: &Request,
        call: String,
        limit: usize,
    ) -> Result<(StatusCode, Vec<u8>), String> {
        let post = self.client.post(self.url.clone()).header(CONTENT_TYPE, "application/json");
        let post = post.header(request::HEADER, request.to_header()).body(call);
        let mut response = post.send().await.map_err(|error| root_cause(&error))?;
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(|error| root_cause(&error))? {
            if body.len() + chunk.len() > limit {
                return Err(format!("its reply is longer than the {limit} bytes that it can have"));
            }
            body.extend_from_slice(&chunk);
        }
        Ok((response.status(), body))
    }
}

/// The answer in a JSON-RPC reply, or why it was refused. `None` if it is no such reply.
pub fn read_reply(body: &[u8]) -> Option<Result<Vec<u8>, String>> {
    #[derive(Deserialize)]
    struct Reply {
        result: Option<Base64>,
        error: Option<Failure>,
    }
    #[derive(Deserialize)]
    struct Failure {
        message: String,
    }
    let Reply { result, error } = serde_json::from_slice(body).ok()?;
    result.map(|answer| Ok(answer.0)).or(error.map(|error| Err(printable(&error.message))))
}

fn failed(url: &Url, cause: String) -> Error {
    Error::Service { url: url.to_string(), cause }
}
