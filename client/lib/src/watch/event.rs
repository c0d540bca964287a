//! What a watcher has to tell.

use std::fmt;

use crate::{Account, Arg, Balance, BlockNumber, CampaignId, Error, Report};

/// Something that a [`Watcher`](crate::Watcher) has seen or done. It prints as a sentence.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named as everywhere else")]
pub enum Event {
    /// The watch has begun.
    Watching { account: Account },
    /// The node has finalized nothing for minutes, so the next one is tried.
    Stalled { block: BlockNumber },
    /// The account could not pay for its appeals on a congested chain.
    LowFunds { free: Balance, needed: Balance },
    /// The account is accused. An appeal follows, unless it would convict.
    Accused { campaign: CampaignId, deadline: BlockNumber },
    /// The account has won its appeal.
    Exonerated { campaign: CampaignId },
    /// The account, or one of its licensees, is guilty.
    Convicted { campaign: CampaignId, licensee: Account },
    /// A report that was begun with this store is done.
    Reported { campaign: CampaignId, licensee: Account, report: Report },
    /// B2 has been collected.
    Claimed { campaign: CampaignId, licensee: Account, paid: Balance },
    /// A license has released what it held.
    Settled { campaign: CampaignId, licensee: Account },
    /// The deposit of a commitment that was never revealed is back.
    Cleared { campaign: CampaignId, period: u32 },
    /// Something could not be done. It is tried again, and not told again unless the cause changes.
    Failed { campaign: Option<CampaignId>, error: Error },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Watching { account } => write!(f, "Watching for {account}."),
            Self::Stalled { block } => write!(
                f,
                "The node has finalized nothing since block {block}, and could be missing an accusation."
            ),
            Self::LowFunds { free, needed } => write!(
                f,
                "The account has {} free. Keep {} in it, or it may be unable to appeal.",
                Arg(*free),
                Arg(*needed)
            ),
            Self::Accused { campaign, deadline } => {
                write!(f, "Campaign {campaign}: accused, with until block {deadline} to appeal.")
            }
            Self::Exonerated { campaign } => write!(f, "Campaign {campaign}: exonerated."),
            Self::Convicted { campaign, licensee } => {
                write!(f, "Campaign {campaign}: {licensee} is guilty.")
            }
            Self::Reported { campaign, licensee, report: Report { rank, b1, .. } } => write!(
                f,
                "Campaign {campaign}: reported {licensee} as rank {rank}, and was paid {}.",
                Arg(*b1)
            ),
            Self::Claimed { campaign, licensee, paid } => {
                write!(f, "Campaign {campaign}: claimed {} for reporting {licensee}.", Arg(*paid))
            }
            Self::Settled { campaign, licensee } => {
                write!(f, "Campaign {campaign}: settled the license of {licensee}.")
            }
            Self::Cleared { campaign, period } => {
                write!(f, "Campaign {campaign}: got back the deposit of period {period}.")
            }
            Self::Failed { campaign: Some(id), error } => write!(f, "Campaign {id}: {error}."),
            Self::Failed { campaign: None, error } => write!(f, "Held up: {error}."),
        }
    }
}
