//! Pictures, whose scheme `docs/watermark-images.md` explains.
//!
//! A [`grid`] cuts a picture into cells, and each gets a [`pattern`] that carries one segment's bit.
//! [`embed`] adds them. [`detect`] finds the grid again, and takes a [`tally`] of a [`view`] of it.
//! [`trace`] lays a leak over the original, and reads the private layer in what differs.
//! A [`design`] plans the copies of one picture, which may be a [`page`], and [`slots`] are their pieces.

mod design;
mod detect;
mod embed;
#[cfg(feature = "fuzz")]
pub(crate) mod fuzz;
mod grid;
mod page;
mod pattern;
mod plane;
mod screen;
mod sketch;
mod slots;
mod tally;
mod thumbnail;
mod trace;
mod view;
mod warp;

use std::{fs::File, io::Write};

use argus_media::{
    Format, Purpose,
    picture::{self, Picture, blocks::Coding},
};
use rayon::prelude::*;
use tempfile::NamedTempFile;

use self::{
    design::{Design, Style},
    slots::{Cutter, pixels},
};
use crate::{
    code,
    error::{Error, TraceError},
    medium::{Case, Content, Medium, Order, Split},
    outcome::{Fidelity, Outcome},
    outlet::{Outlet, Plan, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares, Strength},
    tip::{Noise, Preview},
};

/// So many pages of a leak are searched for a mark, and so many are traced.
const SEARCHED_PAGES: usize = 32;
const TRACED_PAGES: usize = 3;

/// What a video's scheme shares with this one.
#[cfg(feature = "video")]
pub(crate) mod shared {
    pub(crate) use crate::image::{
        detect::pilot_maps,
        embed::{Profile, amplitudes},
        grid::segment_at,
        pattern::{CARRIERS, ORDERS, TONES, WAVES},
        plane::{Plane, add_scaled},
        thumbnail::grainy,
        trace::Flow,
        warp::{Point, Warp},
    };
}

pub(crate) struct Image;

