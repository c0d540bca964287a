//! An open video, and the tracks that are taken out of it.

use std::{
    fs::File,
    io::{self, Read, Seek},
};

use super::{
    frames::Frames,
    report::{Rate, Report, Stream},
};
use crate::{
    error::Error,
    external::{self, FFMPEG, FFPROBE, Running},
    format::Format,
    limits::{MAX_FRAME_PIXELS, MAX_HOURS, MAX_TEXT_BYTES},
    purpose::Purpose,
    signature, sniff,
    sound::Input,
};

/// A leak is read at no more frames in a second than about this.
const MAX_LEAK_RATE: f64 = 60.5;

/// Closes each gap of over two seconds, which would otherwise be filled with frames.
const WITHOUT_GAPS: &str =
    "setpts='if(isnan(PREV_OUTPTS),0,PREV_OUTPTS+clip(PTS-PREV_INPTS,0,2/TB))'";

/// A file in one of the formats of video. It may have no picture.
pub struct Video {
    file: File,
    pub(super) format: Format,
    demuxer: &'static str,
    pub(super) report: Report,
}

impl Video {
    /// Lists a file's tracks.
    pub fn open(input: Input) -> Result<Self, Error> {
        let mut file = match input {
            Input::Bytes(bytes) => external::spooled(bytes)?,
            Input::File(file) => file.try_clone().map_err(Error::Io)?,
        };
        let mut head = Vec::new();
        file.rewind()
            .and_then(|()| (&file).take(1 << 16).read_to_end(&mut head))
            .map_err(Error::Io)?;
        let format = sniff::format_of_file(&head, &file)?;
        let demuxer = signature::demuxer(&head).ok_or(Error::UnknownFormat)?;
        let mut video = Self { file, format, demuxer, report: Report::default() };
        let text = video.text_of(video.ffprobe("-show_streams -show_format -of json")?)?;
        video.report = serde_json::from_str(&String::from_utf8_lossy(&text))
            .map_err(|cause| Error::damaged(format, cause))?;
        Ok(video)
    }

    /// Whether it has more than sound.
    pub fn has_picture(&self) -> bool {
        self.report.pictures().next().is_some()
    }

    /// How many sound tracks it has.
    pub fn sound_tracks(&self) -> usize {
        self.report.of_type("audio").count()
    }

    /// The brightness of a leak, stretched to a `size`, at a constant rate of up to `most` frames in a second.
    pub fn gray_frames(&self, [width, height]: [usize; 2], most: f64) -> Result<Frames, Error> {
        let picture = self.picture()?;
        let Rate(frames, seconds) = picture.rate();
        let skip = (picture.rate().hertz() / most.min(MAX_LEAK_RATE)).ceil() as u32;
        let rate = Rate(frames, seconds.saturating_mul(skip));
        let filters = format!("{WITHOUT_GAPS},fps={rate},scale={width}:{height}:flags=area");
        self.frames(&format!("{filters},format=gray"), Purpose::Leak)
    }

    pub(super) fn frames(&self, filters: &str, purpose: Purpose) -> Result<Frames, Error> {
        let options = format!("-map 0:{} -vf {filters} -f yuv4mpegpipe", self.picture()?.index);
        Frames::new(self.ffmpeg(&options, purpose)?, self.format, purpose)
    }

    /// One sound track as FLAC, in a file that has no name. It starts with the video, and has silence
    /// in its gaps. With `seconds`, it ends after so many.
    pub fn sound(
        &self,
        track: usize,
        seconds: Option<u32>,
        purpose: Purpose,
    ) -> Result<File, Error> {
        let in_step = if purpose.is_leak() { "anull" } else { "aresample=async=1:first_pts=0" };
        let end = seconds.map(|it| format!("-t {it}")).unwrap_or_default();
        let options = format!(
            "-map 0:a:{track} {end} -map_metadata -1 -map_chapters -1 -af {in_step} -sample_fmt s16 \
             -c:a flac -compression_level 0 -frame_size 4096 -f flac"
        );
        let mut running = self.ffmpeg(&options, purpose)?;
        let mut file = tempfile::tempfile().map_err(Error::Io)?;
        io::copy(&mut running, &mut file).and_then(|_| file.rewind()).map_err(Error::Io)?;
        match running.finish() {
            Err(cause) if !purpose.is_leak() => Err(Error::damaged(self.format, cause)),
            _ => Ok(file),
        }
    }

    pub(super) fn picture(&self) -> Result<&Stream, Error> {
        let picture = self.report.pictures().next().ok_or(Error::OnlyLeaks(self.format))?;
        match picture.width.saturating_mul(picture.height) {
            ..=MAX_FRAME_PIXELS => Ok(picture),
            _ => Err(Error::PictureTooLarge {
                width: picture.width,
                height: picture.height,
                limit: "8K for a video",
            }),
        }
    }

    /// All that a program prints, which has to be little.
    pub(super) fn text_of(&self, mut running: Running) -> Result<Vec<u8>, Error> {
        let mut text = Vec::new();
        (&mut running).take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut text).map_err(Error::Io)?;
        if text.len() > MAX_TEXT_BYTES {
            return Err(Error::damaged(self.format, "it has over 16 MiB of tags or subtitles"));
        }
        running.finish().map(|()| text).map_err(|cause| Error::damaged(self.format, cause))
    }

    pub(super) fn ffmpeg(&self, options: &str, purpose: Purpose) -> Result<Running, Error> {
        let strict = if purpose.is_leak() { "" } else { "-xerror" };
        let (program, file) = (FFMPEG.for_a_film(), self.file.try_clone().map_err(Error::Io)?);
        let before = format!("-nostdin {strict} -max_pixels {}", 2 * MAX_FRAME_PIXELS);
        let mut command = program.reading(file, self.demuxer, &before)?;
        command.args(["-t", &(MAX_HOURS * 3_600).to_string()]);
        program.start(command.args(options.split_whitespace()).arg("pipe:1"), self.format)
    }

    pub(super) fn ffprobe(&self, options: &str) -> Result<Running, Error> {
        let file = self.file.try_clone().map_err(Error::Io)?;
        let before = format!("-max_pixels {} {options}", 2 * MAX_FRAME_PIXELS);
        FFPROBE.start(&mut FFPROBE.reading(file, self.demuxer, &before)?, self.format)
    }
}
