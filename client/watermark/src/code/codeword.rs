//! From a mark to the bit of each segment.

use std::{array, sync::LazyLock};

use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use super::{
    mark::Mark,
    polar::{self, MESSAGE_BYTES},
};
use crate::scheme::{Bits, SEGMENTS};

pub(super) const MARK_BYTES: usize = 16;
pub(super) const CHECKSUM_BYTES: usize = MESSAGE_BYTES - MARK_BYTES;

/// For each segment, the position in the polar codeword that it carries, and whether inverted.
pub(super) static PLACES: LazyLock<[(usize, bool); SEGMENTS]> = LazyLock::new(|| {
    let hash = |position: usize| {
        Sha256::new_with_prefix("argus/watermark/place")
            .chain_update((position as u32).to_le_bytes())
            .finalize()
    };
    let mut positions: [usize; SEGMENTS] = array::from_fn(|position| position);
    positions.sort_by_cached_key(|&position| hash(position));
    positions.map(|position| (position, hash(position)[31] & 1 == 1))
});

/// The bit that each segment carries for `mark`.
pub(crate) fn encode(mark: &Mark) -> Bits {
    encode_message(&message(mark))
}

/// A mark and its checksum.
pub(super) fn message(mark: &Mark) -> Zeroizing<[u8; MESSAGE_BYTES]> {
    let mut message = Zeroizing::new([0; MESSAGE_BYTES]);
    message[..MARK_BYTES].copy_from_slice(mark.as_bytes());
    message[MARK_BYTES..].copy_from_slice(&checksum(mark));
    message
}

pub(super) fn encode_message(message: &[u8; MESSAGE_BYTES]) -> Bits {
    let (codeword, places) = (polar::encode(message), &*PLACES);
    array::from_fn(|segment| codeword[places[segment].0] ^ places[segment].1)
}

/// A hash and not a CRC, because a linear checksum would also accept the XOR of three marks.
pub(super) fn checksum(mark: &Mark) -> [u8; CHECKSUM_BYTES] {
    let hash = Sha256::new_with_prefix("argus/watermark/checksum")
        .chain_update(mark.as_bytes())
        .finalize();
    array::from_fn(|i| hash[i])
}
