//! The chain's records, in types that do not change when the runtime's do.

use std::fmt;

use argus_primitives::{Evidence, Scope};

use super::runtime::stored;
use crate::{Account, Balance, BlockNumber, Calendar, CampaignId, Error, Node, Terms};

/// One file, shared under one set of terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// Its number.
    pub id: CampaignId,
    /// Who grants the licenses and pays the bounties.
    pub owner: Account,
    /// The rules for each license.
    pub terms: Terms,
    /// Its periods, in blocks.
    pub calendar: Calendar,
    /// The SHA-256 of the bundle.
    pub bundle_hash: [u8; 32],
    /// Where the bundle and manifests are served. The owner can put any text here.
    pub url: String,
    pub(crate) scope: Scope,
}

/// Where a licensee stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Granted, and not yet accepted.
    Offered,
    /// Accepted, and not reported.
    Normal,
    /// Reported, and without a verdict.
    Accused {
        /// The last block in which the licensee cannot be convicted for silence.
        deadline: BlockNumber,
    },
    /// Held the accused version, or did not appeal in time.
    Guilty,
    /// Held another version than the accused one.
    Exonerated,
}

/// One licensee's part in a campaign.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct License {
    /// Who holds it.
    pub licensee: Account,
    /// Where the licensee stands.
    pub status: Status,
    /// The number of accepted reports.
    pub reports: u32,
    /// The root of the manifest.
    pub root: Node,
    /// How much of the bounty is still locked.
    pub locked: Balance,
    /// Whether all that is not owed has been released.
    pub settled: bool,
    pub(crate) evidence: Option<Evidence>,
    pub(crate) accused_version: Option<u32>,
    pub(crate) claims: u32,
    /// What is held from the owner besides the bounty, and comes back on settling.
    pub(crate) owner_stake: Balance,
    pub(crate) licensee_bond: Balance,
}

/// One informer's accepted report on one license.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Who is paid for it.
    pub informer: Account,
    /// Its place in the order of reveals, from 1.
    pub rank: u32,
    /// What was paid on the reveal.
    pub b1: Balance,
    /// What was paid on the claim, once there is one.
    pub b2: Option<Balance>,
}

/// An account's money.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Funds {
    /// What it can use.
    pub free: Balance,
    /// Its bounties, bonds and deposits.
    pub held: Balance,
}

/// The shortest lengths that a chain allows in terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortest {
    /// The fewest blocks in a period.
    pub period_length: BlockNumber,
    /// The fewest blocks in an appeal window.
    pub appeal_window: BlockNumber,
}

impl Campaign {
    pub(super) fn new(id: CampaignId, stored: stored::Campaign) -> Result<Self, Error> {
        Ok(Self {
            id,
            owner: Account(stored.owner.0),
            terms: *stored.terms,
            calendar: Calendar::new(stored.start, &stored.terms)?,
            bundle_hash: stored.bundle_hash,
            url: String::from_utf8_lossy(&stored.url.0).into_owned(),
            scope: *stored.scope,
        })
    }

    /// Fails while reports can still be revealed.
    pub(crate) fn ensure_over(&self, what: &'static str, now: BlockNumber) -> Result<(), Error> {
        let from = self.calendar.end();
        if now < from {
            return Err(Error::TooEarly { what, from, now });
        }
        Ok(())
    }
}

impl License {
    pub(super) fn new(licensee: Account, stored: stored::License) -> Self {
        Self {
            licensee,
            status: match stored.status {
                stored::Status::Offered => Status::Offered,
                stored::Status::Normal => Status::Normal,
                stored::Status::Accused { deadline } => Status::Accused { deadline },
                stored::Status::Guilty => Status::Guilty,
                stored::Status::Exonerated => Status::Exonerated,
            },
            reports: stored.reports,
            root: *stored.root,
            locked: stored.held.bounty,
            settled: stored.settled,
            claims: stored.claims,
            owner_stake: match stored.status {
                stored::Status::Offered => {
                    stored.held.owner_bond.saturating_add(stored.held.deposit)
                }
                _ => stored.held.owner_bond,
            },
            licensee_bond: stored.held.licensee_bond,
            evidence: stored.evidence.map(|evidence| *evidence),
            accused_version: stored.accusation.map(|accusation| accusation.version),
        }
    }
}

impl Report {
    pub(super) fn new(informer: Account, stored: stored::Report) -> Self {
        let stored::Report { rank, b1, b2 } = stored;
        Self { informer, rank, b1, b2 }
    }
}

/// Prints the name that the chain uses, without the deadline.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Offered => "Offered",
            Self::Normal => "Normal",
            Self::Accused { .. } => "Accused",
            Self::Guilty => "Guilty",
            Self::Exonerated => "Exonerated",
        })
    }
}
