//! A video as slots, and a copy from one variant of each.
//!
//! ```text
//! layout ‖ tags and chapters ‖ each track of subtitles ‖ each sound track ‖ header ‖ fragments ‖ an empty slot
//! sound track = 1 ‖ the slots of a recording, or 0 ‖ the chunks of a FLAC file that has no mark
//! ```

use std::{
    collections::VecDeque,
    fs::File,
    io::{Seek, Write},
};

use argus_media::{
    Format, Purpose,
    limits::{MAX_FRAGMENT_BYTES, MAX_TEXT_BYTES},
    video::{Contents, Encoder, Frames, Grouping, Parts},
};
use tempfile::NamedTempFile;

use super::{
    master::{self, Master, track_name},
    schedule::Bit,
};
use crate::{
    audio::{self, Audio},
    code::{self, tracing::resisted_by},
    disk,
    error::Error,
    medium::{Content, Medium},
    outcome::Unmarked,
    outlet::{self, Likeness, Outlet, Plan, Sink, Slot, Variants},
    scheme::{Bits, PrivateKey, SEGMENTS},
};

const MARKED: [u8; 1] = [1];
const PLAIN: [u8; 1] = [0];

/// The frames in a slot of a picture that has no mark.
const PLAIN_FRAMES: usize = 60;

/// A mark has to be read back from so many slots at the start.
const TRIAL_SLOTS: usize = 3 * SEGMENTS;

/// How many colluders the bits of a mark resist, without a word.
const RESISTED_BY_A_MARK: u8 = 2;

/// A sound track takes about as long to mark as a picture with so many pixels in a second.
const PIXELS_LIKE_SOUND: f64 = 2e6;

pub(super) fn cut(master: &Master, key: &PrivateKey, mut outlet: Outlet) -> Result<(), Error> {
    let (tracks, (mut plan, track_steps)) = (0..master.video.sound_tracks(), plan(master, key));
    // Said before anything is put, a folder can do without this video.
    if let Err(cause) = master.schedule {
        let is_markable = |track| -> Result<_, Error> {
            let sound = master.video.sound(track, None, Purpose::Master)?;
            Ok(Plan::of(|sink| cut_track(master, (track, &sound), key, sink)).is_ok())
        };
        tracks
            .clone()
            .map(is_markable)
            .find(|it| !matches!(it, Ok(false)))
            .ok_or(Error::NoRoomInVideo(cause))??;
    }
    outlet.begin(&master.survey.contents.to_bytes(), plan.clone())?;
    for text in master.survey.texts() {
        outlet.put_common(text?)?;
    }

    let mut resisted_by_sound = None;
    for track in tracks {
        let mut sound = master.video.sound(track, None, Purpose::Master)?;
        match outlet
            .part((MARKED.into(), track_steps), |it| cut_track(master, (track, &sound), key, it))?
        {
            Ok(part) => {
                resisted_by_sound = Some(resisted_by_sound.unwrap_or(u8::MAX).min(part.resists()));
                plan.outcome.include(&track_name(track), part.outcome);
            }
            Err(refusal) => {
                plan.outcome.unmarked.push(Unmarked::new(track_name(track), refusal.briefly()));
                sound.rewind().map_err(Error::Io)?;
                outlet.put_common(PLAIN.into()).and_then(|()| outlet.put_stream(sound))?;
            }
        }
    }

    let bits = code::probe(&mut key.stream("argus/video/trial"));
    let trial = tempfile::tempfile().map_err(Error::Io)?;
    Cutter { master, outlet: &mut outlet, trial: (&trial, &bits), slots: 0 }.cut(key)?;
    let is_read = master.schedule.is_ok() && master::reads_back(&trial, &bits)?;
    master.conclude(is_read, resisted_by_sound.is_some(), &mut plan.outcome)?;
    // Colluders can leave the sound out, so it counts only where the picture has no mark.
    plan.weakest = match master.schedule.ok().filter(|_| is_read) {
        Some(schedule) => Some(resisted_by(schedule.word).max(RESISTED_BY_A_MARK)),
        None => resisted_by_sound,
    };
    outlet.finish(&plan);
    Ok(())
}

