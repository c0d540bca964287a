//! The options that several commands share: which node, which key, which folder.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use argus_client::{Chain, Signer, Store};
use zeroize::Zeroizing;

use crate::output::note;
use crate::wallet::Signing;

/// Far longer than any mnemonic with its derivation path.
const MAX_KEY_FILE_BYTES: u64 = 4_096;

#[derive(clap::Args)]
pub struct Node {
    /// The node to use, which is trusted to say what is final. Of several, separated by commas,
    /// the next takes over when one goes away
    #[arg(long, env = "ARGUS_NODE", value_name = "URL", default_value = "ws://127.0.0.1:9944")]
    #[arg(value_delimiter = ',')]
    node: Vec<String>,
}

/// A key is never an argument, because those show in `ps` and in the shell's history.
#[derive(clap::Args)]
pub struct Key {
    /// A file with a mnemonic, a 0x seed or a name such as //Alice. Without it, the key is read
    /// from ARGUS_KEY
    #[arg(long, value_name = "FILE")]
    key_file: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Folder {
    /// The folder for secrets and downloads. Owners and licensees must keep it
    #[arg(long, env = "ARGUS_STORE", value_name = "FOLDER", default_value = "argus-data")]
    store: PathBuf,
}

/// All that a role needs.
#[derive(clap::Args)]
#[command(next_help_heading = "Connection")]
pub struct Role {
    #[command(flatten)]
    pub node: Node,
    #[command(flatten)]
    signing: Signing,
    #[command(flatten)]
    pub folder: Folder,
}

impl Node {
    pub async fn connect(&self) -> Result<Chain> {
        Ok(Chain::connect_any(&self.node).await?.on_notice(|notice| note!("{notice}")))
    }
}

impl Key {
    pub fn signer(&self) -> Result<Signer> {
        let Some(path) = &self.key_file else {
            let Ok(uri) = std::env::var("ARGUS_KEY").map(Zeroizing::new) else {
                bail!("no key: pass --key-file FILE, or set ARGUS_KEY (to //Alice on a dev chain)");
            };
            return Signer::from_uri(uri.trim()).context("ARGUS_KEY");
        };
        let mut bytes = Zeroizing::new(Vec::new());
        let read =
            File::open(path).and_then(|file| file.take(MAX_KEY_FILE_BYTES).read_to_end(&mut bytes));
        read.map_err(anyhow::Error::from)
            .and_then(|_| parse_key_file(&bytes))
            .with_context(|| path.display().to_string())
    }
}

/// Reads a key as editors and shells save it: in UTF-8 or UTF-16, with stray blank lines.
fn parse_key_file(bytes: &[u8]) -> Result<Signer> {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    let text = Zeroizing::new(text.into_owned());
    // Anything else that is left could pass for a part of the path, and give another key.
    let uri = text.trim();
    if malformed || uri.contains(char::is_control) {
        bail!("a key file has one line of UTF-8 or UTF-16 text");
    }
    Ok(Signer::from_uri(uri)?)
}

impl Folder {
    pub fn open(&self) -> Result<Store> {
        Ok(Store::open(&self.store)?)
    }
}

impl Role {
    /// Plays a role, given its constructor. Local mistakes are found before the node is asked.
    pub async fn play<T>(&self, new: fn(Chain, Signer, Store) -> T) -> Result<(T, Chain)> {
        let (signer, store) = (self.signing.signer()?, self.folder.open()?);
        let chain = self.node.connect().await?;
        Ok((new(chain.clone(), signer, store), chain))
    }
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
            assert_eq!(parse_key_file(bytes).unwrap().account(), alice);
        }
        for bytes in [&b""[..], b"\n", b"//Alice\n//Bob", b"//Alic\xe9", &utf16[2..]] {
            assert!(parse_key_file(bytes).is_err(), "{bytes:?}");
        }
    }
}
