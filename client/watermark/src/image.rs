//! The scheme for pictures, which `docs/watermark-images.md` explains.

mod decode;
mod detector;
mod encode;
mod grid;
mod jpeg;
mod marker;
mod mask;
mod metadata;
mod pattern;
mod picture;
mod plane;
mod reader;
mod search;
mod segment;
mod spectrum;
mod trace;
mod track;
mod view;
mod warp;

use rand::Rng;
use rayon::prelude::*;

use self::{
    marker::{BUDGET, Marker},
    picture::Picture,
};
use crate::{Error, Format, Mark, PrivateKey, SEGMENTS, Split, code};

pub(crate) fn embed(content: &[u8], mark: &Mark, format: Format) -> Result<Vec<u8>, Error> {
    marked_file(decode::original(content)?, mark, None, format)
}

pub(crate) fn embed_private(
    content: &[u8],
    mark: &Mark,
    key: &PrivateKey,
) -> Result<Vec<u8>, Error> {
    marked_file(decode::original(content)?, mark, Some(key), Format::Png)
}

pub(crate) fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    Ok(detector::detect(&decode::picture(content)?))
}

pub(crate) fn trace(original: &[u8], leak: &[u8], key: &PrivateKey) -> Result<Option<Mark>, Error> {
    let (original, leak) = (decode::original(original)?, decode::picture(leak)?);
    let marker = Marker::new(&original, Some(key), BUDGET)?;
    Ok(trace::trace(&original, &marker, &leak))
}

pub(crate) fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let original = decode::original(content)?;
    let marker = Marker::new(&original, Some(key), BUDGET)?;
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

    // No copy is worse than the one made of the weaker variant of every segment. If that reads
    // back, with the signs of an arbitrary mark, so will all the others.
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
    original: Picture,
    mark: &Mark,
    key: Option<&PrivateKey>,
    format: Format,
) -> Result<Vec<u8>, Error> {
    let marker = Marker::new(&original, key, BUDGET)?;
    let copy = encode::file(&marker.apply(original, &code::encode(mark)), format)?;
    let found = detect(&copy)?;
    if found.as_ref() == Some(mark) {
        Ok(copy)
    } else {
        Err(Error::Unmarkable)
    }
}
