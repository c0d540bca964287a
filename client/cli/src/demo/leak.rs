//! What the demo's pirate does to a copy.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use argus_watermark::{Format, Mark, file};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageReader};

/// A leaked file, and how it differs from the copy.
pub struct Leaked {
    pub path: PathBuf,
    pub how: String,
}

/// Edits `copy`, or one file of it, into `folder` as a pirate would.
///
/// Without the tool for that, or if the edit loses the mark, the copy leaks as it is.
pub fn publish(copy: &Path, folder: &Path) -> Result<Leaked> {
    let copy = &first_file(copy).context("the copy has no files")?;
    let format = format_of(copy)?;
    let (extension, how, edit): (_, _, fn(&Path, &Path) -> Result<()>) = match format {
        Format::Png | Format::Jpeg | Format::WebP | Format::Tiff => {
            ("jpg", "re-saved as a JPEG of quality 75", save_as_jpeg)
        }
        Format::Mp4 => ("mp4", "without its sound, and compressed again", compress),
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
    let extension = match format_of(leak)? {
        Format::Mp3 => "flac",
        format => format.extension(),
    };
    let hidden = leak.with_file_name("hidden").with_extension(extension);
    file::embed(leak, &hidden, &Mark::from_bytes(rand::random()))?;
    Ok(hidden)
}

fn first_file(path: &Path) -> Option<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flatten().filter_map(|entry| first_file(&entry.path())).min(),
        Err(_) => Some(path.to_owned()),
    }
}

/// Every file here was written by the demo, and is named after its format.
fn format_of(path: &Path) -> Result<Format> {
    let named = Format::from_extension(&path.extension().unwrap_or_default().to_string_lossy());
    named.or_else(|_| Ok(Format::of(&file::read(path)?)?))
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

fn compress(copy: &Path, leak: &Path) -> Result<()> {
    let options = "-an -preset veryfast -crf 23 -movflags faststart".split(' ');
    run(Command::new("ffmpeg").arg("-i").arg(copy).args(options).arg(leak))
}

fn run(tool: &mut Command) -> Result<()> {
    let succeeded = tool.stdin(Stdio::null()).output().is_ok_and(|output| output.status.success());
    ensure!(succeeded, "{} is missing, or failed", tool.get_program().display());
    Ok(())
}
