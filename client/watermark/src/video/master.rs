//! A video's file, as the source of copies.

use std::{
    fs::File,
    io::{self, Seek, Write},
};

use argus_media::{
    Format, Purpose,
    sound::Input,
    video::{Encoder, Frames, Grouping, Parts, Survey, Video},
};
use tempfile::NamedTempFile;

use super::{
    detect,
    embed::{BRIEF, Marker},
    pattern::{Book, GRID, VIEW},
    schedule::Schedule,
};
use crate::{
    audio::Audio,
    code::{self, tracing::Colluders},
    disk,
    error::Error,
    medium::{Content, Order, Streaming},
    outcome::{Fidelity, Outcome, Unmarked},
    scheme::{Bits, Judge, PrivateKey, SEGMENTS},
};

/// A cell has at least so many pixels.
const MIN_CELL: usize = 16;

/// The private layer has patterns for so many slots more than are expected.
const SPARE_SLOTS: usize = 16;

pub(super) const UNREADABLE: &str = "it is too dark or too noisy";

/// A video that is fit to be marked, and how.
pub(super) struct Master<'a> {
    pub video: &'a Video,
    pub survey: Survey<'a>,
    pub order: Order,
    /// Or why the picture has no room for a mark.
    pub schedule: Result<Schedule, &'static str>,
}

pub(super) fn open(content: Content) -> Result<Video, Error> {
    Ok(Video::open(content.file.map_or(Input::Bytes(content.bytes), Input::File))?)
}

/// Offers readings of the public layer in a video's picture.
pub(super) fn search_picture(video: &Video, judge: &mut dyn Judge) -> Result<bool, Error> {
    let mut frames = video.gray_frames(VIEW, f64::INFINITY)?;
    let rate = frames.raster.rate as f32;
    detect::search(&mut || Ok(frames.next_frame()?), rate, judge)
}

/// Whether the mark that has these `bits` is read in a file of fragments.
pub(super) fn reads_back(picture: &File, bits: &Bits) -> Result<bool, Error> {
    code::reads_back(bits, |judge| search_picture(&Video::open(Input::File(picture))?, judge))
}

pub(super) fn track_name(track: usize) -> String {
    format!("sound track {}", track + 1)
}

impl<'a> Master<'a> {
    pub fn new(video: &'a Video, order: Order) -> Result<Self, Error> {
        let survey = Survey::of(video)?;
        let schedule = match survey.pixels < MIN_CELL * GRID[0] * GRID[1] {
            true => Err("it is smaller than 128×72"),
            false => Schedule::new(survey.frames, survey.rate, order.shares().0 * SEGMENTS)
                .ok_or("it has under 512 frames"),
        };
        Ok(Self { video, survey, order, schedule })
    }

    /// What is known of a copy before any is made.
    pub fn outcome(&self) -> Outcome {
        let is_brief = self.schedule.is_ok_and(|it| it.frames < BRIEF);
        let unmarked = self.schedule.err().map(|cause| Unmarked::new("the picture", cause));
        Outcome {
            fidelity: if is_brief { Fidelity::Reduced } else { Fidelity::Full },
            dropped: self.survey.dropped.clone(),
            unmarked: unmarked.into_iter().collect(),
            ..Outcome::default()
        }
    }

    /// About how many slots the picture has on this `schedule`.
    pub fn slots(&self, schedule: Schedule) -> usize {
        (self.survey.frames as usize).div_ceil(schedule.frames)
    }

    pub fn private_book(&self, key: &PrivateKey, schedule: Schedule) -> Book {
        Book::private(key, self.slots(schedule) + SPARE_SLOTS)
    }

    /// A sound track has a key of its own, and needs no word if the picture holds all of it.
    pub fn marking_of_track(&self, track: usize, key: &PrivateKey) -> (PrivateKey, Order) {
        let is_held = self.schedule.is_ok_and(|it| it.word == self.order.shares().0 * SEGMENTS);
        let colluders = if is_held { Colluders::One } else { self.order.colluders };
        (key.of_part(&format!("track/{track}")), Order { colluders, ..self.order })
    }

    /// With a private layer if there is a `key`.
    pub fn marker(&self, frames: &Frames, key: Option<&PrivateKey>) -> Option<Marker> {
        let (schedule, size) = (self.schedule.ok()?, [frames.raster.width, frames.raster.height]);
        let private = key.map(|key| self.private_book(key, schedule));
        Some(Marker::new(size, schedule, self.order.strength, private))
    }

    /// Notes a picture whose mark is not read back, and refuses a video that then has none.
    pub fn conclude(
        &self,
        is_read: bool,
        has_marked_sound: bool,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        if self.schedule.is_ok() && !is_read {
            outcome.unmarked.insert(0, Unmarked::new("the picture", UNREADABLE));
        }
        let cause = self.schedule.err().unwrap_or(UNREADABLE);
        (is_read || has_marked_sound).then_some(()).ok_or(Error::NoRoomInVideo(cause))
    }

    /// Writes the copy whose public layer has these `bits`.
    pub fn write(&self, bits: &Bits, output: &NamedTempFile) -> Result<Outcome, Error> {
        let (mut outcome, scratch) =
            (self.outcome(), || disk::scratch(output.path()).map_err(Error::Io));
        let mut parts = Parts { picture: scratch()?, sound: Vec::new(), texts: Vec::new() };
        for text in self.survey.texts() {
            let mut file = scratch()?;
            file.write_all(&text?).map(|()| parts.texts.push(file)).map_err(Error::Io)?;
        }
        let mut has_marked_sound = false;
        for track in 0..self.video.sound_tracks() {
            let (mut sound, mut file) =
                (self.video.sound(track, None, Purpose::Master)?, scratch()?);
            match Audio.embed_file(&sound, &mut file, bits, Format::Flac, self.order.strength) {
                Ok(own) => {
                    has_marked_sound = true;
                    outcome.include(&track_name(track), own);
                }
                Err(refusal) if refusal.is_about_content() => {
                    outcome.unmarked.push(Unmarked::new(track_name(track), refusal.briefly()));
                    file = scratch()?;
                    sound
                        .rewind()
                        .and_then(|()| io::copy(&mut sound, &mut file))
                        .map_err(Error::Io)?;
                }
                Err(failure) => return Err(failure),
            }
            parts.sound.push(file);
        }
        self.write_picture(bits, parts.picture.as_file())?;
        let is_read = self.schedule.is_ok() && reads_back(parts.picture.as_file(), bits)?;
        self.conclude(is_read, has_marked_sound, &mut outcome)?;
        Ok(parts.write(&self.survey.contents, output).map(|()| outcome)?)
    }

    fn write_picture(&self, bits: &Bits, mut output: &File) -> Result<(), Error> {
        let mut frames = self.survey.play()?;
        let mut encoder = Encoder::new(&self.survey, &frames.raster, Grouping::Free)?;
        let (mut marker, mut number) = (self.marker(&frames, None).zip(self.schedule.ok()), 0);
        let mut save =
            |it: &Encoder| it.pieces().try_for_each(|it| output.write_all(&it)).map_err(Error::Io);
        while let Some(mut frame) = frames.next_frame()? {
            if let Some((marker, schedule)) = &mut marker {
                frame = marker
                    .mark(number, &frame, &[bits[number / schedule.frames % SEGMENTS]])
                    .remove(0);
            }
            encoder.push(&frame)?;
            save(&encoder)?;
            number += 1;
        }
        encoder.finish()?;
        save(&encoder)
    }
}
