//! `argus owner preview`

use std::path::PathBuf;

use anyhow::Result;
use argus_client::Stage;
use argus_watermark::{preview::preview, slots::Work};

use crate::marking::{self, Marking};
use crate::output::{self, Output, note};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus owner preview photo.jpg preview.jpg --strength faint")]
pub struct Args {
    /// The file or folder to share
    file: PathBuf,
    /// The copy. Its extension picks the format
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    marking: Marking,
}

impl Args {
    pub fn run(self, out: Output) -> Result<()> {
        let (work, stages) = (Work::open(&self.file)?, output::stages());
        let progress = |done, total| stages(Stage::Sealing, done, total);
        let (path, outcome) = preview(&work, self.marking.order(), &self.output, &progress)?;
        marking::warn(&outcome);
        marking::warn_of_name(&self.output, &path);
        note!(
            "Keep this copy to yourself: its mark is nobody's, so a leak of it cannot be traced."
        );
        Ok(out.result(path.display(), marking::json(&path, &outcome))?)
    }
}
