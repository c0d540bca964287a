//! A verdict that can be checked offline, against nothing but a chain's genesis hash.
//!
//! The genesis hash fixes the first validators. Each set of validators has voted for the block that
//! names the next, and the last set for a block whose state has the verdict.

mod finality;
mod records;

use argus_primitives::CampaignId;
use codec::{Decode, Encode, MemTrackingInput};
use sp_consensus_grandpa::GrandpaJustification;
use sp_runtime::traits::BlakeTwo256;

pub use records::Verdict;

const MAGIC: &[u8] = b"argus-verdict 1\n";

/// An empty list or digest takes one byte in a file, and dozens in memory.
const MAX_MEMORY: usize = 4 * Proof::MAX_LEN;

/// The header of a block.
pub type Header = sp_runtime::generic::Header<u32, BlakeTwo256>;

/// A verdict file, which is the line `argus-verdict 1` and then these fields in SCALE.
#[derive(Clone, Encode, Decode)]
pub struct Proof {
    /// The campaign's number.
    pub campaign: CampaignId,
    /// Whose license it is about.
    pub licensee: [u8; 32],
    /// Block 0.
    pub genesis: Header,
    /// The trie nodes from the state root of block 0 to [`validators_key`](Self::validators_key).
    pub first_validators: Vec<Vec<u8>>,
    /// Each block that changed the validators, and last the block that is read.
    pub finality: Vec<Finalized>,
    /// The trie nodes from that block's state root to the [`record_keys`](Self::record_keys).
    pub records: Vec<Vec<u8>>,
}

/// A block, and the votes that made it final.
#[derive(Clone, Encode, Decode)]
pub struct Finalized {
    /// The block's header.
    pub header: Header,
    /// The votes.
    pub justification: GrandpaJustification<Header>,
}

/// Why a file proves no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Error {
    #[error("it is not a verdict file, is damaged, or is from a later release")]
    Malformed,
    #[error("it is from another chain than the one with this genesis hash")]
    OtherChain,
    #[error("block {block} lacks the signatures of more than two thirds of the validators")]
    NotFinal { block: u32 },
    #[error("its records are not the ones that the validators signed")]
    Forged,
    #[error("the chain has no verdict on this license")]
    NoVerdict,
}

impl Proof {
    /// The most bytes in a file.
    pub const MAX_LEN: usize = 9 << 20;

    /// The file.
    pub fn to_bytes(&self) -> Vec<u8> {
        [MAGIC, &self.encode()].concat()
    }

    /// Reads a file, without checking what it claims.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let body = bytes.strip_prefix(MAGIC).filter(|_| bytes.len() <= Self::MAX_LEN);
        let mut body = body.ok_or(Error::Malformed)?;
        let proof = Self::decode(&mut MemTrackingInput::new(&mut body, MAX_MEMORY));
        proof.ok().filter(|_| body.is_empty()).ok_or(Error::Malformed)
    }

    /// The verdict, if the chain with this genesis hash has made it final.
    pub fn verify(&self, genesis_hash: &[u8; 32]) -> Result<Verdict, Error> {
        if self.genesis.hash().0 != *genesis_hash {
            return Err(Error::OtherChain);
        }
        let first = records::validators(&self.genesis, &self.first_validators)?;
        let (header, signers) = finality::follow(first, &self.finality)?;
        records::verdict(self, header, signers)
    }
}

#[cfg(test)]
mod tests {
    use sp_runtime::traits::Header as _;

    use super::*;

    #[test]
    fn a_file_that_would_swell_in_memory_is_refused() {
        let read = |empty_nodes| {
            let [root, parent] = Default::default();
            let proof = Proof {
                campaign: 0,
                licensee: [0; 32],
                genesis: Header::new(0, root, root, parent, Default::default()),
                first_validators: Vec::new(),
                finality: Vec::new(),
                records: vec![Vec::new(); empty_nodes],
            };
            Proof::from_bytes(&proof.to_bytes()).err()
        };
        assert_eq!([read(1_000), read(2_000_000)], [None, Some(Error::Malformed)]);
    }
}
