//! GRANDPA's votes, from one set of validators to the next.

use std::collections::{BTreeMap, BTreeSet};

use sp_consensus_grandpa::{
    AuthorityList, ConsensusLog, GRANDPA_ENGINE_ID, GrandpaJustification, Message, ScheduledChange,
    SetId, check_message_signature,
};
use sp_core::H256;

use crate::{Error, Finalized, Header};

/// A block that has been shown to be final.
pub struct Final<'a> {
    pub header: &'a Header,
    /// How many validators signed for it, and how many there were.
    pub signers: (usize, usize),
    /// The block that was taken on trust, if one was.
    pub checkpoint: Option<u32>,
}

/// Checks each block against the validators that the one before named, and returns the last.
pub fn follow<'a>(
    mut validators: AuthorityList,
    blocks: &'a [Finalized],
    checkpoint: Option<&[u8; 32]>,
) -> Result<Final<'a>, Error> {
    let (last, changes) = blocks.split_last().ok_or(Error::Malformed)?;
    let is_trusted = |it: &Finalized| it.is_forced() && checkpoint == Some(&it.header.hash().0);
    let trusted = changes.iter().rposition(is_trusted);
    let last_forced = changes.iter().rfind(|it| it.is_forced()).map(|it| it.header.number);

    // Anyone can make up a forced change, so the validators from before it stay the ones who count.
    let mut doubted = None;
    for (set, block) in (0..).zip(blocks).skip(trusted.unwrap_or(0)) {
        if is_trusted(block) {
            validators = forced_validators(&block.header).ok_or(Error::Malformed)?;
            continue;
        } else if block.is_forced() {
            doubted = last_forced;
            continue;
        }
        let signers = match doubted.take() {
            None => count_votes(block, set, &validators)?,
            Some(forced) => {
                let mut block = block.clone();
                let votes = &mut block.justification.commit.precommits;
                votes.retain(|vote| validators.iter().any(|(id, _)| *id == vote.id));
                count_votes(&block, set, &validators).or(Err(Error::Forced { block: forced }))?
            }
        };
        if std::ptr::eq(block, last) {
            let checkpoint = trusted.map(|index| blocks[index].header.number);
            let signers = (signers, validators.len());
            return Ok(Final { header: &last.header, signers, checkpoint });
        }
        validators = next_validators(&block.header).ok_or(Error::Malformed)?;
    }
    Err(Error::Malformed)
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
    let (mut voters, mut equivocators) = (BTreeSet::new(), BTreeSet::new());
    let mut first_votes = BTreeMap::new();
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
        if *first_votes.entry(&vote.id).or_insert(vote) != vote {
            equivocators.insert(&vote.id);
        }
    }
    // GRANDPA counts whoever voted twice for every block that has a vote, so nodes finalize with
    // such votes. Without this, one validator could make a handover unprovable for good.
    if !voters.is_empty() {
        voters.extend(equivocators);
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

/// The validators whom this block puts in place without a vote of the present ones.
pub fn forced_validators(header: &Header) -> Option<AuthorityList> {
    header.digest.logs.iter().find_map(|item| {
        match item.consensus_try_to::<ConsensusLog<u32>>(&GRANDPA_ENGINE_ID)? {
            ConsensusLog::ForcedChange(_, change) => Some(change.next_authorities),
            _ => None,
        }
    })
}

#[cfg(test)]
mod tests {
    use codec::{Decode, Encode};
    use finality_grandpa::voter_set::VoterSet;
    use finality_grandpa::{Chain, validate_commit};
    use rand::seq::IndexedRandom;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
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

    fn signers(blocks: &[Finalized]) -> Result<(usize, usize), Error> {
        signers_from(blocks, None)
    }

    fn signers_from(
        blocks: &[Finalized],
        checkpoint: Option<&Finalized>,
    ) -> Result<(usize, usize), Error> {
        let checkpoint = checkpoint.map(|it| it.header.hash().0);
        follow(validators(&[1, 2, 3, 4, 5, 6]), blocks, checkpoint.as_ref()).map(|it| it.signers)
    }

    fn forced(number: u32, next: &[u8]) -> Finalized {
        let change = ScheduledChange { next_authorities: validators(next), delay: 3u32 };
        let log = ConsensusLog::ForcedChange(1, change).encode();
        let logs = vec![DigestItem::Consensus(GRANDPA_ENGINE_ID, log)];
        Finalized::forced(header(number, H256::zero(), logs))
    }

    #[test]
    fn after_a_forced_change_the_earlier_validators_still_count() {
        let (block, next) = (header(9, H256::zero(), vec![]), [1, 2, 3, 4, 5, 7]);
        assert_eq!(signers(&[forced(5, &next), signed(&block, 1, &next)]), Ok((5, 6)));
        let too_few = signed(&block, 1, &[1, 2, 3, 4, 7]);
        assert_eq!(signers(&[forced(5, &next), too_few]), Err(Error::Forced { block: 5 }));
        assert_eq!(signers(&[forced(5, &next)]), Err(Error::Malformed));
    }

    #[test]
    fn a_forced_change_to_strangers_counts_only_with_its_own_checkpoint() {
        let block = header(9, H256::zero(), vec![]);
        let blocks = [forced(4, &[7]), forced(5, &[8]), signed(&block, 2, &[8])];
        assert_eq!(signers_from(&blocks, Some(&blocks[1])), Ok((1, 1)));
        for checkpoint in [None, Some(&blocks[0]), Some(&forced(5, &[1])), Some(&blocks[2])] {
            assert_eq!(signers_from(&blocks, checkpoint), Err(Error::Forced { block: 5 }));
        }
        let by_another = [forced(5, &[8]), signed(&block, 1, &[7])];
        let outcome = signers_from(&by_another, Some(&by_another[0]));
        assert_eq!(outcome, Err(Error::NotFinal { block: 9 }));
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

    /// A tree of blocks, as `finality-grandpa` asks for it.
    struct Blocks(Vec<Header>);

    impl Chain<H256, u32> for Blocks {
        fn ancestry(&self, base: H256, block: H256) -> Result<Vec<H256>, finality_grandpa::Error> {
            let parent = |child: &H256| {
                self.0.iter().find(|header| header.hash() == *child).map(|it| it.parent_hash)
            };
            let line = Vec::from_iter(std::iter::successors(parent(&block), parent));
            let between = line.iter().position(|ancestor| *ancestor == base);
            Ok(line[..between.ok_or(finality_grandpa::Error::NotDescendent)?].to_vec())
        }
    }

    /// A node takes a commit only for the highest block that its votes make final, and only if
    /// they all descend from the lowest. A verdict may rest on any block that they make final.
    #[test]
    fn a_block_is_final_just_when_finality_grandpa_finalizes_it_or_a_descendant() {
        let mut blocks = Blocks(vec![header(1, H256::zero(), vec![])]);
        for (parent, salt) in [0, 0, 1, 1, 3].into_iter().zip(0..) {
            let (parent, logs) = (&blocks.0[parent], vec![DigestItem::Other(vec![salt])]);
            blocks.0.push(header(parent.number + 1, parent.hash(), logs));
        }
        let ballots = Vec::from_iter((1..=7).map(|voter| {
            let each = blocks.0.iter().map(|block| signed(block, 0, &[voter]));
            Vec::from_iter(each.flat_map(|it| it.justification.commit.precommits))
        }));

        let (mut rng, mut outcomes) = (ChaCha8Rng::seed_from_u64(1), BTreeSet::new());
        for _ in 0..2_000 {
            let ballots = &ballots[..rng.random_range(1..=7)];
            let weighed = ballots.iter().map(|own| (own[0].id.clone(), rng.random_range(1..=3)));
            let validators = AuthorityList::from_iter(weighed);
            let mut block = signed(blocks.0.choose(&mut rng).unwrap(), 0, &[]);
            block.justification.votes_ancestries = blocks.0.clone();
            // The first votes for the root, which the others therefore descend from.
            let mut precommits = vec![ballots[0][0].clone()];
            for own in &ballots[1..] {
                let count = *[0, 1, 1, 1, 1, 2].choose(&mut rng).unwrap();
                precommits.extend((0..count).map(|_| own.choose(&mut rng).unwrap().clone()));
            }
            block.justification.commit.precommits.clone_from(&precommits);

            let voters = VoterSet::new(validators.iter().cloned()).unwrap();
            let finalizes = |header: &&Header| {
                let (target_hash, target_number) = (header.hash(), header.number);
                let precommits = precommits.clone();
                let commit = Commit::<Header> { target_hash, target_number, precommits };
                validate_commit(&commit, &voters, &blocks).unwrap().is_valid()
            };
            let theirs = blocks.0.iter().find(finalizes).is_some_and(|highest| {
                blocks.is_equal_or_descendent_of(block.header.hash(), highest.hash())
            });
            let ours = count_votes(&block, 0, &validators).is_ok();

            let equivocates = |id| {
                let own = precommits.iter().filter(|vote| vote.id == id);
                BTreeSet::from_iter(own.map(|vote| vote.precommit.target_hash)).len() > 1
            };
            let faulty = validators.iter().filter(|(id, _)| equivocates(id.clone()));
            let faulty: u64 = faulty.map(|(_, weight)| weight).sum();
            // From a third on, two forks can both be final, and GRANDPA picks one of them.
            let is_tolerated = 3 * faulty < voters.total_weight().get();
            assert!(ours == theirs || ours && !is_tolerated, "{validators:?} {precommits:?}");
            outcomes.insert((ours, faulty > 0));
        }
        assert_eq!(outcomes.len(), 4);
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
