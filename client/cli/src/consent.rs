//! Asking before money is locked.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use anyhow::{Result, ensure};

#[derive(clap::Args)]
pub struct Consent {
    /// Do not ask before locking money. Needed when there is no terminal to ask on
    #[arg(long, short, env = "ARGUS_YES", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_env_values = true)]
    yes: bool,
}

impl Consent {
    /// Fails unless the user agrees to `action`, such as "Lock 5 ARG".
    pub fn ask(&self, action: &str) -> Result<()> {
        if self.yes {
            return Ok(());
        }
        ensure!(io::stdin().is_terminal(), "{action}? There is no terminal to ask on: pass --yes");
        write!(io::stderr(), "{action}? [y/N] ")?;
        let mut answer = String::new();
        io::stdin().lock().take(4_096).read_line(&mut answer)?;
        ensure!(matches!(&*answer.trim().to_lowercase(), "y" | "yes"), "nothing was sent");
        Ok(())
    }
}
