//! AES-GCM for keys that each seal a single message.

use ring::aead::{AES_128_GCM, AES_256_GCM, Aad, Algorithm, LessSafeKey, Nonce, UnboundKey};
use zeroize::ZeroizeOnDrop;

/// What sealing adds to a message.
pub const TAG_LEN: usize = 16;

/// Opens one part of a bundle, or one wrap. It is short because every record holds over a hundred.
#[derive(Clone, ZeroizeOnDrop)]
pub struct ShortKey(pub [u8; Self::LEN]);

/// K_i, which opens one record of a key table.
#[derive(Clone, ZeroizeOnDrop)]
pub struct RecordKey(pub [u8; 32]);

impl ShortKey {
    pub const LEN: usize = 16;

    pub fn seal(&self, message: &[u8]) -> Vec<u8> {
        let mut sealed = [message, &[0; TAG_LEN]].concat();
        seal(&AES_128_GCM, &self.0, &mut sealed);
        sealed
    }

    pub fn open(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        open(&AES_128_GCM, &self.0, sealed)
    }
}

impl RecordKey {
    /// Seals a record in place. Its last bytes are room for the tag.
    pub fn seal(&self, record: &mut [u8]) {
        seal(&AES_256_GCM, &self.0, record);
    }

    pub fn open(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        open(&AES_256_GCM, &self.0, sealed)
    }
}

fn seal(algorithm: &'static Algorithm, key: &[u8], buffer: &mut [u8]) {
    let (message, room) = buffer.split_at_mut(buffer.len() - TAG_LEN);
    let (cipher, nonce) = prepare(algorithm, key);
    let tag = cipher.seal_in_place_separate_tag(nonce, Aad::empty(), message);
    room.copy_from_slice(tag.expect("AES-GCM takes 64 GB, far more than any content").as_ref());
}

fn open(algorithm: &'static Algorithm, key: &[u8], sealed: &[u8]) -> Option<Vec<u8>> {
    let (cipher, nonce) = prepare(algorithm, key);
    let mut message = sealed.to_vec();
    let len = cipher.open_in_place(nonce, Aad::empty(), &mut message).ok()?.len();
    message.truncate(len);
    Some(message)
}

fn prepare(algorithm: &'static Algorithm, key: &[u8]) -> (LessSafeKey, Nonce) {
    let key = UnboundKey::new(algorithm, key).expect("each kind of key has its cipher's length");
    // No key ever seals two different messages, so the nonce can be constant.
    (LessSafeKey::new(key), Nonce::assume_unique_for_key([0; 12]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The published vectors for a zero key, nonce and block.
    #[test]
    fn sealing_is_plain_aes_gcm_with_the_tag_at_the_end() {
        let part = ShortKey([0; 16]).seal(&[0; 16]);
        assert_eq!(
            hex::encode(part),
            "0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf"
        );
        let mut record = [0; 32];
        RecordKey([0; 32]).seal(&mut record);
        assert_eq!(
            hex::encode(record),
            "cea7403d4d606b6e074ec5d3baf39d18d0d1c8a799996bf0265b98b5d48ab919"
        );
    }

    #[test]
    fn a_message_shorter_than_a_tag_does_not_open() {
        assert!((0..TAG_LEN).all(|len| ShortKey([0; 16]).open(&[0; TAG_LEN][..len]).is_none()));
    }
}
