//! `argus manifests`

use anyhow::{Context, Result, ensure};
use argus_client::{Account, CampaignId, License, PublicFiles, Signer};
use serde_json::json;

use crate::consent::Consent;
use crate::options::{Folder, Hosts, Node, Role};
use crate::output::{self, Output, note};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Download and check every manifest of a campaign. The store's cache folder is then a mirror
    #[command(after_help = "Example:\n  argus manifests fetch 0")]
    Fetch {
        campaign: CampaignId,
        #[command(flatten)]
        hosts: Hosts,
        #[command(flatten)]
        node: Node,
        #[command(flatten)]
        folder: Folder,
    },
    /// Put a license's manifest into a block, where informers find it without its host
    #[command(after_help = "Example:\n  argus manifests publish 0 $BOB --mirror saved-manifests")]
    Publish {
        campaign: CampaignId,
        /// Whose licenses they are
        #[arg(required = true)]
        licensees: Vec<Account>,
        #[command(flatten)]
        consent: Consent,
        #[command(flatten)]
        hosts: Hosts,
        #[command(flatten)]
        role: Role,
    },
}

impl Command {
    pub async fn run(self, out: Output) -> Result<()> {
        match self {
            Self::Fetch { campaign, hosts, node, folder } => {
                let (sources, store) = (hosts.sources()?, folder.open()?);
                let chain = node.connect().await?;
                let state = chain.finalized().await?;
                let (campaign, licenses) =
                    (state.campaign(campaign).await?, state.licenses(campaign).await?);
                let files = PublicFiles::new(chain, store, sources);

                let (bar, mut missing) = (output::progress_bar("manifests", licenses.len()), 0);
                let done = |license: &License, result| {
                    if let Err(error) = result {
                        bar.suspend(|| note!("{}: {error}", license.licensee));
                        missing += 1;
                    }
                    bar.inc(1);
                };
                files.cache(&campaign, &licenses, done).await;
                drop(bar);
                let count = licenses.len();
                ensure!(missing == 0, "{missing} of {count} manifests could not be had");
                out.result(format!("manifests in the cache: {count}"), json!({ "cached": count }))?;
            }
            Self::Publish { campaign, licensees, consent, hosts, role } => {
                let sources = hosts.sources()?;
                let new = |chain, signer: Signer, store| {
                    (PublicFiles::new(chain, store, sources), signer)
                };
                let ((files, signer), _) = role.play(out, new).await?;
                if role.signing.sends() {
                    consent.ask("Pay a fee of about a third of an ARG for each 10,000 versions")?;
                }
                for licensee in licensees {
                    let published = files.publish(&signer, campaign, licensee).await;
                    let published = crate::wallet::unless_printed(published);
                    if published.with_context(|| format!("the manifest of {licensee}"))?.is_some() {
                        let text = format!("the manifest of {licensee} is on the chain");
                        out.result(text, json!({ "licensee": licensee, "manifest": "chain" }))?;
                    }
                }
            }
        }
        Ok(())
    }
}
