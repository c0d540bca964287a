//! Recordings, whose scheme `docs/watermark-audio.md` explains.
//!
//! The [`mdct`] cuts sound into [`frame`]s of coefficients, and a [`pattern`] says which of them
//! carries which bit. [`embed`] adds the pattern, [`detect`] folds a recording until it shows, and
//! [`trace`] subtracts the [`original`] to read the private layer.

mod detect;
mod embed;
mod fourier;
mod frame;
#[cfg(feature = "fuzz")]
pub(crate) mod fuzz;
mod layout;
mod mdct;
mod original;
mod pattern;
mod pieces;
mod segment;
mod spreading;
mod trace;

use std::{
    fs::File,
    io::{Cursor, Read, Seek, Write},
};

use argus_media::{
    Format,
    sound::{self, Input, Shape, Source, Spec, Survey},
};

use self::{
    detect::Reader,
    embed::{Marker, Strength, Synthesizer},
    layout::Layout,
    original::{Blocks, Original, Sound},
};
use crate::{
    code,
    error::{AudioError, Error, TraceError},
    medium::{Case, Content, Fidelity, Medium, Outlet, Split, Streaming, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, Shares},
};

/// Nobody reads back the copies of a split recording, so a trial mark has to read back at this
/// share of their strength.
const TRIAL_SHARE: f32 = 0.8;

/// A share gives each of its tracing bits about 20 chips a second, and needs this many seconds of them.
const SECONDS_A_SHARE: u64 = 3;

/// A recording's real length is checked after its first window, or after this many samples.
const MAX_UNCHECKED_SAMPLES: usize = 1 << 22;

pub(crate) struct Audio;

impl Medium for Audio {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
    ) -> Result<(Vec<u8>, Fidelity), Error> {
        let master = Master::survey(Input::Bytes(content), format)?;
        Strength::weakest(&master.original.shape, |strength| {
            let mut copy = Vec::new();
            master.write(Cursor::new(&mut copy), bits, None, strength)?;
            Ok(reads_back(Input::Bytes(&copy), bits)?.then_some((copy, fidelity(strength))))
        })
    }

    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error> {
        let (master, strength) =
            Master::for_delivery(Content { bytes: content, file: None }, key, Shares::NONE)?;
        let mut copy = Vec::new();
        master.write(Cursor::new(&mut copy), bits, Some(key), strength)?;
        if reads_back(Input::Bytes(&copy), bits)? { Ok(copy) } else { Err(Error::Unmarkable) }
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        search(Input::Bytes(content), judge)
    }

    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        let (master, strength) = Master::for_delivery(case.original, case.key, case.shares)?;
        let leak = input(case.leak);
        let spec = leak_spec(leak).map_err(TraceError::Leak)?;
        let leak =
            trace::Leak::read(&leak, spec, master.original.shape.spec).map_err(TraceError::Leak)?;
        Ok(trace::findings(
            &master.original,
            strength,
            (case.key, case.shares),
            leak,
            case.progress,
        )?)
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let (master, strength) =
            Master::for_delivery(Content { bytes: content, file: None }, key, Shares::NONE)?;
        let marker = Marker::new(&master.original, Some(key), Shares::NONE, strength)?;
        pieces::split(&master.layout(), &master.tags, marker)
    }

    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        let mut copy = Vec::new();
        pieces::assemble(&Layout::parse(layout)?, variants, Cursor::new(&mut copy))?;
        Ok(copy)
    }

    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        asked: Shares,
        outlet: Outlet,
    ) -> Result<(), Error> {
        let (master, strength) = Master::for_delivery(work, key, asked)?;
        let Shape { spec, length, .. } = master.original.shape;
        let shares = asked.at_most((length / u64::from(spec.rate) / SECONDS_A_SHARE) as usize);
        let marker = Marker::new(&master.original, Some(key), shares, strength)?;
        pieces::cut(&master.layout(), &master.tags, marker, shares, outlet)
    }

    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut File,
    ) -> Result<Format, Error> {
        let layout = Layout::parse_long(layout)?;
        pieces::join(&layout, shares, variants, output).map(|()| layout.format)
    }

    fn least_len(&self, layout: &[u8]) -> u64 {
        let layout = Layout::parse_long(layout).ok().filter(|it| it.format == Format::Wav);
        // No WAV file is longer, and an owner who states more is refused for that.
        layout.map_or(0, |layout| layout.plain_len().min(u32::MAX.into()))
    }

    /// A recording's limits are on its samples, and are checked as it is opened.
    fn check_header(&self, _: Format, _: &[u8], _: &File, _: usize) -> Result<(), Error> {
        Ok(())
    }

    fn streaming(&self) -> Option<&dyn Streaming> {
        Some(self)
    }

    #[cfg(feature = "fuzz")]
    fn stated_size(&self, layout: &[u8]) -> Option<usize> {
        let shape = Layout::parse(layout).ok()?.shape;
        Some(shape.length as usize * shape.spec.channels)
    }
}