/// The plan, and how many of its steps each sound track has.
fn plan(master: &Master, key: &PrivateKey) -> (Plan, u64) {
    let (survey, contents) = (&master.survey, &master.survey.contents);
    let seconds = u64::from(contents.seconds) + 1;
    let shares = audio::shares_in(seconds, master.marking_of_track(0, key).1.shares());
    let in_sound = if contents.sound.is_empty() { 0 } else { shares.0 * SEGMENTS };
    let slots = survey.frames.div_ceil(master.schedule.map_or(PLAIN_FRAMES, |it| it.frames) as u64);
    let track_steps =
        (slots as f64 * PIXELS_LIKE_SOUND / (survey.pixels as f64 * survey.rate)) as u64;
    // A variant takes about a third of a bit for each pixel, and a channel 50 kB a second.
    let channels: usize = contents.sound.iter().map(|track| track.channels).sum();
    let sound = 50_000 * seconds * (channels * shares.variants().len()) as u64;
    let plan = Plan {
        tracing_bits: in_sound.max(master.schedule.map_or(0, |it| it.word)),
        weakest: None,
        slots: slots + track_steps * contents.sound.len() as u64,
        bytes: survey.frames * survey.pixels as u64 / 12 + sound,
        style: master.order.to_style(),
        outcome: master.outcome(),
    };
    (plan, track_steps)
}

fn cut_track(
    master: &Master,
    (track, sound): (usize, &File),
    key: &PrivateKey,
    sink: &mut dyn Sink,
) -> Result<(), Error> {
    let (key, order) = master.marking_of_track(track, key);
    Audio.cut(flac(sound), &key, order, Outlet::new(sink, [0; 2]))
}

/// A sound track as the medium of recordings takes it.
pub(super) fn flac(file: &File) -> Content<'_> {
    Content { bytes: b"fLaC", file: Some(file) }
}

/// Makes the slots of the picture, with one encoder for each variant.
struct Cutter<'a, 'b> {
    master: &'a Master<'a>,
    outlet: &'a mut Outlet<'b>,
    /// Gets the start of the copy that has these bits.
    trial: (&'a File, &'a Bits),
    /// How many there are so far.
    slots: usize,
}

impl Cutter<'_, '_> {
    fn cut(mut self, key: &PrivateKey) -> Result<(), Error> {
        let mut frames = self.master.survey.play()?;
        let mut marker = self.master.marker(&frames, Some(key));
        let length = self.master.schedule.map_or(PLAIN_FRAMES, |it| it.frames);
        let start = |frames: &Frames| {
            Encoder::new(&self.master.survey, &frames.raster, Grouping::Fixed(length))
        };

        // If another build of the encoder has another header, nothing after it is recalled.
        let mut blank = start(&frames)?;
        blank.push(&vec![0; frames.raster.bytes]).and_then(|()| blank.finish())?;
        let header = blank.pieces().next().unwrap_or_default();
        self.trial.0.write_all(&header).map_err(Error::Io)?;
        self.outlet.put_common(header)?;
        while let Some(slot) = self.outlet.recall()? {
            self.note(&slot)?;
            (0..length).try_for_each(|_| frames.next_frame().map(drop))?;
        }

        let (mut runs, mut number) = (Vec::new(), self.slots * length);
        while let Some(frame) = frames.next_frame()? {
            let variants = match &mut marker {
                Some(marker) => marker.mark(number, &frame, &[false, true]),
                None => vec![frame],
            };
            while runs.len() < variants.len() {
                runs.push(Run {
                    encoder: start(&frames)?,
                    waiting: VecDeque::new(),
                    has_begun: false,
                });
            }
            runs.iter_mut().zip(&variants).try_for_each(|(run, frame)| run.encoder.push(frame))?;
            self.put_finished(&mut runs)?;
            number += 1;
        }
        runs.iter_mut().try_for_each(|run| run.encoder.finish())?;
        self.put_finished(&mut runs)?;
        if self.slots != number.div_ceil(length) {
            let cause = "its encoder does not keep to groups of one length".into();
            return Err(argus_media::Error::Unwritable { format: Format::Mp4, cause }.into());
        }
        self.outlet.put_common(Vec::new())
    }

