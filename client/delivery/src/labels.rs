//! The keys of format 2. As in a garbled circuit, each bit has two secret **labels**, and a variant's
//! key is a hash of the labels that select it. One label for each bit opens one variant of each slot.
//!
//! The bits are the mark's 512 and then the tracing word's. Four of them form a group, which has a key
//! for each of its sixteen choices. A **wrap** is the four labels of one choice, sealed under that key.
//! The bundle has all wraps, so a record needs only the base key and one key for each group.

use std::array;

use argus_watermark::SEGMENTS;
use argus_watermark::tracing::Code;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::cipher::ShortKey;
use crate::groups::{CHOICES, GROUP_LEN, WRAP_LEN};
use crate::seed::Versions;
use crate::{Salt, Seed};

/// The bytes in all wraps, with words of so many `tracing_bits`.
pub fn wraps_len(tracing_bits: usize) -> usize {
    groups(tracing_bits) * CHOICES * WRAP_LEN
}

/// The bytes of the keys to one copy.
pub fn copy_keys_len(tracing_bits: usize) -> usize {
    (1 + groups(tracing_bits)) * ShortKey::LEN
}

fn groups(tracing_bits: usize) -> usize {
    (SEGMENTS + tracing_bits) / GROUP_LEN
}

/// The key of one variant of the slot with this `number`, from the `labels` that select it.
fn variant_key<'a>(
    salt: &Salt,
    base: &ShortKey,
    number: u64,
    labels: impl Iterator<Item = &'a ShortKey>,
) -> ShortKey {
    let hasher = Sha256::new_with_prefix("argus/slot").chain_update(salt.0).chain_update(base.0);
    let hasher = labels
        .fold(hasher.chain_update(number.to_le_bytes()), |it, label| it.chain_update(label.0));
    let hash = Zeroizing::new(<[u8; 32]>::from(hasher.finalize()));
    ShortKey(array::from_fn(|i| hash[i]))
}

/// Both labels of every bit, which seal a bundle.
pub struct AllLabels {
    salt: Salt,
    base: ShortKey,
    /// The label for value v of bit i is at 2·i + v.
    labels: Vec<ShortKey>,
}

impl AllLabels {
    pub fn new(seed: &Seed, salt: &Salt, tracing_bits: usize) -> Self {
        let labels = seed.series(b"argus/label", salt, 2 * (SEGMENTS + tracing_bits));
        Self { salt: *salt, base: seed.base_key(salt), labels }
    }

    /// The key of a `variant` of a slot that depends on these `bits`, the first as its lowest digit.
    pub fn key(&self, number: u64, bits: &[usize], variant: usize) -> ShortKey {
        let labels = bits
            .iter()
            .enumerate()
            .map(|(digit, bit)| &self.labels[2 * bit + (variant >> digit & 1)]);
        variant_key(&self.salt, &self.base, number, labels)
    }

    /// The wraps, in the order of their keys.
    pub fn wraps(&self, keys: &GroupKeys) -> Vec<u8> {
        let wrap = |(index, key): (usize, &ShortKey)| {
            let (group, choice) = (index / CHOICES, index % CHOICES);
            let label = |i: usize| self.labels[2 * (group * GROUP_LEN + i) + (choice >> i & 1)].0;
            key.seal(Zeroizing::new(array::from_fn::<_, GROUP_LEN, _>(label)).as_flattened())
        };
        keys.groups.par_iter().enumerate().flat_map_iter(wrap).collect()
    }
}

/// What records are made of.
pub struct GroupKeys {
    base: ShortKey,
    /// The key of choice c in group g is at 16·g + c.
    groups: Vec<ShortKey>,
    code: Code,
}

impl GroupKeys {
    pub fn new(seed: &Seed, salt: &Salt, tracing_bits: usize) -> Self {
        Self {
            base: seed.base_key(salt),
            groups: seed.series(b"argus/group", salt, groups(tracing_bits) * CHOICES),
            code: Code::new(&seed.private_key(salt), tracing_bits),
        }
    }

