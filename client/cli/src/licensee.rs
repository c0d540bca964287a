//! `argus licensee`

use std::path::PathBuf;

use anyhow::Result;
use argus_client::{Account, Arg, CampaignId, Chain, Error, Licensee, SavedCopy, Signer, Status};
use serde_json::json;

use crate::consent::Consent;
use crate::marking;
use crate::options::{Hosts, Role};
use crate::output::{self, Output, note};
use crate::wallet::unless_printed;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Accept a license: draw a secret version, and lock the licensee's bond
    #[command(after_help = "Example:\n  argus licensee accept 0")]
    Accept {
        campaign: CampaignId,
        #[command(flatten)]
        consent: Consent,
        #[command(flatten)]
        hosts: Hosts,
        #[command(flatten)]
        role: Role,
    },
    /// Fetch the drawn version. Prints the path of the copy
    #[command(after_help = "Example:\n  argus licensee fetch 0 --output photo.png")]
    Fetch {
        campaign: CampaignId,
        /// Where to save the copy. Its extension picks the format. A folder needs a new name or an
        /// empty folder [default: campaign-N, in the original's format if that can be written]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
        /// The owner's service, if it is not at the campaign's url
        #[arg(long, value_name = "URL")]
        service: Option<String>,
        #[command(flatten)]
        hosts: Hosts,
        #[command(flatten)]
        role: Role,
    },
    /// Answer a false accusation. Needs no key and no funds, and sends nothing if it is true
    #[command(after_help = "Example:\n  argus licensee appeal 0")]
    Appeal {
        campaign: CampaignId,
        #[command(flatten)]
        role: Role,
    },
}

impl Command {
    pub async fn run(self, out: Output) -> Result<()> {
        match self {
            Self::Accept { campaign, consent, hosts, role } => {
                let ((licensee, account), chain) = play(&role, &hosts, out).await?;
                let state = chain.finalized().await?;
                if role.signing.sends()
                    && let Ok(license) = state.license(campaign, account).await
                    && license.status == Status::Offered
                {
                    let terms = state.campaign(campaign).await?.terms;
                    note!("{}", output::terms_text(&terms));
                    consent
                        .ask(&format!("Accept, and lock a bond of {}", Arg(terms.licensee_bond)))?;
                }
                let accepted = unless_printed(licensee.accept(campaign).await)?;
                note!(
                    "If you lose the folder {}, you cannot appeal: a false accusation then convicts you, in \
                     public and for good, and takes your bond.\n\
                     Run `argus store backup FOLDER` now, and keep `argus watch` running.",
                    role.folder.store.display()
                );
                if accepted.is_some() {
                    let text = format!("accepted the license in campaign {campaign}");
                    out.result(text, json!({ "campaign": campaign, "licensee": account }))?;
                }
            }
            Self::Fetch { campaign, output, service, hosts, role } => {
                let ((licensee, _), _) = play(&role, &hosts, out).await?;
                let name = |extension: &str| {
                    let usual =
                        || PathBuf::from(format!("campaign-{campaign}")).with_extension(extension);
                    output.clone().unwrap_or_else(usual)
                };
                let SavedCopy { path, dropped, .. } =
                    licensee.fetch_to(campaign, service.as_deref(), name).await?;
                marking::warn_of_losses(&dropped);
                marking::warn_of_name(output.as_ref().unwrap_or(&path), &path);
                note!(
                    "Show this copy to nobody, not even the owner: whoever sees it can report it."
                );
                out.result(
                    path.display(),
                    json!({ "copy": path.to_string_lossy(), "dropped": dropped }),
                )?;
            }
            Self::Appeal { campaign, role } => appeal(campaign, &role, out).await?,
        }
        Ok(())
    }
}

/// Appeals for the key's account or, without a key, for each that has an opening in the store.
async fn appeal(campaign: CampaignId, role: &Role, out: Output) -> Result<()> {
    let (signer, store) = (role.signing.signer_if_given(out)?, role.folder.unlock()?);
    let chain = role.node.connect().await?;
    let signers = match signer {
        Some(signer) => vec![signer],
        None => store.licensees(&chain, campaign).await?.into_iter().map(Signer::absent).collect(),
    };

    let (mut unaccused, mut has_won) = (None, false);
    for signer in signers {
        let json =
            json!({ "campaign": campaign, "status": "Exonerated", "licensee": signer.account() });
        match Licensee::new(chain.clone(), signer, store.clone()).appeal(campaign).await {
            Err(error @ Error::NotAccused { .. }) => unaccused = Some(error),
            outcome => {
                outcome?;
                has_won = true;
                out.result(format!("exonerated in campaign {campaign}"), json)?;
            }
        }
    }
    unaccused.filter(|_| !has_won).map_or(Ok(()), |error| Err(error.into()))
}

async fn play(role: &Role, hosts: &Hosts, out: Output) -> Result<((Licensee, Account), Chain)> {
    let sources = hosts.sources()?;
    let new = |chain, signer: Signer, store| {
        let account = signer.account();
        (
            Licensee::new(chain, signer, store).with_sources(sources).on_progress(output::stages()),
            account,
        )
    };
    role.play(out, new).await
}
