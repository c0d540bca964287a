//! Reading many records with one request, and the chain's long lists a page at a time.

use super::records::{Campaign, License, Report};
use super::runtime::storage;
use super::{Cursor, State};
use crate::{Account, CampaignId, Commitment, Error};

/// An account or a commitment in a key, after its hash.
pub(super) const LONG_PART: usize = 16 + 32;
/// A number in a key, after its hash.
const SHORT_PART: usize = 8 + 4;

/// A record that may not exist, or not be readable.
type Found<Record> = Result<Option<Record>, Error>;

/// A commitment that is neither revealed nor cleared.
pub struct Deposit {
    pub campaign: CampaignId,
    pub period: u32,
    pub commitment: Commitment,
    pub depositor: Account,
}

impl State {
    pub(crate) async fn each_campaign(
        &self,
        ids: &[CampaignId],
    ) -> Result<Vec<Found<Campaign>>, Error> {
        let slots = ids.iter().map(|&id| self.slot(storage().argus().campaigns(), (id,)));
        let slots = slots.collect::<Result<Vec<_>, _>>()?;
        let stored = self.fetch_each(&slots).await?.into_iter().zip(ids);
        Ok(stored.map(|(it, &id)| it?.map(|it| Campaign::new(id, it)).transpose()).collect())
    }

    pub(crate) async fn each_license(
        &self,
        ids: &[(CampaignId, Account)],
    ) -> Result<Vec<Found<License>>, Error> {
        let slot =
            |&(id, who): &(_, Account)| self.slot(storage().argus().licenses(), (id, who.id()));
        let slots = ids.iter().map(slot).collect::<Result<Vec<_>, _>>()?;
        let stored = self.fetch_each(&slots).await?.into_iter().zip(ids);
        Ok(stored.map(|(it, &(_, who))| Ok(it?.map(|it| License::new(who, it)))).collect())
    }

    /// The report of `informer` on each license.
    pub(crate) async fn each_report(
        &self,
        ids: &[(CampaignId, Account)],
        informer: Account,
    ) -> Result<Vec<Found<Report>>, Error> {
        let slot = |&(id, who): &(_, Account)| {
            self.slot(storage().argus().reports(), (id, who.id(), informer.id()))
        };
        let slots = ids.iter().map(slot).collect::<Result<Vec<_>, _>>()?;
        let stored = self.fetch_each(&slots).await?.into_iter();
        Ok(stored.map(|it| Ok(it?.map(|it| Report::new(informer, it)))).collect())
    }

    pub(crate) async fn next_licensees(
        &self,
        campaign: CampaignId,
        cursor: &mut Cursor,
    ) -> Result<Vec<Account>, Error> {
        let page =
            self.page(&self.prefix(storage().argus().licenses(), (campaign,))?, cursor).await?;
        page.iter().map(|slot| slot.part(0).map(Account)).collect()
    }

    /// The licenses that `informer` has reported, among the next page of all the chain's reports.
    pub(crate) async fn next_reported(
        &self,
        informer: Account,
        cursor: &mut Cursor,
    ) -> Result<Vec<(CampaignId, Account)>, Error> {
        let page = self.page(&self.prefix(storage().argus().reports(), ())?, cursor).await?;
        let own = page.iter().filter(|slot| slot.key.ends_with(&informer.0));
        own.map(|slot| {
            Ok((
                CampaignId::from_le_bytes(slot.part(2 * LONG_PART)?),
                Account(slot.part(LONG_PART)?),
            ))
        })
        .collect()
    }

    /// The next page of the commitments in one campaign, or in all. It takes two requests.
    pub(crate) async fn next_commitments(
        &self,
        campaign: Option<CampaignId>,
        cursor: &mut Cursor,
    ) -> Result<Vec<Deposit>, Error> {
        let prefix = match campaign {
            Some(id) => self.prefix(storage().argus().commitments(), (id,))?,
            None => self.prefix(storage().argus().commitments(), ())?,
        };
        let page = self.entries(&prefix, cursor).await?.into_iter();
        page.map(|(slot, stored)| {
            Ok(Deposit {
                campaign: CampaignId::from_le_bytes(slot.part(LONG_PART + SHORT_PART)?),
                period: u32::from_le_bytes(slot.part(LONG_PART)?),
                commitment: Commitment(slot.part(0)?),
                depositor: Account(stored.depositor.0),
            })
        })
        .collect()
    }
}
