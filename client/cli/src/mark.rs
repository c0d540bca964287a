//! `argus mark`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use argus_watermark::{Mark, file};
use serde_json::json;

use crate::marking::{self, Level};
use crate::output::{Output, note};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a copy that carries a mark, in the public layer only
    #[command(
        after_help = "Example:\n  argus mark embed photo.png marked.jpg --id 00112233445566778899aabbccddeeff"
    )]
    Embed {
        /// The file to mark
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// The marked copy. Its extension picks the format
        #[arg(value_name = "OUT")]
        output: PathBuf,
        /// The mark, as 32 hex digits
        #[arg(long, value_name = "HEX")]
        id: String,
        #[command(flatten)]
        level: Level,
    },
    /// Print a file's mark. Exits with 0 if there is one, 1 if not, and 2 if the file is unusable
    #[command(after_help = "Example:\n  argus mark detect found.jpg")]
    Detect {
        /// The file to read
        file: PathBuf,
    },
}

impl Command {
    pub fn run(self, out: Output) -> Result<ExitCode> {
        match self {
            Self::Embed { input, output, id, level } => {
                // Parsed here, because clap would quote a mistyped mark in its error.
                let mark = id.parse::<Mark>().context("--id")?;
                let outcome = file::embed_with(&input, &output, &mark, level.strength)?;
                if out.json {
                    crate::output::json(&marking::json(&output, &outcome))?;
                }
                marking::warn(&outcome);
            }
            Self::Detect { file } => {
                let Some(mark) = file::detect(&file)? else {
                    note!("{} carries no readable mark", file.display());
                    return Ok(ExitCode::from(1));
                };
                out.result(mark.to_hex(), json!({ "mark": mark.to_hex() }))?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
