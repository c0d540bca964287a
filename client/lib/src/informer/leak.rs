//! From a mark to the license that it belongs to.

use std::cmp::Reverse;
use std::{iter, mem};

use argus_primitives::{Locator, tree};

use crate::{
    Account, Balance, Campaign, CampaignId, Chain, Commitment, Description, Error, License, Mark,
    Node, PublicFiles, Reveal, State, Status,
};

/// A leaked copy, traced to its license. It holds the mark, which stays on this machine.
///
/// Whoever knows a mark, as the leaker does, can list it in a campaign of their own to lure informers
/// away. Nothing tells such a decoy from the true license, so this is the one that pays best, and the
/// others are its rivals. It is safe to report [them all](Self::with_rivals), with
/// [`Informer::report_all`](crate::Informer::report_all).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leak {
    /// The campaign that shared the copy.
    pub campaign: Campaign,
    /// Whose copy it is.
    pub licensee: Account,
    rivals: Vec<Leak>,
    /// What the next report earned, when the license was found.
    pub(super) reward: Reward,
    /// Whether another with its mark is being reported already.
    pub(super) is_late: bool,
    version: u32,
    version_path: Vec<Node>,
    pub(crate) mark: Mark,
}

/// Which campaigns are searched.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Those that the mark's locator points to.
    Located,
    One(CampaignId),
    All,
}

/// What a report earns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reward {
    /// Its place in the order of reveals, from 1.
    pub rank: u32,
    /// What is paid at once.
    pub b1: Balance,
    /// What is paid at the end if no more reports come. Each one that does lowers it.
    pub b2: Balance,
}

impl Reward {
    /// What the next report on `license` earns.
    pub(super) fn next(campaign: &Campaign, license: &License) -> Self {
        let (rank, schedule) = (license.reports.saturating_add(1), campaign.terms.schedule());
        let (b1, b2) = schedule.map_or((0, 0), |it| (it.b1(rank), it.b2(rank)));
        Self { rank, b1, b2 }
    }

    pub(super) fn total(self) -> Balance {
        self.b1 + self.b2
    }
}

impl Leak {
    /// The license that pays best for `mark`, with its rivals.
    pub(super) async fn find(
        chain: &Chain,
        files: &PublicFiles,
        reach: Reach,
        mark: Mark,
    ) -> Result<Self, Error> {
        let state = chain.finalized().await?;
        let locator = Locator::of(mark.as_bytes());
        let campaigns = reach.campaigns(&state, locator).await?;
        let (open, over): (Vec<_>, Vec<_>) =
            campaigns.into_iter().partition(|(it, _)| state.block() < it.calendar.end());

        // A manifest that could not be had may be the one with the mark.
        let mut obstacle = None;
        // The cache is taken at its word first. Only if the mark is nowhere is all of it checked.
        for (campaigns, trust_cache) in
            [(&open, true), (&over, true), (&open, false), (&over, false)]
        {
            // Stopping at a match would miss the true license behind a decoy, and would show the
            // hosts, by the last request, who is accused.
            let mut found = Vec::new();
            for (campaign, has_locators) in campaigns {
                let mut licenses = match accepted_licenses(chain, campaign.id).await {
                    Err(unreadable @ Error::NewerRuntime { .. }) => {
                        obstacle = Some(unreadable);
                        continue;
                    }
                    licenses => licenses?,
                };
                if *has_locators {
                    let is_in =
                        locator.batch(&Vec::from_iter(licenses.iter().map(|it| it.licensee.0)));
                    licenses.retain(|license| is_in(&license.licensee.0));
                }
                for result in Self::search(files, campaign, &licenses, &mark, trust_cache).await {
                    match result {
                        Ok(leak) => found.push(leak),
                        Err(error) => obstacle = Some(error),
                    }
                }
            }
            found.sort_by_key(|leak| Reverse(leak.reward.total()));
            if !found.is_empty() {
                return Ok(Self { rivals: found.split_off(1), ..found.remove(0) });
            }
        }
        Err(obstacle.unwrap_or(Error::UnknownMark))
    }

