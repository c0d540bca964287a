//! What the detector in a browser is made of. It has no files, and no `ffmpeg`.
//!
//! Each medium is called by name and not through the table, so that its marker and its tracer are not
//! linked in.

use argus_media::{Format, Kind};
use rand::SeedableRng;
use rand_chacha::ChaCha20Rng;

pub use crate::video::Screening;
use crate::{
    audio::Audio,
    code::{self, Mark},
    error::Error,
    executable::Executable,
    image::Image,
    medium::{Content, Medium},
    tip::Preview,
};

/// As [`detect`](crate::detect), for the formats that are decoded in Rust.
pub fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    code::read(|judge| match kind_of(content)? {
        Kind::Picture => Image.detect(content, judge),
        Kind::Program => Executable.detect(content, judge),
        Kind::Sound | Kind::Video => Audio.detect(content, judge),
    })
}

/// The preview of such a file, with noise from a secret `seed`.
pub fn preview(content: &[u8], seed: [u8; 32]) -> Result<Preview, Error> {
    let (leak, noise) = (Content { bytes: content, file: None }, &mut ChaCha20Rng::from_seed(seed));
    match kind_of(content)? {
        Kind::Picture => Image.preview(leak, noise),
        Kind::Program => Executable.preview(leak, noise),
        Kind::Sound | Kind::Video => Audio.preview(leak, noise),
    }
}

/// The same of the frames that a screening has had.
pub fn preview_of_frames(screening: &Screening, seed: [u8; 32]) -> Preview {
    screening.preview(&mut ChaCha20Rng::from_seed(seed))
}

fn kind_of(content: &[u8]) -> Result<Kind, Error> {
    match argus_media::format_of(content)? {
        format if format.kind() == Kind::Video || matches!(format, Format::Avif | Format::Heic) => {
            let help = "use the argus command, or a browser that decodes it";
            Err(Error::Unsupported { name: format.name(), help })
        }
        format => Ok(format.kind()),
    }
}