impl Medium for Image {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
        asked: Strength,
    ) -> Result<(Vec<u8>, Outcome), Error> {
        let (mut file, mut outcome) = (Vec::new(), Outcome::default());
        let pages = picture::pages(content, Purpose::Master)?;
        let is_single = pages.len() == 1;
        for original in pages {
            let original = original?;
            // What drowns a strong mark is close to pure noise, and hides a much stronger one.
            let steps = asked
                .and_above()
                .map(|it| (it, 1.0))
                .chain([2.0, 4.0].map(|gain| (Strength::Strong, gain)));
            let (mut refusal, mut marked) = (Error::Unmarkable, None);
            for (strength, gain) in steps {
                let style = Style { strength: Some(strength), on_blocks: false };
                let design = Design::new(original.clone(), None, style, gain)?;
                if (strength, gain) != (asked, 1.0) || design.marker.marks_ink {
                    outcome.fidelity = Fidelity::Reduced;
                }
                let copy = design.into_copy(bits);
                let alone = picture::write(&copy, format)?;
                if code::reads_back(bits, |judge| self.detect(&alone, judge))? {
                    marked = Some((copy, alone));
                    break;
                }
                refusal = design::refusal(&copy);
            }
            let (copy, alone) = marked.ok_or(refusal)?;
            outcome.lose(picture::losses(&copy, format));
            if is_single { file = alone } else { picture::append(&mut file, &copy, format)? }
        }
        Ok((file, outcome))
    }

    fn embed_private(
        &self,
        content: &[u8],
        bits: &Bits,
        key: &PrivateKey,
    ) -> Result<Vec<u8>, Error> {
        let copy =
            Design::new(only_page(content)?, Some(key), Style::FORMAT_1, 1.0)?.into_copy(bits);
        let file = picture::write(&copy, picture::LOSSLESS)?;
        if code::reads_back(bits, |judge| self.detect(&file, judge))? {
            Ok(file)
        } else {
            Err(design::refusal(&copy))
        }
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        let mut pages = picture::pages(content, Purpose::Leak)?.take(SEARCHED_PAGES);
        let first = pages.next().transpose()?;
        Ok(first
            .into_iter()
            .chain(pages.map_while(Result::ok))
            .any(|page| detect::search(&page, judge)))
    }

    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        let (style, mut findings) =
            (case.style.map_or(Style::FORMAT_1, Style::from_byte), Vec::new());
        let originals =
            picture::pages(case.original.bytes, Purpose::OldMaster).map_err(Error::from)?;
        let count = if case.style.is_some() { originals.len() } else { 1 };
        for (number, original) in originals.take(count).enumerate() {
            (case.progress)(number as u64, count as u64);
            let design = Design::new(
                original.map_err(Error::from)?,
                Some(&case.key.of_page(number)),
                style,
                1.0,
            )?;
            let blame = |cause: argus_media::Error| TraceError::Leak(cause.into());
            for leak in
                picture::pages(case.leak.bytes, Purpose::Leak).map_err(blame)?.take(TRACED_PAGES)
            {
                findings.extend(trace::findings(
                    &design.original,
                    &design.marker,
                    case.shares,
                    &leak.map_err(blame)?,
                ));
                if findings.iter().any(Finding::is_evident) {
                    return Ok(findings);
                }
            }
        }
        Ok(findings)
    }

    fn preview(&self, leak: Content, noise: Noise) -> Result<Preview, Error> {
        Ok(thumbnail::of(&picture::read(leak.bytes)?, noise))
    }

    fn sketch(&self, content: Content) -> Vec<f32> {
        let first =
            picture::pages(content.bytes, Purpose::Leak).ok().and_then(|mut it| it.next()?.ok());
        first.as_ref().map(sketch::of).unwrap_or_default()
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let design = Design::new(only_page(content)?, Some(key), Style::FORMAT_1, 1.0)?;
        let cutter = Cutter::new(&design, None, key);
        cutter.check(picture::LOSSLESS)?;
        let pair =
            |segment| cutter.variants(segment, Shares::NONE, Shares::NONE.variants()).try_into();
        Ok(Split {
            layout: pixels::layout(&design.original, design.marker.grid),
            segments: (0..SEGMENTS).into_par_iter().flat_map_iter(pair).collect(),
        })
    }

    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        let mut variants = variants.iter();
        let mut next = |_| variants.next().cloned().ok_or(Error::MalformedVariant);
        Ok(picture::write(
            &pixels::join(pixels::parse_layout(layout)?, Shares::NONE, &mut next)?,
            picture::LOSSLESS,
        )?)
    }

    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        order: Order,
        mut outlet: Outlet,
    ) -> Result<(), Error> {
        let format = argus_media::format_of(work.bytes)?;
        let coding = Coding::of(work.bytes).filter(|_| format == Format::Jpeg);
        let styles = order.strength.and_above().flat_map(|strength| {
            let ways = if coding.is_some() { &[true, false][..] } else { &[false] };
            ways.iter().map(move |&on_blocks| Style { strength: Some(strength), on_blocks })
        });
        let mut planned = Err(Error::Unmarkable);
        for style in styles {
            planned =
                plan(work.bytes, (format, coding), key, order, style).map(|plan| (plan, style));
            if !matches!(
                planned,
                Err(Error::Unmarkable | Error::TooTransparent | Error::PictureTooSmall { .. })
            ) {
                break;
            }
        }
        let ((plan, style), pages) = (planned?, picture::pages(work.bytes, Purpose::Master)?);
        let shares = Shares(plan.tracing_bits / SEGMENTS);
        outlet.begin(&slots::layout(format, pages.len()), plan)?;
        for (number, original) in pages.enumerate() {
            let key = key.of_page(number);
            let design = Design::new(original?, Some(&key), style, 1.0)?;
            Cutter::new(&design, coding.filter(|_| style.on_blocks), &key)
                .cut(shares, &mut outlet)?;
        }
        Ok(())
    }

    fn join(
        &self,
        layout: &[u8],
        shares: Shares,
        variants: Variants,
        output: &mut NamedTempFile,
    ) -> Result<Format, Error> {
        let (copy, format) = slots::join(layout, shares, variants)?;
        output.write_all(&copy).map(|()| format).map_err(Error::Io)
    }

    fn writes(&self, format: Format) -> bool {
        picture::is_writable(format)
    }

    fn convert(
        &self,
        copy: Content,
        format: Format,
        output: &mut File,
    ) -> Result<Vec<&'static str>, Error> {
        let (mut file, mut outcome) = (Vec::new(), Outcome::default());
        for page in picture::pages(copy.bytes, Purpose::Master)? {
            let page = page?;
            outcome.lose(picture::losses(&page, format));
            picture::append(&mut file, &page, format)?;
        }
        output.write_all(&file).map(|()| outcome.dropped).map_err(Error::Io)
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

/// The picture in a file that may have only one.
fn only_page(content: &[u8]) -> Result<Picture, Error> {
    let mut pages = picture::pages(content, Purpose::Master)?;
    match (pages.len(), pages.next()) {
        (1, Some(page)) => Ok(page?),
        _ => Err(Error::Unsupported {
            name: "a TIFF of several pages",
            help: "bundle format 1 takes only one",
        }),
    }
}

/// The plan of a work's slots in some `style`, unless some of its copies would not read back.
fn plan(
    content: &[u8],
    (format, coding): (Format, Option<Coding>),
    key: &PrivateKey,
    order: Order,
    style: Style,
) -> Result<Plan, Error> {
    let (mut shares, mut bytes, mut outcome) = (order.shares(), 0, Outcome::default());
    let pages = picture::pages(content, Purpose::Master)?;
    let count = pages.len();
    for (number, original) in pages.enumerate() {
        let key = key.of_page(number);
        let design = Design::new(original?, Some(&key), style, 1.0)?;
        // Ink is marked pixel by pixel.
        if style.on_blocks && design.marker.marks_ink {
            return Err(Error::Unmarkable);
        }
        Cutter::new(&design, coding.filter(|_| style.on_blocks), &key).check(format)?;
        if style.strength != Some(order.strength) || design.marker.marks_ink {
            outcome.fidelity = Fidelity::Reduced;
        }
        outcome.lose(picture::losses(&design.original, format));
        (shares, bytes) =
            (shares.at_most(design.marker.grid.room()), bytes + design.original.bytes.len());
    }
    let (slots, bytes) =
        ((count * (2 + shares.positions())) as u64, (bytes * shares.variants().len()) as u64);
    Ok(Plan {
        tracing_bits: shares.0 * SEGMENTS,
        weakest: None,
        slots,
        bytes,
        style: style.to_byte(),
        outcome,
    })
}
