//! Keys and passphrases, from a file, the environment or a prompt.
//!
//! Neither is ever an argument, because those show in `ps` and in the shell's history.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use argus_client::Signer;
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
}

impl Key {
    pub fn signer(&self) -> Result<Signer> {
        let Some(path) = &self.key_file else {
            let key = secret(KEY, "Mnemonic or secret URI").context(
                "no key: pass --key-file FILE, or set ARGUS_KEY (to //Alice on a dev chain)",
            )?;
            return parse(key.as_bytes()).context("the key");
        };
        input::read(path, MAX_KEY_FILE_BYTES, parse)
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
fn parse(bytes: &[u8]) -> Result<Signer> {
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
    Ok(Signer::from_uri(key)?)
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
            assert_eq!(parse(bytes).unwrap().account(), alice);
        }
        for bytes in [&b""[..], b"\n", b"//Alice\n//Bob", b"//Alic\xe9", &utf16[2..]] {
            assert!(parse(bytes).is_err(), "{bytes:?}");
        }
    }
}
