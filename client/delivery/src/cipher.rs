//! AES-GCM for keys that each seal a single message.

use aes_gcm::aead::{Aead, KeyInit, Nonce};
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use zeroize::ZeroizeOnDrop;

/// What sealing adds to a message.
pub const TAG_LEN: usize = 16;

/// Opens one part of a bundle. It is short because every record holds hundreds.
#[derive(Clone, ZeroizeOnDrop)]
pub struct PartKey(pub [u8; Self::LEN]);

/// K_i, which opens one record of a key table.
#[derive(ZeroizeOnDrop)]
pub struct RecordKey(pub [u8; 32]);

impl PartKey {
    pub const LEN: usize = 16;

    pub fn seal(&self, part: &[u8]) -> Vec<u8> {
        seal(Aes128Gcm::new((&self.0).into()), part)
    }

    pub fn open(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        open(Aes128Gcm::new((&self.0).into()), sealed)
    }
}

impl RecordKey {
    pub fn seal(&self, record: &[u8]) -> Vec<u8> {
        seal(Aes256Gcm::new((&self.0).into()), record)
    }

    pub fn open(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        open(Aes256Gcm::new((&self.0).into()), sealed)
    }
}

// No key ever seals two different messages, so the nonce can be constant.
fn seal<Cipher: Aead>(cipher: Cipher, message: &[u8]) -> Vec<u8> {
    let sealed = cipher.encrypt(&Nonce::<Cipher>::default(), message);
    sealed.expect("AES-GCM takes 64 GB, far more than any content")
}

fn open<Cipher: Aead>(cipher: Cipher, sealed: &[u8]) -> Option<Vec<u8>> {
    cipher.decrypt(&Nonce::<Cipher>::default(), sealed).ok()
}
