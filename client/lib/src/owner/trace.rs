//! Finding whose copies a leak was made from, whatever was done to its public mark.

use std::path::{Path, PathBuf};

use argus_delivery::streaming::{Case, Source};
use argus_watermark::slots::Work;
use argus_watermark::tracing::RISK;

use super::{CampaignFiles, Owner};
use crate::{Account, CampaignId, Error, Mark, Stage, Status, Untraced, compute};

/// What an owner can tell of a leak.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Those whose copies it was made from, the surest first; or why nobody can be named. Of several
    /// who mixed their copies, some may go unnamed.
    pub leakers: Result<Vec<Leaker>, Untraced>,
    /// The share of the original that was found in the leak, from 0 to 1.
    pub found: f32,
    /// Which file that original is, if the work is a folder.
    pub original: Option<PathBuf>,
}

/// A licensee whose copy is in a leak.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leaker {
    /// Who it is.
    pub licensee: Account,
    /// The mark of their copy. [`Informer::identify_mark`](crate::Informer::identify_mark) turns it
    /// into a leak to report.
    pub mark: Mark,
    /// A bound on the chance that luck made any innocent copy look as guilty. It is below 10⁻⁶.
    pub chance: f64,
}

impl Owner {
    /// Aligns `leak` with `original`, the file or folder that the campaign was created with, and scores
    /// every version of every accepted license against it.
    pub async fn investigate(
        &self,
        campaign: CampaignId,
        original: impl AsRef<Path>,
        leak: impl AsRef<Path>,
    ) -> Result<Trace, Error> {
        let state = self.finalized().await?;
        let (licenses, campaign) =
            (state.licenses(campaign).await?, state.campaign(campaign).await?);
        let accepted = licenses.iter().filter(|license| license.status != Status::Offered);
        let licensees = Vec::from_iter(accepted.map(|license| license.licensee.0));
        let (files, seed) = CampaignFiles::open(&self.store, &campaign)?;
        let (header, meter) = (files.header()?, self.meter.clone());
        let (original, leak) = (original.as_ref().to_owned(), leak.as_ref().to_owned());

        compute(move || {
            let works = [&Work::open(&original)?, &Work::open(&leak)?];
            let case = Case::open(&seed, &header, works, &meter.of(Stage::Aligning))?;
            let versions = (&campaign.scope, campaign.terms.versions);
            let sources = case.sources(versions, &licensees, RISK, &meter.of(Stage::Scoring));
            let leaker = |Source { licensee, mark, chance }| Leaker {
                licensee: Account(licensee),
                mark,
                chance,
            };
            let leakers = match sources.is_empty() {
                true => Err(case.traces().doubt()),
                false => Ok(sources.into_iter().map(leaker).collect()),
            };
            let original = case.traces().source().map(Path::to_owned);
            Ok(Trace { leakers, found: case.traces().found(), original })
        })
        .await
    }

    /// The mark of the surest leaker that [`investigate`](Self::investigate) names.
    pub async fn trace(
        &self,
        campaign: CampaignId,
        original: impl AsRef<Path>,
        leak: impl AsRef<Path>,
    ) -> Result<Mark, Error> {
        let path = leak.as_ref().to_owned();
        let leakers = self.investigate(campaign, original, leak).await?.leakers.unwrap_or_default();
        leakers.into_iter().next().map(|leaker| leaker.mark).ok_or(Error::NoMark { path })
    }
}