    /// Fills `keys` with those to one `version`.
    pub fn write_copy_keys(&self, versions: &Versions, version: u32, keys: &mut [u8]) {
        let codeword = Zeroizing::new(argus_watermark::select(&versions.mark(version)));
        let word = self.code.word(&versions.word_seed(version));
        let groups = codeword.as_chunks::<GROUP_LEN>().0.iter().chain(word.as_chunks().0);
        let keys = keys.as_chunks_mut().0;
        keys[0] = self.base.0;
        for ((bits, choices), key) in groups.zip(self.groups.chunks(CHOICES)).zip(&mut keys[1..]) {
            *key = choices[bits.iter().rfold(0, |choice, &bit| 2 * choice + usize::from(bit))].0;
        }
    }
}

/// One label for each bit, which open a copy.
pub struct Labels {
    salt: Salt,
    base: ShortKey,
    labels: Vec<ShortKey>,
    values: Zeroizing<Vec<bool>>,
}

impl Labels {
    /// The labels that the keys to one copy lead to.
    pub fn unwrap(salt: &Salt, copy_keys: &[u8], wraps: &[u8]) -> Option<Self> {
        let mut keys = copy_keys.as_chunks().0.iter().copied().map(ShortKey);
        let count = GROUP_LEN * keys.len();
        let (labels, values) = (Vec::with_capacity(count), Vec::with_capacity(count).into());
        let mut all = Self { salt: *salt, base: keys.next()?, labels, values };
        for (key, choices) in keys.zip(wraps.chunks(CHOICES * WRAP_LEN)) {
            // A record does not say which choice a key is for. The tag does.
            let open = |(choice, wrap)| Some((choice, Zeroizing::new(key.open(wrap)?)));
            let (choice, labels): (usize, _) =
                choices.chunks(WRAP_LEN).enumerate().find_map(open)?;
            all.labels.extend(labels.as_chunks().0.iter().copied().map(ShortKey));
            all.values.extend((0..GROUP_LEN).map(|i| choice >> i & 1 == 1));
        }
        Some(all)
    }

    /// Which variant of a slot that depends on these `bits` is this copy's, and its key.
    pub fn key(&self, number: u64, bits: &[usize]) -> Option<(usize, ShortKey)> {
        let variant = bits
            .iter()
            .try_rfold(0, |sum, &bit| Some(2 * sum + usize::from(*self.values.get(bit)?)))?;
        Some((
            variant,
            variant_key(&self.salt, &self.base, number, bits.iter().map(|&bit| &self.labels[bit])),
        ))
    }
}

#[cfg(test)]
mod tests {
    use argus_primitives::Scope;

    use super::*;

    const SALT: Salt = Salt([2; 32]);

    fn labels_of(version: u32) -> (AllLabels, Labels) {
        let seed = Seed::from_bytes(&[1; 32]);
        let (all, groups) = (AllLabels::new(&seed, &SALT, 512), GroupKeys::new(&seed, &SALT, 512));
        let mut keys = vec![0; copy_keys_len(512)];
        groups.write_copy_keys(
            &seed.license(&Scope([3; 16]), &[4; 32]).versions(),
            version,
            &mut keys,
        );
        let labels = Labels::unwrap(&SALT, &keys, &all.wraps(&groups)).unwrap();
        (all, labels)
    }

    #[test]
    fn the_labels_of_a_copy_give_the_key_of_one_variant_of_a_slot_in_whatever_order() {
        let (all, labels) = labels_of(7);
        for bits in (0..512).map(|bit| [bit, 1_023 - bit]) {
            let keys = [0, 1, 2, 3].map(|variant| all.key(9, &bits, variant).0);
            let (variant, key) = labels.key(9, &bits).unwrap();
            assert_eq!(Vec::from_iter((0..4).filter(|&it| keys[it] == key.0)), [variant]);
            for (number, bits) in
                [(9, &[bits[1], bits[0]][..]), (9, &bits[..1]), (9, &[]), (8, &bits)]
            {
                assert!(!keys.contains(&labels.key(number, bits).unwrap().1.0));
            }
        }
        assert!(labels.key(9, &[1_024]).is_none());
    }
}
