//! All that a defense has to know of the chain, in one request.

use super::runtime::storage;
use super::{Chain, State};
use crate::{Account, Balance, BlockNumber, CampaignId, Error, License};

/// Keeps the metadata that the best block needs, and asks for it again only after an upgrade.
pub struct Lookout {
    chain: Chain,
    state: State,
    /// The chain's record of its last upgrade, as it was when `state` was taken.
    upgrade: Option<Vec<u8>>,
}

/// The chain at one block.
#[derive(Clone)]
pub struct Glance {
    pub state: State,
    /// The block's time, in milliseconds since 1970.
    pub time: u64,
    pub campaigns: CampaignId,
    /// Of the account that was asked about.
    pub nonce: u32,
    pub free: Balance,
}

type Licenses = Vec<Result<Option<License>, Error>>;

impl Lookout {
    pub async fn new(chain: Chain) -> Result<Self, Error> {
        Ok(Self { state: chain.best().await?.through(&chain), chain, upgrade: None })
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// Reads each of these licenses, at the best block unless the state names another.
    pub async fn glance(
        &mut self,
        ids: &[(CampaignId, Account)],
        account: Option<Account>,
    ) -> Result<(Glance, Licenses), Error> {
        let (state, system) = (&self.state, storage().system());
        let number = state.slot(system.number(), ())?;
        let upgrade = state.slot(system.last_runtime_upgrade(), ())?;
        let info = state.slot(system.account(), (account.unwrap_or(Account([0; 32])).id(),))?;
        let time = state.slot(storage().timestamp().now(), ())?;
        let count = state.slot(storage().argus().campaign_count(), ())?;
        let slot =
            |&(id, who): &(_, Account)| state.slot(storage().argus().licenses(), (id, who.id()));
        let licenses = ids.iter().map(slot).collect::<Result<Vec<_>, _>>()?;

        let keys = [&number.key, &upgrade.key, &info.key, &time.key, &count.key].into_iter();
        let keys = keys.chain(licenses.iter().map(|slot| &slot.key));
        let values = state.read(keys.map(Vec::as_slice).collect()).await?;

        // This changes in the block that migrates the storage, which is the one after the new code.
        let upgrade = Some(values.raw(&upgrade).unwrap_or_default().to_vec());
        if upgrade != self.upgrade {
            self.state = self.chain.state_at(values.block).await?.through(&self.chain);
            self.upgrade = upgrade;
        }

        let state = &self.state;
        let info = state.decode(&info, &values)?;
        let glance = Glance {
            state: State { block: state.decode(&number, &values)?.unwrap_or(0), ..state.clone() },
            time: state.decode(&time, &values)?.unwrap_or(0),
            campaigns: state.decode(&count, &values)?.unwrap_or(0),
            nonce: info.as_ref().map_or(0, |info| info.nonce),
            free: info.map_or(0, |info| info.data.free),
        };
        let license =
            |(slot, &(_, who))| Ok(state.decode(slot, &values)?.map(|it| License::new(who, it)));
        Ok((glance, licenses.iter().zip(ids).map(license).collect()))
    }

    /// The number of the latest final block, and each of these licenses there. It takes two requests.
    pub async fn finalized(
        &self,
        ids: &[(CampaignId, Account)],
    ) -> Result<(BlockNumber, Licenses), Error> {
        let state = State { hash: Some(self.chain.final_hash().await?), ..self.state.clone() };
        let mut there = Self { chain: self.chain.clone(), state, upgrade: self.upgrade.clone() };
        there.glance(ids, None).await.map(|(glance, licenses)| (glance.state.block, licenses))
    }
}