    /// Each of a campaign's `licenses` that has `mark`, and each manifest that could not be had.
    async fn search(
        files: &PublicFiles,
        campaign: &Campaign,
        licenses: &[License],
        mark: &Mark,
        trust_cache: bool,
    ) -> Vec<Result<Self, Error>> {
        let entry = campaign.scope.version_root(mark.as_bytes(), campaign.terms.periods);
        let mut finder = files.finder(campaign);
        let hints = finder.skim(licenses.iter().map(|it| it.root).collect(), entry).await;

        let mut results = Vec::new();
        for (license, hint) in licenses.iter().zip(hints) {
            let worth_reading = if trust_cache { hint != Some(false) } else { hint.is_some() };
            if !worth_reading {
                continue;
            }
            let leak = |(version, version_path)| Self {
                campaign: campaign.clone(),
                licensee: license.licensee,
                rivals: Vec::new(),
                reward: Reward::next(campaign, license),
                is_late: false,
                version,
                version_path,
                mark: mark.clone(),
            };
            let manifest = finder.manifest(license).await;
            results.extend(manifest.map(|manifest| manifest.find(&entry).map(leak)).transpose());
        }
        results
    }

    /// This leak, and then each other license that has its mark.
    pub fn with_rivals(mut self) -> impl Iterator<Item = Self> {
        let rivals = mem::take(&mut self.rivals);
        iter::once(self).chain(rivals)
    }

    pub(super) fn found_late(self) -> Self {
        Self { is_late: true, ..self }
    }

    pub(super) fn commitment(&self, period: u32, beneficiary: Account) -> Commitment {
        let token = self.campaign.scope.token(self.mark.as_bytes(), period);
        token.commit(self.campaign.id, period, &beneficiary.0)
    }

    /// The reveal for a commitment in `period`, or `None` if the campaign has no such period.
    pub(super) fn reveal(
        &self,
        period: u32,
        beneficiary: Account,
        license: &License,
    ) -> Option<Reveal> {
        let Campaign { id, scope, terms, .. } = self.campaign;
        let on_chain = license.accused_version == Some(self.version);
        Some(Reveal {
            campaign: id,
            licensee: self.licensee,
            version: self.version,
            token: scope.token(self.mark.as_bytes(), period),
            beneficiary,
            period_path: tree::path(scope.leaves(self.mark.as_bytes(), terms.periods), period)
                .ok()?,
            version_path: if on_chain { Vec::new() } else { self.version_path.clone() },
        })
    }
}

impl Reach {
    /// The campaigns that could have a mark, each with whether its `locator` says where in it.
    async fn campaigns(
        self,
        state: &State,
        locator: Locator,
    ) -> Result<Vec<(Campaign, bool)>, Error> {
        let mut all = Vec::new();
        match self {
            Self::Located => {
                let ids = locator.first_campaign()..state.campaign_count().await?;
                for id in ids.step_by(Locator::CAMPAIGNS as usize) {
                    all.push((state.campaign(id).await?, state.description(id).await?));
                }
            }
            Self::One(id) => all.push((state.campaign(id).await?, state.description(id).await?)),
            Self::All => {
                let mut described = state.descriptions().await?;
                for campaign in state.campaigns().await? {
                    let description = described.remove(&campaign.id);
                    all.push((campaign, description));
                }
            }
        }
        let keep = |(campaign, description): (Campaign, Option<Description>)| {
            let is_declared = description.is_some_and(|it| it.format == 2);
            let is_there = campaign.id % Locator::CAMPAIGNS == locator.first_campaign();
            match self {
                Self::Located => Some((campaign, true)),
                Self::All if is_declared && !is_there => None,
                _ => Some((campaign, is_declared && is_there)),
            }
        };
        Ok(all.into_iter().filter_map(keep).collect())
    }
}

/// Read at a fresh block each time, since downloads can outlast the node's memory of an old one.
async fn accepted_licenses(chain: &Chain, campaign: CampaignId) -> Result<Vec<License>, Error> {
    let mut licenses = chain.finalized().await?.licenses(campaign).await?;
    licenses.retain(|license| license.status != Status::Offered);
    Ok(licenses)
}
