//! Reading the chain at one block.

use argus_primitives::QUIET_FEE;
use subxt::utils::H256;
use subxt::{OnlineClientAtBlock, SubstrateConfig};

use super::link::Rpc;
use super::records::{Campaign, Funds, License, Report, Shortest};
use super::runtime::{constants, storage};
use super::{Chain, Cursor};
use crate::{Account, Balance, BlockNumber, CampaignId, Commitment, Error, Terms};

/// What stands for 1 in the multiplier of fees.
const MULTIPLIER_UNIT: u128 = 10u128.pow(18);

/// The chain at one block. Nodes discard old state, so take a new one after any long wait.
#[derive(Clone)]
pub struct State {
    /// Of this block, or of an earlier one with the same runtime.
    pub(super) runtime: OnlineClientAtBlock<SubstrateConfig>,
    pub(super) rpc: Rpc,
    /// Without one, each read is of the block that is best by then.
    pub(super) hash: Option<H256>,
    pub(super) block: BlockNumber,
}

impl State {
    /// The block's number.
    pub fn block(&self) -> BlockNumber {
        self.block
    }

    /// Reads through another connection, at whichever block is its best.
    pub(crate) fn through(&self, chain: &Chain) -> Self {
        Self { rpc: chain.rpc.clone(), hash: None, ..self.clone() }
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
        let mut all = Vec::new();
        for (slot, stored) in self.list(self.prefix(storage().argus().campaigns(), ())?).await? {
            all.push(Campaign::new(CampaignId::from_le_bytes(slot.part(0)?), stored)?);
        }
        all.sort_by_key(|campaign| campaign.id);
        Ok(all)
    }

    pub(crate) async fn campaign_count(&self) -> Result<CampaignId, Error> {
        Ok(self.fetch(storage().argus().campaign_count(), ()).await?.unwrap_or(0))
    }

    /// One campaign.
    pub async fn campaign(&self, campaign: CampaignId) -> Result<Campaign, Error> {
        let stored = self.fetch(storage().argus().campaigns(), (campaign,)).await?;
        Campaign::new(campaign, stored.ok_or(Error::UnknownCampaign { campaign })?)
    }

    /// Every license of a campaign.
    pub async fn licenses(&self, campaign: CampaignId) -> Result<Vec<License>, Error> {
        let all = self.list(self.prefix(storage().argus().licenses(), (campaign,))?).await?;
        all.into_iter()
            .map(|(slot, stored)| Ok(License::new(Account(slot.part(0)?), stored)))
            .collect()
    }

    /// One license.
    pub async fn license(&self, campaign: CampaignId, licensee: Account) -> Result<License, Error> {
        let license = self.find_license(campaign, licensee).await?;
        license.ok_or(Error::UnknownLicense { campaign, licensee })
    }

    /// What granting one license under `terms` locks of the owner's money.
    pub fn license_cost(&self, terms: &Terms) -> Result<Balance, Error> {
        let deposit = self.runtime.constants().entry(constants().argus().license_deposit());
        let deposit = deposit.map_err(Error::node)?;
        Ok(terms.bounty.saturating_add(terms.owner_bond).saturating_add(deposit))
    }

    /// Every report on a license, by rank.
    pub async fn reports(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Vec<Report>, Error> {
        let prefix = self.prefix(storage().argus().reports(), (campaign, licensee.id()))?;
        let mut all = self.list(prefix).await?;
        all.sort_by_key(|(_, stored)| stored.rank);
        all.into_iter()
            .map(|(slot, stored)| Ok(Report::new(Account(slot.part(0)?), stored)))
            .collect()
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
        let reported = self.licenses(campaign).await?.into_iter().filter(|it| it.reports > 0);
        let ids = Vec::from_iter(reported.map(|license| (campaign, license.licensee)));
        let mut found = Vec::new();
        for ((_, licensee), report) in ids.iter().zip(self.each_report(&ids, informer).await?) {
            found.extend(report?.map(|report| (*licensee, report)));
        }
        Ok(found)
    }

    /// What a commitment holds.
    pub(crate) fn commitment_deposit(&self) -> Result<Balance, Error> {
        self.runtime
            .constants()
            .entry(constants().argus().commitment_deposit())
            .map_err(Error::node)
    }

    /// The most that a commitment, a reveal, a claim, a verdict or a settlement costs now.
    pub(crate) async fn fee(&self) -> Result<Balance, Error> {
        let multiplier =
            self.fetch(storage().transaction_payment().next_fee_multiplier(), ()).await?;
        let multiplier = multiplier.map_or(MULTIPLIER_UNIT, |it| it.0);
        Ok(QUIET_FEE.saturating_mul(multiplier) / MULTIPLIER_UNIT)
    }

    pub(crate) async fn find_license(
        &self,
        campaign: CampaignId,
        licensee: Account,
    ) -> Result<Option<License>, Error> {
        let stored = self.fetch(storage().argus().licenses(), (campaign, licensee.id())).await?;
        Ok(stored.map(|stored| License::new(licensee, stored)))
    }

    /// The commitments that can no longer be revealed, by period, for which `is_ours` holds. It is
    /// given the period and the commitment.
    pub(crate) async fn stale_commitments(
        &self,
        campaign: &Campaign,
        is_ours: impl Fn(u32, Commitment) -> bool,
    ) -> Result<Vec<(u32, Commitment)>, Error> {
        let (now, mut stale) = (campaign.calendar.period_at(self.block()), Vec::new());
        let mut cursor = Cursor::default();
        while !cursor.is_done {
            let page = self.next_commitments(Some(campaign.id), &mut cursor).await?.into_iter();
            let page = page.filter(|it| it.period + 1 < now && is_ours(it.period, it.commitment));
            stale.extend(page.map(|it| (it.period, it.commitment)));
        }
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
}
