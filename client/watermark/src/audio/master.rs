//! A recording's file, as the source of copies.

use std::io::{Read, Seek, Write};

use argus_media::{
    Format, Purpose,
    sound::{self, Input, Source, Survey},
};

use super::{
    detect::Reader,
    embed::{Level, Marker, Synthesizer},
    layout::Layout,
    original::{Blocks, Original, Sound},
};
use crate::{
    code,
    error::{AudioError, Error},
    medium::Content,
    outcome::{Fidelity, Outcome},
    scheme::{Bits, Judge, PrivateKey, Shares, Strength},
};

/// Nobody reads back the copies of a split recording, so a trial mark has to read back at this
/// share of their strength.
const TRIAL_SHARE: f32 = 0.8;

/// A share gives each of its tracing bits about 20 chips a second, and needs this many seconds of them.
const SECONDS_A_SHARE: u64 = 3;

/// As many of the `asked` shares as so many `seconds` have room for.
pub(crate) fn shares_in(seconds: u64, asked: Shares) -> Shares {
    asked.at_most((seconds / SECONDS_A_SHARE) as usize)
}

/// A file, and why it is read.
pub(super) struct Recording<'a>(pub Input<'a>, pub Purpose);

impl Sound for Recording<'_> {
    fn play(&self) -> Result<Blocks<'_>, Error> {
        let mut source = Source::open(self.0, self.1)?;
        Ok(Box::new(move || Ok(source.next_block()?)))
    }
}

/// A recording that is fit to be marked, with what the files of its copies need.
pub(super) struct Master<'a> {
    pub original: Original<'a>,
    format: Format,
    pub tags: Vec<u8>,
    dropped: Vec<&'static str>,
}

impl<'a> Master<'a> {
    pub fn survey(input: Input<'a>, format: Format, purpose: Purpose) -> Result<Self, Error> {
        let Survey { shape, tags, dropped, resolution, is_silent } =
            Survey::of(input, format, purpose)?;
        if is_silent {
            return Err(AudioError::Silent.into());
        }
        Ok(Self {
            original: Original { sound: Box::new(Recording(input, purpose)), shape, resolution },
            format,
            tags,
            dropped,
        })
    }

    /// For licensees. Also returns the strength of every copy, which must not depend on its mark.
    pub fn for_delivery(
        content: Content<'a>,
        key: &PrivateKey,
        (shares, strength): (Shares, Strength),
        purpose: Purpose,
    ) -> Result<(Self, Level), Error> {
        let master = Self::survey(input(content), sound::lossless_format(content.bytes)?, purpose)?;
        let (shape, shares) = (master.original.shape, master.shares(shares));
        let bits = code::probe(&mut key.stream("argus/audio/trial"));
        let level = Level::weakest(&shape, strength, |level| {
            let gain = level.gain * TRIAL_SHARE;
            let mut marker =
                Marker::new(&master.original, Some(key), shares, Level { gain, ..level })?;
            let mut copy = Synthesizer::new(&shape, || Ok(marker.next_frame()?.select(&bits)));
            let search =
                |judge: &mut dyn Judge| Reader::new(shape.spec, judge).search(|| copy.next_block());
            Ok(code::reads_back(&bits, search)?.then_some(level))
        })?;
        Ok((master, level))
    }

    pub fn shares(&self, asked: Shares) -> Shares {
        let shape = &self.original.shape;
        shares_in(shape.length / u64::from(shape.spec.rate), asked)
    }

    pub fn outcome(&self, level: Level) -> Outcome {
        let fidelity = if level.budget > 1.0 { Fidelity::Reduced } else { Fidelity::Full };
        Outcome { fidelity, dropped: self.dropped.clone(), ..Outcome::default() }
    }

    pub fn layout(&self) -> Layout {
        Layout {
            format: self.format,
            shape: self.original.shape,
            resolution: self.original.resolution,
        }
    }

    /// Writes the copy that carries `bits`, with a private layer if there is a `key`.
    pub fn write(
        &self,
        output: impl Read + Write + Seek,
        bits: &Bits,
        key: Option<&PrivateKey>,
        level: Level,
    ) -> Result<(), Error> {
        let shape = &self.original.shape;
        let mut marker = Marker::new(&self.original, key, Shares::NONE, level)?;
        let mut samples = Synthesizer::new(shape, || Ok(marker.next_frame()?.select(bits)));
        sound::write(output, self.format, shape, &self.tags, || samples.next_block())
    }
}

pub(super) fn input(content: Content) -> Input {
    content.file.map_or(Input::Bytes(content.bytes), Input::File)
}
