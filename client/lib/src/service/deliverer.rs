//! Checking a request against the chain, and computing its answer.

use std::sync::Arc;

use argus_delivery::KeyTable;
use argus_primitives::Evidence;
use jsonrpsee::types::ErrorObjectOwned;
use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;

use super::catalog::{Catalog, Served};
use super::monitor::Monitor;
use super::queue::{Place, Queue};
use super::refusal::{Refusal, unanswerable};
use super::request::{Base64, Request};
use crate::{Campaign, compute};

/// One answer uses every core. A second fills the gaps, and more would only use memory.
const MAX_ANSWERS: usize = 2;

/// Decides who is served, and computes their answers.
pub struct Deliverer {
    monitor: Arc<Monitor>,
    catalog: Arc<Catalog>,
    queue: Arc<Queue>,
    answering: Arc<Semaphore>,
}

/// A request that has passed, with the final evidence of its license.
#[derive(Clone)]
pub struct Admitted {
    request: Request,
    evidence: Evidence,
    pub served: Arc<Served>,
}

impl Deliverer {
    pub fn new(monitor: Arc<Monitor>, catalog: Arc<Catalog>) -> Self {
        Self {
            monitor,
            catalog,
            queue: Queue::new(),
            answering: Arc::new(Semaphore::new(MAX_ANSWERS)),
        }
    }

    /// Decides on a request by its header and the length of its body, so that only licensees are
    /// given memory.
    pub async fn admit(&self, header: &[u8], len: u64) -> Result<(Admitted, Place), Refusal> {
        let request = Request::from_header(header)?;
        let served = self.catalog.campaign(request.campaign).await?;
        if len > served.body_limit as u64 {
            return Err(Refusal::TooLarge);
        }
        // Evidence that is not final could be replaced on a fork, for a second version.
        let (now, license) = self.monitor.final_license(request.campaign, request.licensee).await?;
        let license = license.ok_or(Refusal::NotLicensed)?;
        let evidence = license.evidence.ok_or(Refusal::NotLicensed)?;
        request.check(&served.campaign.scope, (&evidence, license.status), now)?;
        self.catalog.check_grant(served.clone(), license).await?;
        let place = self.queue.join(&request, now)?;
        Ok((Admitted { request, evidence, served }, place))
    }

    pub async fn answer(
        self: Arc<Self>,
        Admitted { request, evidence, served }: Admitted,
        Base64(query): Base64,
    ) -> Result<Base64, ErrorObjectOwned> {
        if Sha256::digest(&query)[..] != request.query_hash {
            return Err(Refusal::OtherQuery.to_rpc());
        }
        // The permit goes with the work, which carries on if the licensee hangs up.
        let permit = self.answering.clone().acquire_owned().await;
        let answer = compute(move || {
            let _working = (permit, self.monitor.answer_seconds.start_timer());
            let (Campaign { scope, terms, .. }, licensee) = (&served.campaign, &request.licensee.0);
            KeyTable::for_bundle(
                &served.seed,
                &served.header,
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
