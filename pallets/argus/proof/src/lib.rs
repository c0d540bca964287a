//! A verdict that can be checked offline, against nothing but a chain's genesis hash.
//!
//! The genesis hash fixes the first validators. Each set of validators has voted for the block that
//! names the next, and the last set for a block whose state has the verdict.
//!
//! A forced change has no such votes. Either more than two thirds of the validators before it vote
//! again afterwards, or the reader has to know the hash of its block, the **checkpoint**.

mod finality;
mod records;

use argus_primitives::CampaignId;
use codec::{Decode, Encode, MemTrackingInput};
use sp_consensus_grandpa::{Commit, GrandpaJustification};
use sp_runtime::traits::BlakeTwo256;

pub use records::Verdict;

/// The first line of a file, and of one with a forced change.
const MAGIC: [&[u8]; 2] = [b"argus-verdict 1\n", b"argus-verdict 2\n"];

/// An empty list or digest takes one byte in a file, and dozens in memory.
const MAX_MEMORY: usize = 4 * Proof::MAX_LEN;

/// The header of a block.
pub type Header = sp_runtime::generic::Header<u32, BlakeTwo256>;

/// A verdict file, which is the line `argus-verdict 1` and then these fields in SCALE. With a
/// forced change of validators in it, the line has a 2.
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
    /// The trie nodes from that block's state root to the [`record_keys`](Self::record_keys), and perhaps
    /// to the [`description_key`](Self::description_key).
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

impl Finalized {
    /// A block that changed the validators by force, and so has no votes.
    pub fn forced(header: Header) -> Self {
        let (target_hash, target_number) = (header.hash(), header.number);
        let commit = Commit::<Header> { target_hash, target_number, precommits: Vec::new() };
        let justification = GrandpaJustification { round: 0, commit, votes_ancestries: Vec::new() };
        Self { header, justification }
    }

    /// Whether this came from [`forced`](Self::forced).
    pub fn is_forced(&self) -> bool {
        self.justification == Self::forced(self.header.clone()).justification
            && finality::forced_validators(&self.header).is_some()
    }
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
    #[error(
        "the validators were changed by force in block {block}, and too few of the earlier ones \
         have signed since, so it takes that block's hash from a source that you trust"
    )]
    Forced { block: u32 },
}

impl Proof {
    /// The most bytes in a file.
    pub const MAX_LEN: usize = 9 << 20;

    /// The file.
    pub fn to_bytes(&self) -> Vec<u8> {
        [self.magic(), &self.encode()].concat()
    }

    /// Reads a file, without checking what it claims.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let parts = bytes.split_at_checked(MAGIC[0].len()).filter(|_| bytes.len() <= Self::MAX_LEN);
        let (magic, mut body) =
            parts.filter(|(it, _)| MAGIC.contains(it)).ok_or(Error::Malformed)?;
        let proof = Self::decode(&mut MemTrackingInput::new(&mut body, MAX_MEMORY));
        proof.ok().filter(|it| body.is_empty() && it.magic() == magic).ok_or(Error::Malformed)
    }

    /// The verdict, if the chain with this genesis hash has made it final.
    pub fn verify(&self, genesis_hash: &[u8; 32]) -> Result<Verdict, Error> {
        self.verify_from(genesis_hash, None)
    }

    /// Like [`verify`](Self::verify), for a reader who also trusts that `checkpoint` is the hash of
    /// a block of that chain. It counts only if that block changed the validators by force.
    pub fn verify_from(
        &self,
        genesis_hash: &[u8; 32],
        checkpoint: Option<&[u8; 32]>,
    ) -> Result<Verdict, Error> {
        if self.genesis.hash().0 != *genesis_hash {
            return Err(Error::OtherChain);
        }
        let first = records::validators(&self.genesis, &self.first_validators)?;
        records::verdict(self, finality::follow(first, &self.finality, checkpoint)?)
    }

    /// The hash that the file gives for its last forced change. Nothing vouches for it.
    pub fn claimed_checkpoint(&self) -> Option<[u8; 32]> {
        self.finality.iter().rfind(|it| it.is_forced()).map(|it| it.header.hash().0)
    }

    fn magic(&self) -> &'static [u8] {
        MAGIC[usize::from(self.finality.iter().any(Finalized::is_forced))]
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
