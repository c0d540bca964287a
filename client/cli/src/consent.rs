//! Asking before money is locked.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use anyhow::{Result, ensure};
use argus_client::{Arg, Hold};

use crate::duration::Blocks;
use crate::output::note;

#[derive(Clone, Copy, clap::Args)]
pub struct Consent {
    /// Do not ask before locking money. Needed when there is no terminal to ask on
    #[arg(long, short, env = "ARGUS_YES", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_env_values = true)]
    yes: bool,
}

impl Consent {
    /// Fails unless the user agrees to `action`, such as "Lock 5 ARG".
    pub fn ask(&self, action: &str) -> Result<()> {
        self.can_ask(action)?;
        ensure!(self.yes || agrees(action)?, "nothing was sent");
        Ok(())
    }

    /// Fails if asking would, for want of a terminal.
    pub fn can_ask(&self, action: &str) -> Result<()> {
        ensure!(
            self.yes || io::stdin().is_terminal(),
            "{action}? There is no terminal to ask on: pass --yes"
        );
        Ok(())
    }
}

/// `--yes` does not cover this, because a leaker's decoy can bring it about in any run.
#[derive(Clone, Copy, clap::Args)]
pub struct LastDeposit {
    /// Do not ask before locking the account's last deposit for more than a day
    #[arg(long)]
    last_deposit: bool,
}

impl LastDeposit {
    pub fn allows(self, hold: Hold) -> bool {
        let (deposit, campaign, time) = (Arg(hold.deposit), hold.campaign, Blocks(hold.blocks));
        let action = format!(
            "Lock {deposit} in campaign {campaign} for {time}, leaving too little for another report"
        );
        self.last_deposit || io::stdin().is_terminal() && agrees(&action).unwrap_or(false)
    }
}

/// Says what is about to be locked.
pub fn announce(Hold { campaign, deposit, until, blocks, .. }: Hold) {
    let (deposit, time) = (Arg(deposit), Blocks(blocks));
    note!(
        "Campaign {campaign}: holding {deposit} until the reveal, from block {until}, in {time}."
    );
}

fn agrees(action: &str) -> io::Result<bool> {
    write!(io::stderr(), "{action}? [y/N] ")?;
    let mut answer = String::new();
    io::stdin().lock().take(4_096).read_line(&mut answer)?;
    Ok(matches!(&*answer.trim().to_lowercase(), "y" | "yes"))
}
