//! Takes tips into an inbox. What a stranger sends is counted, hashed and saved, and never decoded.

use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use argus_watermark::slots::ensure_room;
use http::{HeaderValue, Method, Request};
use http_body_util::BodyExt;
use hyper::body::Incoming;
use sha2::{Digest, Sha256};
use tokio::fs::File;
use tokio::io::AsyncWriteExt;
use tokio::time::{Instant, timeout_at};

use super::catalog::Catalog;
use super::connections::PATIENCE;
use super::monitor::{Monitor, soon};
use super::refusal::Refusal;
use crate::tip::{Envelope, HEADER, Note, Part};
use crate::{Account, Inbox, compute, store};

/// The tips in an inbox, and those of one informer in one campaign.
const MAX_TIPS: usize = 10_000;
const MAX_OWN_TIPS: usize = 4;

/// The notes that are taken in a minute. A leak needs a pledge, so the owner sets their pace.
const MAX_NOTES: usize = 60;
const MINUTE: Duration = Duration::from_secs(60);

/// A sender has to keep this up, so that nobody can trickle forever.
const SLOWEST_BYTES_PER_SECOND: u64 = 10_000;

pub struct TipTaker {
    catalog: Arc<Catalog>,
    monitor: Arc<Monitor>,
    inbox: Arc<OnceLock<Inbox>>,
    traffic: Mutex<Traffic>,
}

#[derive(Default)]
struct Traffic {
    sending: BTreeSet<Account>,
    /// When each of the last minute's notes began, and whose it was.
    notes: VecDeque<(Instant, Account)>,
}

/// An informer's one upload, whose draft goes with it.
struct Upload<'a>(&'a TipTaker, &'a Inbox, Account);

impl TipTaker {
    pub fn new(catalog: Arc<Catalog>, monitor: Arc<Monitor>, inbox: Arc<OnceLock<Inbox>>) -> Self {
        Self { catalog, monitor, inbox, traffic: Mutex::default() }
    }

    /// Says whether the part is here. Any method but PUT only asks, so a sender hears of a refusal
    /// before sending gigabytes.
    pub async fn answer(&self, request: Request<Incoming>) -> Result<bool, Refusal> {
        let inbox = self.inbox.get().ok_or(Refusal::NoTips)?;
        let header = request.headers().get(HEADER).map_or(&[][..], HeaderValue::as_bytes);
        let envelope: Envelope =
            serde_json::from_slice(header).map_err(|_| Refusal::UnsignedTip)?;
        let is_pledged = self.admit(&envelope).await?;
        let (path, draft) =
            (inbox.path(&envelope, envelope.part), inbox.draft_path(envelope.informer));
        if path.is_file() {
            return Ok(true);
        }
        let most = match envelope.part {
            Part::Note if is_pledged => return Err(Refusal::Pledged),
            Part::Note if !envelope.hash.starts_with(&envelope.tip) => {
                return Err(Refusal::OtherBody);
            }
            Part::Note => Note::MAX_LEN as u64,
            _ if !is_pledged => return Err(Refusal::NoPledge),
            part => {
                let note = store::read(&inbox.path(&envelope, Part::Note), Note::MAX_LEN);
                let size =
                    note.ok().and_then(|it| Note::size_in(&it)).ok_or(Refusal::UnknownTip)?;
                if part == Part::File { size } else { Note::MAX_TEXT_LEN as u64 }
            }
        };
        if envelope.length > most {
            return Err(Refusal::OtherBody);
        }
        if request.method() != Method::PUT {
            return Ok(false);
        }

        let _upload = self.begin(inbox, &envelope)?;
        ensure_space(inbox, &envelope).await?;
        receive(request.into_body(), &envelope, &draft).await?;
        compute(move || store::rename(&draft, &path))
            .await
            .map(|()| true)
            .map_err(|_| Refusal::NoRoom)
    }

