//! Decides how a master is prepared for its copies, and what they lose; or refuses it.

use std::io::{BufRead, BufReader};

use super::{
    frames::Frames,
    mux::{Contents, Label},
    report::Stream,
    source::Video,
};
use crate::{
    error::Error,
    limits::{MAX_CHANNELS, MAX_HOURS, MAX_MASTER_PIXELS, MAX_TRACKS},
    purpose::Purpose,
};

const TEXT_SUBTITLES: [&str; 7] = ["subrip", "srt", "mov_text", "text", "webvtt", "ass", "ssa"];

/// The tags that an MP4 has a place for, and those that only describe the file that they are in.
const KEPT_TAGS: &str = "title artist album_artist album composer date comment genre copyright \
    description synopsis show episode_id network grouping lyrics keywords track disc location \
    creation_time encoder software major_brand minor_version compatible_brands";

/// A video that is fit to be a master.
pub struct Survey<'a> {
    video: &'a Video,
    /// About how many frames a copy has.
    pub frames: u64,
    /// How many of them make a second.
    pub rate: f64,
    /// The pixels in one.
    pub pixels: usize,
    /// The tracks of a copy.
    pub contents: Contents,
    /// What a copy does not keep, in words for a user.
    pub dropped: Vec<&'static str>,
    filters: String,
    /// The description of its colors, as parameters of x264.
    pub(super) colors: String,
}

impl<'a> Survey<'a> {
    /// Reads through a video without decoding it.
    pub fn of(video: &'a Video) -> Result<Self, Error> {
        let picture = video.picture()?;
        check(video, picture)?;
        let (timing, rate) = (Timing::of(video, picture)?, picture.rate());
        let frames = (timing.picture_end * rate.hertz()).round() as u64;
        let is_steady = (timing.picture_end - timing.picture_start) * rate.hertz()
            < 1.01 * timing.packets as f64 + 2.0;

        let is_rgb = ["rgb", "bgr", "gbr", "pal"].iter().any(|it| picture.pix_fmt.contains(it));
        let is_full = !is_rgb && (picture.color_range == "pc" || picture.pix_fmt.contains("yuvj"));
        let is_odd = (picture.width | picture.height) % 2 == 1;
        let filters = [
            picture.is_interlaced().then(|| "bwdif=mode=send_frame".into()),
            Some(format!("fps={rate}:start_time=0")),
            is_rgb.then(|| "scale=out_color_matrix=bt709:out_range=tv,format=yuv444p".into()),
            is_odd.then(|| "format=yuv444p|yuvj444p,pad=ceil(iw/2)*2:ceil(ih/2)*2".into()),
            Some(
                if is_full { "scale=out_range=pc,format=yuvj420p" } else { "format=yuv420p" }
                    .into(),
            ),
        ];
        let filters = Vec::from_iter(filters.into_iter().flatten()).join(",");

        let matrix = if is_rgb { "bt709" } else { &picture.color_space };
        let names = [&*picture.color_primaries, &picture.color_transfer, matrix];
        let is_known = |name: &str| {
            !["", "unknown", "reserved"].contains(&name)
                && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-')
        };
        let described = ["colorprim", "transfer", "colormatrix"].into_iter().zip(names);
        let colors =
            described.filter(|it| is_known(it.1)).map(|(key, name)| format!(":{key}={name}"));
        let colors = format!(
            "fullrange={}{}",
            if is_full { "on" } else { "off" },
            String::from_iter(colors)
        );

        let contents = Contents {
            seconds: timing.end.ceil() as u32,
            frames,
            sound: video.report.of_type("audio").map(Label::of).collect(),
            subtitles: text_subtitles(video).map(Label::of).collect(),
        };
        let mut dropped = losses(video, picture);
        dropped
            .extend((!is_steady).then_some("a varying frame rate: frames are repeated to even it"));
        dropped.extend(is_odd.then_some("an odd size: a black line is added"));
        let (rate, pixels) = (rate.hertz(), picture.width * picture.height);
        Ok(Self { video, frames, rate, pixels, contents, dropped, filters, colors })
    }

    /// The picture as a copy shows it: upright, at a constant rate, and in 8 bits of 4:2:0.
    pub fn play(&self) -> Result<Frames, Error> {
        self.video.frames(&self.filters, Purpose::Master)
    }

    /// The tags and chapters, and then each track of subtitles, as [`Parts`](super::Parts) takes them.
    pub fn texts(&self) -> impl Iterator<Item = Result<Vec<u8>, Error>> {
        let subtitles = text_subtitles(self.video).map(|it| format!("-map 0:{} -f srt", it.index));
        (["-f ffmetadata".to_owned()].into_iter().chain(subtitles))
            .map(|options| self.video.text_of(self.video.ffmpeg(&options, Purpose::Master)?))
    }
}

fn text_subtitles(video: &Video) -> impl Iterator<Item = &Stream> {
    video.report.of_type("subtitle").filter(|it| TEXT_SUBTITLES.contains(&&*it.codec_name))
}

