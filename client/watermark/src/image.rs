//! Pictures, whose scheme `docs/watermark-images.md` explains.
//!
//! A [`grid`] cuts a picture into cells, and each gets a [`pattern`] that carries one segment's bit.
//! [`embed`] adds them. [`detect`] finds the grid again, and takes a [`tally`] of a [`view`] of it.
//! [`trace`] does the same for the private layer, with the original at hand.

mod detect;
mod embed;
#[cfg(feature = "fuzz")]
pub(crate) mod fuzz;
mod grid;
mod pattern;
mod plane;
mod segment;
mod tally;
mod trace;
mod view;
mod warp;

use std::fs::File;

use argus_media::{
    Format,
    picture::{self, Picture},
};
use rayon::prelude::*;

use self::embed::Marker;
use crate::{
    code,
    error::{Error, TraceError},
    medium::{Fidelity, Medium, Split},
    scheme::{Bits, Judge, PrivateKey, SEGMENTS},
};

pub(crate) struct Image;

impl Medium for Image {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
    ) -> Result<(Vec<u8>, Fidelity), Error> {
        // What drowns the usual mark is close to pure noise, and hides a much stronger one.
        for (strength, fidelity) in
            [(1.0, Fidelity::Full), (2.0, Fidelity::Reduced), (4.0, Fidelity::Reduced)]
        {
            match marked_file(content, bits, None, strength, format) {
                Err(Error::Unmarkable) => {}
                result => return Ok((result?, fidelity)),
            }
        }
        Err(Error::Unmarkable)
    }

    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error> {
        marked_file(content, bits, Some(key), 1.0, picture::LOSSLESS)
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        Ok(detect::search(&picture::read(content)?, judge))
    }

    fn trace(
        &self,
        original: &[u8],
        leak: &[u8],
        key: &PrivateKey,
        judge: &mut dyn Judge,
    ) -> Result<bool, TraceError> {
        let original = picture::read_still(original).map_err(Error::from)?;
        let leak = picture::read(leak).map_err(|cause| TraceError::Leak(cause.into()))?;
        Ok(trace::search(&original, &marker(&original, Some(key), 1.0)?, &leak, judge))
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let original = picture::read_still(content)?;
        let marker = marker(&original, Some(key), 1.0)?;
        let grid = marker.grid;
        let variants = |bit: bool| {
            let marked = marker.apply(original.clone(), &[bit; SEGMENTS]);
            let pack = |index| segment::pack(&marked, grid, index);
            (
                detect::unmoved_reading(&marked, grid),
                (0..SEGMENTS).into_par_iter().map(pack).collect::<Vec<_>>(),
            )
        };
        let ((low, zeros), (high, ones)) = (variants(false), variants(true));

        // Copies differ only in their variants, so the worst has the weaker one of every segment.
        // That has to read back, with the signs of an arbitrary mark, and so does a real copy.
        let bits = code::probe(&mut key.stream("argus/image/probe"));
        let worst =
            std::array::from_fn(|s| high[s].min(-low[s]) * if bits[s] { 1.0 } else { -1.0 });
        let copy = marker.apply(original, &bits);
        let worst_reads = code::correct(&worst) == Some(bits);
        let copy_reads =
            code::reads_back(&bits, |judge| Ok::<_, Error>(detect::search(&copy, judge)))?;
        if !(worst_reads && copy_reads) {
            return Err(Error::Unmarkable);
        }
        Ok(Split {
            layout: segment::layout(&copy, grid),
            segments: zeros.into_iter().zip(ones).map(Into::into).collect(),
        })
    }

    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        let (mut copy, grid) = segment::blank_picture(layout)?;
        for (index, variant) in variants.iter().enumerate() {
            segment::unpack(variant, &mut copy, grid, index)?;
        }
        Ok(picture::write(&copy, picture::LOSSLESS)?)
    }

    fn check_header(
        &self,
        format: Format,
        head: &[u8],
        file: &File,
        _: usize,
    ) -> Result<(), Error> {
        Ok(picture::check_header(format, head, file)?)
    }

    #[cfg(feature = "fuzz")]
    fn stated_size(&self, layout: &[u8]) -> Option<usize> {
        let sides = layout.as_chunks().0.first_chunk()?;
        let [width, height] = sides.map(|side| usize::from(u16::from_le_bytes(side)));
        picture::Shape::check_size(width, height).ok().map(|()| width * height)
    }
}

fn marker(original: &Picture, key: Option<&PrivateKey>, strength: f32) -> Result<Marker, Error> {
    Marker::new(original, key, strength, |reading| code::correct(reading).is_some())
}

fn marked_file(
    content: &[u8],
    bits: &Bits,
    key: Option<&PrivateKey>,
    strength: f32,
    format: Format,
) -> Result<Vec<u8>, Error> {
    let original = picture::read_still(content)?;
    let marker = marker(&original, key, strength)?;
    let copy = picture::write(&marker.apply(original, bits), format)?;
    let reads_back = code::reads_back(bits, |judge| Image.detect(&copy, judge))?;
    if reads_back { Ok(copy) } else { Err(Error::Unmarkable) }
}
