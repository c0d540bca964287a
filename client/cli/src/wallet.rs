//! `--print`: a call goes to standard output, for a wallet to sign.

use anyhow::{Context, Result};
use argus_client::{Account, Error, Signer, UnsignedCall};

use crate::options::Key;
use crate::output::{note, say};

/// Who signs: this command with a key, or a wallet.
#[derive(clap::Args)]
pub struct Signing {
    #[command(flatten)]
    key: Key,
    /// Sign and send nothing: print each call, its hex, and a link that opens it in polkadot.js Apps
    #[arg(long)]
    print: bool,
    /// The account whose wallet will sign, so that no key is needed here. Implies --print
    #[arg(long, value_name = "ADDRESS", conflicts_with = "key_file")]
    account: Option<Account>,
}

impl Signing {
    pub fn signer(&self) -> Result<Signer> {
        let account = match self.account {
            Some(account) => account,
            None if self.print => {
                self.key.signer().context("--print needs --account ADDRESS, or a key")?.account()
            }
            None => return self.key.signer(),
        };
        Ok(Signer::wallet(account, |call| {
            if let Err(error) = say!("{}", text(&call)) {
                note!("cannot print the call: {error}");
            }
        }))
    }
}

/// The result of an operation, or `None` if its call was printed instead.
pub fn unless_printed<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::LeftToWallet) => Ok(None),
        result => result.map(Some),
    }
}

fn text(call: &UnsignedCall) -> String {
    let arguments = call.arguments.iter().map(|(name, value)| format!("  {name:<13} {value}\n"));
    format!(
        "{}, for {} to sign\n{}hex   0x{}\nlink  {}\n",
        call.name,
        call.account,
        String::from_iter(arguments),
        hex::encode(&call.data),
        call.link
    )
}
