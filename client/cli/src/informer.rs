//! `argus informer`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use argus_client::{Account, Arg, CampaignId, Chain, Informer, Progress};

use crate::options::Role;
use crate::output::{note, say};
use crate::wallet::unless_printed;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report a leaked file. Runs into the next period; if it is stopped, run it again
    Report {
        /// The leak, as it was found
        file: PathBuf,
        #[command(flatten)]
        payee: Payee,
    },
    /// Collect the second part of the bounty, once the campaign has ended
    Claim {
        campaign: CampaignId,
        #[command(flatten)]
        payee: Payee,
    },
}

#[derive(clap::Args)]
pub struct Payee {
    /// Use no key and no funds: be paid at this address, and print tickets for `argus sponsor`
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["key_file", "print", "account"])]
    sponsored: Option<Account>,
    #[command(flatten)]
    role: Role,
}

impl Command {
    pub async fn run(self) -> Result<()> {
        match self {
            Self::Report { file, payee } => {
                let (informer, ..) = payee.informer().await?;
                let leak = informer.identify(file).await?;
                note!("This is the copy of {} in campaign {}.", leak.licensee, leak.campaign.id);
                let report = informer.report(&leak).await?;
                writeln!(payee.results(), "rank {}, paid {}", report.rank, Arg(report.b1))?;
                note!("Claim the rest from block {}.", leak.campaign.calendar.end());
            }
            Self::Claim { campaign, payee } => {
                let (informer, chain, account) = payee.informer().await?;
                for licensee in reported(&chain, campaign, account).await? {
                    if let Some(paid) = unless_printed(informer.claim(campaign, licensee).await)? {
                        writeln!(payee.results(), "paid {} for reporting {licensee}", Arg(paid))?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Payee {
    async fn informer(&self) -> Result<(Informer, Chain, Account)> {
        let (informer, chain, account) = match self.sponsored {
            None => {
                let new = |chain, signer: argus_client::Signer, store| {
                    (signer.account(), Informer::new(chain, signer, store))
                };
                let ((account, informer), chain) = self.role.play(new).await?;
                (informer, chain, account)
            }
            Some(account) => {
                let (store, chain) = (self.role.folder.open()?, self.role.node.connect().await?);
                let hand_over = |ticket| {
                    if let Err(error) = say!("{ticket}") {
                        note!("cannot print a ticket for the sponsor: {error}");
                    }
                };
                (Informer::sponsored(chain.clone(), account, store, hand_over), chain, account)
            }
        };
        Ok((informer.on_progress(show), chain, account))
    }

    /// With a sponsor, standard output is kept for the tickets.
    fn results(&self) -> Box<dyn Write> {
        match self.sponsored {
            Some(_) => Box::new(io::stderr()),
            None => Box::new(io::stdout()),
        }
    }
}

/// The licensees that `informer` has reported.
async fn reported(chain: &Chain, campaign: CampaignId, informer: Account) -> Result<Vec<Account>> {
    let state = chain.finalized().await?;
    state.campaign(campaign).await?;
    let mut licensees = Vec::new();
    for license in state.licenses(campaign).await? {
        if license.reports > 0
            && state.report(campaign, license.licensee, informer).await?.is_some()
        {
            licensees.push(license.licensee);
        }
    }
    ensure!(!licensees.is_empty(), "{informer} has no report in campaign {campaign}");
    Ok(licensees)
}

pub fn show(progress: Progress) {
    match progress {
        Progress::Committed { period, reveal_from } => note!(
            "Committing in period {period}. The reveal follows once block {reveal_from} is final."
        ),
        Progress::Missed { period } => note!("The report of period {period} did not get through."),
        _ => (),
    }
}
