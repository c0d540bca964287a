//! The role that submits calls, and pays their fees, for an informer who has no funds.

use std::fmt;
use std::str::FromStr;

use codec::{Decode, DecodeAll, Encode};

use crate::chain::runtime::{self, BoundedVec};
use crate::{
    Account, Balance, BlockNumber, Campaign, CampaignId, Chain, Commitment, Error, Node, Signer,
    State, Token,
};

const TICKET_PREFIX: &str = "argus1-";

/// One of an informer's calls, which anyone may submit. As text it is a single word.
///
/// Whoever holds a ticket learns no mark, and cannot change who is paid.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
#[non_exhaustive]
pub enum Ticket {
    /// `commit_report`. Its deposit goes back to the sponsor.
    Commit {
        /// The campaign of the leak.
        campaign: CampaignId,
        /// The only period in which it can be submitted.
        period: u32,
        /// What it commits to.
        commitment: Commitment,
    },
    /// `reveal_report`.
    Reveal(Reveal),
    /// `claim_bounty`.
    Claim {
        /// The campaign of the leak.
        campaign: CampaignId,
        /// Who was reported.
        licensee: Account,
        /// Who is paid.
        informer: Account,
    },
    /// `clear_commitment`, for one whose reveal did not get through in time.
    Clear {
        /// The campaign of the leak.
        campaign: CampaignId,
        /// The period of the commitment.
        period: u32,
        /// The commitment.
        commitment: Commitment,
    },
    /// `settle_pledge`.
    SettlePledge {
        /// The campaign of the pledge.
        campaign: CampaignId,
        /// Whom it was made to.
        informer: Account,
    },
}

/// The arguments of `reveal_report`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Reveal {
    /// The campaign of the leak.
    pub campaign: CampaignId,
    /// Who is accused.
    pub licensee: Account,
    /// The version that leaked.
    pub version: u32,
    /// The mark's token for the period of the commitment.
    pub token: Token,
    /// Who is paid.
    pub beneficiary: Account,
    /// From the token's leaf to the version root.
    pub period_path: Vec<Node>,
    /// From the version root to the license root. Empty for the accused version.
    pub version_path: Vec<Node>,
}

/// What a commitment locks, and for how long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hold {
    /// The campaign of the commitment.
    pub campaign: CampaignId,
    /// What is locked. It comes back with the reveal.
    pub deposit: Balance,
    /// The first block that takes the reveal.
    pub until: BlockNumber,
    /// How many blocks away that is.
    pub blocks: BlockNumber,
    /// Whether the account is left without the means for another report.
    pub is_last: bool,
}

impl Hold {
    /// A wait of more blocks than this is long: a day.
    pub const LONG: BlockNumber = 24 * 60 * 60;

    /// Whether it would keep the account from reporting anything else for long.
    pub fn is_crippling(&self) -> bool {
        self.is_last && self.blocks > Self::LONG
    }
}

/// Submits tickets at its own cost.
pub struct Sponsor {
    chain: Chain,
    pub(crate) signer: Signer,
}

impl Sponsor {
    /// A sponsor who pays from `signer`'s account.
    pub fn new(chain: Chain, signer: Signer) -> Self {
        Self { chain, signer }
    }

    /// What submitting `ticket` now would lock of the sponsor's money, if anything.
    pub async fn hold(&self, ticket: &Ticket) -> Result<Option<Hold>, Error> {
        let Ticket::Commit { campaign, period, .. } = *ticket else {
            return Ok(None);
        };
        let state = self.chain.best().await?;
        self.hold_in(&state, &state.campaign(campaign).await?, period).await.map(Some)
    }

    pub(crate) async fn hold_in(
        &self,
        state: &State,
        campaign: &Campaign,
        period: u32,
    ) -> Result<Hold, Error> {
        let until = campaign.calendar.first_block(period.saturating_add(1));
        Ok(Hold {
            campaign: campaign.id,
            deposit: state.commitment_deposit()?,
            until,
            blocks: until.saturating_sub(state.block()),
            is_last: self.reports_in_reach(state, 0).await? < 2,
        })
    }

