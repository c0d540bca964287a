//! From a mark to the license that it belongs to.

use argus_primitives::tree;

use crate::{
    Account, Balance, Campaign, CampaignId, Chain, Commitment, Error, License, Mark, Node,
    PublicFiles, Reveal, Status,
};

/// A leaked copy, traced to its license. It holds the mark, which stays on this machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leak {
    /// The campaign that shared the copy.
    pub campaign: Campaign,
    /// Whose copy it is.
    pub licensee: Account,
    version: u32,
    version_path: Vec<Node>,
    pub(super) mark: Mark,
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

impl Leak {
    pub(super) async fn find(
        chain: &Chain,
        files: &PublicFiles,
        mark: Mark,
    ) -> Result<Self, Error> {
        let state = chain.finalized().await?;
        let mut campaigns = state.campaigns().await?;
        // Open ones first, and of those the oldest: anyone who has seen a mark can put it into a
        // later campaign of their own, to lure other informers away.
        campaigns.sort_by_key(|campaign| campaign.calendar.end() <= state.block());

        // A manifest that could not be had may be the one with the mark.
        let mut obstacle = None;
        // The cache is taken at its word first. Only if the mark is nowhere is all of it checked.
        for trust_cache in [true, false] {
            for campaign in &campaigns {
                let entry = campaign.scope.version_root(mark.as_bytes(), campaign.terms.periods);
                let mut host = files.host(campaign);
                let licenses = accepted_licenses(chain, campaign.id).await?;
                let hints = host.skim(licenses.iter().map(|it| it.root).collect(), entry).await;

                // Stopping at the match would show the host, by its last request, who is accused.
                let mut found = None;
                for (license, hint) in licenses.iter().zip(hints) {
                    let worth_reading =
                        if trust_cache { hint != Some(false) } else { hint.is_some() };
                    if !worth_reading {
                        continue;
                    }
                    match host.manifest(license).await {
                        Ok(manifest) => {
                            found = found.or(Some(license.licensee).zip(manifest.find(&entry)))
                        }
                        Err(error) => obstacle = Some(error),
                    }
                }
                if let Some((licensee, (version, version_path))) = found {
                    return Ok(Self {
                        campaign: campaign.clone(),
                        licensee,
                        version,
                        version_path,
                        mark,
                    });
                }
            }
        }
        Err(obstacle.unwrap_or(Error::UnknownMark))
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

/// Read at a fresh block each time, since downloads can outlast the node's memory of an old one.
async fn accepted_licenses(chain: &Chain, campaign: CampaignId) -> Result<Vec<License>, Error> {
    let mut licenses = chain.finalized().await?.licenses(campaign).await?;
    licenses.retain(|license| license.status != Status::Offered);
    Ok(licenses)
}
