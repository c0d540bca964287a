//! Who is in the demo. Each gets a new account, so that it can run on any development chain.

use anyhow::{Context, Result};
use argus_client::{ARG, Account, Chain, Signer, Terms};
use futures::future::try_join_all;

/// Far more than anyone's fees and deposits.
pub const POCKET_MONEY: u128 = 100 * ARG;

pub struct Cast {
    pub owner: Signer,
    pub licensees: [Signer; 3],
    /// The last one never gets any funds from us.
    pub informers: [Signer; 3],
    pub sponsor: Signer,
    pub thief: Signer,
}

impl Cast {
    /// Makes up the accounts, and has the chain's Alice fund them for a campaign with `terms`.
    pub async fn assemble(chain: &Chain, terms: &Terms) -> Result<Self> {
        let run: u64 = rand::random();
        let key = |role: &str| Signer::from_uri(&format!("//Demo//{run}//{role}"));
        let cast = Self {
            owner: key("owner")?,
            licensees: [key("licensee1")?, key("licensee2")?, key("licensee3")?],
            informers: [key("informer1")?, key("informer2")?, key("informer3")?],
            sponsor: key("sponsor")?,
            thief: key("thief")?,
        };

        let mut stakes = vec![(&cast.owner, 3 * (terms.bounty + terms.owner_bond))];
        stakes.extend(cast.licensees.iter().map(|licensee| (licensee, terms.licensee_bond)));
        stakes.extend(
            [&cast.informers[0], &cast.informers[1], &cast.sponsor, &cast.thief]
                .map(|signer| (signer, 0)),
        );
        let bank = Signer::from_uri("//Alice")?;
        let transfers = stakes
            .into_iter()
            .map(|(signer, stake)| chain.transfer(&bank, signer.account(), stake + POCKET_MONEY));
        try_join_all(transfers)
            .await
            .context("the demo needs a development chain on which //Alice has funds")?;
        Ok(cast)
    }

    pub fn licensee(&self, index: usize) -> Account {
        self.licensees[index].account()
    }

    /// What the story calls the informer with this account.
    pub fn informer_name(&self, account: Account) -> String {
        match self.informers.iter().position(|informer| informer.account() == account) {
            Some(index) => format!("informer {}", index + 1),
            None => account.to_string(),
        }
    }
}
