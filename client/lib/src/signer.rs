//! Who signs for an account: a key here, a wallet elsewhere, or nobody.

mod export;
mod key;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use subxt_signer::{DEV_PHRASE, ExposeSecret, SecretUri};

pub(crate) use key::Key;
pub use key::Scheme;

use crate::{Account, Error, UnsignedCall};

/// Who signs for an account: a key, or a wallet elsewhere.
#[derive(Clone)]
pub struct Signer(pub(crate) Custody);

#[derive(Clone)]
pub(crate) enum Custody {
    Key {
        key: Arc<Key>,
        is_public: bool,
        /// Whose proxy the key is.
        principal: Option<Account>,
    },
    Wallet {
        account: Account,
        hand_over: Arc<dyn Fn(UnsignedCall) + Send + Sync>,
    },
    Absent(Account),
}

impl Signer {
    /// The sr25519 key for a mnemonic, a `0x` seed or a development name such as `//Alice`, each
    /// with an optional derivation path.
    pub fn from_uri(uri: &str) -> Result<Self, Error> {
        Self::from_uri_with(Scheme::Sr25519, uri)
    }

    /// Like [`from_uri`](Self::from_uri). The same words give another address in each scheme.
    pub fn from_uri_with(scheme: Scheme, uri: &str) -> Result<Self, Error> {
        // The parser would take an empty URI for the development phrase, whose key is public.
        if uri.trim().is_empty() {
            return Err(Error::InvalidKey);
        }
        // The parsers' own errors can quote the secret.
        let uri = SecretUri::from_str(uri).map_err(|_| Error::InvalidKey)?;
        let key = Key::from_uri(scheme, &uri).ok_or(Error::InvalidKey)?;
        Ok(Self::new(key, uri.phrase.expose_secret() == DEV_PHRASE))
    }

    /// The key in an account's JSON export from polkadot.js, which names its own scheme.
    pub fn from_json(json: &str, password: &str) -> Result<Self, Error> {
        export::open(json, password).map(|key| Self::new(key, false))
    }

    fn new(key: Key, from_public_phrase: bool) -> Self {
        let is_public = from_public_phrase || key.is_well_known();
        Self(Custody::Key { key: Arc::new(key), is_public, principal: None })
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

    /// An account for which nothing can be signed. That is enough to fetch a copy, and to deny.
    pub fn absent(account: Account) -> Self {
        Self(Custody::Absent(account))
    }

    /// Has this key act for `principal`, who has made it a proxy. The key's own account pays the
    /// fees, also for a call that is refused. A wallet sees to that itself, and stays as it is.
    pub fn proxy_for(mut self, principal: Account) -> Self {
        if let Custody::Key { principal: slot, .. } = &mut self.0 {
            *slot = Some(principal);
        }
        self
    }

    /// The address that is signed for.
    pub fn account(&self) -> Account {
        match &self.0 {
            Custody::Key { key, principal, .. } => principal.unwrap_or_else(|| key.account()),
            Custody::Wallet { account, .. } | Custody::Absent(account) => *account,
        }
    }

    /// The key, if it is here.
    pub(crate) fn key(&self) -> Option<&Key> {
        match &self.0 {
            Custody::Key { key, .. } => Some(key),
            _ => None,
        }
    }

    /// The address whose nonce a call takes, and which pays its fee.
    pub(crate) fn sender(&self) -> Account {
        self.key().map_or_else(|| self.account(), Key::account)
    }

    /// A signature that [`Account::has_signed`] takes, if this signer can make one.
    pub(crate) fn sign(&self, message: &[u8]) -> Option<[u8; 64]> {
        match self.key()? {
            Key::Sr25519(key) if self.sender() == self.account() => Some(key.sign(message).0),
            _ => None,
        }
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

    /// The addresses are those that `argus-node key inspect` prints.
    #[test]
    fn each_scheme_gives_the_address_that_the_sdk_does() {
        for (scheme, alice) in [
            (Scheme::Sr25519, "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY"),
            (Scheme::Ed25519, "5FA9nQDVg267DEd8m1ZypXLBnvN7SFxYwV7ndqSYGiN9TTpu"),
            (Scheme::Ecdsa, "5C7C2Z5sWbytvHpuLTvzKunnnRwQxft1jiqrLD5rhucQ5S9X"),
        ] {
            let signer = Signer::from_uri_with(scheme, "//Alice").unwrap();
            assert_eq!(signer.account().to_string(), alice);
            assert!(signer.key().unwrap().is_well_known());
            let has_soft_paths = Signer::from_uri_with(scheme, "//Alice/soft").is_ok();
            assert_eq!(has_soft_paths, scheme == Scheme::Sr25519);
        }
    }
}
