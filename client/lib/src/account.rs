//! Who takes part: an address on the chain.

use std::fmt;
use std::str::FromStr;

use codec::{Decode, Encode};
use ring::signature::{ED25519, UnparsedPublicKey};
use serde::{Deserialize, Serialize};
use sp_crypto_hashing::blake2_256;
use subxt::utils::AccountId32;
use subxt_signer::{ecdsa, sr25519};

use crate::Error;

/// An address on the chain. As text it is in SS58, and any network's prefix is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(Encode, Decode, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Account(pub [u8; 32]);

impl Account {
    pub(crate) fn id(self) -> AccountId32 {
        AccountId32(self.0)
    }

    pub(crate) fn has_signed(self, message: &[u8], signature: [u8; 64]) -> bool {
        sr25519::verify(&sr25519::Signature(signature), message, &sr25519::PublicKey(self.0))
    }

    /// The same in any scheme. An ecdsa signature is followed by its key, of which the account is a hash.
    pub(crate) fn has_signed_anyhow(self, message: &[u8], signature: &[u8]) -> bool {
        if let Ok(short) = signature.try_into() {
            let by_ed25519 = UnparsedPublicKey::new(&ED25519, self.0).verify(message, signature);
            return self.has_signed(message, short) || by_ed25519.is_ok();
        }
        let parts = signature
            .split_first_chunk()
            .and_then(|(it, key)| Some((*it, <[u8; 33]>::try_from(key).ok()?)));
        parts.is_some_and(|(signature, key)| {
            blake2_256(&key) == self.0
                && ecdsa::verify(&ecdsa::Signature(signature), message, &ecdsa::PublicKey(key))
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scheme, Signer};

    const ALICE: &str = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY";

    #[test]
    fn a_text_is_signed_in_each_scheme_and_only_for_its_own_account() {
        for scheme in [Scheme::Sr25519, Scheme::Ed25519, Scheme::Ecdsa] {
            let [alice, bob] =
                ["//Alice", "//Bob"].map(|it| Signer::from_uri_with(scheme, it).unwrap());
            let signature = alice.key().unwrap().sign_text(b"text");
            assert!(alice.account().has_signed_anyhow(b"text", &signature));
            assert!(!alice.account().has_signed_anyhow(b"other", &signature));
            assert!(!bob.account().has_signed_anyhow(b"text", &signature));
        }
    }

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
}
