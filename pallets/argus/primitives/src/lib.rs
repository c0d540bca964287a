//! The formulas of the Argus protocol, each written once for the chain and its clients to share.
//!
//! | step | items |
//! |---|---|
//! | an owner sets the rules | [`Terms`], [`Calendar`], [`Schedule`] |
//! | a licensee draws a version, and may have to deny another | [`Opening`], [`Evidence`], [`Denial`] |
//! | an informer proves a leak without showing its mark | [`Locator`], [`Scope`], [`Token`], [`Commitment`], [`tree`] |

#![no_std]

extern crate alloc;

mod calendar;
pub mod curve;
mod denial;
mod evidence;
mod locator;
mod rewards;
mod terms;
mod token;
pub mod tree;

pub use calendar::Calendar;
pub use denial::{Charge, Denial};
pub use evidence::{Blinding, Evidence, Opening};
pub use locator::Locator;
pub use rewards::Schedule;
pub use terms::{Terms, TermsError};
pub use token::{Commitment, Scope, Token};
pub use tree::Node;

/// An amount in the smallest unit, of which [`ARG`] make one ARG.
pub type Balance = u128;

/// The height of a block, or a number of blocks.
pub type BlockNumber = u32;

/// The number of a campaign, counted from 0.
pub type CampaignId = u32;

/// The decimal places of the chain's currency.
pub const DECIMALS: u32 = 12;

/// One ARG.
pub const ARG: Balance = 10u128.pow(DECIMALS);

/// What pays for an appeal however congested the chain is. A test of the runtime holds it to that.
pub const APPEAL_RESERVE: Balance = 15 * ARG;

/// The most that a commitment, a reveal, a claim, a verdict or a settlement costs on a quiet chain.
/// A test of the runtime holds it to that.
pub const QUIET_FEE: Balance = ARG / 400;

/// The protocol's hash: SHA-256 of the parts, joined.
#[inline]
fn hash<const N: usize>(parts: [&[u8]; N]) -> [u8; 32] {
    use sha2::{Digest, Sha256};

    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part);
    }
    hasher.finalize().into()
}
