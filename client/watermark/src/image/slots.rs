//! A picture's pages as slots, and a copy from one variant of each.
//!
//! The layout has the copy's format and the number of pages. Each page has a slot that says what it
//! is like, one for what the [`blocks`] of all copies share, and then one for each position.

mod blocks;
pub(super) mod pixels;

use argus_media::{
    Format,
    limits::MAX_PAGES,
    picture::{
        self, Picture,
        blocks::{Blocks, Coding},
    },
};
use rayon::prelude::*;

use super::{
    design::{self, Design},
    detect,
    embed::Brush,
};
use crate::{
    code,
    error::Error,
    outlet::{Outlet, Slot, Variants},
    scheme::{Bits, Judge, PrivateKey, SEGMENTS, Shares},
};

/// So many slots are made side by side. It divides [`SEGMENTS`].
const SLOTS_AT_ONCE: usize = 32;

/// The formats of copies, by their numbers in a layout.
const FORMATS: [Format; 4] = [Format::Png, Format::Jpeg, Format::WebP, Format::Tiff];

/// No page's description is longer.
const MAX_DESCRIPTION: usize = 16 << 20;

pub(super) fn layout(format: Format, pages: usize) -> Vec<u8> {
    let number = FORMATS.iter().position(|it| *it == format).unwrap_or(0);
    [&[number as u8][..], &(pages as u16).to_le_bytes()].concat()
}

/// Makes the slots of one page.
pub(super) struct Cutter<'a> {
    original: &'a Picture,
    brush: Brush<'a>,
    /// That of the copies, if they are made of blocks.
    coding: Option<Coding>,
    key: &'a PrivateKey,
}

impl<'a> Cutter<'a> {
    /// `coding` is the original's, if the design follows its blocks.
    pub fn new(design: &'a Design, coding: Option<Coding>, key: &'a PrivateKey) -> Self {
        let coding = coding.map(|it| blocks::coding(it, design.marker.grid));
        Self { original: &design.original, brush: Brush::new(&design.marker), coding, key }
    }

    pub fn cut(&self, shares: Shares, outlet: &mut Outlet) -> Result<(), Error> {
        self.common().into_iter().try_for_each(|bytes| outlet.put(Slot::common(bytes)))?;
        let slot = |position| {
            Slot::at(position, shares, self.variants(position, shares, shares.variants()))
        };
        for first in (0..shares.positions()).step_by(SLOTS_AT_ONCE) {
            let made: Vec<_> = (first..first + SLOTS_AT_ONCE).into_par_iter().map(slot).collect();
            made.into_iter().try_for_each(|slot| outlet.put(slot))?;
        }
        Ok(())
    }

    fn common(&self) -> [Vec<u8>; 2] {
        let description = pixels::layout(self.original, self.brush.grid());
        let shared = |coding: Coding| {
            [coding.to_bytes(), blocks::pack_common(self.original, coding, self.brush.grid())]
                .concat()
        };
        [description, self.coding.map(shared).unwrap_or_default()]
    }

    pub fn variants(
        &self,
        position: usize,
        shares: Shares,
        variants: &[[bool; 2]],
    ) -> Vec<Vec<u8>> {
        let cells = self.brush.grid().cells_at(position, shares);
        match self.coding {
            Some(coding) => blocks::pack(
                (self.original, &self.brush, coding),
                (position, &cells),
                variants,
                self.key,
            ),
            None => variants
                .iter()
                .map(|&bits| pixels::pack(self.original, &self.brush, &cells, bits))
                .collect(),
        }
    }

