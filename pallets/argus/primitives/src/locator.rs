//! The first 16 bits of a mark in a campaign of bundle format 2, which say where to look for it.

use crate::{CampaignId, hash};

const GROUPS: usize = 16;

/// A campaign's number modulo [`Locator::CAMPAIGNS`], and one of 16 groups of its licensees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locator(u16);

impl Locator {
    /// Campaigns that are this many apart have the same locators.
    pub const CAMPAIGNS: CampaignId = 4_096;

    /// No fewer of a campaign's manifests are fetched together, unless it has fewer.
    pub const COVER: usize = 16;

    /// That of each mark of one license.
    pub fn new(campaign: CampaignId, licensee: &[u8; 32]) -> Self {
        Self((campaign % Self::CAMPAIGNS) as u16 | (group_of(licensee) as u16) << 12)
    }

    /// What a mark says, whether it has a locator or not.
    pub fn of(mark: &[u8; 16]) -> Self {
        Self(u16::from_le_bytes([mark[0], mark[1]]))
    }

    /// The bytes that a mark starts with.
    pub fn to_bytes(self) -> [u8; 2] {
        self.0.to_le_bytes()
    }

    /// The lowest number that its campaign can have.
    pub fn first_campaign(self) -> CampaignId {
        CampaignId::from(self.0) % Self::CAMPAIGNS
    }

    /// Tells whose manifests to fetch, of all `licensees` of a campaign.
    ///
    /// The groups are dealt into as many batches as leaves each [`COVER`](Self::COVER) licensees. The
    /// deal is the same for every locator, so a batch says nothing of which of its groups is wanted.
    pub fn batch(self, licensees: &[[u8; 32]]) -> impl Fn(&[u8; 32]) -> bool + use<> {
        let mut sizes = [0; GROUPS];
        licensees.iter().for_each(|licensee| sizes[group_of(licensee)] += 1);
        let deal = (2..=GROUPS).rev().find_map(|count| deal(sizes, count)).unwrap_or([0; GROUPS]);
        move |licensee| deal[group_of(licensee)] == deal[usize::from(self.0 >> 12)]
    }
}

fn group_of(licensee: &[u8; 32]) -> usize {
    usize::from(hash([b"argus/locator", licensee])[0]) % GROUPS
}

/// The batch of each group, if the largest go first and each to the smallest of `count` batches.
fn deal(sizes: [usize; GROUPS], count: usize) -> Option<[usize; GROUPS]> {
    let mut groups: [usize; GROUPS] = core::array::from_fn(|group| group);
    groups.sort_by_key(|&group| core::cmp::Reverse(sizes[group]));
    let (mut deal, mut totals) = ([0; GROUPS], [0; GROUPS]);
    for group in groups {
        deal[group] = (0..count).min_by_key(|&batch| totals[batch])?;
        totals[deal[group]] += sizes[group];
    }
    totals[..count].iter().all(|&total| total >= Locator::COVER).then_some(deal)
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// The groups were computed apart from this code.
    #[test]
    fn a_locator_has_the_campaign_below_and_the_group_above() {
        assert_eq!(Locator::new(0x1234, &[1; 32]).to_bytes(), [0x34, 0x92]);
        assert_eq!(Locator::new(7, &[4; 32]).to_bytes(), [7, 0x30]);
    }

    #[test]
    fn a_batch_has_sixteen_or_all_and_is_the_same_for_each_of_its_members() {
        for count in [1, 15, 31, 32, 100, 300] {
            let all = Vec::from_iter((0..count).map(|number: u32| hash([&number.to_le_bytes()])));
            let batch = |licensee| {
                let is_in = Locator::new(0, licensee).batch(&all);
                Vec::from_iter(all.iter().filter(|it| is_in(it)))
            };
            for licensee in all.iter().take(20) {
                let own = batch(licensee);
                assert!(own.contains(&licensee) && own == batch(own[0]));
                assert!((all.len().min(16)..=38).contains(&own.len()), "{count}: {}", own.len());
            }
        }
    }
}
