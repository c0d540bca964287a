//! The scheme for pictures, which `docs/watermark-images.md` explains.

mod decode;
mod detector;
mod encode;
mod exif;
#[cfg(feature = "fuzz")]
pub(crate) mod fuzz;
mod grid;
mod jpeg;
mod lattice;
mod marker;
mod mask;
mod metadata;
mod pattern;
mod phase;
mod picture;
mod plane;
mod png;
mod reader;
mod search;
mod segment;
mod spectrum;
mod tiff;
mod trace;
mod track;
mod view;
mod warp;
mod webp;

use rand::Rng;
use rayon::prelude::*;

pub(crate) use self::decode::check_header;
use self::marker::Marker;
use crate::{Error, Fidelity, Format, Mark, PrivateKey, SEGMENTS, Split, code, error::TraceError};

pub(crate) fn embed(
    content: &[u8],
    mark: &Mark,
    format: Format,
) -> Result<(Vec<u8>, Fidelity), Error> {
    // What drowns the usual mark is close to pure noise, and hides a much stronger one.
    for (strength, fidelity) in
        [(1.0, Fidelity::Full), (2.0, Fidelity::Reduced), (4.0, Fidelity::Reduced)]
    {
        match marked_file(content, mark, None, strength, format) {
            Err(Error::Unmarkable) => {}
            result => return Ok((result?, fidelity)),
        }
    }
    Err(Error::Unmarkable)
}

pub(crate) fn embed_private(
    content: &[u8],
    mark: &Mark,
    key: &PrivateKey,
) -> Result<Vec<u8>, Error> {
    marked_file(content, mark, Some(key), 1.0, Format::Png)
}

pub(crate) fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    Ok(detector::detect(&decode::picture(content)?))
}

pub(crate) fn trace(
    original: &[u8],
    leak: &[u8],
    key: &PrivateKey,
) -> Result<Option<Mark>, TraceError> {
    let original = decode::original(original)?;
    let leak = decode::picture(leak).map_err(TraceError::Leak)?;
    let marker = Marker::new(&original, Some(key), 1.0)?;
    Ok(trace::trace(&original, &marker, &leak))
}

pub(crate) fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let original = decode::original(content)?;
    let marker = Marker::new(&original, Some(key), 1.0)?;
    let grid = marker.grid;
    let variants = |bit: bool| {
        let marked = marker.apply(original.clone(), &[bit; SEGMENTS]);
        let pack = |index| segment::pack(&marked, grid, index);
        (
            detector::unmoved_reading(&marked, grid),
            (0..SEGMENTS).into_par_iter().map(pack).collect::<Vec<_>>(),
        )
    };
    let ((low, zeros), (high, ones)) = (variants(false), variants(true));

    // Copies differ only in their variants, so the worst has the weaker one of every segment.
    // That has to read back, with the signs of an arbitrary mark, and so does a real copy.
    let probe = Mark::from_bytes(key.stream("argus/image/probe").random());
    let bits = code::encode(&probe);
    let worst = std::array::from_fn(|s| high[s].min(-low[s]) * if bits[s] { 1.0 } else { -1.0 });
    let copy = marker.apply(original, &bits);
    if [code::Decoder::new().decode(&worst), detector::detect(&copy)]
        != [Some(probe.clone()), Some(probe)]
    {
        return Err(Error::Unmarkable);
    }
    Ok(Split {
        layout: segment::layout(&copy, grid),
        segments: zeros.into_iter().zip(ones).map(Into::into).collect(),
    })
}

pub(crate) fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let (mut picture, grid) = segment::blank_picture(layout)?;
    for (index, variant) in variants.iter().enumerate() {
        segment::unpack(variant, &mut picture, grid, index)?;
    }
    encode::file(&picture, Format::Png)
}

fn marked_file(
    content: &[u8],
    mark: &Mark,
    key: Option<&PrivateKey>,
    strength: f32,
    format: Format,
) -> Result<Vec<u8>, Error> {
    let original = decode::original(content)?;
    let marker = Marker::new(&original, key, strength)?;
    let copy = encode::file(&marker.apply(original, &code::encode(mark)), format)?;
    let found = detect(&copy)?;
    if found.as_ref() == Some(mark) { Ok(copy) } else { Err(Error::Unmarkable) }
}
