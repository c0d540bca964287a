//! Reading records out of trie nodes.
//!
//! The layouts here are those of the pallet's storage version 1, and not the pallet's own types: a
//! file has to open whatever the pallet has become since.

use std::collections::BTreeSet;

use argus_primitives::{BlockNumber, CampaignId, Evidence, Node, Scope, Terms};
use codec::{Decode, Encode};
use sp_consensus_grandpa::AuthorityList;
use sp_core::{Blake2Hasher, H256};
use sp_crypto_hashing::{blake2_128, blake2_256, twox_64, twox_128};
use sp_trie::{LayoutV1, MemoryDB, StorageProof};

use crate::finality::Final;
use crate::{Error, Header, Proof};

/// A trie of 2^256 keys is no deeper than 64 nodes, and few keys are read.
const MAX_NODES: usize = 1_024;

/// What a chain's validators have signed about one license.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the licensee was convicted, and not exonerated.
    pub guilty: bool,
    /// The campaign's number.
    pub campaign: CampaignId,
    /// Who was accused.
    pub licensee: [u8; 32],
    /// Who licensed the file.
    pub owner: [u8; 32],
    /// The rules of the license.
    pub terms: Terms,
    /// The SHA-256 of the sealed file.
    pub bundle_hash: [u8; 32],
    /// Where the owner served it. This can be any text.
    pub url: String,
    /// What the owner calls the campaign, or nothing. This can be any text, and a file can leave it out.
    pub title: String,
    /// The version that the first report named.
    pub version: u32,
    /// The number of accepted reports.
    pub reports: u32,
    /// The block that was read. The verdict came in it or before.
    pub block: BlockNumber,
    /// That block's time, in milliseconds since 1970.
    pub time: u64,
    /// How many validators signed for it.
    pub signers: usize,
    /// How many validators there were.
    pub validators: usize,
    /// How many forced changes of validators the file tells of.
    pub forced_changes: usize,
    /// The block that was trusted to be on the chain, if the votes alone did not lead to the verdict.
    pub checkpoint: Option<BlockNumber>,
}

#[derive(Decode)]
struct Campaign {
    owner: [u8; 32],
    terms: Terms,
    _start: BlockNumber,
    _scope: Scope,
    bundle_hash: [u8; 32],
    url: Vec<u8>,
}

#[derive(Decode)]
struct License {
    status: Status,
    reports: u32,
    _claims: u32,
    _root: Node,
    _evidence: Option<Evidence>,
    accusation: Option<(u32, Node)>,
}

#[derive(Decode)]
enum Status {
    Offered,
    Normal,
    Accused { _deadline: BlockNumber },
    Guilty,
    Exonerated,
}

impl Proof {
    /// Where a state has its validators.
    pub fn validators_key() -> Vec<u8> {
        key("Grandpa", "Authorities")
    }

    /// Where a state has the pallet's storage version, the time, a campaign and a license.
    pub fn record_keys(campaign: CampaignId, licensee: &[u8; 32]) -> [Vec<u8>; 4] {
        let campaign = (campaign.using_encoded(twox_64), campaign).encode();
        let licensee = (blake2_128(licensee), licensee).encode();
        [
            key("Argus", ":__STORAGE_VERSION__:"),
            key("Timestamp", "Now"),
            [key("Argus", "Campaigns"), campaign.clone()].concat(),
            [key("Argus", "Licenses"), campaign, licensee].concat(),
        ]
    }

    /// Where a state has a campaign's description, if there is one.
    pub fn description_key(campaign: CampaignId) -> Vec<u8> {
        [key("Argus", "Descriptions"), (campaign.using_encoded(twox_64), campaign).encode()]
            .concat()
    }
}

fn key(pallet: &str, item: &str) -> Vec<u8> {
    [pallet, item].map(|name| twox_128(name.as_bytes())).concat()
}

/// The part of a block's state that some trie nodes show.
struct State(MemoryDB<Blake2Hasher>, H256);

impl State {
    fn new(header: &Header, nodes: &[Vec<u8>]) -> Result<Self, Error> {
        if nodes.len() > MAX_NODES {
            return Err(Error::Malformed);
        }
        if has_strays(header.state_root, nodes) {
            return Err(Error::Forged);
        }
        Ok(Self(StorageProof::new(nodes.iter().cloned()).into_memory_db(), header.state_root))
    }

    /// The first fields of a record.
    fn read<T: Decode>(&self, key: &[u8]) -> Result<T, Error> {
        let Self(nodes, root) = self;
        let value = sp_trie::read_trie_value::<LayoutV1<_>, _>(nodes, root, key, None, None);
        let value = value.map_err(|_| Error::Forged)?.ok_or(Error::NoVerdict)?;
        T::decode(&mut &value[..]).map_err(|_| Error::Malformed)
    }
}

/// Whether a node is neither the root nor named by another. Since a file may leave its title out, damage
/// to the title's nodes would otherwise pass for that.
fn has_strays(root: H256, nodes: &[Vec<u8>]) -> bool {
    let mut strays = BTreeSet::from_iter(nodes.iter().map(|node| blake2_256(node)));
    for hash in nodes.iter().flat_map(|node| node.windows(H256::len_bytes())) {
        strays.remove(hash);
    }
    strays.iter().any(|hash| *hash != root.0)
}

pub fn validators(genesis: &Header, nodes: &[Vec<u8>]) -> Result<AuthorityList, Error> {
    State::new(genesis, nodes)?.read(&Proof::validators_key())
}

pub fn verdict(
    proof: &Proof,
    Final { header, signers: (signers, validators), checkpoint }: Final,
) -> Result<Verdict, Error> {
    let state = State::new(header, &proof.records)?;
    let [format, time, campaign, license] = Proof::record_keys(proof.campaign, &proof.licensee);
    if state.read::<u16>(&format)? != 1 {
        return Err(Error::Malformed);
    }
    let Campaign { owner, terms, bundle_hash, url, .. } = state.read(&campaign)?;
    let License { status, reports, accusation, .. } = state.read(&license)?;
    let (Status::Guilty | Status::Exonerated, Some((version, _))) = (&status, accusation) else {
        return Err(Error::NoVerdict);
    };
    Ok(Verdict {
        guilty: matches!(status, Status::Guilty),
        campaign: proof.campaign,
        licensee: proof.licensee,
        owner,
        terms,
        bundle_hash,
        url: String::from_utf8_lossy(&url).into_owned(),
        title: state.read(&Proof::description_key(proof.campaign)).unwrap_or_default(),
        version,
        reports,
        block: header.number,
        time: state.read(&time)?,
        signers,
        validators,
        forced_changes: proof.finality.iter().filter(|it| it.is_forced()).count(),
        checkpoint,
    })
}
