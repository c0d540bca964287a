//! `argus sponsor`

use std::io::{self, BufRead, Read};

use anyhow::{Result, ensure};
use argus_client::{Error, Sponsor, Ticket};
use serde_json::json;

use crate::consent::{self, LastDeposit};
use crate::options::Node;
use crate::output::{self, Output};
use crate::wallet::{Signing, unless_printed};

/// A reveal with the deepest paths takes about half of this.
const MAX_LINE_BYTES: usize = 4_096;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus report found.jpg --sponsored $BOB | argus sponsor")]
pub struct Args {
    /// A ticket from `argus report --sponsored`. Without it, each line of standard input is one
    ticket: Option<Ticket>,
    #[command(flatten)]
    last_deposit: LastDeposit,
    #[command(flatten)]
    node: Node,
    #[command(flatten)]
    signing: Signing,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let signer = self.signing.signer(out)?;
        let sponsor = Sponsor::new(self.node.connect().await?, signer);
        if let Some(ticket) = self.ticket {
            return submit(&sponsor, ticket, self.last_deposit, out).await;
        }

        // The lock is let go after each line, or a question could not be answered.
        let (input, mut failures) = (io::stdin(), 0);
        let mut line = String::new();
        while input.lock().take(MAX_LINE_BYTES as u64 + 1).read_line(&mut line)? > 0 {
            ensure!(line.len() <= MAX_LINE_BYTES, "a ticket has at most {MAX_LINE_BYTES} bytes");
            // One late ticket is no reason to stop: the informer follows it with a new one.
            if !line.trim().is_empty()
                && let Err(error) =
                    async { submit(&sponsor, line.parse()?, self.last_deposit, out).await }.await
            {
                output::error(&error);
                failures += 1;
            }
            line.clear();
        }
        ensure!(failures == 0, "{failures} of the tickets failed");
        Ok(())
    }
}

async fn submit(sponsor: &Sponsor, ticket: Ticket, last: LastDeposit, out: Output) -> Result<()> {
    let hold = match sponsor.hold(&ticket).await {
        Err(Error::UnknownCampaign { .. }) => None,
        hold => hold?,
    };
    if let Some(hold) = hold {
        if hold.is_crippling() && !last.allows(hold) {
            return Err(Error::LastDeposit { campaign: hold.campaign, until: hold.until }.into());
        }
        consent::announce(hold);
    }
    if unless_printed(sponsor.submit(&ticket).await)?.is_none() {
        return Ok(());
    }
    let what = match ticket {
        Ticket::Commit { .. } => "commitment",
        Ticket::Reveal(_) => "reveal",
        Ticket::Claim { .. } => "claim",
        Ticket::SettlePledge { .. } => "settlement",
        _ => "ticket",
    };
    Ok(out.result(format!("submitted a {what}"), json!({ "submitted": what }))?)
}