fn check(video: &Video, picture: &Stream) -> Result<(), Error> {
    let refuse = |name, help| Err(Error::Unsupported { name, help });
    let Stream { width, height, .. } = *picture;
    let sound = || video.report.of_type("audio");
    if matches!(&*picture.color_transfer, "smpte2084" | "arib-std-b67")
        || picture.has_side_data("DOVI")
    {
        refuse("an HDR video", "copies have 8 bits, so start from an SDR master")
    } else if width * height > MAX_MASTER_PIXELS {
        Err(Error::PictureTooLarge { width, height, limit: "4K for a video that is to be marked" })
    } else if picture.rate().hertz() < 1.0 {
        refuse("a video of under one frame a second", "convert it to a higher frame rate")
    } else if sound().count().max(text_subtitles(video).count()) > MAX_TRACKS {
        refuse("a video with over 64 tracks of sound or of subtitles", "remove some of them")
    } else {
        let odd = sound().find(|it| !(1..=MAX_CHANNELS).contains(&it.channels));
        odd.map_or(Ok(()), |track| Err(Error::Channels(track.channels)))
    }
}

fn losses(video: &Video, picture: &Stream) -> Vec<&'static str> {
    let (report, pixels) = (&video.report, &picture.pix_fmt);
    let has = |parts: &[&str]| parts.iter().any(|it| pixels.contains(it));
    let has_codec =
        |names: &[&str]| text_subtitles(video).any(|it| names.contains(&&*it.codec_name));
    let is_kept = |tag: &String| KEPT_TAGS.split(' ').any(|it| it.eq_ignore_ascii_case(tag));
    // An MP4 has its chapters in such a track.
    let has_data = report.of_type("data").any(|it| it.codec_tag_string != "text");
    [
        (pixels.ends_with("le") || pixels.ends_with("be"), "more than 8 bits for each sample"),
        (
            has(&["422", "444", "440", "rgb", "bgr", "gbr"]),
            "color at more than half the resolution",
        ),
        (has(&["yuva", "rgba", "argb", "bgra", "abgr", "gbrap", "ya"]), "transparency"),
        (picture.is_interlaced(), "interlacing: each two fields become one frame"),
        (
            picture.has_side_data("Spherical") || picture.has_side_data("Stereo"),
            "the tags for 3D or 360°",
        ),
        (report.of_type("video").count() > 1, "covers and further picture tracks"),
        (
            report.of_type("subtitle").count() > text_subtitles(video).count(),
            "subtitles that are not text",
        ),
        (has_codec(&["ass", "ssa", "webvtt"]), "the styles and places of subtitles"),
        (has_data || report.of_type("attachment").count() > 0, "attachments and tracks of data"),
        (!report.format.tags.keys().all(is_kept), "tags that an MP4 has no place for"),
    ]
    .into_iter()
    .filter_map(|(is_lost, what)| is_lost.then_some(what))
    .collect()
}

/// What the packets of a file really cover, in seconds from its start.
struct Timing {
    end: f64,
    picture_start: f64,
    picture_end: f64,
    /// Those of the picture.
    packets: u64,
}

impl Timing {
    fn of(video: &Video, picture: &Stream) -> Result<Self, Error> {
        let container = &video.report.format;
        let start: f64 = container.start_time.parse().unwrap_or(0.0);
        let options =
            "-show_entries packet=stream_index,pts_time,dts_time,duration_time -of csv=p=0";
        let mut output = BufReader::new(video.ffprobe(options)?);
        let mut timing = Self { end: 0.0, picture_start: f64::MAX, picture_end: 0.0, packets: 0 };
        for line in (&mut output).lines() {
            let line = line.map_err(Error::Io)?;
            let mut fields = line.split(',').map(|it| it.parse::<f64>().ok());
            let [index, shown, decoded, length] = [(); 4].map(|()| fields.next().flatten());
            let time = shown.or(decoded).map(|it| it - start);
            if index == Some(picture.index as f64) {
                let frame = picture.rate().hertz().recip();
                let time = time.unwrap_or(timing.picture_end);
                timing.picture_start = timing.picture_start.min(time);
                timing.picture_end = timing.picture_end.max(time + length.unwrap_or(frame));
                timing.packets += 1;
            }
            let end = time.unwrap_or(0.0) + length.unwrap_or(0.0);
            timing.end = timing.end.max(end).max(timing.picture_end);
        }
        output.get_mut().finish().map_err(|cause| Error::damaged(video.format, cause))?;

        // Some formats count their duration from zero, and others from their start.
        let stated = container.duration.parse().unwrap_or(0.0) - start.max(0.0);
        match timing.end {
            end if end > (MAX_HOURS * 3_600) as f64 => Err(Error::RecordingTooLong),
            end if end + 1.0 < stated || timing.packets == 0 => Err(Error::damaged(
                video.format,
                format!("it ends after {end:.0} of its {stated:.0} s"),
            )),
            _ => Ok(timing),
        }
    }
}
