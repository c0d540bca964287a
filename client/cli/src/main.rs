//! The `argus` command, a thin layer on `argus-client`.

mod consent;
mod demo;
mod duration;
mod informer;
mod input;
mod key;
mod licensee;
mod manifests;
mod mark;
mod marking;
mod options;
mod output;
mod owner;
mod rewards;
mod roster;
mod sponsor;
mod status;
mod store;
mod tip;
mod verdict;
mod wallet;
mod watch;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use serde_json::json;

use crate::output::Output;

/// Anti-piracy bounties that nobody has to trust.
#[derive(Parser)]
#[command(name = "argus", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  argus demo
  argus owner create photo.png --url https://example.org/photo --bounty 1000
  argus report found.jpg

Exit codes: 0 done, 1 no mark or no valid verdict, 2 error.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print each result as a line of JSON, with amounts in the smallest unit
    #[arg(long, global = true, help_heading = "Output")]
    json: bool,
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
    /// Report a leak. Runs into the next period; if it is stopped, run it again
    Report(informer::Report),
    /// Be paid for a leak that has no readable mark, through a pledge of its owner
    Tip(tip::Args),
    /// Collect a pledge that is due, and the second part of the bounty once the campaign has ended
    Claim(informer::Claim),
    /// Submit the tickets of an informer who has no funds
    Sponsor(sponsor::Args),
    /// Defend each license in the store, and with a key reveal, claim and settle, until stopped
    Watch(watch::Args),
    /// Show the campaigns on the chain, or one in full
    Status(status::Args),
    /// Save a verdict as a file that anyone can check offline
    Export(verdict::Export),
    /// Check a verdict file, without a network
    Verify(verdict::Verify),
    /// Keep copies of a campaign's manifests, or put them on the chain
    #[command(subcommand)]
    Manifests(manifests::Command),
    /// Back up, restore or encrypt the folder of secrets
    #[command(subcommand)]
    Store(store::Command),
    /// Embed or detect a watermark, without a chain
    #[command(subcommand)]
    Mark(mark::Command),
    /// Compare the schedules, or show what one pays each informer
    Rewards(rewards::Args),
    /// Print the address of a key
    #[command(after_help = "Example:\n  argus address --key-file account.json")]
    Address(key::Key),
    /// Print a script that completes argus commands in a shell
    #[command(after_help = "Example:\n  source <(argus completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let Cli { command, json } = Cli::parse();
    run(command, Output { json }).unwrap_or_else(|error| {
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

fn run(command: Command, out: Output) -> Result<ExitCode> {
    match command {
        Command::Mark(command) => return command.run(out),
        Command::Verify(args) => return args.run(out),
        Command::Demo(args) => return block_on(args.run(out)),
        Command::Owner(command) => block_on(command.run(out))?,
        Command::Licensee(command) => block_on(command.run(out))?,
        Command::Report(args) => block_on(args.run(out))?,
        Command::Tip(args) => block_on(args.run(out))?,
        Command::Claim(args) => block_on(args.run(out))?,
        Command::Sponsor(args) => block_on(args.run(out))?,
        Command::Watch(args) => block_on(args.run(out))?,
        Command::Status(args) => block_on(args.run(out))?,
        Command::Export(args) => block_on(args.run(out))?,
        Command::Manifests(command) => block_on(command.run(out))?,
        Command::Store(command) => command.run(out)?,
        Command::Rewards(args) => args.run(out)?,
        Command::Address(key) => {
            let address = key.signer()?.account();
            out.result(address, json!({ "address": address }))?;
        }
        Command::Completions { shell } => {
            // The generator panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "argus", &mut script);
            io::stdout().write_all(&script)?;
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_example_in_the_help_is_a_valid_command() {
        let (mut commands, mut examples) = (vec![Cli::command()], 0);
        while let Some(command) = commands.pop() {
            commands.extend(command.get_subcommands().cloned());
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            for line in help.lines().filter(|line| line.starts_with("  argus ")) {
                let line = line
                    .replace("$BOB", "5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty")
                    .replace("$GENESIS", &"7".repeat(64));
                let words = line.split_whitespace().take_while(|word| !["|", ">"].contains(word));
                assert!(Cli::try_parse_from(words).is_ok(), "{line}");
                examples += 1;
            }
        }
        assert!(examples > 25, "{examples}");
    }
}
