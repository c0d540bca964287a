//! `--print`: a call goes to standard output, for a wallet to sign.

use anyhow::{Context, Result};
use argus_client::{Account, Error, Signer, UnsignedCall};
use serde_json::{Map, Value, json};

use crate::key::Key;
use crate::output::{Output, note};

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
    /// Whether calls are sent from here. If not, the wallet is where the user agrees to them.
    pub fn sends(&self) -> bool {
        !self.print && self.account.is_none()
    }

    /// Like [`signer`](Self::signer), for a command that can do without one.
    pub fn signer_if_given(&self, out: Output) -> Result<Option<Signer>> {
        if self.sends() { self.key.signer_if_given() } else { self.signer(out).map(Some) }
    }

    pub fn signer(&self, out: Output) -> Result<Signer> {
        let account = match self.account {
            Some(account) => account,
            None if self.print => {
                self.key.signer().context("--print needs --account ADDRESS, or a key")?.account()
            }
            None => return self.key.signer(),
        };
        Ok(Signer::wallet(account, move |call| {
            if let Err(error) = out.result(text(&call), call_json(&call)) {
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

fn call_json(call: &UnsignedCall) -> Value {
    let arguments = call.arguments.iter().map(|(name, value)| (name.clone(), json!(value)));
    json!({
        "call": call.name,
        "account": call.account,
        "arguments": Map::from_iter(arguments),
        "hex": format!("0x{}", hex::encode(&call.data)),
        "link": call.link,
    })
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
