//! `argus owner tips`

use std::fmt::Write;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use argus_client::{Arg, CampaignId, Inbox, Pledge, Preview, Tip};
use image::RgbImage;
use image::imageops::{FilterType, resize};
use indicatif::DecimalBytes;
use serde_json::json;

use crate::options::Node;
use crate::output::{Output, note, quoted};
use crate::status::pledge_json;

/// A preview is saved so many times as large.
const ZOOM: u32 = 6;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus owner tips tips --campaign 0")]
pub struct Args {
    /// The folder that `argus owner serve --tips` was given
    #[arg(default_value = "tips")]
    folder: PathBuf,
    /// Show only the tips of this campaign
    #[arg(long, value_name = "N")]
    campaign: Option<CampaignId>,
    #[command(flatten)]
    node: Node,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        ensure!(self.folder.is_dir(), "{} is not a folder of tips", self.folder.display());
        let (chain, mut count) = (self.node.connect().await?, 0);
        let tips = Inbox::open(&self.folder)?.tips()?;
        for tip in tips.filter(|tip| self.campaign.is_none_or(|id| id == tip.campaign)) {
            let pledge = chain.finalized().await?.pledge(tip.campaign, tip.informer).await?;
            let preview = save(&tip.preview, &tip.folder)
                .with_context(|| tip.folder.display().to_string())?;
            let json = json!({
                "campaign": tip.campaign,
                "informer": tip.informer,
                "note": tip.text,
                "size": tip.size,
                "preview": preview.to_string_lossy(),
                "pledge": pledge.as_ref().map(pledge_json),
                "file": tip.file.as_ref().map(|it| it.to_string_lossy()),
                "place": tip.place,
            });
            out.result(describe(&tip, &preview, pledge)?, json)?;
            count += 1;
        }
        if count == 0 {
            note!("There are no tips.");
        }
        Ok(())
    }
}

fn describe(tip: &Tip, preview: &Path, pledge: Option<Pledge>) -> Result<String> {
    let Tip { campaign, informer, .. } = tip;
    let mut text = format!("Campaign {campaign}, from {informer}\n");
    if let Preview::Picture(samples, width @ ..=80) = &tip.preview
        && io::stdout().is_terminal()
    {
        text += &painted(samples, usize::from(*width));
    }
    writeln!(text, "  note     {}\n  preview  {}", quoted(&tip.text), preview.display())?;
    writeln!(text, "  size     at most {}", DecimalBytes(tip.size))?;
    if let Some(Pledge { amount, is_due, .. }) = pledge {
        writeln!(text, "  pledged  {}{}", Arg(amount), if is_due { ", which is due" } else { "" })?;
    }
    match (&tip.file, &tip.place) {
        (Some(file), _) => writeln!(
            text,
            "  next     argus owner trace {campaign} ORIGINAL {} --report",
            file.display()
        )?,
        (_, Some(place)) => writeln!(text, "  place    {}", quoted(place))?,
        _ if pledge.is_none() => {
            writeln!(text, "  next     argus owner pledge {campaign} {informer} AMOUNT")?
        }
        _ => (),
    }
    Ok(text)
}

/// Each character shows two pixels, one above the other.
fn painted(samples: &[u8], width: usize) -> String {
    let line = |rows: &[[u8; 3]]| {
        let pairs = rows.iter().zip(&rows[width..]);
        let cells =
            pairs.map(|([r, g, b], [x, y, z])| format!("\x1b[38;2;{r};{g};{b};48;2;{x};{y};{z}m▀"));
        format!("  {}\x1b[0m\n", String::from_iter(cells))
    };
    samples.as_chunks().0.chunks_exact(2 * width).map(line).collect()
}

/// Writes a preview as a file that any viewer opens. None of its structure is the stranger's.
fn save(preview: &Preview, folder: &Path) -> Result<PathBuf> {
    let path = folder.join(match preview {
        Preview::Picture(..) => "preview.png",
        Preview::Sound(_) => "preview.wav",
        Preview::Text(_) => "preview.txt",
    });
    match preview {
        _ if path.exists() => (),
        Preview::Picture(samples, width) => {
            let (width, pixels) = (u32::from(*width), samples.len() as u32 / 3);
            let small = RgbImage::from_vec(width, pixels / width, samples.clone())
                .context("a row is cut short")?;
            resize(&small, ZOOM * width, ZOOM * small.height(), FilterType::Triangle)
                .save(&path)?;
        }
        Preview::Sound(samples) => fs::write(&path, wav(samples))?,
        Preview::Text(text) => {
            fs::write(&path, String::from_iter(text.lines().map(|it| quoted(it) + "\n")))?
        }
    }
    Ok(path)
}

fn wav(samples: &[u8]) -> Vec<u8> {
    let [whole, len, rate] =
        [samples.len() + 36, samples.len(), Preview::RATE].map(|it| (it as u32).to_le_bytes());
    // Integers, one channel, and a byte for each sample.
    let format = [&[16, 0, 0, 0, 1, 0, 1, 0][..], &rate, &rate, &[1, 0, 8, 0]].concat();
    [&b"RIFF"[..], &whole, b"WAVEfmt ", &format, b"data", &len, samples].concat()
}
