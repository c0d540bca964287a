//! How an informer proves to hold a mark without showing it.

use alloc::vec::Vec;
use core::fmt;

use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use scale_info::TypeInfo;
use zeroize::ZeroizeOnDrop;

use crate::{CampaignId, Node, hash, tree};

/// Ties tokens to one campaign on one chain.
///
/// Without it, a thief could copy real roots into a faster decoy campaign and there collect the
/// tokens of the real one's future periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Scope(pub [u8; 16]);

/// Proof of holding a mark, valid for one period. Secret until that period is over.
#[derive(Clone, PartialEq, Eq, ZeroizeOnDrop)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Token(pub [u8; 32]);

/// Binds a token to the account that will be paid for it, and shows neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Commitment(pub [u8; 32]);

impl Scope {
    /// The scope of `campaign` on the chain whose first block has the hash `genesis`.
    pub fn new(genesis: &[u8; 32], campaign: CampaignId) -> Self {
        let digest = hash([b"argus/scope", genesis, &campaign.to_le_bytes()]);
        Self(core::array::from_fn(|i| digest[i]))
    }

    /// The token that `mark` gives in `period`.
    pub fn token(&self, mark: &[u8; 16], period: u32) -> Token {
        Token(hash([b"argus/token", &self.0, mark, &period.to_le_bytes()]))
    }

    /// The leaves of a mark's tree, one for each period.
    pub fn leaves(&self, mark: &[u8; 16], periods: u32) -> Vec<Node> {
        (0..periods).map(|period| self.token(mark, period).leaf()).collect()
    }

    /// The root of a mark's tree, which stands for that version in a manifest.
    pub fn version_root(&self, mark: &[u8; 16], periods: u32) -> Node {
        tree::root(self.leaves(mark, periods))
    }
}

impl Token {
    /// This token's entry in the tree of its mark.
    pub fn leaf(&self) -> Node {
        Node(hash([b"argus/leaf", &self.0]))
    }

    /// The commitment to reveal this token for `beneficiary`.
    pub fn commit(&self, campaign: CampaignId, period: u32, beneficiary: &[u8; 32]) -> Commitment {
        let (campaign, period) = (campaign.to_le_bytes(), period.to_le_bytes());
        Commitment(hash([b"argus/commit", &campaign, &period, &self.0, beneficiary]))
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token(..)")
    }
}
