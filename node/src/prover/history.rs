//! Each change of validators since block 0, and the votes for the latest final block.
//!
//! The SDK has such a proof for nodes that skip to the present, but ends it at a forced change.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use argus_proof::{Finalized, Header, Proof};
use argus_runtime::OpaqueBlock as Block;
use codec::{Decode, Encode};
use sc_client_api::HeaderBackend;
use sc_client_api::backend::Backend as _;
use sc_client_api::blockchain::Backend as _;
use sc_consensus_grandpa::{
    SharedAuthoritySet, best_justification, find_forced_change, find_scheduled_change,
};
use sp_consensus_grandpa::{GRANDPA_ENGINE_ID, SetId};

use super::Failure;
use crate::service::{Backend, Hash};

pub struct History {
    backend: Arc<Backend>,
    validators: SharedAuthoritySet<Hash, u32>,
    /// The block that ended each set by force. Finding one reads every header of the stall.
    forced: Mutex<BTreeMap<SetId, u32>>,
}

impl History {
    pub fn new(backend: Arc<Backend>, validators: SharedAuthoritySet<Hash, u32>) -> Self {
        Self { backend, validators, forced: Mutex::default() }
    }

    pub fn since_genesis(&self) -> Result<Vec<Finalized>, Failure> {
        // Each set with its last block. For a forced end, that is whatever number governance named.
        let ends = self.validators.authority_set_changes().encode();
        let ends = Vec::<(SetId, u32)>::decode(&mut &ends[..])?;

        let (mut blocks, mut first, mut size) = (Vec::new(), 1, 0);
        for (expected, (set, last)) in (0..).zip(ends) {
            if set != expected {
                return Err("the node has skipped the first blocks of the chain".into());
            }
            let block = match self.handover(last).filter(|_| last >= first) {
                Some(block) => block,
                None => Finalized::forced(self.forced_change(set, first, last)?),
            };
            (first, size) = (block.header.number + 1, size + block.encoded_size());
            if size > Proof::MAX_LEN - (1 << 20) {
                return Err("the validators have changed too often for one file".into());
            }
            blocks.push(block);
        }

        let latest = best_justification::<_, Block>(&*self.backend)?;
        match latest.filter(|latest| latest.target().0 >= first) {
            Some(latest) => {
                let header = self.header(latest.target().0).ok_or("the node lacks a header")?;
                blocks.push(Finalized { header, justification: latest.into() });
            }
            None if blocks.last().is_some_and(Finalized::is_forced) => {
                return Err("nothing is final since the validators were changed by force".into());
            }
            None => (),
        }
        Ok(blocks)
    }

    /// The block with this number, if it names the next validators and has its votes.
    fn handover(&self, number: u32) -> Option<Finalized> {
        let header =
            self.header(number).filter(|it| find_scheduled_change::<Block>(it).is_some())?;
        let votes = self.backend.blockchain().justifications(header.hash()).ok()??;
        let votes = votes.into_justification(GRANDPA_ENGINE_ID)?;
        Some(Finalized { header, justification: Decode::decode(&mut &votes[..]).ok()? })
    }

    /// The block from `first` on that ended `set` by force, and named `last` as its last.
    fn forced_change(&self, set: SetId, first: u32, last: u32) -> Result<Header, Failure> {
        let mut found = self.forced.lock().map_err(|_| "an earlier search failed")?;
        let best = self.backend.blockchain().info().best_number;
        let header = (found.get(&set).copied().into_iter())
            .chain(last.max(first)..=best)
            .chain(first..last.min(best))
            .filter_map(|number| self.header(number))
            .find(|it| find_forced_change::<Block>(it).is_some_and(|(named, _)| named == last))
            .ok_or("the node lacks the block or the votes of a change of validators")?;
        found.insert(set, header.number);
        Ok(header)
    }

    fn header(&self, number: u32) -> Option<Header> {
        let chain = self.backend.blockchain();
        chain.header(chain.hash(number).ok()??).ok()?
    }
}
