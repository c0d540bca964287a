//! The scheme for recordings, which `docs/watermark-audio.md` explains.

mod codec;
mod copy;
mod error;
mod flac;
mod fold;
mod fourier;
#[cfg(feature = "fuzz")]
pub(crate) mod fuzz;
mod id3;
mod limiter;
mod marker;
mod mask;
mod mdct;
mod mp4;
mod ogg;
mod original;
mod pattern;
mod reader;
mod resample;
mod rice;
mod segment;
mod signature;
mod source;
mod spec;
mod speed;
mod tags;
mod tempo;
mod trace;
mod wav;
mod whiten;

use std::{
    fs::File,
    io::{Cursor, Seek},
};

use rand::Rng;

pub use self::error::AudioError;
pub(crate) use self::signature::format_of;
use self::{
    copy::Synthesizer,
    marker::{Marker, Strength},
    original::Original,
    reader::Reader,
    segment::{Layout, Packer, Unpacker},
    source::Input,
};
use crate::{Error, Fidelity, Format, Mark, PrivateKey, Split, code, error::TraceError};

/// Nobody reads back the copies of a split recording, so a trial mark has to read back at this
/// share of their strength.
const TRIAL_SHARE: f32 = 0.8;

/// Marks a recording of any length with the public layer, in constant memory.
///
/// `output` is an empty file, open for reading and writing, and `format` is WAV or FLAC. The mark
/// is read back from it, so success means that [`detect_recording`] finds it.
pub(crate) fn embed_recording(
    input: File,
    output: &mut File,
    mark: &Mark,
    format: Format,
) -> Result<Fidelity, Error> {
    let original = Original::survey(Input::File(&input), format)?;
    original.weakest(|strength| {
        output.set_len(0).map_err(AudioError::Io)?;
        output.rewind().map_err(AudioError::Io)?;
        original.write_public(&mut *output, mark, strength)?;
        Ok((reader::read(Input::File(output))?.as_ref() == Some(mark))
            .then_some(strength.fidelity()))
    })
}

/// Reads the public layer of a recording of any length, in constant memory.
///
/// `None` means that the file is sound but has no readable mark.
pub(crate) fn detect_recording(input: File) -> Result<Option<Mark>, Error> {
    reader::read(Input::File(&input))
}

pub(crate) fn embed(
    content: &[u8],
    mark: &Mark,
    format: Format,
) -> Result<(Vec<u8>, Fidelity), Error> {
    let original = Original::survey(Input::Bytes(content), format)?;
    original.weakest(|strength| {
        let mut copy = Vec::new();
        original.write_public(Cursor::new(&mut copy), mark, strength)?;
        Ok((detect(&copy)?.as_ref() == Some(mark)).then_some((copy, strength.fidelity())))
    })
}

pub(crate) fn embed_private(
    content: &[u8],
    mark: &Mark,
    key: &PrivateKey,
) -> Result<Vec<u8>, Error> {
    let original = Original::survey_for_delivery(content)?;
    let mut marker = Marker::new(&original, Some(key), delivery_strength(&original, key)?)?;
    let bits = code::encode(mark);
    let mut copy = Vec::new();
    copy::write(Cursor::new(&mut copy), &original.shape, &original.tags, || {
        Ok(marker.next_frame()?.select(&bits))
    })?;
    match detect(&copy)? {
        Some(found) if found == *mark => Ok(copy),
        _ => Err(Error::Unmarkable),
    }
}

pub(crate) fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    reader::read(Input::Bytes(content))
}

pub(crate) fn trace(
    original: &[u8],
    leak: &[u8],
    key: &PrivateKey,
) -> Result<Option<Mark>, TraceError> {
    let original = Original::survey_for_delivery(original)?;
    let strength = delivery_strength(&original, key)?;
    trace::read(&original, strength, key, Input::Bytes(leak))
}

pub(crate) fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let original = Original::survey_for_delivery(content)?;
    let mut marker = Marker::new(&original, Some(key), delivery_strength(&original, key)?)?;
    let layout = Layout { shape: original.shape, resolution: original.resolution };
    let mut packer = Packer::new(&layout, &original.tags);
    for _ in 0..original.shape.frames() {
        packer.push(&marker.next_frame()?);
    }
    Ok(Split { layout: layout.to_bytes(), segments: packer.finish() })
}

pub(crate) fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let layout = Layout::parse(layout)?;
    let (mut unpacker, tags) = Unpacker::new(&layout, variants)?;
    let mut copy = Vec::new();
    copy::write(Cursor::new(&mut copy), &layout.shape, tags, || unpacker.next_frame())?;
    unpacker.finish()?;
    Ok(copy)
}

/// The strength of every copy of a split recording, which must not depend on the copy's mark.
fn delivery_strength(original: &Original, key: &PrivateKey) -> Result<Strength, Error> {
    let trial = Mark::from_bytes(key.stream("argus/audio/trial").random());
    let bits = code::encode(&trial);
    original.weakest(|strength| {
        let gain = strength.gain * TRIAL_SHARE;
        let mut marker = Marker::new(original, Some(key), Strength { gain, ..strength })?;
        let mut copy = Synthesizer::new(&original.shape, || Ok(marker.next_frame()?.select(&bits)));
        let found = Reader::new(original.shape.spec).read(|| copy.next_block())?;
        Ok((found.as_ref() == Some(&trial)).then_some(strength))
    })
}
