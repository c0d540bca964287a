//! What the demo's pirate does to a copy.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;
use argus_watermark::file::{self, FileError};
use argus_watermark::{Mark, PrivateKey};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageReader};

const JPEG_QUALITY: u8 = 75;

/// A leaked file, and how it differs from the copy.
pub struct Leaked {
    pub path: PathBuf,
    pub how: String,
}

/// Re-saves `copy` into `folder` as a pirate would.
pub fn publish(copy: &Path, folder: &Path) -> Result<Leaked> {
    let (content, extension, how) = resave(&file::read(copy)?)?;
    let path = folder.join("leak").with_extension(extension);
    file::write(&path, &content)?;
    Ok(Leaked { path, how })
}

/// Marks and leaks the file, or else `sample`, once and in private. Returns how long that took on
/// this machine, since a large file needs a longer campaign.
pub fn rehearse(path: Option<&Path>, sample: &[u8]) -> Result<Duration> {
    let started = Instant::now();
    let content = path.map_or_else(|| Ok(sample.to_vec()), file::read)?;
    let refused = |cause| FileError::new(path.unwrap_or(Path::new("the sample")), cause);

    let (mark, key) = (
        Mark::from_bytes(rand::random()),
        PrivateKey::from_bytes(rand::random()),
    );
    let copy = argus_watermark::embed_private(&content, &mark, &key).map_err(refused)?;
    let (leak, _, how) = resave(&copy)?;
    anyhow::ensure!(
        argus_watermark::detect(&leak).map_err(refused)? == Some(mark),
        "this file's mark is lost when the file is {how}; try a larger one"
    );
    Ok(started.elapsed())
}

fn resave(copy: &[u8]) -> Result<(Vec<u8>, &'static str, String)> {
    let mut reader = ImageReader::new(Cursor::new(copy)).with_guessed_format()?;
    // The copy has passed the watermark's own limits.
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);

    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(&picture.into_rgb8())?;
    Ok((
        jpeg,
        "jpg",
        format!("re-saved as a JPEG of quality {JPEG_QUALITY}"),
    ))
}
