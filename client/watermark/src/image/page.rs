//! Pages: text, scores and line art on white or on nothing.
//!
//! Pure white has no room for a mark, and the least brightening clips what a grayer paper carries. So
//! paper is toned down a little, and ink is lifted off black to carry the mark too.

use std::ops::Range;

use argus_media::picture::{Picture, Shape};

/// Brightness below this is ink. A copy has none near it, so it still parts ink from the rest after edits.
const INK_LIMIT: f32 = 54.0;

/// What ink, the darkest other shade, and white become.
const INK: f32 = 20.0;
const SHADE: f32 = 72.0;
const PAPER: f32 = 250.0;

/// Brightness above this is paper.
const PAPER_LIMIT: f32 = 225.0;

/// The mark's amplitude in ink, and the most that it may add or take.
pub(super) const INK_AMPLITUDE: f32 = 7.0;
pub(super) const INK_REACH: f32 = 19.0;

/// A pixel's brightness from 0 to 255, on white.
pub(super) fn brightness(shape: Shape, pixel: &[u16]) -> f32 {
    let level = |sample: u16| f32::from(sample) / f32::from(shape.white());
    let luma = match pixel[..shape.colors()] {
        [r, g, b] => 0.299 * level(r) + 0.587 * level(g) + 0.114 * level(b),
        _ => level(pixel[0]),
    };
    255.0 * (1.0 - (1.0 - luma) * pixel.get(shape.colors()).map_or(1.0, |&alpha| level(alpha)))
}

pub(super) fn is_ink(shape: Shape, pixel: &[u16]) -> bool {
    brightness(shape, pixel) < INK_LIMIT
}

/// The brightness of each pixel in some `rows`.
fn rows(picture: &Picture, step: usize) -> impl Iterator<Item = Vec<f32>> {
    let (shape, mut samples) = (picture.shape, Vec::new());
    picture.bytes.chunks(shape.row_bytes()).step_by(step).map(move |row| {
        shape.load(row, &mut samples);
        samples.chunks_exact(shape.channels).map(|pixel| brightness(shape, pixel)).collect()
    })
}

/// Whether a picture is largely paper, and has shades between that and ink only along its strokes.
pub(super) fn is_page(picture: &Picture) -> bool {
    let (mut paper, mut shaded, mut all) = (0, 0, 0);
    for row in some_rows(picture) {
        paper += row.iter().filter(|&&it| it > PAPER_LIMIT + 20.0).count();
        shaded += areas(&row, INK_LIMIT..PAPER_LIMIT).count();
        all += row.len();
    }
    10 * paper > 3 * all && 12 * shaded < all
}

/// Whether its dark areas have one shade, as ink has. Those of a black object on white have many, which
/// [`make_room`] would flatten.
pub(super) fn has_even_ink(picture: &Picture) -> bool {
    /// Ink that was scanned or compressed stays this close to its mean.
    const SPREAD: f32 = 9.0;

    let (mut dark, mut all) = (Vec::new(), 0);
    for row in some_rows(picture) {
        dark.extend(areas(&row, 0.0..INK_LIMIT));
        all += row.len();
    }
    let mean = dark.iter().copied().map(f64::from).sum::<f64>() / dark.len().max(1) as f64;
    let uneven = dark.iter().filter(|&&it| (it - mean as f32).abs() > SPREAD).count();
    5 * uneven <= dark.len() || 200 * uneven < all
}

/// Enough rows to judge a picture by.
fn some_rows(picture: &Picture) -> impl Iterator<Item = Vec<f32>> {
    rows(picture, 1 + picture.shape.height / 256)
}

/// The pixels of a `row` that have one of these `shades`, in runs that are wider than a stroke.
fn areas(row: &[f32], shades: Range<f32>) -> impl Iterator<Item = f32> {
    let stroke = 4 + row.len() / 400;
    let runs = row.split(move |it| !shades.contains(it));
    runs.filter(move |run| run.len() > 3 * stroke).flatten().copied()
}

/// Leaves a page room to be marked.
pub(super) fn make_room(page: &mut Picture) {
    let (shape, mut samples) = (page.shape, Vec::new());
    for row in page.bytes.chunks_mut(shape.row_bytes()) {
        shape.load(row, &mut samples);
        for pixel in samples.chunks_exact_mut(shape.channels) {
            let opaque = Shape { channels: shape.colors(), ..shape };
            let old = brightness(opaque, &pixel[..shape.colors()]);
            let new = if old < INK_LIMIT {
                INK
            } else {
                old.clamp(SHADE, 255.0) - (255.0 - PAPER) * ((old - 128.0) / 127.0).max(0.0)
            };
            let shift = (new - old) * f32::from(shape.white()) / 255.0 + 0.5;
            pixel[..shape.colors()]
                .iter_mut()
                .for_each(|it| *it = ((f32::from(*it) + shift) as u16).min(shape.white()));
        }
        shape.store(&samples, row);
    }
}

/// What the ink of a page has beyond its mean, on an even gray. `None` if it is no page, or has no ink.
pub(super) fn ink(page: &Picture) -> Option<Picture> {
    is_page(page).then_some(())?;
    let inked = rows(page, 3).flatten().filter(|&it| it < INK_LIMIT);
    let (sum, count) =
        inked.fold((0.0, 0.0), |(sum, count), it| (sum + f64::from(it), count + 1.0));
    let shade = |it: f32| {
        if it < INK_LIMIT { (128.5 + 2.0 * (it - (sum / count) as f32)) as u8 } else { 128 }
    };
    (count > 0.0).then(|| Picture {
        shape: Shape { channels: 1, depth: 1, ..page.shape },
        bytes: rows(page, 1).flatten().map(shade).collect(),
        metadata: Default::default(),
    })
}

/// Whether most of a picture is transparent.
pub(super) fn is_faint(picture: &Picture) -> bool {
    let shape = picture.shape;
    let alphas = picture
        .bytes
        .chunks_exact(shape.pixel_bytes())
        .map(|pixel| &pixel[shape.colors() * shape.depth..]);
    shape.has_alpha()
        && 2 * alphas.filter(|alpha| alpha.iter().all(|&it| it == 0)).count()
            > shape.width * shape.height
}