    /// Fails if some copies in `format` would not read back.
    pub fn check(&self, format: Format) -> Result<(), Error> {
        let common = self.coding.map(|_| self.common());
        let copy = |bits: &Bits| -> Result<Picture, Error> {
            let Some(common) = &common else {
                let copy = self.brush.apply(self.original.clone(), bits);
                return if format == Format::Jpeg {
                    Ok(picture::read(&picture::write(&copy, format)?)?)
                } else {
                    Ok(copy)
                };
            };
            let variant = |segment| self.variants(segment, Shares::NONE, &[[bits[segment]; 2]]);
            let made: Vec<_> = (0..SEGMENTS).into_par_iter().flat_map_iter(variant).collect();
            let (mut all, mut file) = (common.iter().cloned().chain(made), Vec::new());
            join_page(&mut file, format, Shares::NONE, &mut |_| {
                all.next().ok_or(Error::MalformedVariant)
            })?;
            Ok(picture::read(&file)?)
        };
        let grid = self.brush.grid();
        let (low, high) = (copy(&[false; SEGMENTS])?, copy(&[true; SEGMENTS])?);
        let pairs = Vec::from_iter(
            detect::unmoved_readings(&low, grid).zip(detect::unmoved_readings(&high, grid)),
        );
        drop((low, high));

        // Copies differ only in their variants, so the worst has the weaker one of every segment.
        // That has to read back, with the signs of an arbitrary mark, and so does a real copy.
        let bits = code::probe(&mut self.key.stream("argus/image/probe"));
        let reads = |(low, high): &([f32; SEGMENTS], [f32; SEGMENTS])| {
            code::correct(&std::array::from_fn(|s| {
                high[s].min(-low[s]) * if bits[s] { 1.0 } else { -1.0 }
            })) == Some(bits)
        };
        let search = |judge: &mut dyn Judge| Ok::<_, Error>(detect::search(&copy(&bits)?, judge));
        if pairs.iter().any(reads) && code::reads_back(&bits, search)? {
            Ok(())
        } else {
            Err(design::refusal(self.original))
        }
    }
}

/// The file with one of the `variants` of each slot, and its format.
pub(super) fn join(
    layout: &[u8],
    shares: Shares,
    variants: Variants,
) -> Result<(Vec<u8>, Format), Error> {
    let &[number, low, high] = layout else { return Err(Error::MalformedLayout) };
    let (pages, mut file) = (usize::from(u16::from_le_bytes([low, high])), Vec::new());
    let format = FORMATS.get(usize::from(number)).filter(|_| (1..=MAX_PAGES).contains(&pages));
    let format = *format.ok_or(Error::MalformedLayout)?;
    (0..pages).try_for_each(|_| join_page(&mut file, format, shares, variants))?;
    Ok((file, format))
}

fn join_page(
    file: &mut Vec<u8>,
    format: Format,
    shares: Shares,
    variants: Variants,
) -> Result<(), Error> {
    let (shape, grid, metadata) = pixels::parse_layout(&variants.any(MAX_DESCRIPTION)?)?;
    let count = shape.width.div_ceil(8) * shape.height.div_ceil(8) * shape.channels;
    let common = variants.any(Coding::LEN + 1_024 + count * blocks::MAX_BLOCK_BYTES)?;
    let Some((coding, common)) = common.split_at_checked(Coding::LEN) else {
        return Ok(picture::append(
            file,
            &pixels::join((shape, grid, metadata), shares, variants)?,
            format,
        )?);
    };
    let fits = format == Format::Jpeg
        && file.is_empty()
        && shape.depth == 1
        && !shape.has_alpha()
        && grid.cell.is_multiple_of(8);
    let mut copy = Blocks::blank(
        shape,
        Coding::from_bytes(coding).filter(|_| fits).ok_or(Error::MalformedLayout)?,
    );
    blocks::unpack_common(common, &mut copy, grid).ok_or(Error::MalformedVariant)?;
    for cells in (0..shares.positions()).map(|position| grid.cells_at(position, shares)) {
        blocks::unpack(
            &variants.any(blocks::count(&cells) * blocks::MAX_BLOCK_BYTES)?,
            &mut copy,
            grid,
            &cells,
        )?;
    }
    *file = copy.write(&metadata);
    Ok(())
}
