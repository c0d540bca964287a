//! The `argus` command, a thin layer on `argus-client`.

mod demo;
mod informer;
mod licensee;
mod mark;
mod options;
mod output;
mod owner;
mod rewards;
mod sponsor;
mod status;
mod wallet;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::output::say;

/// Anti-piracy bounties that nobody has to trust.
#[derive(Parser)]
#[command(name = "argus", version)]
#[command(after_help = "Exit codes: 0 done, 1 no mark (argus mark detect), 2 error.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Play a whole campaign on a development chain
    Demo(demo::Args),
    /// Create a campaign, grant and serve its licenses, and close them
    #[command(subcommand)]
    Owner(owner::Command),
    /// Accept a license, fetch its copy, and appeal a false accusation
    #[command(subcommand)]
    Licensee(licensee::Command),
    /// Report a leak and collect the bounty
    #[command(subcommand)]
    Informer(informer::Command),
    /// Submit the tickets of an informer who has no funds
    Sponsor(sponsor::Args),
    /// Show the campaigns on the chain, or one in full
    Status(status::Args),
    /// Embed or detect a watermark, without a chain
    #[command(subcommand)]
    Mark(mark::Command),
    /// Show what a schedule pays each informer
    Rewards(rewards::Args),
    /// Print the address of a key
    Address(options::Key),
}

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|error| {
        // The reader has seen enough, as in `argus rewards … | head`.
        if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        // All that was asked for is done: the call is printed.
        if matches!(error.downcast_ref(), Some(argus_client::Error::LeftToWallet)) {
            return ExitCode::SUCCESS;
        }
        output::error(&error);
        ExitCode::from(2)
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Mark(command) => return command.run(),
        Command::Demo(args) => return block_on(args.run()),
        Command::Owner(command) => block_on(command.run())?,
        Command::Licensee(command) => block_on(command.run())?,
        Command::Informer(command) => block_on(command.run())?,
        Command::Sponsor(args) => block_on(args.run())?,
        Command::Status(args) => block_on(args.run())?,
        Command::Rewards(args) => args.run()?,
        Command::Address(key) => say!("{}", key.signer()?.account())?,
    }
    Ok(ExitCode::SUCCESS)
}

fn block_on<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    let runtime = tokio::runtime::Runtime::new()?;
    let result = runtime.block_on(work);
    // After an error or Ctrl-C, nobody wants the computations that are still running.
    runtime.shutdown_background();
    result
}
