//! What the service tells whoever runs it: a health check, and metrics for Prometheus.

use std::path::PathBuf;
use std::time::Duration;

use prometheus::core::Collector;
use prometheus::{Histogram, HistogramOpts, IntCounterVec, IntGauge, Opts, Registry, TextEncoder};
use tokio::time::timeout;

use super::refusal::Refusal;
use crate::{Account, BlockNumber, Campaign, CampaignId, Chain, Error, License, State};

/// A licensee or a load balancer is better off with a quick refusal than with a long wait.
const NODE_TIMEOUT: Duration = Duration::from_secs(5);

/// No figure here names a licensee.
pub struct Monitor {
    chain: Chain,
    /// That of the campaign, if only one is served.
    bundle: Option<PathBuf>,
    registry: Registry,
    healthy: IntGauge,
    finalized: IntGauge,
    requests: IntCounterVec,
    pub answer_seconds: Histogram,
}

impl Monitor {
    pub fn new(chain: Chain, bundle: Option<PathBuf>) -> prometheus::Result<Self> {
        let registry = Registry::new_custom(Some("argus_service".into()), None)?;
        let requests = Opts::new("requests_total", "Requests for a copy, by outcome");
        let requests = register(&registry, IntCounterVec::new(requests, &["outcome"])?)?;
        for outcome in ["answered", "refused", "unavailable"] {
            requests.with_label_values(&[outcome]);
        }
        let answer_seconds = HistogramOpts::new("answer_seconds", "Time to compute an answer");
        let gauge = |name, help| register(&registry, IntGauge::new(name, help)?);
        Ok(Self {
            healthy: gauge("healthy", "1 if the node answers and the bundle is there")?,
            finalized: gauge("finalized_block", "The latest final block of the service's node")?,
            answer_seconds: register(&registry, Histogram::with_opts(answer_seconds)?)?,
            requests,
            registry,
            chain,
            bundle,
        })
    }

    pub fn count(&self, outcome: &str) {
        self.requests.with_label_values(&[outcome]).inc();
    }

    /// The latest final block, and a license as it stands there.
    pub async fn final_license(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<(BlockNumber, Option<License>), Refusal> {
        let state = self.finalized().await?;
        Ok((state.block(), soon(state.find_license(campaign, licensee)).await?))
    }

    pub async fn final_campaign(&self, id: CampaignId) -> Result<Option<Campaign>, Refusal> {
        let state = self.finalized().await?;
        let find = async || match state.campaign(id).await {
            Err(Error::UnknownCampaign { .. }) => Ok(None),
            found => found.map(Some),
        };
        soon(find()).await
    }

    pub async fn final_campaigns(&self) -> Result<Vec<Campaign>, Refusal> {
        self.finalized().await?.campaigns().await.map_err(|_| Refusal::NoNode)
    }

    pub async fn finalized(&self) -> Result<State, Refusal> {
        let state = soon(self.chain.finalized()).await?;
        self.finalized.set(state.block().into());
        Ok(state)
    }

    /// Says why the service could not deliver a copy now, if it could not.
    pub async fn health(&self) -> Result<(), String> {
        let health = match self.finalized().await {
            Err(error) => Err(error.to_string()),
            Ok(_) if self.bundle.as_ref().is_some_and(|it| !it.is_file()) => {
                Err("the bundle is missing".into())
            }
            Ok(_) => Ok(()),
        };
        self.healthy.set(health.is_ok().into());
        health
    }

    pub async fn metrics(&self) -> Result<String, String> {
        let _recorded_in_the_gauges = self.health().await;
        TextEncoder::new().encode_to_string(&self.registry.gather()).map_err(|e| e.to_string())
    }
}

pub async fn soon<T>(question: impl Future<Output = Result<T, Error>>) -> Result<T, Refusal> {
    timeout(NODE_TIMEOUT, question).await.ok().and_then(Result::ok).ok_or(Refusal::NoNode)
}

fn register<M: Collector + Clone + 'static>(
    registry: &Registry,
    metric: M,
) -> prometheus::Result<M> {
    registry.register(Box::new(metric.clone())).map(|()| metric)
}
