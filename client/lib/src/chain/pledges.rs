//! What owners have promised informers for their tips.

use super::runtime::storage;
use super::survey::LONG_PART;
use super::{Cursor, State};
use crate::{Account, Balance, CampaignId, Error};

/// Money that the campaign's next accusation earns an informer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pledge {
    /// Who is paid.
    pub informer: Account,
    /// What is locked.
    pub amount: Balance,
    /// Whether an accusation has followed, so that settling pays it.
    pub is_due: bool,
}

impl State {
    pub(crate) fn has_pledges(&self) -> bool {
        self.stores("Argus", "Pledges")
    }

    /// The open pledge to an informer, if there is one. On release 1's runtime there is none.
    pub async fn pledge(
        &self,
        campaign: CampaignId,
        informer: Account,
    ) -> Result<Option<Pledge>, Error> {
        if !self.has_pledges() {
            return Ok(None);
        }
        Ok(self.each_pledge(&[(campaign, informer)]).await?.pop().flatten())
    }

    /// Every open pledge of a campaign.
    pub async fn pledges(&self, campaign: CampaignId) -> Result<Vec<Pledge>, Error> {
        let (mut all, mut cursor) = (Vec::new(), Cursor::default());
        while self.has_pledges() && !cursor.is_done {
            let page = self
                .page(&self.prefix(storage().argus().pledges(), (campaign,))?, &mut cursor)
                .await?;
            let ids = page.iter().map(|slot| Ok((campaign, Account(slot.part(0)?))));
            all.extend(
                self.each_pledge(&ids.collect::<Result<Vec<_>, Error>>()?)
                    .await?
                    .into_iter()
                    .flatten(),
            );
        }
        Ok(all)
    }

    /// The campaign and the informer of each in the next page of all the chain's pledges.
    pub(crate) async fn next_pledged(
        &self,
        cursor: &mut Cursor,
    ) -> Result<Vec<(CampaignId, Account)>, Error> {
        let page = self.page(&self.prefix(storage().argus().pledges(), ())?, cursor).await?;
        page.iter()
            .map(|it| Ok((CampaignId::from_le_bytes(it.part(LONG_PART)?), Account(it.part(0)?))))
            .collect()
    }

    /// It takes two requests.
    pub(crate) async fn each_pledge(
        &self,
        ids: &[(CampaignId, Account)],
    ) -> Result<Vec<Option<Pledge>>, Error> {
        let (mut pledges, mut counts) = (Vec::new(), Vec::new());
        for &(campaign, informer) in ids {
            pledges.push(self.slot(storage().argus().pledges(), (campaign, informer.id()))?);
            counts.push(self.slot(storage().argus().accused_count(), (campaign,))?);
        }
        let found =
            self.fetch_each(&pledges).await?.into_iter().zip(self.fetch_each(&counts).await?);
        (found.zip(ids))
            .map(|((pledge, count), &(_, informer))| {
                let count = count?.unwrap_or(0);
                Ok(pledge?.map(|it| Pledge {
                    informer,
                    amount: it.amount,
                    is_due: count > it.accused,
                }))
            })
            .collect()
    }
}