    /// How many more reports the account can pay for, while `running` ones still need their reveals.
    pub(crate) async fn reports_in_reach(
        &self,
        state: &State,
        running: usize,
    ) -> Result<u128, Error> {
        let (fee, free) = (state.fee().await?, state.funds(self.signer.account()).await?.free);
        let each = state.commitment_deposit()?.saturating_add(fee.saturating_mul(2));
        Ok(free.saturating_sub(fee.saturating_mul(running as u128)) / each.max(1))
    }

    /// Sends the ticket's call.
    pub async fn submit(&self, ticket: &Ticket) -> Result<(), Error> {
        match self.send(ticket).await {
            Err(Error::Forgotten) if self.has_taken_effect(ticket).await? => Ok(()),
            result => result,
        }
    }

    async fn has_taken_effect(&self, ticket: &Ticket) -> Result<bool, Error> {
        let state = self.chain.finalized().await?;
        Ok(match *ticket {
            Ticket::Commit { campaign, period, commitment } => {
                state.has_commitment(campaign, period, commitment).await?
            }
            Ticket::Reveal(Reveal { campaign, licensee, beneficiary, .. }) => {
                state.report(campaign, licensee, beneficiary).await?.is_some()
            }
            Ticket::Claim { campaign, licensee, informer } => {
                state.report(campaign, licensee, informer).await?.is_some_and(|it| it.b2.is_some())
            }
            Ticket::Clear { campaign, period, commitment } => {
                !state.has_commitment(campaign, period, commitment).await?
            }
            Ticket::SettlePledge { campaign, informer } => {
                state.pledge(campaign, informer).await?.is_none()
            }
        })
    }

    async fn send(&self, ticket: &Ticket) -> Result<(), Error> {
        let (chain, signer, argus) = (&self.chain, &self.signer, runtime::argus());
        let path = |nodes: Vec<Node>| BoundedVec(nodes.into_iter().map(Into::into).collect());
        match ticket.clone() {
            Ticket::Commit { campaign, period, commitment } => {
                chain.submit(signer, argus.commit_report(campaign, period, commitment.into())).await
            }
            Ticket::Reveal(Reveal {
                campaign,
                licensee,
                version,
                token,
                beneficiary,
                period_path,
                version_path,
            }) => {
                let call = argus.reveal_report(
                    campaign,
                    licensee.id(),
                    version,
                    token.into(),
                    beneficiary.id(),
                    path(period_path),
                    path(version_path),
                );
                chain.submit(signer, call).await
            }
            Ticket::Claim { campaign, licensee, informer } => {
                chain
                    .submit(signer, argus.claim_bounty(campaign, licensee.id(), informer.id()))
                    .await
            }
            Ticket::Clear { campaign, period, commitment } => {
                chain
                    .submit(signer, argus.clear_commitment(campaign, period, commitment.into()))
                    .await
            }
            Ticket::SettlePledge { campaign, informer } => {
                chain.submit(signer, argus.settle_pledge(campaign, informer.id())).await
            }
        }
        .map(drop)
    }
}

impl fmt::Display for Ticket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{TICKET_PREFIX}{}", hex::encode(self.encode()))
    }
}

impl FromStr for Ticket {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bytes =
            text.trim().strip_prefix(TICKET_PREFIX).and_then(|digits| hex::decode(digits).ok());
        bytes.and_then(|bytes| Self::decode_all(&mut &bytes[..]).ok()).ok_or(Error::InvalidTicket)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ticket_is_read_back_whole_or_not_at_all() {
        let ticket = Ticket::Commit { campaign: 1, period: 2, commitment: Commitment([0xab; 32]) };
        let text = format!("argus1-000100000002000000{}", "ab".repeat(32));
        assert_eq!(ticket.to_string(), text);
        assert_eq!(format!(" {text}\r\n").parse::<Ticket>().unwrap(), ticket);
        for broken in ["", &text[7..], &text[..text.len() - 2], &format!("{text}00")] {
            assert!(broken.parse::<Ticket>().is_err(), "{broken}");
        }
    }
}
