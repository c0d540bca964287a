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
    /// The hash of the block that changed the validators by force, from a source that you trust.
    /// Only a file that asks for it needs it
    #[arg(long, value_name = "HASH", value_parser = parse_hash)]
    checkpoint: Option<[u8; 32]>,
}

impl Export {
    pub async fn run(self, out: Output) -> Result<()> {
        let Self { campaign, licensee, .. } = self;
        let chain = self.node.connect().await?;
        let file = chain.prove_license(campaign, licensee).await?;
        let (proof, genesis) = (Proof::from_bytes(&file)?, chain.genesis_hash());
        // The node is trusted here. The file's reader has to get the checkpoint elsewhere.
        let checkpoint = proof.claimed_checkpoint().filter(|_| proof.verify(&genesis).is_err());
        let verdict = proof.verify_from(&genesis, checkpoint.as_ref())?;

        let path = self.output.unwrap_or(format!("campaign-{campaign}-{licensee}.verdict").into());
        argus_watermark::file::write(&path, &file)?;
        let (genesis, checkpoint) = (output::hash(&genesis), checkpoint.as_ref().map(output::hash));
        let option = checkpoint.as_ref().map_or(String::new(), |it| format!(" --checkpoint {it}"));
        note!("Anyone can check it: argus verify {} --genesis {genesis}{option}", path.display());
        if let Some(block) = verdict.checkpoint {
            note!(
                "The checkpoint is the hash of block {block}, which changed the validators by force."
            );
        }
        let json =
            json!({ "file": path.to_string_lossy(), "genesis": genesis, "checkpoint": checkpoint });
        Ok(out.result(path.display(), json)?)
    }
}

impl Verify {
    pub fn run(self, out: Output) -> Result<ExitCode> {
        let proof = input::read(&self.file, Proof::MAX_LEN, |bytes| Ok(Proof::from_bytes(bytes)))?;
        // A checkpoint is relied on only if the votes alone prove nothing.
        let verify = |proof: Proof| {
            proof
                .verify(&self.genesis)
                .or_else(|_| proof.verify_from(&self.genesis, self.checkpoint.as_ref()))
        };
        match proof.and_then(verify) {
            Ok(verdict) => {
                let genesis = output::hash(&self.genesis);
                out.result(statement(&verdict, &genesis), verdict_json(&verdict, &genesis))?;
                Ok(ExitCode::SUCCESS)
            }
            Err(cause) => {
                note!("{} proves nothing: {cause}", self.file.display());
                if let argus_proof::Error::Forced { block } = cause {
                    note!(
                        "  help: pass --checkpoint with what `chain_getBlockHash({block})` gives on your own node"
                    );
                }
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
                 the right copy, or 2 in {versions} if the licensee ever complained about the delivery. Each\n\
                 accusation that the licensee denied on a fork, which was then dropped, adds 1 in {versions}.\n\
                 The chain has no record of those. Each takes finality stalled for half of the time allowed.\n\n\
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
    let title = match &*verdict.title {
        "" => String::new(),
        title => format!("\n  title      {}, in the owner's words", output::quoted(title)),
    };
    let trust = match (verdict.checkpoint, verdict.forced_changes) {
        (Some(block), _) => format!(
            "\n\nThose validators go back to block {block}, which put its own in place by force. Nothing but the\n\
             checkpoint that you gave ties that block to this chain."
        ),
        (None, 0) => String::new(),
        (None, _) => "\n\nThe validators were changed by force on the way. More than two thirds of those before the\n\
                      change signed after it, and only they are counted, so nothing more is trusted."
            .into(),
    };
    format!(
        "The holder of the account {licensee}\n{finding}.\n\n  \
         campaign   {campaign}, owned by {owner}{title}\n  \
         the file   sealed with the SHA-256 {}\n  \
         served at  {url:?}\n  \
         reports    {reports}, each for a different account (one person can have several)\n\n\
         {grounds}\n\n\
         The record stood so on {}, in block {block}. {signers} of {validators} validators signed that block,\n\
         on the chain whose genesis hash is {genesis}.{trust}",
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
        "title": verdict.title,
        "terms": output::terms_json(&verdict.terms),
        "version": verdict.version,
        "reports": verdict.reports,
        "block": verdict.block,
        "time": date(verdict),
        "signers": verdict.signers,
        "validators": verdict.validators,
        "genesis": genesis,
        "forced_changes": verdict.forced_changes,
        "checkpoint_block": verdict.checkpoint,
    })
}

fn date(verdict: &Verdict) -> String {
    let time = UNIX_EPOCH + Duration::from_secs((verdict.time / 1_000).min(LAST_SECOND));
    humantime::format_rfc3339_seconds(time).to_string()
}
