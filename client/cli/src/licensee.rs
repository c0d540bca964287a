//! `argus licensee`

use std::path::PathBuf;

use anyhow::Result;
use argus_client::{CampaignId, Licensee};
use argus_watermark::file;

use crate::options::Role;
use crate::output::{note, say};
use crate::wallet::unless_printed;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Accept a license: draw a secret version, and lock the licensee's bond
    Accept {
        campaign: CampaignId,
        #[command(flatten)]
        role: Role,
    },
    /// Fetch the drawn version. Prints the path of the copy
    Fetch {
        campaign: CampaignId,
        /// Where to save the copy, which is lossless whatever the name says [default:
        /// campaign-N, with its format's extension]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
        /// The owner's service, if it is not at the campaign's url
        #[arg(long, value_name = "URL")]
        service: Option<String>,
        #[command(flatten)]
        role: Role,
    },
    /// Appeal a false accusation. Sends nothing if the appeal would convict
    Appeal {
        campaign: CampaignId,
        #[command(flatten)]
        role: Role,
    },
}

impl Command {
    pub async fn run(self) -> Result<()> {
        match self {
            Self::Accept { campaign, role } => {
                let (licensee, _) = role.play(Licensee::new).await?;
                let accepted = unless_printed(licensee.accept(campaign).await)?;
                note!("Back up the store: without it, you cannot appeal a false accusation.");
                if accepted.is_some() {
                    say!("accepted the license in campaign {campaign}")?;
                }
            }
            Self::Fetch { campaign, output, service, role } => {
                let (licensee, _) = role.play(Licensee::new).await?;
                let copy = match service {
                    Some(url) => licensee.fetch_from(campaign, &url).await?,
                    None => licensee.fetch(campaign).await?,
                };
                let path = output
                    .unwrap_or_else(|| format!("campaign-{campaign}.{}", copy.extension).into());
                file::write(&path, &copy.content)?;
                note!(
                    "Show this copy to nobody, not even the owner: whoever sees it can report it."
                );
                say!("{}", path.display())?;
            }
            Self::Appeal { campaign, role } => {
                let (licensee, _) = role.play(Licensee::new).await?;
                licensee.appeal(campaign).await?;
                say!("exonerated in campaign {campaign}")?;
            }
        }
        Ok(())
    }
}
