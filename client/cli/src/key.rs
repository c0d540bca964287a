//! Keys and passphrases, from a file, the environment or a prompt.
//!
//! Neither is ever an argument, because those show in `ps` and in the shell's history.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use argus_client::{Account, Scheme, Signer};
use zeroize::Zeroizing;

use crate::input;

pub const KEY: &str = "ARGUS_KEY";
pub const KEY_PASSWORD: &str = "ARGUS_KEY_PASSWORD";
pub const PASSPHRASE: &str = "ARGUS_PASSPHRASE";

/// Far longer than any mnemonic or export.
const MAX_KEY_FILE_BYTES: usize = 65_536;

#[derive(clap::Args)]
pub struct Key {
    /// A file with a mnemonic, a 0x seed, a name such as //Alice, or a JSON export from polkadot.js.
    /// Without it, the key is read from ARGUS_KEY or asked for
    #[arg(long, value_name = "FILE")]
    key_file: Option<PathBuf>,
    /// The kind of key. The same words give another address in each, and an export names its own
    #[arg(long, env = "ARGUS_KEY_SCHEME", default_value = "sr25519", hide_env_values = true)]
    scheme: SchemeName,
    /// Act for this account, which has made the key its proxy
    #[arg(long, env = "ARGUS_PROXY_FOR", value_name = "ADDRESS", hide_env_values = true)]
    proxy_for: Option<Account>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SchemeName {
    Sr25519,
    Ed25519,
    Ecdsa,
}

impl Key {
    pub fn signer(&self) -> Result<Signer> {
        match &self.key_file {
            Some(path) => input::read(path, MAX_KEY_FILE_BYTES, |bytes| self.open(bytes)),
            None => {
                let key = secret(KEY, "Mnemonic or secret URI").context(
                    "no key: pass --key-file FILE, or set ARGUS_KEY (to //Alice on a dev chain)",
                )?;
                self.open(key.as_bytes()).context("the key")
            }
        }
    }

    /// The key, for a command that can do without one.
    pub fn signer_if_given(&self) -> Result<Option<Signer>> {
        if self.key_file.is_some() || std::env::var_os(KEY).is_some() {
            return self.signer().map(Some);
        }
        let typed = secret(KEY, "Mnemonic or secret URI, or nothing to go without").ok();
        let typed = typed.filter(|key| !key.trim().is_empty());
        typed.map(|key| self.open(key.as_bytes()).context("the key")).transpose()
    }

    fn open(&self, bytes: &[u8]) -> Result<Signer> {
        let scheme = match self.scheme {
            SchemeName::Sr25519 => Scheme::Sr25519,
            SchemeName::Ed25519 => Scheme::Ed25519,
            SchemeName::Ecdsa => Scheme::Ecdsa,
        };
        Ok(self.proxy_for.into_iter().fold(parse(scheme, bytes)?, Signer::proxy_for))
    }
}

/// The value of an environment variable, or else what the user types unseen.
pub fn secret(variable: &str, prompt: &str) -> Result<Zeroizing<String>> {
    if let Ok(value) = std::env::var(variable) {
        return Ok(value.into());
    }
    ensure!(io::stdin().is_terminal(), "{variable} is not set, and there is no terminal to ask on");
    Ok(rpassword::prompt_password(format!("{prompt}: "))?.into())
}

/// Reads a key as editors and shells save it: in UTF-8 or UTF-16, with stray blank lines.
fn parse(scheme: Scheme, bytes: &[u8]) -> Result<Signer> {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    let text = Zeroizing::new(text.into_owned());
    let key = text.trim();
    if key.starts_with('{') {
        return Ok(Signer::from_json(key, &secret(KEY_PASSWORD, "Password of the export")?)?);
    }
    // Anything else that is left could pass for a part of the path, and give another key.
    if malformed || key.contains(char::is_control) {
        bail!("a key file has one line of UTF-8 or UTF-16 text");
    }
    Ok(Signer::from_uri_with(scheme, key)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_file_gives_the_same_key_however_it_was_saved() {
        let alice = Signer::from_uri("//Alice").unwrap().account();
        let utf16: Vec<_> =
            "\u{feff}//Alice\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&b"//Alice"[..], b"\xef\xbb\xbf //Alice \r\n\r\n", &utf16] {
            assert_eq!(parse(Scheme::Sr25519, bytes).unwrap().account(), alice);
        }
        for bytes in [&b""[..], b"\n", b"//Alice\n//Bob", b"//Alic\xe9", &utf16[2..]] {
            assert!(parse(Scheme::Sr25519, bytes).is_err(), "{bytes:?}");
        }
    }
}
