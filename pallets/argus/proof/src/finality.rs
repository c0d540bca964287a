//! GRANDPA's votes, from one set of validators to the next.

use std::collections::{BTreeMap, BTreeSet};

use sp_consensus_grandpa::{
    AuthorityList, ConsensusLog, GRANDPA_ENGINE_ID, GrandpaJustification, Message, ScheduledChange,
    SetId, check_message_signature,
};
use sp_core::H256;

use crate::{Error, Finalized, Header};

/// How many validators signed for a block, and how many there were.
pub type Signers = (usize, usize);

/// Checks each block against the validators that the one before named, and returns the last.
pub fn follow(
    mut validators: AuthorityList,
    blocks: &[Finalized],
) -> Result<(&Header, Signers), Error> {
    let (last, handovers) = blocks.split_last().ok_or(Error::Malformed)?;
    for (set, block) in (0..).zip(handovers) {
        count_votes(block, set, &validators)?;
        validators = next_validators(&block.header).ok_or(Error::Malformed)?;
    }
    let signers = count_votes(last, handovers.len() as SetId, &validators)?;
    Ok((&last.header, (signers, validators.len())))
}

/// The number of validators who voted for the block or a descendant, if they are enough.
fn count_votes(block: &Finalized, set: SetId, validators: &AuthorityList) -> Result<usize, Error> {
    let GrandpaJustification { round, commit, votes_ancestries } = &block.justification;
    let (hash, number) = (block.header.hash(), block.header.number);
    let not_final = Error::NotFinal { block: number };
    // A validator who equivocates is listed twice, and nobody more often.
    if (commit.target_hash, commit.target_number) != (hash, number)
        || commit.precommits.len() > 2 * validators.len()
    {
        return Err(not_final);
    }

    let parents: BTreeMap<H256, H256> =
        votes_ancestries.iter().map(|header| (header.hash(), header.parent_hash)).collect();
    let mut voters = BTreeSet::new();
    // Each vote can cost a walk through every header, so a stranger's is not looked at.
    let is_validator = |voter| validators.iter().any(|(id, _)| id == voter);
    for vote in &commit.precommits {
        let message = Message::<Header>::Precommit(vote.precommit.clone());
        if !is_validator(&vote.id)
            || !check_message_signature(&message, &vote.id, &vote.signature, *round, set).is_valid()
        {
            return Err(not_final);
        }
        let mut ancestors =
            std::iter::successors(Some(&vote.precommit.target_hash), |child| parents.get(child));
        if ancestors.any(|ancestor| *ancestor == hash) {
            voters.insert(&vote.id);
        }
    }

    let signers = || validators.iter().filter(|(id, _)| voters.contains(id));
    let total: u128 = validators.iter().map(|(_, weight)| u128::from(*weight)).sum();
    let signed: u128 = signers().map(|(_, weight)| u128::from(*weight)).sum();
    if 3 * signed > 2 * total { Ok(signers().count()) } else { Err(not_final) }
}

/// The validators who take over after this block. The runtime schedules no change with a delay.
fn next_validators(header: &Header) -> Option<AuthorityList> {
    header.digest.logs.iter().find_map(|item| {
        match item.consensus_try_to::<ConsensusLog<u32>>(&GRANDPA_ENGINE_ID)? {
            ConsensusLog::ScheduledChange(ScheduledChange { next_authorities, delay: 0 }) => {
                Some(next_authorities)
            }
            _ => None,
        }
    })
}

#[cfg(test)]
mod tests {
    use codec::{Decode, Encode};
    use sp_consensus_grandpa::{AuthorityPair, Commit, Precommit, localized_payload};
    use sp_core::Pair;
    use sp_runtime::traits::Header as _;
    use sp_runtime::{Digest, DigestItem};

    use super::*;

    fn key(number: u8) -> AuthorityPair {
        AuthorityPair::from_seed(&[number; 32])
    }

    fn validators(numbers: &[u8]) -> AuthorityList {
        numbers.iter().map(|&number| (key(number).public(), 1)).collect()
    }

    fn header(number: u32, parent: H256, logs: Vec<DigestItem>) -> Header {
        Header::new(number, H256::zero(), H256::zero(), parent, Digest { logs })
    }

    fn vote<Vote: Decode>(voter: u8, set: SetId, header: &Header) -> Vote {
        let precommit = Precommit::<Header>::new(header.hash(), header.number);
        let payload = localized_payload(1, set, &Message::<Header>::Precommit(precommit.clone()));
        let (signature, id) = (key(voter).sign(&payload), key(voter).public());
        // The SDK does not export this type.
        Vote::decode(&mut &(precommit, signature, id).encode()[..]).unwrap()
    }

    fn signed(header: &Header, set: SetId, voters: &[u8]) -> Finalized {
        let commit = Commit::<Header> {
            target_hash: header.hash(),
            target_number: header.number,
            precommits: voters.iter().map(|&voter| vote(voter, set, header)).collect(),
        };
        let justification = GrandpaJustification { round: 1, commit, votes_ancestries: vec![] };
        Finalized { header: header.clone(), justification }
    }

    fn signers(blocks: &[Finalized]) -> Result<Signers, Error> {
        follow(validators(&[1, 2, 3, 4, 5, 6]), blocks).map(|(_, signers)| signers)
    }

    #[test]
    fn more_than_two_thirds_must_sign_and_each_validator_counts_once() {
        let block = header(9, H256::zero(), vec![]);
        assert_eq!(signers(&[signed(&block, 0, &[1, 2, 3, 4, 5])]), Ok((5, 6)));
        for voters in [&[][..], &[1, 2, 3, 4], &[1, 2, 3, 4, 4], &[1, 2, 3, 4, 5, 7]] {
            assert_eq!(signers(&[signed(&block, 0, voters)]), Err(Error::NotFinal { block: 9 }));
        }
    }

    #[test]
    fn a_vote_for_a_descendant_counts_and_one_for_a_fork_does_not() {
        let block = header(9, H256::zero(), vec![]);
        for (parent, counts) in [(block.hash(), true), (H256::zero(), false)] {
            let (mut finalized, later) =
                (signed(&block, 0, &[1, 2, 3, 4]), header(10, parent, vec![]));
            finalized.justification.commit.precommits.push(vote(5, 0, &later));
            finalized.justification.votes_ancestries.push(later);
            assert_eq!(signers(&[finalized]).is_ok(), counts);
        }
    }

    #[test]
    fn new_validators_count_only_once_the_old_ones_have_named_them() {
        let change = ScheduledChange { next_authorities: validators(&[7]), delay: 0u32 };
        let log = ConsensusLog::ScheduledChange(change).encode();
        let handover = header(5, H256::zero(), vec![DigestItem::Consensus(GRANDPA_ENGINE_ID, log)]);
        let (block, old) = (header(9, H256::zero(), vec![]), [1, 2, 3, 4, 5]);

        assert_eq!(signers(&[signed(&handover, 0, &old), signed(&block, 1, &[7])]), Ok((1, 1)));
        for blocks in [
            vec![signed(&block, 1, &[7])],
            vec![signed(&handover, 0, &[7]), signed(&block, 1, &[7])],
            vec![signed(&handover, 0, &old), signed(&block, 1, &old)],
            vec![signed(&handover, 0, &old), signed(&block, 0, &[7])],
            vec![signed(&block, 0, &old), signed(&block, 1, &old)],
            vec![],
        ] {
            assert!(signers(&blocks).is_err());
        }
    }
}
