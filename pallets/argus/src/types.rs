//! The records that the pallet stores.

use argus_primitives::{Balance, BlockNumber, Evidence, Node, Scope, Terms};
use frame_support::pallet_prelude::*;
use sp_runtime::AccountId32;

/// Where a campaign's public files are served. The chain does not interpret it.
pub type Url = BoundedVec<u8, ConstU32<256>>;

/// What an owner calls a campaign, in UTF-8.
pub type Title = BoundedVec<u8, ConstU32<128>>;

/// The siblings on the way up a tree.
///
/// The bound is twice the deepest tree, so that a path that is a little too long is refused with
/// an error instead of failing to decode.
pub type Path = BoundedVec<Node, ConstU32<32>>;

/// A license's version roots.
pub type Manifest = BoundedVec<Node, ConstU32<{ Terms::MAX_VERSIONS }>>;

/// The length of a period and of an appeal window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Lengths {
    /// The blocks in a period.
    pub period: BlockNumber,
    /// The blocks in an appeal window.
    pub appeal_window: BlockNumber,
}

impl Default for Lengths {
    /// Ten minutes and seven days, in one-second blocks.
    fn default() -> Self {
        Self { period: 10 * 60, appeal_window: 7 * 24 * 60 * 60 }
    }
}

/// One file, shared under one set of terms.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Campaign {
    /// Who grants the licenses and pays the bounties.
    pub owner: AccountId32,
    /// The rules for each license.
    pub terms: Terms,
    /// The block that created the campaign, and began its period 0.
    pub start: BlockNumber,
    /// What ties tokens to this campaign on this chain.
    pub scope: Scope,
    /// The SHA-256 of the sealed content.
    pub bundle_hash: [u8; 32],
    /// Where the bundle and the manifests are served.
    pub url: Url,
    /// Held from the owner for this record.
    pub deposit: Balance,
}

/// Where a licensee stands. It only ever moves down this list, and ends at either verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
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
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct License {
    /// Where the licensee stands.
    pub status: Status,
    /// The number of accepted reports.
    pub reports: u32,
    /// The number of those whose B2 has been claimed.
    pub claims: u32,
    /// The root of the manifest.
    pub root: Node,
    /// The evidence of the transfer, from acceptance on.
    pub evidence: Option<Evidence>,
    /// What the first report named. It outlasts the verdict, as a shortcut for later reports.
    pub accusation: Option<Accusation>,
    /// What is still held for this license. Holds pool by account, so each license keeps count.
    pub held: Held,
    /// Whether all that is not owed has been released.
    pub settled: bool,
}

/// The version that a case is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Accusation {
    /// Its position in the manifest.
    pub version: u32,
    /// Its entry in the manifest.
    pub version_root: Node,
}

/// The money that is held for one license.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Held {
    /// From the owner, for informers.
    pub bounty: Balance,
    /// From the owner, for the licensee if exonerated.
    pub owner_bond: Balance,
    /// From the licensee, for the owner on conviction.
    pub licensee_bond: Balance,
    /// From the owner, for the record.
    pub deposit: Balance,
}

/// What is held for a commitment.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Deposit {
    /// Who submitted the commitment.
    pub depositor: AccountId32,
    /// What they get back.
    pub amount: Balance,
}

/// One informer's accepted report on one license.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Report {
    /// Its place in the order of reveals, from 1.
    pub rank: u32,
    /// What was paid on the reveal.
    pub b1: Balance,
    /// What was paid on the claim, once there is one.
    pub b2: Option<Balance>,
}

/// What an owner has said of a campaign.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Description {
    /// It proves nothing, and may be empty.
    pub title: Title,
    /// The format of the bundle.
    pub format: u8,
    /// Held from the owner for this record.
    pub deposit: Balance,
}

/// What an owner has promised one informer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, MaxEncodedLen, TypeInfo)]
pub struct Pledge {
    /// Held from the owner.
    pub amount: Balance,
    /// The campaign's `AccusedCount` when it was made.
    pub accused: u32,
}
