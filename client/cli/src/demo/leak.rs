//! What the demo's pirate does to a copy.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use argus_watermark::{Format, Mark, file};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageReader};

/// A leaked file, and how it differs from the copy.
pub struct Leaked {
    pub path: PathBuf,
    pub how: String,
}

/// Edits `copy` into `folder` as a pirate would.
///
/// Without the tool for that, or if the edit loses the mark, the copy leaks as it is.
pub fn publish(copy: &Path, folder: &Path) -> Result<Leaked> {
    let format = Format::of(&file::read(copy)?)?;
    let (extension, how, edit): (_, _, fn(&Path, &Path) -> Result<()>) = match format {
        Format::Png | Format::Jpeg | Format::WebP | Format::Tiff => {
            ("jpg", "re-saved as a JPEG of quality 75", save_as_jpeg)
        }
        Format::Elf => ("elf", "stripped", strip),
        _ => ("mp3", "encoded as MP3", encode_as_mp3),
    };
    let path = folder.join("leak").with_extension(extension);
    let edited = edit(copy, &path).and_then(|()| {
        ensure!(file::detect(&path)?.is_some(), "its mark does not survive that");
        Ok(())
    });
    let Err(cause) = edited else {
        return Ok(Leaked { path, how: how.into() });
    };

    let path = path.with_extension(format.extension());
    fs::copy(copy, &path)?;
    Ok(Leaked { path, how: format!("as it is instead of {how} ({cause})") })
}

/// What a pirate who has read the manual makes of a `leak`: it has another mark written over its own.
pub fn hide(leak: &Path) -> Result<PathBuf> {
    let extension = match Format::of(&file::read(leak)?)? {
        Format::Mp3 => "flac",
        format => format.extension(),
    };
    let hidden = leak.with_file_name("hidden").with_extension(extension);
    file::embed(leak, &hidden, &Mark::from_bytes(rand::random()))?;
    Ok(hidden)
}

fn save_as_jpeg(copy: &Path, leak: &Path) -> Result<()> {
    let mut reader = ImageReader::open(copy)?;
    // The copy has passed the watermark's own limits.
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);

    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, 75).encode_image(&picture.into_rgb8())?;
    Ok(file::write(leak, &jpeg)?)
}

fn strip(copy: &Path, leak: &Path) -> Result<()> {
    run(Command::new("strip").arg("-o").args([leak, copy]))
}

fn encode_as_mp3(copy: &Path, leak: &Path) -> Result<()> {
    run(Command::new("ffmpeg").arg("-i").args([copy, leak]))
}

fn run(tool: &mut Command) -> Result<()> {
    let succeeded = tool.stdin(Stdio::null()).output().is_ok_and(|output| output.status.success());
    ensure!(succeeded, "{} is missing, or failed", tool.get_program().display());
    Ok(())
}
