//! Being paid for a leak that has no readable mark.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use argus_watermark::slots::Work;
use futures::stream;
use http_body_util::StreamBody;
use hyper::body::{Bytes, Frame};
use reqwest::{Body, Method};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tokio::io::AsyncReadExt;
use tokio::time::timeout;

use super::{Courier, Informer, SPONSOR_PATIENCE};
use crate::error::{printable, root_cause};
use crate::tip::{self, Envelope, HEADER, Note, Part};
use crate::{Balance, Campaign, CampaignId, Error, Pledge, Ticket, compute, downloads, store};

/// A service has this long for an answer, and a second more for so many bytes that are sent to it.
const PATIENCE: Duration = Duration::from_secs(60);
const SLOWEST_BYTES_PER_SECOND: u64 = 10_000;

const MAX_REPLY_LEN: usize = 4_096;

/// A tip whose note the owner has.
#[derive(Clone, Debug)]
pub struct SentTip {
    campaign: Campaign,
    id: [u8; 8],
    leak: PathBuf,
    /// Of the leak.
    length: u64,
    hash: [u8; 32],
}

/// What is sent as one part of a tip.
enum Payload<'a> {
    Bytes(&'a [u8]),
    Leak,
}

impl Informer {
    /// Sends a campaign's owner a `text` and a preview of `leak`, from which it cannot be traced.
    ///
    /// This takes the key of an account that exists. A second call for the same file sends the first
    /// note again, since two previews would show more than one.
    pub async fn tip(
        &self,
        campaign: CampaignId,
        leak: impl AsRef<Path>,
        text: &str,
    ) -> Result<SentTip, Error> {
        Note::check_text("the note", text)?;
        self.store.check_chain()?;
        let state = self.chain.finalized().await?;
        let campaign = state.campaign(campaign).await?;
        tip::ensure_time(&state, &campaign)?;

        let (leak, text) = (leak.as_ref().to_owned(), text.to_owned());
        let path = leak.clone();
        let (note, hash) = compute(move || examine(&path, text)).await?;
        let saved = self.store.tip_path(self.account, &campaign, &hash);
        let (length, note) = (note.size, self.store.keep_first(&saved, &note.to_bytes())?);
        let id = Sha256::digest(&note);
        let tip = SentTip { campaign, id: std::array::from_fn(|i| id[i]), leak, length, hash };
        self.post(&tip, Part::Note, Payload::Bytes(&note)).await.map(|()| tip)
    }

    /// Waits for a final pledge, for as long as one could still come due.
    pub async fn wait_for_pledge(&self, tip: &SentTip) -> Result<Pledge, Error> {
        let mut state = self.chain.finalized().await?;
        // An owner takes hours, so a launched chain is asked every minute or less.
        let pause = (tip.campaign.terms.period_length / 10).clamp(1, 60);
        loop {
            tip::ensure_time(&state, &tip.campaign)?;
            match state.pledge(tip.campaign.id, self.account).await? {
                Some(pledge) => return Ok(pledge),
                None => state = self.chain.wait_for(state.block() + pause).await?,
            }
        }
    }

    /// Sends the leak itself, or with a `place` only that text. Nothing leaves this machine unless a
    /// pledge is final, and leaves the owner three periods to report in.
    pub async fn hand_over(&self, tip: &SentTip, place: Option<&str>) -> Result<(), Error> {
        let (state, campaign, informer) =
            (self.chain.finalized().await?, tip.campaign.id, self.account);
        tip::ensure_time(&state, &tip.campaign)?;
        state.pledge(campaign, informer).await?.ok_or(Error::NoPledge { campaign, informer })?;
        Note::check_text("the place", place.unwrap_or_default())?;
        match place {
            Some(place) => self.post(tip, Part::Place, Payload::Bytes(place.as_bytes())).await,
            None => self.post(tip, Part::File, Payload::Leak).await,
        }
    }

    /// Has the pledge to this informer paid, and returns its amount. Gives `None` while no accusation
    /// has followed it.
    pub async fn collect_pledge(&self, campaign: CampaignId) -> Result<Option<Balance>, Error> {
        let (mut state, informer) = (self.chain.finalized().await?, self.account);
        let pledge = state
            .pledge(campaign, informer)
            .await?
            .ok_or(Error::NoPledge { campaign, informer })?;
        if !pledge.is_due {
            return Ok(None);
        }
        self.send(Ticket::SettlePledge { campaign, informer }, &["UnknownPledge"]).await?;
        let patience = state.block().saturating_add(SPONSOR_PATIENCE);
        while state.pledge(campaign, informer).await? == Some(pledge) {
            if state.block() >= patience {
                return Err(Error::NotSponsored);
            }
            state = self.chain.wait_for(state.block() + 1).await?;
        }
        Ok(Some(pledge.amount))
    }

