//! The scheme for pictures, which `docs/watermark-images.md` explains.

mod file;
mod grid;
mod marker;
mod mask;
mod pattern;
mod picture;
mod plane;
mod reader;
mod segment;

use rand::Rng;
use rayon::prelude::*;

use self::{grid::Grid, marker::Marker, picture::Picture, reader::Fold};
use crate::{Error, Format, Mark, PrivateKey, SEGMENTS, Split, code};

pub(crate) fn embed(content: &[u8], mark: &Mark, format: Format) -> Result<Vec<u8>, Error> {
    mark_file(content, mark, None, format)
}

pub(crate) fn embed_private(
    content: &[u8],
    mark: &Mark,
    key: &PrivateKey,
) -> Result<Vec<u8>, Error> {
    mark_file(content, mark, Some(key), Format::Png)
}

pub(crate) fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    Ok(read(&file::decode(content)?))
}

pub(crate) fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let original = file::decode(content)?;
    let marker = Marker::new(&original, Some(key))?;
    let probe = Mark::from_bytes(key.stream("argus/image/probe").random());
    if read(&marker.apply(original.clone(), &code::encode(&probe))) != Some(probe) {
        return Err(Error::Unmarkable);
    }

    let grid = Grid::of(original.shape);
    let [zeros, ones] = [false, true].map(|bit| {
        let marked = marker.apply(original.clone(), &[bit; SEGMENTS]);
        let pack = |index| segment::pack(&marked, grid, index);
        (0..SEGMENTS).into_par_iter().map(pack).collect::<Vec<_>>()
    });
    Ok(Split {
        layout: segment::layout(&original),
        segments: zeros.into_iter().zip(ones).map(Into::into).collect(),
    })
}

pub(crate) fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let mut picture = segment::blank_picture(layout)?;
    let grid = Grid::of(picture.shape);
    for (index, variant) in variants.iter().enumerate() {
        segment::unpack(variant, &mut picture, grid, index)?;
    }
    file::encode(&picture, Format::Png)
}

fn mark_file(
    content: &[u8],
    mark: &Mark,
    key: Option<&PrivateKey>,
    format: Format,
) -> Result<Vec<u8>, Error> {
    let original = file::decode(content)?;
    let marker = Marker::new(&original, key)?;
    let copy = file::encode(&marker.apply(original, &code::encode(mark)), format)?;
    match detect(&copy)? {
        Some(found) if found == *mark => Ok(copy),
        _ => Err(Error::Unmarkable),
    }
}

fn read(picture: &Picture) -> Option<Mark> {
    let view = Grid::of(picture.shape).view(picture);
    code::Decoder::new().decode(&Fold::of(&view).reading())
}
