//! `argus store`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use argus_client::Store;
use serde_json::json;

use crate::key::{self, PASSPHRASE};
use crate::options::Folder;
use crate::output::{Output, note};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Copy all that cannot be downloaded again into another folder. Encrypted secrets stay so
    #[command(after_help = "Example:\n  argus store backup /media/stick/argus")]
    Backup {
        /// The backup, which may be there already
        backup: PathBuf,
        #[command(flatten)]
        folder: Folder,
    },
    /// Copy a backup into the store. Nothing is overwritten
    #[command(after_help = "Example:\n  argus store restore /media/stick/argus")]
    Restore {
        /// The backup
        backup: PathBuf,
        #[command(flatten)]
        folder: Folder,
    },
    /// Put the store's secrets under a passphrase, from ARGUS_PASSPHRASE or a prompt
    #[command(after_help = "Example:\n  argus store encrypt")]
    Encrypt {
        #[command(flatten)]
        folder: Folder,
    },
}

impl Command {
    pub fn run(self, out: Output) -> Result<()> {
        match self {
            Self::Backup { backup, folder } => copy(&folder.store, &backup, out),
            Self::Restore { backup, folder } => copy(&backup, &folder.store, out),
            Self::Encrypt { folder } => {
                let (store, passphrase) = (folder.open()?, key::secret(PASSPHRASE, "Passphrase")?);
                ensure!(!passphrase.is_empty(), "the passphrase is empty");
                let again = key::secret(PASSPHRASE, "The same again")?;
                ensure!(passphrase == again, "the two passphrases differ");
                store.encrypt(&passphrase)?;
                note!(
                    "Losing the passphrase is losing the store. Earlier backups stay as they are."
                );
                let text = format!("encrypted {}", folder.store.display());
                Ok(out.result(text, json!({ "encrypted": true }))?)
            }
        }
    }
}

fn copy(from: &Path, to: &Path, out: Output) -> Result<()> {
    let copied = Store::open(from)?.copy_to(&Store::open(to)?)?;
    let text = format!("{} has all of {}", to.display(), from.display());
    Ok(out.result(text, json!({ "new_files": copied }))?)
}
