//! The role that submits calls, and pays their fees, for an informer who has no funds.

use std::fmt;
use std::str::FromStr;

use codec::{Decode, DecodeAll, Encode};

use crate::chain::runtime::{self, BoundedVec};
use crate::{Account, CampaignId, Chain, Commitment, Error, Node, Signer, Token};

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

/// Submits tickets at its own cost.
pub struct Sponsor {
    chain: Chain,
    signer: Signer,
}

impl Sponsor {
    /// A sponsor who pays from `signer`'s account.
    pub fn new(chain: Chain, signer: Signer) -> Self {
        Self { chain, signer }
    }

    /// Sends the ticket's call.
    pub async fn submit(&self, ticket: &Ticket) -> Result<(), Error> {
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
