//! `argus-node` runs the Argus chain: Aura authors the blocks and GRANDPA finalizes them.

// The SDK's error types are large, and every function here passes them on.
#![allow(clippy::result_large_err)]

mod chain_spec;
mod cli;
mod consensus;
mod final_state;
mod launch;
mod pool;
mod prover;
mod rpc;
mod service;
mod text;

use std::process::ExitCode;

use sc_cli::{Error, SubstrateCli};

fn main() -> ExitCode {
    match cli::Cli::from_args().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", explain(error));
            ExitCode::FAILURE
        }
    }
}

fn explain(error: Error) -> String {
    match error {
        // The SDK's own advice leaves out `--chain`, and so puts the key where no node looks.
        Error::NetworkKeyNotFound(path) => format!(
            "this validator has no network key, which is what its peers know it by\n  \
             help: restore it from a backup or, on a first start, make one:\n    \
             umask 077 && mkdir -p '{folder}' && argus-node key generate-node-key --file '{file}'",
            folder = path.parent().unwrap_or(&path).display(),
            file = path.display(),
        ),
        Error::Input(cause) => cause,
        other => other.to_string(),
    }
}
