//! What a watcher has to tell.

use std::fmt;

use crate::{Account, Arg, Balance, BlockNumber, CampaignId, Error, Hold, Report};

/// Something that a [`Watcher`](crate::Watcher) has seen or done. It prints as a sentence.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named as everywhere else")]
pub enum Event {
    /// The watch has begun.
    Watching { account: Account },
    /// The node has finalized nothing for minutes, so the next one is tried.
    Stalled { block: BlockNumber },
    /// The chain's runtime has no denial, and the account could not pay for its appeals if blocks were full.
    LowFunds { free: Balance, needed: Balance },
    /// A license is accused, perhaps not for good. An answer follows, unless the accusation is true.
    Accused { campaign: CampaignId, deadline: BlockNumber },
    /// The exoneration of a license is final.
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
    /// The watch has begun, with no account.
    WatchingStore,
    /// A license whose opening is in the store is under watch from now on.
    Defending { campaign: CampaignId, licensee: Account },
    /// Half of the window has passed without finality, so an accusation that is not final is denied.
    DeniedEarly { campaign: CampaignId, licensee: Account },
    /// Such an accusation is gone with its fork. The owner now has one more guess at the version.
    ForkDropped { campaign: CampaignId, licensee: Account },
    /// A report that missed its period is about to be committed again.
    Holding(Hold),
    /// The inbox has a tip, or now its leak too. Each start tells of them again.
    Tip { campaign: CampaignId, informer: Account, has_file: bool },
    /// A pledge of the account's, or to it, has been paid or else released.
    PledgeSettled { campaign: CampaignId, informer: Account, amount: Balance, is_paid: bool },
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
            Self::WatchingStore => f.write_str("Watching, with no key."),
            Self::Defending { campaign, licensee } => {
                write!(f, "Campaign {campaign}: defending {licensee}.")
            }
            Self::DeniedEarly { campaign, licensee } => write!(
                f,
                "Campaign {campaign}: the accusation of {licensee} is still not final, and half of \
                 its window has passed. Denying it now."
            ),
            Self::ForkDropped { campaign, licensee } => write!(
                f,
                "Campaign {campaign}: an accusation that {licensee} had denied was dropped with its \
                 fork. The owner can guess again, and may be stalling finality to frame."
            ),
            Self::Holding(Hold { campaign, deposit, until, .. }) => write!(
                f,
                "Campaign {campaign}: committing again, which holds {} until block {until}.",
                Arg(*deposit)
            ),
            Self::Tip { campaign, informer, has_file } => {
                let what = if *has_file { "the leak of a tip" } else { "a tip" };
                write!(
                    f,
                    "Campaign {campaign}: {informer} has sent {what}. See `argus owner tips`."
                )
            }
            Self::PledgeSettled { campaign, informer, amount, is_paid } => {
                let how = if *is_paid { "paid" } else { "released" };
                write!(
                    f,
                    "Campaign {campaign}: the pledge of {} to {informer} is {how}.",
                    Arg(*amount)
                )
            }
            Self::Failed { campaign: Some(id), error } => write!(f, "Campaign {id}: {error}."),
            Self::Failed { campaign: None, error } => write!(f, "Held up: {error}."),
        }
    }
}
