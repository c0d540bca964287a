//! Checking a request against the chain, and computing its answer.

use std::sync::Arc;

use argus_delivery::streaming::Header;
use argus_delivery::{KeyTable, Seed};
use argus_primitives::Evidence;
use jsonrpsee::types::ErrorObjectOwned;
use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;

use super::monitor::Monitor;
use super::queue::{Place, Queue};
use super::refusal::{Refusal, unanswerable};
use super::request::{self, Base64, Request};
use crate::{Campaign, Error, compute};

/// One answer uses every core. A second fills the gaps, and more would only use memory.
const MAX_ANSWERS: usize = 2;

/// Decides who is served, and computes their answers.
pub struct Deliverer {
    monitor: Arc<Monitor>,
    campaign: Campaign,
    seed: Seed,
    header: Header,
    queue: Arc<Queue>,
    answering: Arc<Semaphore>,
    /// The most bytes in the body of a request, and of a reply.
    pub body_limit: usize,
    pub reply_limit: usize,
}

/// A request that has passed, with the final evidence of its license.
#[derive(Clone)]
pub struct Admitted(Request, Evidence);

impl Deliverer {
    pub fn new(
        monitor: Arc<Monitor>,
        campaign: Campaign,
        seed: Seed,
        header: Header,
    ) -> Result<Self, Error> {
        let lens =
            KeyTable::message_lens(&header, campaign.terms.versions).map_err(Error::delivery)?;
        let (queue, answering) = (Queue::new(), Arc::new(Semaphore::new(MAX_ANSWERS)));
        let [body_limit, reply_limit] = lens.map(request::message_limit);
        Ok(Self { monitor, campaign, seed, header, queue, answering, body_limit, reply_limit })
    }

    /// Decides on a request by its header alone, so that only licensees are given memory.
    pub async fn admit(&self, header: &[u8]) -> Result<(Admitted, Place), Refusal> {
        let request = Request::from_header(header)?;
        if request.campaign != self.campaign.id {
            return Err(Refusal::OtherCampaign);
        }
        // Evidence that is not final could be replaced on a fork, for a second version.
        let (now, license) = self.monitor.final_license(request.campaign, request.licensee).await?;
        let license = license.ok_or(Refusal::NotLicensed)?;
        let evidence = license.evidence.ok_or(Refusal::NotLicensed)?;
        request.check(&self.campaign.scope, (&evidence, license.status), now)?;
        let place = self.queue.join(&request, now)?;
        Ok((Admitted(request, evidence), place))
    }

    pub async fn answer(
        self: Arc<Self>,
        Admitted(request, evidence): Admitted,
        Base64(query): Base64,
    ) -> Result<Base64, ErrorObjectOwned> {
        if Sha256::digest(&query)[..] != request.query_hash {
            return Err(Refusal::OtherQuery.to_rpc());
        }
        // The permit goes with the work, which carries on if the licensee hangs up.
        let permit = self.answering.clone().acquire_owned().await;
        let answer = compute(move || {
            let _working = (permit, self.monitor.answer_seconds.start_timer());
            let (Campaign { scope, terms, .. }, licensee) = (&self.campaign, &request.licensee.0);
            KeyTable::for_bundle(
                &self.seed,
                &self.header,
                scope,
                licensee,
                &evidence,
                terms.versions,
            )?
            .answer(query)
        });
        answer.await.map(Base64).map_err(unanswerable)
    }
}
