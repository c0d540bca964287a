//! What owners have said of their campaigns.

use std::collections::BTreeMap;

use super::State;
use super::runtime::{storage, stored};
use crate::{CampaignId, Error};

/// A campaign's title, and the format of its bundle. Both are only the owner's word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// A stranger's text, which may be empty.
    pub title: String,
    /// With 2, the campaign's marks have locators.
    pub format: u8,
}

impl Description {
    fn new(stored: stored::Description) -> Self {
        Self { title: String::from_utf8_lossy(&stored.title.0).into(), format: stored.format }
    }
}

impl State {
    pub(crate) fn has_descriptions(&self) -> bool {
        self.stores("Argus", "Descriptions")
    }

    /// A campaign's description, if it has one. On release 1's runtime none has.
    pub async fn description(&self, campaign: CampaignId) -> Result<Option<Description>, Error> {
        if !self.has_descriptions() {
            return Ok(None);
        }
        Ok(self.fetch(storage().argus().descriptions(), (campaign,)).await?.map(Description::new))
    }

    /// Every description, by campaign.
    pub async fn descriptions(&self) -> Result<BTreeMap<CampaignId, Description>, Error> {
        if !self.has_descriptions() {
            return Ok(BTreeMap::new());
        }
        let all = self.list(self.prefix(storage().argus().descriptions(), ())?).await?.into_iter();
        all.map(|(slot, it)| Ok((CampaignId::from_le_bytes(slot.part(0)?), Description::new(it))))
            .collect()
    }
}
