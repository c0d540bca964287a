//! Reading the chain at one block.

use subxt::storage::{Address, PrefixOf};
use subxt::{OnlineClientAtBlock, SubstrateConfig};

use super::records::{Campaign, Funds, License, Report, Shortest};
use super::runtime::{constants, storage};
use crate::{Account, Balance, BlockNumber, CampaignId, Commitment, Error, Terms};

/// The chain at one block. Nodes discard old state, so take a new one after any long wait.
#[derive(Clone)]
pub struct State(pub(super) OnlineClientAtBlock<SubstrateConfig>);

impl State {
    /// The block's number.
    pub fn block(&self) -> BlockNumber {
        self.0.block_number().try_into().unwrap_or(BlockNumber::MAX)
    }

    /// The shortest period and appeal window that this chain allows.
    pub async fn shortest(&self) -> Result<Shortest, Error> {
        let lengths = self.fetch(storage().argus().shortest(), ()).await?;
        let lengths =
            lengths.ok_or_else(|| Error::Node { cause: "its chain has no settings".into() })?;
        Ok(Shortest { period_length: lengths.period, appeal_window: lengths.appeal_window })
    }

    /// An account's money.
    pub async fn funds(&self, account: Account) -> Result<Funds, Error> {
        let info = self.fetch(storage().system().account(), (account.id(),)).await?;
        let (free, held) = info.map_or((0, 0), |info| (info.data.free, info.data.reserved));
        Ok(Funds { free, held })
    }

    /// Every campaign, oldest first.
    pub async fn campaigns(&self) -> Result<Vec<Campaign>, Error> {
        let mut all = self.list(storage().argus().campaigns(), ()).await?;
        all.sort_by_key(|((id,), _)| *id);
        all.into_iter().map(|((id,), stored)| Campaign::new(id, stored)).collect()
    }

    /// One campaign.
    pub async fn campaign(&self, campaign: CampaignId) -> Result<Campaign, Error> {
        let stored = self.fetch(storage().argus().campaigns(), (campaign,)).await?;
        Campaign::new(campaign, stored.ok_or(Error::UnknownCampaign { campaign })?)
    }

    /// Every license of a campaign.
    pub async fn licenses(&self, campaign: CampaignId) -> Result<Vec<License>, Error> {
        let all = self.list(storage().argus().licenses(), (campaign,)).await?;
        Ok(all.into_iter().map(|((_, id), stored)| License::new(Account(id.0), stored)).collect())
    }

    /// One license.
    pub async fn license(&self, campaign: CampaignId, licensee: Account) -> Result<License, Error> {
        let license = self.find_license(campaign, licensee).await?;
        license.ok_or(Error::UnknownLicense { campaign, licensee })
    }

    /// What granting one license under `terms` locks of the owner's money.
    pub fn license_cost(&self, terms: &Terms) -> Result<Balance, Error> {
        let deposit = self.0.constants().entry(constants().argus().license_deposit());
        let deposit = deposit.map_err(Error::node)?;
        Ok(terms.bounty.saturating_add(terms.owner_bond).saturating_add(deposit))
    }

    /// Every report on a license, by rank.
    pub async fn reports(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Vec<Report>, Error> {
        let mut all = self.list(storage().argus().reports(), (campaign, licensee.id())).await?;
        all.sort_by_key(|(_, stored)| stored.rank);
        Ok(all.into_iter().map(|((.., id), stored)| Report::new(Account(id.0), stored)).collect())
    }

    /// One informer's report on a license, if there is one.
    pub async fn report(
        &self,
        campaign: CampaignId,
        licensee: Account,
        informer: Account,
    ) -> Result<Option<Report>, Error> {
        let key = (campaign, licensee.id(), informer.id());
        let stored = self.fetch(storage().argus().reports(), key).await?;
        Ok(stored.map(|stored| Report::new(informer, stored)))
    }

    /// The licenses of a campaign that `informer` has reported, each with the report.
    pub async fn reports_by(
        &self,
        campaign: CampaignId,
        informer: Account,
    ) -> Result<Vec<(Account, Report)>, Error> {
        let mut found = Vec::new();
        for License { licensee, reports, .. } in self.licenses(campaign).await? {
            if reports > 0
                && let Some(report) = self.report(campaign, licensee, informer).await?
            {
                found.push((licensee, report));
            }
        }
        Ok(found)
    }

    pub(crate) async fn find_license(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Option<License>, Error> {
        let stored = self.fetch(storage().argus().licenses(), (campaign, licensee.id())).await?;
        Ok(stored.map(|stored| License::new(licensee, stored)))
    }

    /// The latest block that has the license's manifest.
    pub(crate) async fn published(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Option<BlockNumber>, Error> {
        self.fetch(storage().argus().published(), (campaign, licensee.id())).await
    }

    /// The commitments that can no longer be revealed, by period, for which `is_ours` holds. It is
    /// given the period, the commitment and its depositor.
    pub(crate) async fn stale_commitments(
        &self,
        campaign: &Campaign,
        is_ours: impl Fn(u32, Commitment, Account) -> bool,
    ) -> Result<Vec<(u32, Commitment)>, Error> {
        let (now, mut stale) = (campaign.calendar.period_at(self.block()), Vec::new());
        self.visit(storage().argus().commitments(), (campaign.id,), |(_, period, it), deposit| {
            if period + 1 < now && is_ours(period, *it, Account(deposit.depositor.0)) {
                stale.push((period, *it));
            }
        })
        .await?;
        Ok(stale)
    }

    pub(crate) async fn has_commitment(
        &self,
        campaign: CampaignId,
        period: u32,
        commitment: Commitment,
    ) -> Result<bool, Error> {
        let key = (campaign, period, commitment.into());
        Ok(self.fetch(storage().argus().commitments(), key).await?.is_some())
    }

    pub(super) async fn nonce(&self, account: Account) -> Result<u64, Error> {
        let info = self.fetch(storage().system().account(), (account.id(),)).await?;
        Ok(info.map_or(0, |info| info.nonce.into()))
    }

    pub(super) fn is_argus(&self) -> bool {
        self.0.storage().validate(storage().argus().licenses()).is_ok()
    }

    async fn fetch<A: Address>(
        &self,
        address: A,
        key: A::KeyParts,
    ) -> Result<Option<A::Value>, Error> {
        let value = self.0.storage().try_fetch(address, key).await.map_err(Error::node)?;
        value.map(|value| value.decode().map_err(Error::node)).transpose()
    }

    async fn list<A: Address>(
        &self,
        address: A,
        prefix: impl PrefixOf<A::KeyParts>,
    ) -> Result<Vec<(A::KeyParts, A::Value)>, Error> {
        let mut all = Vec::new();
        self.visit(address, prefix, |key, value| all.push((key, value))).await?;
        Ok(all)
    }

    async fn visit<A: Address>(
        &self,
        address: A,
        prefix: impl PrefixOf<A::KeyParts>,
        mut each: impl FnMut(A::KeyParts, A::Value),
    ) -> Result<(), Error> {
        let mut entries = self.0.storage().iter(address, prefix).await.map_err(Error::node)?;
        while let Some(entry) = entries.next().await {
            let entry = entry.map_err(Error::node)?;
            let key = entry.key().map_err(Error::node)?.decode().map_err(Error::node)?;
            each(key, entry.value().decode().map_err(Error::node)?);
        }
        Ok(())
    }
}
