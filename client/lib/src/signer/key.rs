//! The three kinds of key that the chain takes signatures from.

use codec::Encode;
use ring::signature::{Ed25519KeyPair, KeyPair};
use sp_crypto_hashing::blake2_256;
use subxt::SubstrateConfig;
use subxt::utils::{AccountId32, MultiSignature};
use subxt_signer::{ExposeSecret, SecretUri, ecdsa, sr25519};
use zeroize::Zeroizing;

use crate::Account;

/// A kind of key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// What polkadot.js makes unless it is told otherwise.
    Sr25519,
    /// What a Ledger has.
    Ed25519,
    /// ECDSA on secp256k1.
    Ecdsa,
}

pub enum Key {
    Sr25519(sr25519::Keypair),
    Ed25519(Ed25519KeyPair),
    Ecdsa(ecdsa::Keypair),
}

impl Key {
    pub fn from_uri(scheme: Scheme, uri: &SecretUri) -> Option<Self> {
        match scheme {
            Scheme::Sr25519 => sr25519::Keypair::from_uri(uri).ok().map(Self::Sr25519),
            Scheme::Ed25519 => Self::ed25519(&*ed25519_seed(uri)?),
            Scheme::Ecdsa => ecdsa::Keypair::from_uri(uri).ok().map(Self::Ecdsa),
        }
    }

    pub fn ed25519(seed: &[u8; 32]) -> Option<Self> {
        Ed25519KeyPair::from_seed_unchecked(seed).ok().map(Self::Ed25519)
    }

    pub fn account(&self) -> Account {
        Account(match self {
            Self::Sr25519(key) => key.public_key().0,
            Self::Ed25519(key) => std::array::from_fn(|index| key.public_key().as_ref()[index]),
            Self::Ecdsa(key) => blake2_256(&key.public_key().0),
        })
    }

    /// A signature that [`Account::has_signed_anyhow`] takes.
    pub fn sign_text(&self, text: &[u8]) -> Vec<u8> {
        match self {
            Self::Sr25519(key) => key.sign(text).0.into(),
            Self::Ed25519(key) => key.sign(text).as_ref().into(),
            Self::Ecdsa(key) => [&key.sign(text).0[..], &key.public_key().0].concat(),
        }
    }

    /// Whether it is one of the six that every development chain has.
    pub fn is_well_known(&self) -> bool {
        let scheme = match self {
            Self::Sr25519(_) => Scheme::Sr25519,
            Self::Ed25519(_) => Scheme::Ed25519,
            Self::Ecdsa(_) => Scheme::Ecdsa,
        };
        let known = ["//Alice", "//Bob", "//Charlie", "//Dave", "//Eve", "//Ferdie"].into_iter();
        known
            .filter_map(|uri| Self::from_uri(scheme, &uri.parse().ok()?))
            .any(|known| known.account() == self.account())
    }
}

/// `subxt-signer` has no ed25519. A phrase gives the same seed in each scheme, and each step of the
/// path hashes it, as in the SDK.
fn ed25519_seed(
    SecretUri { phrase, password, junctions }: &SecretUri,
) -> Option<Zeroizing<[u8; 32]>> {
    let mut seed = Zeroizing::new([0; 32]);
    match phrase.expose_secret().strip_prefix("0x") {
        Some(digits) => hex::decode_to_slice(digits, &mut *seed).ok()?,
        None => {
            let words = phrase.expose_secret().parse().ok()?;
            let password = password.as_ref().map(ExposeSecret::expose_secret);
            *seed = ecdsa::Keypair::from_phrase(&words, password).ok()?.secret_key();
        }
    }
    for junction in junctions {
        let step = junction.is_hard().then_some(junction.inner())?;
        *seed = blake2_256(&Zeroizing::new(("Ed25519HDKD", &*seed, step).encode()));
    }
    Some(seed)
}

impl subxt::transactions::Signer<SubstrateConfig> for Key {
    fn account_id(&self) -> AccountId32 {
        self.account().id()
    }

    fn sign(&self, payload: &[u8]) -> MultiSignature {
        match self {
            Self::Sr25519(key) => MultiSignature::Sr25519(key.sign(payload).0),
            Self::Ed25519(key) => {
                let signature = key.sign(payload);
                MultiSignature::Ed25519(std::array::from_fn(|index| signature.as_ref()[index]))
            }
            Self::Ecdsa(key) => MultiSignature::Ecdsa(key.sign(payload).0),
        }
    }
}
