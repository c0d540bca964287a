//! Pictures, whose scheme `docs/watermark-images.md` explains.
//!
//! A [`grid`] cuts a picture into cells, and each gets a [`pattern`] that carries one segment's bit.
//! [`embed`] adds them. [`detect`] finds the grid again, and takes a [`tally`] of a [`view`] of it.
//! [`trace`] lays a leak over the original, and reads the private layer in what differs.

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

use std::{fs::File, io::Write};

use argus_media::{
    Format,
    picture::{self, Picture},
};
use rayon::prelude::*;

use self::embed::{Brush, Marker};
use crate::{
    code,
    error::{Error, TraceError},
    medium::{Case, Content, Fidelity, Medium, Outlet, Slot, Split, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares},
};

/// So many slots are made side by side. It divides [`SEGMENTS`].
const SLOTS_AT_ONCE: usize = 32;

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

    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        let original = picture::read_still(case.original.bytes).map_err(Error::from)?;
        let leak =
            picture::read(case.leak.bytes).map_err(|cause| TraceError::Leak(cause.into()))?;
        Ok(trace::findings(&original, &marker(&original, Some(case.key), 1.0)?, case.shares, &leak))
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let (original, marker) = for_delivery(content, key)?;
        let brush = Brush::new(&marker);
        let pair = |segment| {
            let cells = marker.grid.cells_at(segment, Shares::NONE);
            [false, true].map(|bit| segment::pack(&original, &brush, &cells, [bit; 2]))
        };
        Ok(Split {
            layout: segment::layout(&original, marker.grid),
            segments: (0..SEGMENTS).into_par_iter().map(pair).collect(),
        })
    }

    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        let mut variants = variants.iter();
        joined(layout, Shares::NONE, &mut |_| {
            variants.next().cloned().ok_or(Error::MalformedVariant)
        })
    }

    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        asked: Shares,
        mut outlet: Outlet,
    ) -> Result<(), Error> {
        let (original, marker) = for_delivery(work.bytes, key)?;
        let (brush, shares) = (Brush::new(&marker), asked.at_most(marker.grid.room()));
        let slot = |position| {
            let cells = marker.grid.cells_at(position, shares);
            let pack = |&bits| segment::pack(&original, &brush, &cells, bits);
            Slot::at(position, shares, shares.variants().iter().map(pack).collect())
        };
        let (slots, bytes) = (shares.positions(), original.bytes.len() * shares.variants().len());
        outlet.begin(
            &segment::layout(&original, marker.grid),
            shares,
            slots as u64,
            bytes as u64,
        )?;
        for first in (0..slots).step_by(SLOTS_AT_ONCE) {
            let made: Vec<_> = (first..first + SLOTS_AT_ONCE).into_par_iter().map(slot).collect();
            made.into_iter().try_for_each(|slot| outlet.put(slot))?;
        }
        Ok(())
    }

    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut File,
    ) -> Result<Format, Error> {
        output.write_all(&joined(layout, shares, variants)?).map_err(Error::Io)?;
        Ok(picture::LOSSLESS)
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

/// A picture and the plan of its copies, unless some of those would not read back.
fn for_delivery(content: &[u8], key: &PrivateKey) -> Result<(Picture, Marker), Error> {
    let original = picture::read_still(content)?;
    let marker = marker(&original, Some(key), 1.0)?;
    let copy = |bits: &Bits| Brush::new(&marker).apply(original.clone(), bits);
    let [low, high] =
        [false, true].map(|bit| detect::unmoved_reading(&copy(&[bit; SEGMENTS]), marker.grid));

    // Copies differ only in their variants, so the worst has the weaker one of every segment.
    // That has to read back, with the signs of an arbitrary mark, and so does a real copy.
    let bits = code::probe(&mut key.stream("argus/image/probe"));
    let worst = std::array::from_fn(|s| high[s].min(-low[s]) * if bits[s] { 1.0 } else { -1.0 });
    let search = |judge: &mut dyn Judge| Ok::<_, Error>(detect::search(&copy(&bits), judge));
    if code::correct(&worst) != Some(bits) || !code::reads_back(&bits, search)? {
        return Err(Error::Unmarkable);
    }
    Ok((original, marker))
}

/// The file with one of the `variants` at each position.
fn joined(layout: &[u8], shares: Shares, variants: Variants) -> Result<Vec<u8>, Error> {
    let (mut copy, grid) = segment::blank_picture(layout)?;
    for position in 0..shares.positions() {
        let cells = grid.cells_at(position, shares);
        // Deflating adds far less than this, even to noise.
        let variant = variants(2 * segment::plain_len(copy.shape, &cells) + 1_024)?;
        segment::unpack(&variant, &mut copy, &cells)?;
    }
    Ok(picture::write(&copy, picture::LOSSLESS)?)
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
    let copy = picture::write(&Brush::new(&marker).apply(original, bits), format)?;
    let reads_back = code::reads_back(bits, |judge| Image.detect(&copy, judge))?;
    if reads_back { Ok(copy) } else { Err(Error::Unmarkable) }
}