    /// Puts each slot of which all variants are there.
    fn put_finished(&mut self, runs: &mut [Run]) -> Result<(), Error> {
        for _ in 0..runs.iter_mut().map(Run::gather).min().unwrap_or(0) {
            let mut variants =
                Vec::from_iter(runs.iter_mut().filter_map(|run| run.waiting.pop_front()));
            Encoder::pad(&mut variants);
            let (public, tracing) = match self.master.schedule.map(|it| it.bit(self.slots)) {
                Ok(Bit::Segment(segment)) => (Some(segment as u16), None),
                Ok(Bit::Word(position)) => (None, Some(position as u16)),
                Err(_) => (None, None),
            };
            let slot = Slot { public, tracing, variants };
            self.note(&slot).and_then(|()| self.outlet.put(slot))?;
        }
        Ok(())
    }

    fn note(&mut self, slot: &Slot) -> Result<(), Error> {
        let (mut trial, bits) = self.trial;
        self.slots += 1;
        let variant = &slot.variants[slot.public.map_or(0, |it| bits[usize::from(it)].into())];
        if self.slots <= TRIAL_SLOTS { trial.write_all(variant).map_err(Error::Io) } else { Ok(()) }
    }
}

/// An encoder, and its fragments that wait for the other's.
struct Run {
    encoder: Encoder,
    waiting: VecDeque<Vec<u8>>,
    /// Whether its header has been passed over.
    has_begun: bool,
}

impl Run {
    fn gather(&mut self) -> usize {
        self.waiting
            .extend(self.encoder.pieces().filter(|_| std::mem::replace(&mut self.has_begun, true)));
        self.waiting.len()
    }
}

/// Writes a copy whose length is the same for every version.
pub(super) fn join(layout: &[u8], variants: Variants, output: &NamedTempFile) -> Result<(), Error> {
    let contents = Contents::parse(layout).ok_or(Error::MalformedLayout)?;
    Parts::check_program()?;
    let scratch = || disk::scratch(output.path()).map_err(Error::Io);
    let mut parts = Parts { picture: scratch()?, sound: Vec::new(), texts: Vec::new() };
    for _ in 0..=contents.subtitles.len() {
        let (mut file, text) = (scratch()?, variants.common(MAX_TEXT_BYTES)?);
        file.write_all(&text).map(|()| parts.texts.push(file)).map_err(Error::Io)?;
    }
    for _ in &contents.sound {
        let mut file = scratch()?;
        if variants.common(1)? == MARKED {
            let layout = variants.common(64)?;
            let (shares, own) = outlet::split_shares(layout.get(2..).unwrap_or_default())?;
            disk::ensure_room(file.path(), Audio.least_len(own)).map_err(Error::Io)?;
            Audio.join(own, shares, variants, &mut file)?;
        } else {
            variants.copy_stream(&mut file)?;
        }
        parts.sound.push(file);
    }
    let mut len = contents.allowance();
    while let piece @ [_, ..] = &variants.next(MAX_FRAGMENT_BYTES, Likeness::Length)?[..] {
        parts.picture.write_all(piece).map_err(Error::Io)?;
        len += piece.len() as u64;
    }
    disk::ensure_room(output.path(), len).map_err(Error::Io)?;
    parts.write(&contents, output)?;
    parts.pad(&contents, output.as_file()).map_err(Error::Io)
}
