//! Videos, whose scheme `docs/watermark-video.md` explains.
//!
//! A [`schedule`] cuts time into slots, and each shows one [`pattern`], whose sign is a bit. [`embed`]
//! adds it to frames, and a [`search`] finds it again: the public one to [`detect`] a mark, and the
//! private one to [`trace`] a leak. A [`master`] becomes one copy, or [`pieces`] of many. Sound tracks
//! are marked as recordings.

mod detect;
mod embed;
mod leak;
mod master;
mod pattern;
mod pieces;
mod schedule;
mod screening;
mod search;
mod sheet;
mod trace;

use std::{
    fs::{self, File},
    io::{self, Write},
    iter,
};

use argus_media::{Format, sound::Input, video};
use tempfile::NamedTempFile;

// Only the detector in a browser screens, and it needs every medium.
#[cfg(feature = "executable")]
pub use self::screening::Screening;
use self::{master::Master, pattern::VIEW};
use crate::{
    audio::Audio,
    code,
    error::{Error, TraceError},
    medium::{Case, Content, Medium, Order, Split, Streaming},
    outcome::Outcome,
    outlet::{Outlet, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, Shares, Strength},
    tip::{Noise, Preview},
};

const NOT_IN_FORMAT_1: Error =
    Error::Unsupported { name: "a video", help: "bundle format 1 takes none, and format 2 does" };

pub(crate) struct Video;

impl Medium for Video {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<(Vec<u8>, Outcome), Error> {
        let (input, mut copy) = (spooled(content)?, NamedTempFile::new().map_err(Error::Io)?);
        let outcome = self.embed_file(&input, &mut copy, bits, format, strength)?;
        Ok((fs::read(&copy).map_err(Error::Io)?, outcome))
    }

    fn embed_private(&self, _: &[u8], _: &Bits, _: &PrivateKey) -> Result<Vec<u8>, Error> {
        Err(NOT_IN_FORMAT_1)
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        self.detect_file(&spooled(content)?, judge)
    }

    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        leak::findings(case, Order::from_style(case.style.ok_or(NOT_IN_FORMAT_1)?))
    }

    fn preview(&self, leak: Content, noise: Noise) -> Result<Preview, Error> {
        let video = master::open(leak)?;
        if !video.has_picture() {
            return Audio.preview(leak, noise);
        }
        let mut frames = video.gray_frames(VIEW, sheet::GAP.recip())?;
        let stills = iter::from_fn(|| frames.next_frame().transpose()).take(sheet::FRAMES);
        Ok(sheet::of(&stills.collect::<Result<Vec<_>, _>>()?, noise))
    }

    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        order: Order,
        outlet: Outlet,
    ) -> Result<(), Error> {
        pieces::cut(&Master::new(&master::open(work)?, order)?, key, outlet)
    }

    fn join(
        &self,
        layout: &[u8],
        _: Shares,
        variants: Variants,
        output: &mut NamedTempFile,
    ) -> Result<Format, Error> {
        pieces::join(layout, variants, output).map(|()| Format::Mp4)
    }

    fn split(&self, _: &[u8], _: &PrivateKey) -> Result<Split, Error> {
        Err(NOT_IN_FORMAT_1)
    }

    fn assemble(&self, _: &[u8], _: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        Err(Error::MalformedLayout)
    }

    /// A video's limits are on its frames, and are checked as it is opened.
    fn check_header(&self, _: Format, _: &[u8], _: &File, _: usize) -> Result<(), Error> {
        Ok(())
    }

    fn streaming(&self) -> Option<&dyn Streaming> {
        Some(self)
    }

    #[cfg(feature = "fuzz")]
    fn stated_size(&self, _: &[u8]) -> Option<usize> {
        None
    }
}

impl Streaming for Video {
    fn embed_file(
        &self,
        input: &File,
        output: &mut NamedTempFile,
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<Outcome, Error> {
        if format != Format::Mp4 {
            let cause = "a video is written as MP4".into();
            return Err(argus_media::Error::Unwritable { format, cause }.into());
        }
        let order =
            Order { strength, colluders: code::tracing::Colluders::One, ..Order::default() };
        Master::new(&video::Video::open(Input::File(input))?, order)?.write(bits, output)
    }

    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error> {
        match video::Video::open(Input::File(input))? {
            video if video.has_picture() => leak::search(&video, judge),
            _ => Audio.detect_file(input, judge),
        }
    }
}

/// A file that has no name, with this `content`.
fn spooled(content: &[u8]) -> Result<File, Error> {
    let spool = |mut file: File| -> io::Result<File> { file.write_all(content).map(|()| file) };
    tempfile::tempfile().and_then(spool).map_err(Error::Io)
}
