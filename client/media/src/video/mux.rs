//! Puts the parts of a copy into one MP4. They may come from a stranger.

use std::{
    ffi::OsString,
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    path::Path,
    process::Command,
};

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::report::Stream;
use crate::{
    error::Error,
    external::FFMPEG,
    format::Format,
    limits::{MAX_CHANNELS, MAX_HOURS, MAX_TRACKS},
};

/// What AAC gets for each channel.
const BITS_A_SECOND: u64 = 96_000;

/// Browsers play no others.
const LAYOUTS: &str = "aformat=channel_layouts=mono|stereo|3.0|4.0|5.0|5.1|7.1";

/// The tracks of a copy.
#[derive(Clone, Serialize, Deserialize)]
pub struct Contents {
    /// How long the longest lasts.
    pub seconds: u32,
    /// About how many frames the picture has.
    pub frames: u64,
    /// Its sound.
    pub sound: Vec<Label>,
    /// Its subtitles.
    pub subtitles: Vec<Label>,
}

/// What a player shows of a track.
#[derive(Clone, Serialize, Deserialize)]
pub struct Label {
    language: String,
    title: String,
    is_default: bool,
    is_forced: bool,
    /// There are none in subtitles.
    pub channels: usize,
}

impl Label {
    pub(super) fn of(stream: &Stream) -> Self {
        let title = stream.tag("title").or(stream.tag("handler_name"));
        Self {
            language: plain(stream.tag("language").unwrap_or("und")),
            title: plain(title.unwrap_or_default()),
            is_default: stream.is("default"),
            is_forced: stream.is("forced"),
            channels: stream.channels,
        }
    }

    /// Gives this label to a `track` of the output.
    fn apply(&self, track: &str, command: &mut Command) {
        for (key, value) in [("language", &self.language), ("handler_name", &self.title)] {
            command.arg(format!("-metadata:s:{track}")).arg(format!("{key}={}", plain(value)));
        }
        let disposition = match (self.is_default, self.is_forced) {
            (true, true) => "default+forced",
            (true, false) => "default",
            (false, true) => "forced",
            (false, false) => "0",
        };
        command.arg(format!("-disposition:{track}")).arg(disposition);
    }
}

fn plain(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(200).collect()
}

impl Contents {
    /// As JSON.
    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }

    /// Reads those bytes, unless they state more than a video may have.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let it: Self = serde_json::from_slice(bytes.get(..1 << 18).unwrap_or(bytes)).ok()?;
        let fits = u64::from(it.seconds) <= MAX_HOURS * 3_600
            && it.frames <= 300 * u64::from(it.seconds)
            && it.sound.len().max(it.subtitles.len()) <= MAX_TRACKS
            && it.sound.iter().all(|track| (1..=MAX_CHANNELS).contains(&track.channels));
        fits.then_some(it)
    }

    /// More than a copy takes beside its picture and its texts: the sound, and the index.
    pub fn allowance(&self) -> u64 {
        let a_second = |track: &Label| track.channels as u64 * BITS_A_SECOND * 11 / 80 + 1_000;
        let sound: u64 = self.sound.iter().map(a_second).sum();
        sound * u64::from(self.seconds) + 24 * self.frames + (16 << 10)
    }
}

/// The files that a copy is made of.
pub struct Parts {
    /// An [`Encoder`](super::Encoder)'s header and fragments.
    pub picture: NamedTempFile,
    /// Each track as FLAC.
    pub sound: Vec<NamedTempFile>,
    /// Those of a [`Survey`](super::Survey).
    pub texts: Vec<NamedTempFile>,
}

impl Parts {
    /// Fails if `ffmpeg` is missing, which is better known before the parts are made.
    pub fn check_program() -> Result<(), Error> {
        FFMPEG.start(FFMPEG.command().arg("-version"), Format::Mp4).map(drop)
    }

    /// Writes the copy, with its index first.
    pub fn write(&self, contents: &Contents, output: &NamedTempFile) -> Result<(), Error> {
        let program = FFMPEG.for_a_film();
        let mut command = program.command();
        command.args(["-v", "error", "-nostdin", "-y", "-progress", "pipe:1"]);
        // An empty file is no SubRip file.
        let has_text =
            |file: &NamedTempFile| file.as_file().metadata().is_ok_and(|it| it.len() > 0);
        let subtitles = self.texts.iter().skip(1).zip(&contents.subtitles);
        let subtitles = Vec::from_iter(subtitles.filter(|(file, _)| has_text(file)));

        let inputs = [(&self.picture, "mov")].into_iter();
        let inputs = inputs.chain(self.sound.iter().map(|file| (file, "flac")));
        let inputs = inputs.chain(subtitles.iter().map(|&(file, _)| (file, "srt")));
        for (file, demuxer) in inputs.chain(self.texts.first().map(|file| (file, "ffmetadata"))) {
            command
                .args(["-f", demuxer, "-protocol_whitelist", "file", "-i"])
                .arg(url(file.path()));
        }
        let tracks = 1 + self.sound.len() + subtitles.len();
        for input in 0..tracks {
            command.arg("-map").arg(format!("{input}:0"));
        }
        for (number, label) in contents.sound.iter().enumerate() {
            let bits = label.channels as u64 * BITS_A_SECOND;
            command.arg(format!("-b:a:{number}")).arg(bits.to_string());
            label.apply(&format!("a:{number}"), &mut command);
        }
        for (number, (_, label)) in subtitles.iter().enumerate() {
            label.apply(&format!("s:{number}"), &mut command);
        }
        let rest = format!(
            "-map_metadata {tracks} -map_chapters {tracks} -c:v copy -c:a aac -aac_coder fast \
             -af {LAYOUTS} -c:s mov_text -movflags faststart -f mp4"
        );
        command.args(rest.split_whitespace()).arg(url(output.path()));
        let written = program.start(&mut command, Format::Mp4)?.finish();
        written.map_err(|cause| Error::Unwritable { format: Format::Mp4, cause })
    }

    /// Pads a written copy to a length that follows from the lengths of the picture and the texts, and
    /// so tells nothing of which variants it has.
    pub fn pad(&self, contents: &Contents, mut copy: &File) -> io::Result<()> {
        let mut len = contents.allowance();
        for part in [&self.picture].into_iter().chain(&self.texts) {
            len += part.as_file().metadata()?.len();
        }
        let end = copy.seek(SeekFrom::End(0))?;
        while len < end + 16 {
            len += len / 4;
        }
        copy.write_all(&[&1u32.to_be_bytes()[..], b"free", &(len - end).to_be_bytes()].concat())?;
        copy.set_len(len)
    }
}

/// A name that is taken for neither an option nor another protocol.
fn url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}
