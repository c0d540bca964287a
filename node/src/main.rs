//! `argus-node` runs the Argus chain: Aura authors the blocks and GRANDPA finalizes them.

// The SDK's error types are large, and every function here passes them on.
#![allow(clippy::result_large_err)]

mod chain_spec;
mod cli;
mod consensus;
mod rpc;
mod service;

use std::process::ExitCode;

use sc_cli::SubstrateCli;

fn main() -> ExitCode {
    match cli::Cli::from_args().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
