//! `argus owner`

mod create;
mod grant;
mod pledge;
mod preview;
mod tips;
mod trace;

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;

use anyhow::{Context, Result};
use argus_client::{Account, CampaignId, Chain, Error, Inbox, Owner, Service, Status};
use serde_json::json;

use crate::options::{Folder, Node, Role};
use crate::output::Output;
use crate::wallet::unless_printed;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write what a licensee would get, to look at or listen to. Needs no key and no chain
    Preview(preview::Args),
    /// Seal a file or a folder and start a campaign for it. Prints the campaign's number
    Create(Box<create::Args>),
    /// Give a title to a campaign that has no description yet, such as one that a wallet created
    #[command(after_help = "Example:\n  argus owner describe 0 --title Nocturne")]
    Describe {
        campaign: CampaignId,
        /// Up to 128 bytes. It cannot be changed later
        #[arg(long, default_value = "", hide_default_value = true)]
        title: String,
        #[command(flatten)]
        role: Role,
    },
    /// Offer licenses, locking the bounty and the owner's bond for each
    Grant(grant::Args),
    /// Deliver copies, and serve bundles and manifests, until stopped. Needs no key
    #[command(after_help = "Example:\n  argus owner serve --listen 127.0.0.1:8080")]
    Serve {
        /// The only campaign to serve [default: all of the store's, those created later too]
        campaign: Option<CampaignId>,
        /// The address to listen on
        #[arg(long, value_name = "IP:PORT", default_value = "127.0.0.1:9955")]
        listen: SocketAddr,
        /// Take tips from informers, and save them in this folder
        #[arg(long, value_name = "FOLDER")]
        tips: Option<PathBuf>,
        #[command(flatten)]
        node: Node,
        #[command(flatten)]
        folder: Folder,
    },
    /// List the tips that the service has taken, and show their previews
    Tips(tips::Args),
    /// Answer a tip: lock an amount that the campaign's next accusation earns its informer
    Pledge(pledge::Args),
    /// Find whose copies a leak was made from, even if its mark was hidden. Prints each licensee
    Trace(trace::Args),
    /// Convict a licensee who did not appeal in time
    #[command(after_help = "Example:\n  argus owner confirm 0 $BOB")]
    Confirm {
        campaign: CampaignId,
        licensee: Account,
        #[command(flatten)]
        role: Role,
    },
    /// Release what no informer is owed, after the campaign. Withdraws an offer at any time
    #[command(after_help = "Example:\n  argus owner settle 0 $BOB")]
    Settle {
        campaign: CampaignId,
        /// The licensees' addresses
        #[arg(required = true)]
        licensees: Vec<Account>,
        #[command(flatten)]
        role: Role,
    },
}

impl Command {
    pub async fn run(self, out: Output) -> Result<()> {
        match self {
            Self::Preview(args) => args.run(out)?,
            Self::Create(args) => args.run(out).await?,
            Self::Describe { campaign, title, role } => {
                role.play(out, Owner::new).await?.0.describe(campaign, &title).await?;
                out.result(
                    format!("described campaign {campaign}"),
                    json!({ "campaign": campaign, "title": title }),
                )?;
            }
            Self::Tips(args) => args.run(out).await?,
            Self::Pledge(args) => args.run(out).await?,
            Self::Grant(args) => args.run(out).await?,
            Self::Serve { campaign, listen, tips, node, folder } => {
                let (store, inbox) = (folder.unlock()?, tips.map(Inbox::open).transpose()?);
                let listener = TcpListener::bind(listen)
                    .with_context(|| format!("cannot listen on {listen}"))?;
                let chain = node.connect().await?;
                let (service, what) = match campaign {
                    Some(id) => (
                        Service::start(chain, &store, id, listener).await?,
                        format!("campaign {id}"),
                    ),
                    None => {
                        let what = format!("every campaign of {}", folder.store.display());
                        (Service::start_all(chain, &store, listener).await?, what)
                    }
                };
                let service = inbox.into_iter().fold(service, Service::taking_tips);
                let url = format!("http://{}", service.address());
                let text = format!("serving {what} at {url}");
                out.result(text, json!({ "campaign": campaign, "url": url }))?;
                return Err(service.run().await.into());
            }
            Self::Trace(args) => args.run(out).await?,
            Self::Confirm { campaign, licensee, role } => {
                let (owner, _) = role.play(out, Owner::new).await?;
                owner.confirm_guilty(campaign, licensee).await?;
                let json = json!({ "licensee": licensee, "status": "Guilty" });
                out.result(format!("{licensee} is guilty"), json)?;
            }
            Self::Settle { campaign, licensees, role } => {
                let (owner, chain) = role.play(out, Owner::new).await?;
                for licensee in licensees {
                    let settled = settle(&owner, &chain, campaign, licensee, out).await;
                    settled.with_context(|| format!("{licensee} is not settled"))?;
                }
                pledge::settle_all(&owner, campaign).await?;
            }
        }
        Ok(())
    }
}

async fn settle(
    owner: &Owner,
    chain: &Chain,
    campaign: CampaignId,
    licensee: Account,
    out: Output,
) -> Result<()> {
    let state = chain.finalized().await?;
    state.campaign(campaign).await?;
    let (outcome, text) = match state.license(campaign, licensee).await {
        // As after a run that withdrew this offer, and was killed before the next.
        Err(Error::UnknownLicense { .. }) => ("none", format!("{licensee} has no license")),
        license => {
            let was_offer = license?.status == Status::Offered;
            match unless_printed(owner.settle(campaign, licensee).await)? {
                None => return Ok(()),
                Some(()) if was_offer => ("withdrawn", format!("withdrew the offer to {licensee}")),
                Some(()) => ("settled", format!("settled the license of {licensee}")),
            }
        }
    };
    Ok(out.result(text, json!({ "licensee": licensee, "outcome": outcome }))?)
}