    async fn post(&self, tip: &SentTip, part: Part, payload: Payload<'_>) -> Result<(), Error> {
        let (length, hash) = match payload {
            Payload::Bytes(bytes) => (bytes.len() as u64, Sha256::digest(bytes).into()),
            Payload::Leak => (tip.length, tip.hash),
        };
        let header = json!(self.seal(tip, part, length, hash).await?).to_string();
        let home = downloads::parse_url(&tip.campaign.url)?;
        let url = format!("{}{}", home.as_str().trim_end_matches('/'), tip::PATH);
        let failed = |cause| Error::TipRefused { url: url.clone(), cause };
        let client = downloads::client_for(&home, self.files.allows_private().await).await?.build();
        let client = client.map_err(|error| failed(root_cause(&error)))?;
        let ask = async |method, body: Body, length: u64| {
            let request = client.request(method, &url).header(HEADER, &header).body(body);
            let patience = PATIENCE + Duration::from_secs(length / SLOWEST_BYTES_PER_SECOND);
            timeout(patience, has_it(request))
                .await
                .unwrap_or(Err("it is too slow".into()))
                .map_err(failed)
        };
        if ask(Method::GET, Vec::new().into(), 0).await? {
            return Ok(());
        }
        let body = match payload {
            Payload::Bytes(bytes) => bytes.to_vec().into(),
            Payload::Leak => {
                let file = tokio::fs::File::open(&tip.leak).await;
                Body::wrap(streamed(file.map_err(|cause| store::file_error(&tip.leak, cause))?))
            }
        };
        ask(Method::PUT, body, length).await?.then_some(()).ok_or(failed("it was not saved".into()))
    }

    async fn seal(
        &self,
        tip: &SentTip,
        part: Part,
        length: u64,
        hash: [u8; 32],
    ) -> Result<Envelope, Error> {
        let (informer, campaign) = (self.account, &tip.campaign);
        let Courier::Itself(own) = &self.courier else {
            return Err(Error::NoKey { account: informer });
        };
        let key = own.signer.key().filter(|key| key.account() == informer);
        let key = key.ok_or(Error::NoKey { account: informer })?;
        self.chain.admit(&own.signer).await?;
        let expires =
            self.chain.finalized().await?.block().saturating_add(Envelope::MAX_LIFETIME / 2);
        let unsigned = Envelope {
            campaign: campaign.id,
            informer,
            tip: tip.id,
            part,
            length,
            hash,
            expires,
            signature: Vec::new(),
        };
        Ok(Envelope {
            signature: key.sign_text(unsigned.statement(&campaign.scope).as_bytes()),
            ..unsigned
        })
    }
}

/// A new note on the leak at `path`, with its exact size, and the leak's hash.
fn examine(path: &Path, text: String) -> Result<(Note, [u8; 32]), Error> {
    let (preview, mut hasher) = (Work::open(path)?.preview(rand::random())?, Sha256::new());
    let size = File::open(path).and_then(|mut file| io::copy(&mut file, &mut hasher));
    match size.map_err(|cause| store::file_error(path, cause))? {
        size @ ..=Note::MAX_SIZE => Ok((Note { size, text, preview }, hasher.finalize().into())),
        _ => Err(store::file_error(path, io::Error::other("a tip's file may have 64 GiB"))),
    }
}

fn streamed(
    file: tokio::fs::File,
) -> impl hyper::body::Body<Data = Bytes, Error = io::Error> + Send + Sync {
    StreamBody::new(stream::try_unfold(file, async |mut file| {
        let mut chunk = Vec::with_capacity(1 << 18);
        Ok((file.read_buf(&mut chunk).await? > 0).then(|| (Frame::data(chunk.into()), file)))
    }))
}

/// Whether the service says that it has the part, or why it refuses it.
async fn has_it(request: reqwest::RequestBuilder) -> Result<bool, String> {
    let mut response = request.send().await.map_err(|error| root_cause(&error))?;
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|error| root_cause(&error))?
        && body.len() < MAX_REPLY_LEN
    {
        body.extend_from_slice(&chunk);
    }
    let reply: Value = serde_json::from_slice(&body).unwrap_or_default();
    let refusal = reply["error"]["message"].as_str().map(printable);
    reply["result"].as_bool().ok_or(refusal.unwrap_or(format!("it says {}", response.status())))
}