    /// Checks who has signed, and says whether they have a final pledge.
    async fn admit(&self, envelope: &Envelope) -> Result<bool, Refusal> {
        let Envelope { campaign, informer, expires, .. } = *envelope;
        if !envelope.is_signed(&self.catalog.campaign(campaign).await?.campaign.scope) {
            return Err(Refusal::UnsignedTip);
        }
        let state = self.monitor.finalized().await?;
        if expires.checked_sub(state.block()).ok_or(Refusal::Expired)? > Envelope::MAX_LIFETIME {
            return Err(Refusal::ExpiresTooLate);
        }
        if !self.catalog.is_ours(&state, campaign).await? {
            return Err(Refusal::OtherCampaign);
        }
        let funds = soon(state.funds(informer)).await?;
        if funds.free == 0 && funds.held == 0 {
            return Err(Refusal::NoAccount);
        }
        Ok(soon(state.pledge(campaign, informer)).await?.is_some())
    }

    fn begin<'a>(&'a self, inbox: &'a Inbox, envelope: &Envelope) -> Result<Upload<'a>, Refusal> {
        let (mut traffic, informer) = (self.traffic(), envelope.informer);
        traffic.notes.retain(|(began, _)| began.elapsed() < MINUTE);
        if envelope.part == Part::Note {
            let own = traffic.notes.iter().filter(|(_, whose)| *whose == informer).count();
            if own > MAX_OWN_TIPS || traffic.notes.len() >= MAX_NOTES {
                return Err(Refusal::ManyTips);
            }
            traffic.notes.push_back((Instant::now(), informer));
        }
        match traffic.sending.insert(informer) {
            true => Ok(Upload(self, inbox, informer)),
            false => Err(Refusal::ManyTips),
        }
    }

    fn traffic(&self) -> MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Upload<'_> {
    fn drop(&mut self) {
        let Self(taker, inbox, informer) = *self;
        let _gone_or_overwritten_later = store::remove(&inbox.draft_path(informer));
        taker.traffic().sending.remove(&informer);
    }
}

async fn ensure_space(inbox: &Inbox, envelope: &Envelope) -> Result<(), Refusal> {
    let Envelope { campaign, informer, part, length, .. } = *envelope;
    ensure_room(&inbox.draft_path(informer), length).map_err(|_| Refusal::NoRoom)?;
    let inbox = inbox.clone();
    let all = compute(move || inbox.folders()).await.map_err(|_| Refusal::NoRoom)?;
    let own = all.iter().filter(|it| (it.0, it.1) == (campaign, informer)).count();
    (part != Part::Note || all.len() < MAX_TIPS && own < MAX_OWN_TIPS)
        .then_some(())
        .ok_or(Refusal::NoRoom)
}

/// Writes a body into a `draft`, and fails unless it is the one that was signed.
async fn receive(mut body: Incoming, envelope: &Envelope, draft: &Path) -> Result<(), Refusal> {
    let mut file = File::create(draft).await.map_err(|_| Refusal::NoRoom)?;
    let (start, mut hasher, mut length) = (Instant::now(), Sha256::new(), 0);
    loop {
        let earned = start + Duration::from_secs(length / SLOWEST_BYTES_PER_SECOND);
        let frame = timeout_at(earned.min(Instant::now()) + PATIENCE, body.frame()).await;
        let Some(frame) = frame.map_err(|_| Refusal::TooSlow)? else { break };
        let Ok(chunk) = frame.map_err(|_| Refusal::TooSlow)?.into_data() else { continue };
        length += chunk.len() as u64;
        if length > envelope.length {
            return Err(Refusal::OtherBody);
        }
        hasher.update(&chunk);
        file.write_all(&chunk).await.map_err(|_| Refusal::NoRoom)?;
    }
    file.flush().await.map_err(|_| Refusal::NoRoom)?;
    (hasher.finalize()[..] == envelope.hash).then_some(()).ok_or(Refusal::OtherBody)
}
