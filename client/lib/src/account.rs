//! Who takes part: an address, and the key that signs for it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use codec::{Decode, Encode};
use serde::{Deserialize, Serialize};
use subxt::utils::AccountId32;
use subxt_signer::sr25519::{self, Keypair, dev};
use subxt_signer::{DEV_PHRASE, ExposeSecret, SecretUri, polkadot_js_compat};

use crate::{Error, UnsignedCall};

/// The salt, three parameters and the nonce that an exported key begins with.
const EXPORT_HEADER_LEN: usize = 32 + 3 * 4 + 24;

/// An address on the chain. As text it is in SS58, and any network's prefix is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(Encode, Decode, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Account(pub [u8; 32]);

/// Who signs for an account: an sr25519 key, or a wallet elsewhere.
#[derive(Clone)]
pub struct Signer(pub(crate) Custody);

#[derive(Clone)]
pub(crate) enum Custody {
    Key { key: Box<Keypair>, is_public: bool },
    Wallet { account: Account, hand_over: Arc<dyn Fn(UnsignedCall) + Send + Sync> },
}

impl Account {
    pub(crate) fn id(self) -> AccountId32 {
        AccountId32(self.0)
    }

    pub(crate) fn has_signed(self, message: &[u8], signature: [u8; 64]) -> bool {
        sr25519::verify(&sr25519::Signature(signature), message, &sr25519::PublicKey(self.0))
    }
}

impl Signer {
    /// The key for a mnemonic, a `0x` seed or a development name such as `//Alice`, each with an
    /// optional derivation path.
    pub fn from_uri(uri: &str) -> Result<Self, Error> {
        // The parser would take an empty URI for the development phrase, whose key is public.
        if uri.trim().is_empty() {
            return Err(Error::InvalidKey);
        }
        // The parsers' own errors can quote the secret.
        let uri = SecretUri::from_str(uri).map_err(|_| Error::InvalidKey)?;
        let key = Keypair::from_uri(&uri).map_err(|_| Error::InvalidKey)?;
        Ok(Self::new(key, uri.phrase.expose_secret() == DEV_PHRASE))
    }

    /// The sr25519 key in an account's JSON export from polkadot.js.
    pub fn from_json(json: &str, password: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Export {
            encoded: String,
        }
        // The decoder panics on one that is shorter than its own header.
        let export = serde_json::from_str::<Export>(json).ok();
        let sealed = export.and_then(|export| BASE64_STANDARD.decode(export.encoded).ok());
        if sealed.is_none_or(|sealed| sealed.len() < EXPORT_HEADER_LEN) {
            return Err(Error::InvalidExport);
        }
        match polkadot_js_compat::decrypt_json(json, password) {
            Ok(key) => Ok(Self::new(key, false)),
            Err(polkadot_js_compat::Error::Secretbox(_)) => Err(Error::WrongPassphrase),
            Err(_) => Err(Error::InvalidExport),
        }
    }

    fn new(key: Keypair, from_public_phrase: bool) -> Self {
        let well_known = [dev::alice, dev::bob, dev::charlie, dev::dave, dev::eve, dev::ferdie];
        let is_public = from_public_phrase
            || well_known.iter().any(|known| known().public_key().0 == key.public_key().0);
        Self(Custody::Key { key: Box::new(key), is_public })
    }

    /// An account whose key stays in a wallet, or a multisig.
    ///
    /// An operation does all that comes before its call, gives the call to `hand_over`, and ends
    /// with [`Error::LeftToWallet`]. Only a report goes on: it hands over its commitment and, once
    /// that is safe, its reveal. A call without a signature cannot be tried on the node first.
    pub fn wallet(
        account: Account,
        hand_over: impl Fn(UnsignedCall) + Send + Sync + 'static,
    ) -> Self {
        Self(Custody::Wallet { account, hand_over: Arc::new(hand_over) })
    }

    /// The address that is signed for.
    pub fn account(&self) -> Account {
        match &self.0 {
            Custody::Key { key, .. } => Account(key.public_key().0),
            Custody::Wallet { account, .. } => *account,
        }
    }

    /// A signature, if the key is here.
    pub(crate) fn sign(&self, message: &[u8]) -> Option<[u8; 64]> {
        match &self.0 {
            Custody::Key { key, .. } => Some(key.sign(message).0),
            Custody::Wallet { .. } => None,
        }
    }
}

impl FromStr for Account {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Base 58 takes quadratic time, and no address is longer than this.
        let id = (text.len() <= 64).then(|| AccountId32::from_str(text.trim()).ok());
        id.flatten().map(|id| Self(id.0)).ok_or(Error::InvalidAddress)
    }
}

impl TryFrom<String> for Account {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Account> for String {
    fn from(account: Account) -> Self {
        account.id().to_string()
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from(*self))
    }
}

impl fmt::Debug for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Signer").field(&self.account()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALICE: &str = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY";

    #[test]
    fn an_address_is_read_with_any_prefix_and_a_sound_checksum() {
        let alice = Signer::from_uri("//Alice").unwrap().account();
        assert_eq!(alice.to_string(), ALICE);
        let on_polkadot = "15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5";
        assert_eq!(on_polkadot.parse::<Account>().unwrap(), alice);
        for text in ["", "5", "Alice", &ALICE.replace('G', "H"), &ALICE.repeat(2)] {
            assert!(text.parse::<Account>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_development_key_is_known_however_it_is_given() {
        let is_public = |uri: &str| {
            matches!(Signer::from_uri(uri).unwrap().0, Custody::Key { is_public: true, .. })
        };
        let alices_seed = "0xe5be9a5092b81bca64be81d212e7f2f9eba183bb7a90954f7b76361f6edb5c0a";
        for uri in ["//Alice", "//Anyone//else", &format!("{DEV_PHRASE}//7"), alices_seed] {
            assert!(is_public(uri), "{uri}");
        }
        assert!(!is_public(&format!("0x{}", "17".repeat(32))));
    }

    #[test]
    fn a_refused_key_is_not_quoted() {
        let error = Signer::from_uri("hunter two").unwrap_err();
        assert!(!format!("{error} {error:?}").contains("hunter"));
    }
}
