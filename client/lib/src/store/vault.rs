//! Secrets under a passphrase.
//!
//! ```text
//! the file `key`   "argus-key 1\n" ‖ an empty secret, sealed ‖ salt: 32 bytes
//! a sealed secret  "argus-sealed 1\n" ‖ nonce: 12 bytes ‖ AES-256-GCM of the secret
//! ```
//!
//! The key is scrypt of the passphrase and the salt, with N = 2^17, r = 8 and p = 1.

use std::path::Path;

use ring::aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use zeroize::Zeroizing;

use crate::Error;

const KEY_MAGIC: &[u8] = b"argus-key 1\n";
const SEALED_MAGIC: &[u8] = b"argus-sealed 1\n";

/// The key of a store. Its `Debug` shows only the algorithm.
#[derive(Debug)]
pub struct Vault(LessSafeKey);

impl Vault {
    /// The file `key` of a new vault.
    pub fn create(passphrase: &str) -> Vec<u8> {
        let salt = rand::random();
        [KEY_MAGIC, &Self::derive(passphrase, &salt).seal(&[]), &salt[..]].concat()
    }

    pub fn open(file: &[u8], passphrase: &str, path: &Path) -> Result<Self, Error> {
        let (check, salt) =
            split_key(file).ok_or_else(|| Error::DamagedStore { path: path.to_owned() })?;
        let vault = Self::derive(passphrase, salt);
        vault.unseal(check).map(|_| vault).ok_or(Error::WrongPassphrase)
    }

    fn derive(passphrase: &str, salt: &[u8; 32]) -> Self {
        let mut key = Zeroizing::new([0; 32]);
        let cost = scrypt::Params::new(17, 8, 1, key.len()).expect("the parameters are in range");
        scrypt::scrypt(passphrase.as_bytes(), salt, &cost, &mut *key)
            .expect("the key is not empty");
        Self(LessSafeKey::new(UnboundKey::new(&AES_256_GCM, &*key).expect("the key has 256 bits")))
    }

    pub fn seal(&self, secret: &[u8]) -> Vec<u8> {
        let (nonce, mut body): ([u8; NONCE_LEN], _) = (rand::random(), secret.to_vec());
        let tag = self.0.seal_in_place_separate_tag(
            Nonce::assume_unique_for_key(nonce),
            Aad::empty(),
            &mut body,
        );
        let tag = tag.expect("no secret is near the cipher's limit of 64 GB");
        [SEALED_MAGIC, &nonce, &body, tag.as_ref()].concat()
    }

    pub fn unseal(&self, sealed: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
        let (nonce, body) = sealed.strip_prefix(SEALED_MAGIC)?.split_first_chunk()?;
        let (nonce, mut body) =
            (Nonce::assume_unique_for_key(*nonce), Zeroizing::new(body.to_vec()));
        let len = self.0.open_in_place(nonce, Aad::empty(), &mut body).ok()?.len();
        body.truncate(len);
        Some(body)
    }
}

/// The sealed check and the salt in the file `key`.
pub fn split_key(file: &[u8]) -> Option<(&[u8], &[u8; 32])> {
    file.strip_prefix(KEY_MAGIC)?.split_last_chunk()
}

pub fn is_sealed(file: &[u8]) -> bool {
    file.starts_with(SEALED_MAGIC)
}