impl Streaming for Audio {
    fn embed_file(
        &self,
        input: &File,
        output: &mut File,
        bits: &Bits,
        format: Format,
    ) -> Result<Fidelity, Error> {
        let master = Master::survey(Input::File(input), format)?;
        Strength::weakest(&master.original.shape, |strength| {
            output.set_len(0).map_err(AudioError::Io)?;
            output.rewind().map_err(AudioError::Io)?;
            master.write(&mut *output, bits, None, strength)?;
            Ok(reads_back(Input::File(output), bits)?.then_some(fidelity(strength)))
        })
    }

    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error> {
        search(Input::File(input), judge)
    }
}

impl Sound for Input<'_> {
    fn play(&self) -> Result<Blocks<'_>, Error> {
        let mut source = Source::open(*self)?;
        Ok(Box::new(move || Ok(source.next_block()?)))
    }
}

/// A recording that is fit to be marked, with what the files of its copies need.
struct Master<'a> {
    original: Original<'a>,
    format: Format,
    tags: Vec<u8>,
}

impl<'a> Master<'a> {
    fn survey(input: Input<'a>, format: Format) -> Result<Self, Error> {
        let Survey { shape, tags, resolution, is_silent } = Survey::of(input, format)?;
        if is_silent {
            return Err(AudioError::Silent.into());
        }
        Ok(Self { original: Original { sound: Box::new(input), shape, resolution }, format, tags })
    }

    /// For licensees. Also returns the strength of every copy, which must not depend on its mark.
    fn for_delivery(
        content: Content<'a>,
        key: &PrivateKey,
        shares: Shares,
    ) -> Result<(Self, Strength), Error> {
        let master = Self::survey(input(content), sound::lossless_format(content.bytes)?)?;
        let shape = master.original.shape;
        let bits = code::probe(&mut key.stream("argus/audio/trial"));
        let strength = Strength::weakest(&shape, |strength| {
            let gain = strength.gain * TRIAL_SHARE;
            let mut marker =
                Marker::new(&master.original, Some(key), shares, Strength { gain, ..strength })?;
            let mut copy = Synthesizer::new(&shape, || Ok(marker.next_frame()?.select(&bits)));
            let search =
                |judge: &mut dyn Judge| Reader::new(shape.spec, judge).search(|| copy.next_block());
            Ok(code::reads_back(&bits, search)?.then_some(strength))
        })?;
        Ok((master, strength))
    }

    fn layout(&self) -> Layout {
        Layout {
            format: self.format,
            shape: self.original.shape,
            resolution: self.original.resolution,
        }
    }

    /// Writes the copy that carries `bits`, with a private layer if there is a `key`.
    fn write(
        &self,
        output: impl Read + Write + Seek,
        bits: &Bits,
        key: Option<&PrivateKey>,
        strength: Strength,
    ) -> Result<(), Error> {
        let shape = &self.original.shape;
        let mut marker = Marker::new(&self.original, key, Shares::NONE, strength)?;
        let mut samples = Synthesizer::new(shape, || Ok(marker.next_frame()?.select(bits)));
        sound::write(output, self.format, shape, &self.tags, || samples.next_block())
    }
}

fn input(content: Content) -> Input {
    content.file.map_or(Input::Bytes(content.bytes), Input::File)
}

fn fidelity(strength: Strength) -> Fidelity {
    if strength.budget > 1.0 { Fidelity::Reduced } else { Fidelity::Full }
}

fn reads_back(copy: Input, bits: &Bits) -> Result<bool, Error> {
    code::reads_back(bits, |judge| search(copy, judge))
}

/// Offers readings of the public layer of a file. Of a damaged one, as much is read as there is.
fn search(input: Input, judge: &mut dyn Judge) -> Result<bool, Error> {
    let mut source = Source::open(input)?;
    let spec = source.spec();
    // Most marks are in the first window, and are read without a pass over the whole file.
    let mut patience = Some((25 * spec.rate as usize * spec.channels).min(MAX_UNCHECKED_SAMPLES));
    let accepted = Reader::new(spec, judge).search(|| {
        if patience.take_if(|samples| *samples == 0).is_some() {
            source.look_ahead(|length| spec.check_duration(length))?;
        }
        let block = source.next_block()?;
        patience = patience.map(|left| left.saturating_sub(block.as_ref().map_or(0, Vec::len)));
        Ok(block)
    })?;
    if !accepted {
        source.finish()?;
    }
    Ok(accepted)
}

/// How a leak is sampled, unless it is too long.
fn leak_spec(leak: Input) -> Result<Spec, Error> {
    let source = Source::open(leak)?;
    let spec = source.spec();
    source.look_ahead(|length| spec.check_duration(length))?;
    Ok(spec)
}
