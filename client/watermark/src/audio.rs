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
mod humming;
mod layout;
mod master;
mod mdct;
mod original;
mod pattern;
mod pieces;
mod polarity;
mod segment;
mod spreading;
mod trace;

use std::{
    fs::File,
    io::{Cursor, Seek},
};

use argus_media::{
    Format, Purpose,
    sound::{self, Input, Source, Spec, Survey},
};
use tempfile::NamedTempFile;

#[cfg(feature = "video")]
pub(crate) use self::master::shares_in;
use self::{
    detect::{Downmix, Reader},
    embed::{Level, Marker},
    layout::Layout,
    master::{Master, Recording, input},
    original::Sound,
    polarity::{Agreement, Inverted},
};
use crate::{
    code,
    error::{AudioError, Error, TraceError},
    medium::{Case, Content, Medium, Order, Split, Streaming},
    outcome::Outcome,
    outlet::{Outlet, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, Shares, Strength},
    tip::{Noise, Preview},
};

/// How the copies of bundle format 1 are marked.
const FORMAT_1: (Shares, Strength) = (Shares::NONE, Strength::Normal);

/// A recording's real length is checked after its first window, or after this many samples.
const MAX_UNCHECKED_SAMPLES: usize = 1 << 22;

pub(crate) struct Audio;

impl Medium for Audio {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<(Vec<u8>, Outcome), Error> {
        let master = Master::survey(Input::Bytes(content), format, Purpose::Master)?;
        Level::weakest(&master.original.shape, strength, |level| {
            let mut copy = Vec::new();
            master.write(Cursor::new(&mut copy), bits, None, level)?;
            Ok(reads_back(Input::Bytes(&copy), bits)?.then_some((copy, master.outcome(level))))
        })
    }

    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error> {
        let (master, level) = Master::for_delivery(
            Content { bytes: content, file: None },
            key,
            FORMAT_1,
            Purpose::Master,
        )?;
        let mut copy = Vec::new();
        master.write(Cursor::new(&mut copy), bits, Some(key), level)?;
        if reads_back(Input::Bytes(&copy), bits)? { Ok(copy) } else { Err(Error::Unmarkable) }
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        search(Input::Bytes(content), judge)
    }

    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        let marking = (case.shares, case.style.map_or(FORMAT_1.1, Strength::from_byte));
        let is_lossy =
            matches!(argus_media::format_of(case.original.bytes), Ok(Format::Mp3 | Format::Aac));
        // Copies in format 1 may be release 1's or later, and those decode some files differently.
        let purposes = if case.style.is_none() && is_lossy {
            &[Purpose::OldMaster, Purpose::Master][..]
        } else {
            &[Purpose::Master]
        };
        let mut findings = Vec::new();
        for &purpose in purposes {
            let (master, level) =
                match Master::for_delivery(case.original, case.key, marking, purpose) {
                    Err(_) if !findings.is_empty() => break,
                    planned => planned?,
                };
            let (leak, spec) = (
                Recording(input(case.leak), Purpose::Leak),
                leak_spec(input(case.leak)).map_err(TraceError::Leak)?,
            );
            for (sound, is_last) in
                [(&leak as &dyn Sound, false), (&Inverted(&leak, spec.channels), true)]
            {
                let mixed = trace::Leak::read(sound, spec, master.original.shape.spec)
                    .map_err(TraceError::Leak)?;
                findings.extend(trace::findings(
                    &master.original,
                    level,
                    (case.key, master.shares(case.shares)),
                    mixed,
                    case.progress,
                )?);
                if findings.iter().any(Finding::is_evident) {
                    return Ok(findings);
                } else if is_last
                    || !Agreement::of(sound, spec.channels).map_err(TraceError::Leak)?.is_doubtful()
                {
                    break;
                }
            }
        }
        Ok(findings)
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let (master, level) = Master::for_delivery(
            Content { bytes: content, file: None },
            key,
            FORMAT_1,
            Purpose::Master,
        )?;
        let marker = Marker::new(&master.original, Some(key), Shares::NONE, level)?;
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
        order: Order,
        outlet: Outlet,
    ) -> Result<(), Error> {
        let (master, level) =
            Master::for_delivery(work, key, (order.shares(), order.strength), Purpose::Master)?;
        let shares = master.shares(order.shares());
        let marker = Marker::new(&master.original, Some(key), shares, level)?;
        pieces::cut(
            &master.layout(),
            &master.tags,
            marker,
            (shares, order.strength.to_byte(), master.outcome(level)),
            outlet,
        )
    }

    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut NamedTempFile,
    ) -> Result<Format, Error> {
        let layout = Layout::parse_long(layout)?;
        pieces::join(&layout, shares, variants, output.as_file_mut()).map(|()| layout.format)
    }

    fn writes(&self, format: Format) -> bool {
        sound::is_writable(format)
    }

    fn convert(
        &self,
        copy: Content,
        format: Format,
        output: &mut File,
    ) -> Result<Vec<&'static str>, Error> {
        let Survey { shape, tags, dropped, .. } = Survey::of(input(copy), format, Purpose::Master)?;
        let mut source = Source::open(input(copy), Purpose::Master)?;
        Ok(sound::write(output, format, &shape, &tags, || source.next_block()).map(|()| dropped)?)
    }

    fn preview(&self, leak: Content, noise: Noise) -> Result<Preview, Error> {
        let mut source = Source::open(input(leak), Purpose::Leak)?;
        let samples =
            Downmix::new(source.spec()).take(humming::REACH, || Ok(source.next_block()?))?;
        Ok(humming::of(&samples, noise))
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
        output: &mut NamedTempFile,
        bits: &Bits,
        format: Format,
        strength: Strength,
    ) -> Result<Outcome, Error> {
        let master = Master::survey(Input::File(input), format, Purpose::Master)?;
        let output = output.as_file_mut();
        Level::weakest(&master.original.shape, strength, |level| {
            output.set_len(0).map_err(AudioError::Io)?;
            output.rewind().map_err(AudioError::Io)?;
            master.write(&mut *output, bits, None, level)?;
            Ok(reads_back(Input::File(output), bits)?.then_some(master.outcome(level)))
        })
    }

    fn detect_file(&self, input: &File, judge: &mut dyn Judge) -> Result<bool, Error> {
        search(Input::File(input), judge)
    }
}

