//! `argus owner`

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use argus_client::{
    Account, Arg, BlockNumber, CampaignId, Chain, Informer, Owner, Service, Signer, Status, Store,
    Terms,
};

use crate::informer;
use crate::options::{Folder, Node, Role};
use crate::output::{self, note, say};
use crate::rewards::Bounty;
use crate::wallet::unless_printed;

const DAY: BlockNumber = 24 * 60 * 60;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Seal a file and start a campaign for it. Prints the campaign's number
    Create(Box<Create>),
    /// Offer licenses, locking the bounty and the owner's bond for each
    Grant {
        campaign: CampaignId,
        /// The licensees' addresses
        #[arg(required = true)]
        licensees: Vec<Account>,
        #[command(flatten)]
        role: Role,
    },
    /// Deliver copies, and serve the bundle and manifests, until stopped. Needs no key
    Serve {
        campaign: CampaignId,
        /// The address to listen on
        #[arg(long, value_name = "IP:PORT", default_value = "127.0.0.1:9955")]
        listen: SocketAddr,
        #[command(flatten)]
        node: Node,
        #[command(flatten)]
        folder: Folder,
    },
    /// Find whose copy a leak is, even if its public mark was overwritten. Prints the licensee
    Trace {
        campaign: CampaignId,
        /// The file that the campaign was created with
        original: PathBuf,
        /// The leak, as it was found
        leak: PathBuf,
        /// Also report it, with the owner as the informer
        #[arg(long)]
        report: bool,
        #[command(flatten)]
        role: Role,
    },
    /// Convict a licensee who did not appeal in time
    Confirm {
        campaign: CampaignId,
        licensee: Account,
        #[command(flatten)]
        role: Role,
    },
    /// Release what no informer is owed, after the campaign. Withdraws an offer at any time
    Settle {
        campaign: CampaignId,
        /// The licensees' addresses
        #[arg(required = true)]
        licensees: Vec<Account>,
        #[command(flatten)]
        role: Role,
    },
}

#[derive(clap::Args)]
pub struct Create {
    /// The file to share
    file: PathBuf,
    /// Where everyone will reach `argus owner serve`. It cannot be changed later
    #[arg(long)]
    url: String,
    #[command(flatten)]
    bounty: Bounty,
    /// What the owner pays a licensee who is exonerated, in ARG
    #[arg(long, value_name = "ARG", default_value = "0")]
    owner_bond: Arg,
    /// What a licensee who is convicted pays the owner, in ARG
    #[arg(long, value_name = "ARG", default_value = "0")]
    licensee_bond: Arg,
    /// The versions of each license. A made-up accusation is right once in this many tries
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    versions: u32,
    /// The periods in which reports are taken
    #[arg(long, value_name = "K", default_value_t = 1_000)]
    periods: u32,
    /// The one-second blocks in a period. The default makes 1,000 periods last 180 days
    #[arg(long, value_name = "BLOCKS", default_value_t = 180 * DAY / 1_000)]
    period_length: BlockNumber,
    /// The blocks that an accused licensee has to appeal. The default is 14 days
    #[arg(long, value_name = "BLOCKS", default_value_t = 14 * DAY)]
    appeal_window: BlockNumber,
    /// Show the terms and the owner's exposure, and create nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    role: Role,
}

impl Command {
    pub async fn run(self) -> Result<()> {
        match self {
            Self::Create(create) => create.run().await?,
            Self::Grant { campaign, licensees, role } => {
                let (owner, _) = role.play(Owner::new).await?;
                for licensee in licensees {
                    let granted = unless_printed(owner.grant(campaign, licensee).await);
                    if granted.with_context(|| format!("no license for {licensee}"))?.is_some() {
                        say!("offered a license to {licensee}")?;
                    }
                }
            }
            Self::Serve { campaign, listen, node, folder } => {
                let listener = TcpListener::bind(listen)
                    .with_context(|| format!("cannot listen on {listen}"))?;
                let service =
                    Service::start(node.connect().await?, &folder.open()?, campaign, listener)
                        .await?;
                say!("serving campaign {campaign} at http://{}", service.address())?;
                return Err(service.run().await.into());
            }
            Self::Trace { campaign, original, leak, report, role } => {
                let both = |chain: Chain, signer: Signer, store: Store| {
                    let owner = Owner::new(chain.clone(), signer.clone(), store.clone());
                    (owner, Informer::new(chain, signer, store))
                };
                let ((owner, informer), _) = role.play(both).await?;
                let mark = owner.trace(campaign, original, leak).await?;
                let leak = informer.identify_mark(mark).await?;
                say!("{}", leak.licensee)?;
                if report {
                    let report = informer.on_progress(informer::show).report(&leak).await?;
                    note!("Reported as rank {}.", report.rank);
                }
            }
            Self::Confirm { campaign, licensee, role } => {
                let (owner, _) = role.play(Owner::new).await?;
                owner.confirm_guilty(campaign, licensee).await?;
                say!("{licensee} is guilty")?;
            }
            Self::Settle { campaign, licensees, role } => {
                let (owner, chain) = role.play(Owner::new).await?;
                for licensee in licensees {
                    let license = chain.finalized().await?.license(campaign, licensee).await?;
                    let settled = unless_printed(owner.settle(campaign, licensee).await);
                    if settled.with_context(|| format!("{licensee} is not settled"))?.is_none() {
                        continue;
                    }
                    match license.status {
                        Status::Offered => say!("withdrew the offer to {licensee}")?,
                        _ => say!("settled the license of {licensee}")?,
                    }
                }
            }
        }
        Ok(())
    }
}

impl Create {
    async fn run(self) -> Result<()> {
        let (bounty, guaranteed, ranks) = self.bounty.terms();
        let terms = Terms {
            versions: self.versions,
            periods: self.periods,
            period_length: self.period_length,
            appeal_window: self.appeal_window,
            bounty,
            guaranteed,
            ranks,
            owner_bond: self.owner_bond.0,
            licensee_bond: self.licensee_bond.0,
        };
        terms.check()?;
        note!("{}", output::terms_text(&terms));
        if self.dry_run {
            return Ok(());
        }

        let (owner, chain) = self.role.play(Owner::new).await?;
        let shortest = chain.finalized().await?.shortest().await?;
        ensure!(
            terms.period_length >= shortest.period_length,
            "a period on this chain has at least {} blocks",
            shortest.period_length
        );
        ensure!(
            terms.appeal_window >= shortest.appeal_window,
            "an appeal window on this chain has at least {} blocks",
            shortest.appeal_window
        );

        let created = owner.create_campaign(&self.file, terms, &self.url).await;
        let Some(campaign) = unless_printed(created)? else {
            note!("Back up the store: it has the only copy of the seed.");
            note!("Once the call is final, `argus status` shows the campaign's number.");
            return Ok(());
        };
        note!(
            "Created campaign {}. Back up the store: it has the only copy of the seed.",
            campaign.id
        );
        Ok(say!("{}", campaign.id)?)
    }
}
