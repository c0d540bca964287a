//! An account's JSON export from polkadot.js.

use base64::prelude::{BASE64_STANDARD, Engine};
use crypto_secretbox::XSalsa20Poly1305;
use crypto_secretbox::aead::{Aead, KeyInit};
use serde::Deserialize;
use subxt_signer::{ecdsa, polkadot_js_compat};
use zeroize::Zeroizing;

use super::Key;
use crate::Error;

/// The salt, three parameters and the nonce that an exported key begins with.
const HEADER_LEN: usize = 32 + 3 * 4 + 24;

/// The seed follows this much of PKCS #8.
const SEED_START: usize = 16;

/// The most of N·p for scrypt that polkadot.js writes. A file could ask for any amount of work.
const MAX_WORK: u64 = 1 << 17;

#[derive(Deserialize)]
struct Export {
    encoded: String,
    encoding: Encoding,
}

#[derive(Deserialize)]
struct Encoding {
    content: Vec<String>,
}

pub fn open(json: &str, password: &str) -> Result<Key, Error> {
    let export: Export = serde_json::from_str(json).map_err(|_| Error::InvalidExport)?;
    let sealed = BASE64_STANDARD.decode(export.encoded).map_err(|_| Error::InvalidExport)?;
    // The decoder of `subxt-signer` panics on one that is shorter than its own header.
    let (header, body) = sealed.split_first_chunk().ok_or(Error::InvalidExport)?;

    let key = match export.encoding.content.get(1).map(String::as_str) {
        Some("ed25519") => Key::ed25519(&*seed(header, body, password)?),
        Some("ecdsa") => {
            ecdsa::Keypair::from_secret_key(*seed(header, body, password)?).ok().map(Key::Ecdsa)
        }
        _ => match polkadot_js_compat::decrypt_json(json, password) {
            Err(polkadot_js_compat::Error::Secretbox(_)) => return Err(Error::WrongPassphrase),
            key => key.ok().map(Key::Sr25519),
        },
    };
    key.ok_or(Error::InvalidExport)
}

/// `subxt-signer` opens only the exports of sr25519 keys.
fn seed(
    header: &[u8; HEADER_LEN],
    body: &[u8],
    password: &str,
) -> Result<Zeroizing<[u8; 32]>, Error> {
    let (salt, rest) = header.split_at(32);
    let (numbers, nonce) = rest.split_at(3 * 4);
    let [n, p, r] = std::array::from_fn(|index| u32::from_le_bytes(numbers.as_chunks().0[index]));
    if !n.is_power_of_two() || r != 8 || u64::from(n) * u64::from(p) > MAX_WORK {
        return Err(Error::InvalidExport);
    }
    let cost = scrypt::Params::new(n.ilog2() as u8, r, p, 32).map_err(|_| Error::InvalidExport)?;
    let mut key = Zeroizing::new([0; 32]);
    scrypt::scrypt(password.as_bytes(), salt, &cost, &mut *key)
        .map_err(|_| Error::InvalidExport)?;

    let plain = XSalsa20Poly1305::new((&*key).into()).decrypt(nonce.into(), body);
    let plain = Zeroizing::new(plain.map_err(|_| Error::WrongPassphrase)?);
    let seed = plain.get(SEED_START..).and_then(|rest| rest.first_chunk());
    seed.map(|seed| Zeroizing::new(*seed)).ok_or(Error::InvalidExport)
}