fn reads_back(copy: Input, bits: &Bits) -> Result<bool, Error> {
    code::reads_back(bits, |judge| search(copy, judge))
}

/// Offers readings of the public layer of a file. Of a damaged one, as much is read as there is.
fn search(input: Input, judge: &mut dyn Judge) -> Result<bool, Error> {
    let mut agreement = Agreement::default();
    Ok(search_mix(input, judge, &mut |block, channels| agreement.add(block, channels))?
        || agreement.is_doubtful() && search_mix(input, judge, &mut polarity::invert_second)?)
}

/// The same, in the mix of the channels once `prepare` has seen each block.
fn search_mix(
    input: Input,
    judge: &mut dyn Judge,
    prepare: &mut dyn FnMut(&mut [f32], usize),
) -> Result<bool, Error> {
    let mut source = Source::open(input, Purpose::Leak)?;
    let spec = source.spec();
    // Most marks are in the first window, and are read without a pass over the whole file.
    let mut patience = Some((25 * spec.rate as usize * spec.channels).min(MAX_UNCHECKED_SAMPLES));
    let accepted = Reader::new(spec, judge).search(|| {
        if patience.take_if(|samples| *samples == 0).is_some() {
            source.look_ahead(|length| spec.check_duration(length))?;
        }
        let mut block = source.next_block()?;
        block.iter_mut().for_each(|block| prepare(block, spec.channels));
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
    let source = Source::open(leak, Purpose::Leak)?;
    let spec = source.spec();
    source.look_ahead(|length| spec.check_duration(length))?;
    Ok(spec)
}
