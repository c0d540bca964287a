//! Recordings, through the public interface. These tests need ffmpeg.

mod delivery;
mod edits;
mod files;
mod refusals;
mod studio;

use std::sync::LazyLock;

use argus_watermark::{Format, Mark, PrivateKey, detect, embed};

const MUSIC_OGG: &[u8] = argus_testkit::samples::MUSIC;
const SPEECH: &[u8] = argus_testkit::samples::SPEECH;

/// 15 s of stereo at 44.1 kHz.
static MUSIC: LazyLock<Vec<u8>> = LazyLock::new(|| studio::convert(MUSIC_OGG, "-ar 44100", "wav"));
static MARKED_MUSIC: LazyLock<Vec<u8>> = LazyLock::new(|| marked(&MUSIC));
/// The first 2 s of the music.
static CLIP: LazyLock<Vec<u8>> = LazyLock::new(|| studio::cut(&MUSIC, 0.0, 2.0));

fn mark() -> Mark {
    Mark::from_bytes(*b"sixteen bytes ok")
}

fn other_mark() -> Mark {
    Mark::from_bytes(*b"somebody else's!")
}

fn key() -> PrivateKey {
    PrivateKey::from_bytes([9; 32])
}

fn marked(original: &[u8]) -> Vec<u8> {
    embed(original, &mark(), Format::Wav).unwrap()
}

fn reads(leak: &[u8]) -> bool {
    detect(leak).unwrap() == Some(mark())
}

/// A 16-bit WAV file of what one of ffmpeg's sources makes.
fn synthesize(source: &str) -> Vec<u8> {
    studio::run("ffmpeg", &[], &format!("-f lavfi -i {source}"), Some("out.wav"))
}
