//! `argus export` and `argus verify`

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, UNIX_EPOCH};

use anyhow::Result;
use argus_client::{Account, CampaignId};
use argus_proof::{Proof, Verdict};
use serde_json::{Value, json};

use crate::duration::Blocks;
use crate::input;
use crate::options::Node;
use crate::output::{self, Output, note};

/// The last second that a date can be printed for, at the end of the year 9999.
const LAST_SECOND: u64 = 253_402_300_799;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus export 0 $BOB --output case.verdict")]
pub struct Export {
    campaign: CampaignId,
    licensee: Account,
    /// Where to save it [default: campaign-N-LICENSEE.verdict]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    node: Node,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus verify case.verdict --genesis $GENESIS")]
pub struct Verify {
    /// A file from `argus export`
    file: PathBuf,
    /// The chain's genesis hash, from a source that you trust. `argus status` shows a node's
    #[arg(long, env = "ARGUS_GENESIS", value_name = "HASH", value_parser = parse_hash)]
    genesis: [u8; 32],
}

impl Export {
    pub async fn run(self, out: Output) -> Result<()> {
        let Self { campaign, licensee, .. } = self;
        let chain = self.node.connect().await?;
        let file = chain.prove_license(campaign, licensee).await?;
        Proof::from_bytes(&file)?.verify(&chain.genesis_hash())?;

        let path = self.output.unwrap_or(format!("campaign-{campaign}-{licensee}.verdict").into());
        argus_watermark::file::write(&path, &file)?;
        let genesis = output::hash(&chain.genesis_hash());
        note!("Anyone can check it: argus verify {} --genesis {genesis}", path.display());
        Ok(out.result(
            path.display(),
            json!({ "file": path.to_string_lossy(), "genesis": genesis }),
        )?)
    }
}

impl Verify {
    pub fn run(self, out: Output) -> Result<ExitCode> {
        let proof = input::read(&self.file, Proof::MAX_LEN, |bytes| Ok(Proof::from_bytes(bytes)))?;
        match proof.and_then(|proof| proof.verify(&self.genesis)) {
            Ok(verdict) => {
                let genesis = output::hash(&self.genesis);
                out.result(statement(&verdict, &genesis), verdict_json(&verdict, &genesis))?;
                Ok(ExitCode::SUCCESS)
            }
            Err(cause) => {
                note!("{} proves nothing: {cause}", self.file.display());
                Ok(ExitCode::from(1))
            }
        }
    }
}

fn parse_hash(text: &str) -> Result<[u8; 32], &'static str> {
    let bytes = hex::decode(text.trim().trim_start_matches("0x")).unwrap_or_default();
    bytes.try_into().map_err(|_| "not a hash of 64 hex digits")
}

fn statement(verdict: &Verdict, genesis: &str) -> String {
    let Verdict { campaign, url, version, reports, block, signers, validators, .. } = verdict;
    let (licensee, owner) = (Account(verdict.licensee), Account(verdict.owner));
    let (versions, window) = (verdict.terms.versions, Blocks(verdict.terms.appeal_window));
    let (finding, grounds) = match verdict.guilty {
        true => (
            "was CONVICTED of leaking their copy of a licensed file",
            format!(
                "The licensee received one of {versions} differently marked copies, and the owner could not\n\
                 see which. The first report proved knowledge of the mark of copy {version}. The licensee did\n\
                 not show, in the {window} allowed, that they had received another.\n\n\
                 Chance of a frame: an owner who made the report up had a chance of 1 in {versions} of naming\n\
                 the right copy, or 2 in {versions} if the licensee ever complained about the delivery.\n\n\
                 This does not show who passed the copy on. A licensee is also convicted whose copy was\n\
                 stolen or seen by the owner, or who missed the time to appeal or lost the means."
            ),
        ),
        false => (
            "was accused of leaking their copy of a licensed file, and was EXONERATED",
            format!(
                "The first report named copy {version} of {versions} differently marked ones. The licensee\n\
                 proved that they had received another."
            ),
        ),
    };
    format!(
        "The holder of the account {licensee}\n{finding}.\n\n  \
         campaign   {campaign}, owned by {owner}\n  \
         the file   sealed with the SHA-256 {}\n  \
         served at  {url:?}\n  \
         reports    {reports}, each for a different account (one person can have several)\n\n\
         {grounds}\n\n\
         The record stood so on {}, in block {block}. {signers} of {validators} validators signed that block,\n\
         on the chain whose genesis hash is {genesis}.",
        hex::encode(verdict.bundle_hash),
        date(verdict),
    )
}

fn verdict_json(verdict: &Verdict, genesis: &str) -> Value {
    json!({
        "status": if verdict.guilty { "Guilty" } else { "Exonerated" },
        "campaign": verdict.campaign,
        "licensee": Account(verdict.licensee),
        "owner": Account(verdict.owner),
        "bundle_hash": hex::encode(verdict.bundle_hash),
        "url": verdict.url,
        "terms": output::terms_json(&verdict.terms),
        "version": verdict.version,
        "reports": verdict.reports,
        "block": verdict.block,
        "time": date(verdict),
        "signers": verdict.signers,
        "validators": verdict.validators,
        "genesis": genesis,
    })
}

fn date(verdict: &Verdict) -> String {
    let time = UNIX_EPOCH + Duration::from_secs((verdict.time / 1_000).min(LAST_SECOND));
    humantime::format_rfc3339_seconds(time).to_string()
}
