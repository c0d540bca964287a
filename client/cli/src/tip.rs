//! `argus tip`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use argus_client::{Arg, Balance, CampaignId, Informer, State, Status};
use serde_json::json;

use crate::consent::Consent;
use crate::options::{Hosts, Role};
use crate::output::{self, Output, amount_json, note};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus tip found.jpg --campaign 0
  argus tip film.mkv --campaign 3 --least 500 --place https://example.org/film.mkv --yes

It waits for the owner's answer. If it is stopped, run it again.")]
pub struct Args {
    /// The leak as it was found
    file: PathBuf,
    /// Take this number from the owner's own site: anyone can copy a title
    #[arg(long, value_name = "N")]
    campaign: CampaignId,
    /// Words for the owner, in up to 1,024 bytes. Do not say where the leak is
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    note: String,
    /// Keep the file if less than this is pledged. Without it, --yes takes any pledge
    #[arg(long, value_name = "ARG")]
    least: Option<Arg>,
    /// After the pledge, say where the leak is instead of sending it
    #[arg(long, value_name = "TEXT")]
    place: Option<String>,
    #[command(flatten)]
    consent: Consent,
    #[command(flatten)]
    hosts: Hosts,
    #[command(flatten)]
    role: Role,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let (id, sources) = (self.campaign, self.hosts.sources()?);
        let (informer, chain) = self.role.play(out, Informer::new).await?;
        let informer = informer.with_sources(sources);
        introduce(&chain.finalized().await?, id).await?;
        self.consent.ask("Send this owner a preview, with your address")?;

        let tip = informer.tip(id, &self.file, &self.note).await?;
        note!("The owner has the preview. Waiting for a pledge.");
        let amount = informer.wait_for_pledge(&tip).await?.amount;
        note!(
            "The owner has pledged {}. It is yours once any license of the campaign is accused.",
            Arg(amount)
        );
        let least = self.least.unwrap_or(Arg(0));
        ensure!(amount >= least.0, "that is less than {least}, so the file was kept");
        self.consent.ask(if self.place.is_some() {
            "Say where the leak is"
        } else {
            "Hand over the file"
        })?;

        informer.hand_over(&tip, self.place.as_deref()).await?;
        let json = json!({ "campaign": id, "file": self.file.to_string_lossy(), "pledge": amount_json(amount) });
        out.result(format!("handed over, for a pledge of {}", Arg(amount)), json)?;
        note!("Once the owner has reported it, `argus claim {id}` or `argus watch` collects that.");
        Ok(())
    }
}

/// Shows what tells a real campaign from an empty twin of it.
async fn introduce(state: &State, id: CampaignId) -> Result<()> {
    let (campaign, mut licenses) = (state.campaign(id).await?, state.licenses(id).await?);
    licenses.retain(|license| license.status != Status::Offered);
    let open = licenses.iter().filter(|license| license.status == Status::Normal).count();
    let locked = licenses.iter().map(|license| license.locked).fold(0, Balance::saturating_add);
    let title = state.description(id).await?.map(|it| it.title).unwrap_or_default();
    note!("Campaign {id}, titled {}", output::quoted(&title));
    note!("  owner     {}\n  url       {}", campaign.owner, output::quoted(&campaign.url));
    note!("  licenses  {} accepted, of which {open} can still be accused", licenses.len());
    note!("  locked    {} in bounties", Arg(locked));
    ensure!(open > 0, "no license can be accused, so no pledge would ever be paid");
    Ok(())
}
