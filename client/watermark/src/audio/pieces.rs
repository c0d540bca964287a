//! A recording as segments or as slots, and a copy from one variant of each.
//!
//! Segments run through the whole recording, and the tags lead the first. Slots go stretch by
//! stretch, after one that has the tags.

use std::io::{Read, Seek, Write};

use argus_media::{limits::MAX_TAG_BYTES, sound};

use super::{
    embed::{Marker, Synthesizer},
    layout::Layout,
    original,
    pattern::Framing,
    segment::{Deal, Packer, Unpacker},
};
use crate::{
    error::Error,
    medium::Split,
    outcome::Outcome,
    outlet::{Outlet, Plan, Slot, Variants},
    scheme::{SEGMENTS, Shares},
};

/// A stretch has at most so many coefficients, which is 95 s of a CD.
const STRETCH: usize = 1 << 23;

/// No coefficient's code is longer.
const MAX_CODE_BYTES: usize = 16;

/// The last chunk or block of tags that fits may have its header beyond the limit.
const MAX_TAGS: usize = MAX_TAG_BYTES + 16;

pub(super) fn split(layout: &Layout, tags: &[u8], mut marker: Marker) -> Result<Split, Error> {
    let mut packer = Packer::new(layout, Deal::Segments);
    for _ in 0..original::frames(&layout.shape) {
        packer.push(&marker.next_frame()?);
    }
    let mut segments: Vec<[_; 2]> = packer.finish().flat_map(TryInto::try_into).collect();
    for variant in &mut segments[0] {
        *variant = [&(tags.len() as u32).to_le_bytes(), tags, variant].concat();
    }
    Ok(Split { layout: layout.to_bytes(), segments })
}

pub(super) fn assemble(
    layout: &Layout,
    variants: &[Vec<u8>],
    output: impl Read + Write + Seek,
) -> Result<(), Error> {
    let (first, others) = variants.split_first().ok_or(Error::MalformedVariant)?;
    let (tags, first) = first
        .split_first_chunk()
        .and_then(|(size, rest)| rest.split_at_checked(u32::from_le_bytes(*size) as usize))
        .filter(|(tags, _)| tags.len() <= MAX_TAGS)
        .ok_or(Error::MalformedVariant)?;
    let all = || Ok([first.to_vec()].into_iter().chain(others.iter().cloned()).collect());
    write(layout, tags, (Deal::Segments, usize::MAX), all, output)
}

pub(super) fn cut(
    layout: &Layout,
    tags: &[u8],
    mut marker: Marker,
    (shares, style, outcome): (Shares, u8, Outcome),
    mut outlet: Outlet,
) -> Result<(), Error> {
    let (deal, stretch, frames) =
        (Deal::Slots(shares), stretch(layout), original::frames(&layout.shape));
    let spec = layout.shape.spec;
    // Three of four bins in the band are there in every variant, and sound compresses by a quarter.
    let marked = spec.band().len() * 3 / 4 * (shares.variants().len() - 1);
    let plain = frames as u64
        * ((spec.hop() + marked) * spec.channels) as u64
        * u64::from(layout.resolution)
        / 8;
    let slots = 1 + (frames.div_ceil(stretch) * deal.streams()) as u64;
    let (tracing_bits, bytes) = (shares.0 * SEGMENTS, plain * 3 / 4 + tags.len() as u64);
    outlet.begin(
        &layout.to_long_bytes(),
        Plan { tracing_bits, weakest: None, slots, bytes, style, outcome },
    )?;
    outlet.put(Slot::common(tags.to_vec()))?;

    for first in (0..frames).step_by(stretch) {
        let mut packer = Packer::new(layout, deal);
        for _ in first..frames.min(first + stretch) {
            packer.push(&marker.next_frame()?);
        }
        for (stream, variants) in packer.finish().enumerate() {
            outlet.put(match stream.checked_sub(1) {
                None => Slot { public: None, tracing: None, variants },
                Some(position) => Slot::at(position, shares, variants),
            })?;
        }
    }
    Ok(())
}

pub(super) fn join(
    layout: &Layout,
    shares: Shares,
    variants: Variants,
    output: impl Read + Write + Seek,
) -> Result<(), Error> {
    let (deal, tags) = (Deal::Slots(shares), variants.any(MAX_TAGS)?);
    let next_stretch = || {
        let mut room = STRETCH * MAX_CODE_BYTES;
        (0..deal.streams()).map(|_| variants.any(room).inspect(|it| room -= it.len())).collect()
    };
    write(layout, &tags, (deal, stretch(layout)), next_stretch, output)
}

/// The frames in a stretch.
fn stretch(layout: &Layout) -> usize {
    STRETCH / (layout.shape.spec.hop() * layout.shape.spec.channels)
}

/// Writes a copy whose frames come in stretches of some length, each with a variant of every stream.
fn write(
    layout: &Layout,
    tags: &[u8],
    (deal, stretch): (Deal, usize),
    mut next_stretch: impl FnMut() -> Result<Vec<Vec<u8>>, Error>,
    output: impl Read + Write + Seek,
) -> Result<(), Error> {
    let (mut unpacker, mut index) = (Unpacker::new(layout, deal, next_stretch()?), 0);
    let mut samples = Synthesizer::new(&layout.shape, || {
        if index > 0 && index % stretch == 0 {
            std::mem::replace(&mut unpacker, Unpacker::new(layout, deal, next_stretch()?))
                .finish()?;
        }
        index += 1;
        unpacker.frame(index - 1)
    });
    sound::write(output, layout.format, &layout.shape, tags, || samples.next_block())?;
    unpacker.finish()
}
