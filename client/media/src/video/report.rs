//! What `ffprobe` says of a file.

use std::{collections::BTreeMap, fmt};

use serde::Deserialize;

pub(super) type Tags = BTreeMap<String, String>;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Report {
    pub streams: Vec<Stream>,
    pub format: Container,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Container {
    pub start_time: String,
    pub duration: String,
    pub tags: Tags,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Stream {
    pub index: usize,
    pub codec_type: String,
    pub codec_name: String,
    pub codec_tag_string: String,
    pub width: usize,
    pub height: usize,
    pub pix_fmt: String,
    pub color_range: String,
    pub color_space: String,
    pub color_transfer: String,
    pub color_primaries: String,
    pub field_order: String,
    /// The rate on whose ticks all frames fall, and their mean rate.
    pub r_frame_rate: String,
    pub avg_frame_rate: String,
    pub channels: usize,
    pub disposition: BTreeMap<String, u8>,
    pub tags: Tags,
    pub side_data_list: Vec<SideData>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SideData {
    pub side_data_type: String,
}

/// So many frames in so many seconds.
#[derive(Clone, Copy)]
pub(super) struct Rate(pub u32, pub u32);

impl Report {
    pub fn of_type(&self, kind: &str) -> impl Iterator<Item = &Stream> {
        self.streams.iter().filter(move |stream| stream.codec_type == kind)
    }

    /// The tracks that move, which a cover does not.
    pub fn pictures(&self) -> impl Iterator<Item = &Stream> {
        self.of_type("video").filter(|it| !it.is("attached_pic") && it.width.min(it.height) > 0)
    }
}

impl Stream {
    pub fn is(&self, disposition: &str) -> bool {
        self.disposition.get(disposition) == Some(&1)
    }

    pub fn tag(&self, name: &str) -> Option<&str> {
        self.tags.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| &**value)
    }

    pub fn has_side_data(&self, name: &str) -> bool {
        self.side_data_list.iter().any(|it| it.side_data_type.contains(name))
    }

    pub fn is_interlaced(&self) -> bool {
        matches!(&*self.field_order, "tt" | "bb" | "tb" | "bt")
    }

    /// A constant rate at which few frames are lost or repeated.
    pub fn rate(&self) -> Rate {
        let [ticks, mean] = [&self.r_frame_rate, &self.avg_frame_rate].map(|it| Rate::parse(it));
        let mean = mean.filter(|it| it.hertz() <= 240.0);
        match (ticks, mean) {
            // Fields tick twice for each frame.
            (_, Some(mean)) if self.is_interlaced() => mean,
            (Some(ticks), _) if ticks.hertz() <= 60.5 => ticks,
            (Some(ticks), Some(mean)) if ticks.hertz() < 1.2 * mean.hertz() => ticks,
            (_, Some(mean)) if mean.hertz() > 60.0 => mean,
            (_, Some(mean)) if mean.hertz() <= 30.0 => Rate(30, 1),
            _ => Rate(60, 1),
        }
    }
}

impl Rate {
    fn parse(text: &str) -> Option<Self> {
        let (frames, seconds) = text.split_once('/')?;
        let rate = Self(frames.parse().ok()?, seconds.parse().ok()?);
        (rate.0 > 0 && rate.1 > 0).then_some(rate)
    }

    pub fn hertz(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.0, self.1)
    }
}
