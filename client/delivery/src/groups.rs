//! The group keys of format 1, which make a record a quarter as long.
//!
//! Four segments form a group, which has a key for each of its sixteen choices of variants. A
//! **wrap** is the four part keys of one choice, sealed under that key. Every answer carries all
//! wraps, so a record needs only one key for each group.

use std::array;

use argus_watermark::{Mark, SEGMENTS};
use rayon::prelude::*;
use zeroize::Zeroizing;

use crate::bundle::v1::{self as bundle, PARTS};
use crate::cipher::{ShortKey, TAG_LEN};
use crate::{Salt, Seed};

/// With five, the wraps would grow by about as much as the PIR's traffic shrinks.
pub const GROUP_LEN: usize = 4;
const GROUPS: usize = SEGMENTS / GROUP_LEN;
pub const CHOICES: usize = 1 << GROUP_LEN;
pub const WRAP_LEN: usize = GROUP_LEN * ShortKey::LEN + TAG_LEN;

/// The bytes in all wraps.
pub const WRAPS_LEN: usize = GROUPS * CHOICES * WRAP_LEN;

/// The bytes of the keys to one copy: the layout's, and one for each group.
pub const COPY_KEYS_LEN: usize = (1 + GROUPS) * ShortKey::LEN;

/// Every key of one bundle.
pub struct Keyring {
    parts: Vec<ShortKey>,
    /// The key of choice c in group g is at 16·g + c. Bit i of c picks the variant of segment i.
    groups: Vec<ShortKey>,
}

impl Keyring {
    pub fn new(seed: &Seed, salt: &Salt) -> Self {
        Self {
            parts: (0..PARTS).map(|index| seed.part_key(salt, index)).collect(),
            groups: (0..GROUPS * CHOICES).map(|index| seed.group_key(salt, index)).collect(),
        }
    }

    /// The wraps, in the order of their keys.
    pub fn wraps(&self) -> Vec<u8> {
        let mut wraps = vec![0; WRAPS_LEN];
        wraps.par_chunks_mut(WRAP_LEN).enumerate().for_each(|(index, wrap)| {
            let (group, choice) = (index / CHOICES, index % CHOICES);
            let part = |i| bundle::variant_index(group * GROUP_LEN + i, choice >> i & 1 == 1);
            let keys: Zeroizing<[_; GROUP_LEN]> =
                Zeroizing::new(array::from_fn(|i| self.parts[part(i)].0));
            wrap.copy_from_slice(&self.groups[index].seal(keys.as_flattened()));
        });
        wraps
    }

    /// Fills `keys` with those to the copy with `mark`.
    pub fn write_copy_keys(&self, mark: &Mark, keys: &mut [u8]) {
        let bits = argus_watermark::select(mark);
        let keys = keys.as_chunks_mut().0;
        keys[0] = self.parts[bundle::LAYOUT_INDEX].0;
        for (group, bits) in bits.as_chunks::<GROUP_LEN>().0.iter().enumerate() {
            let choice = bits.iter().rfold(0, |choice, &bit| 2 * choice + usize::from(bit));
            keys[1 + group] = self.groups[group * CHOICES + choice].0;
        }
    }
}

/// The part keys that the keys to one copy lead to: the layout's, and one for each segment.
pub fn unwrap(copy_keys: &[u8], wraps: &[u8]) -> Option<Vec<ShortKey>> {
    let mut copy_keys = copy_keys.as_chunks().0.iter().copied().map(ShortKey);
    let mut parts = Vec::with_capacity(1 + SEGMENTS);
    parts.push(copy_keys.next()?);
    for (key, choices) in copy_keys.zip(wraps.chunks(CHOICES * WRAP_LEN)) {
        // A record does not say which choice a key is for. The tag does.
        let keys = Zeroizing::new(choices.chunks(WRAP_LEN).find_map(|wrap| key.open(wrap))?);
        parts.extend(keys.as_chunks().0.iter().copied().map(ShortKey));
    }
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARK: [u8; 16] = [3; 16];

    fn keyring_and_copy_keys() -> (Keyring, [u8; COPY_KEYS_LEN]) {
        let keyring = Keyring::new(&Seed::from_bytes(&[1; 32]), &Salt([2; 32]));
        let mut keys = [0; COPY_KEYS_LEN];
        keyring.write_copy_keys(&Mark::from_bytes(MARK), &mut keys);
        (keyring, keys)
    }

    #[test]
    fn a_copy_gets_the_keys_of_the_variants_that_its_mark_selects() {
        let (keyring, keys) = keyring_and_copy_keys();
        let bits = argus_watermark::select(&Mark::from_bytes(MARK)).into_iter().enumerate();
        let variants = bits.map(|(segment, bit)| bundle::variant_index(segment, bit));
        let expected = [bundle::LAYOUT_INDEX].into_iter().chain(variants);

        let unwrapped = unwrap(&keys, &keyring.wraps()).unwrap();
        assert!(unwrapped.iter().map(|key| key.0).eq(expected.map(|part| keyring.parts[part].0)));
    }

    #[test]
    fn a_group_key_opens_one_wrap_and_no_other() {
        let (keyring, keys) = keyring_and_copy_keys();
        let key = ShortKey(*keys.last_chunk().unwrap());
        assert_eq!(keyring.wraps().chunks(WRAP_LEN).filter_map(|wrap| key.open(wrap)).count(), 1);
    }
}
