//! Ordinary files of every format, made and judged by ffmpeg, libtiff, ImageMagick and ExifTool.

#[allow(dead_code, reason = "the tests of hiding trace")]
#[path = "../hiding/campaign.rs"]
mod campaign;
mod copies;
mod leaks;
mod notices;
mod recordings;
mod tiff;

use argus_testkit::shell::shell;
use argus_watermark::{Format, Mark, Outcome, Strength, embed_with};

fn mark() -> Mark {
    Mark::from_bytes([5; 16])
}

#[track_caller]
fn marked(original: &[u8], format: Format) -> (Vec<u8>, Outcome) {
    embed_with(original, &mark(), format, Strength::Normal).unwrap()
}

#[track_caller]
fn refusal(original: &[u8], format: Format) -> String {
    embed_with(original, &mark(), format, Strength::Normal).map(drop).unwrap_err().to_string()
}

/// The PSNR of two pictures as ImageMagick shows them on white.
#[track_caller]
fn psnr(a: &[u8], b: &[u8]) -> f64 {
    let [a, b] = [a, b].map(|it| {
        shell(it, "magick in -auto-orient -background white -alpha remove -depth 8 rgb:-")
    });
    assert_eq!(a.len(), b.len());
    let squares = a.iter().zip(&b).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2));
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares.sum::<f64>()).log10()
}
