//! Finds the slots of one layer in a leak, one chunk of its frames after another.
//!
//! The [`evidence`] is what changes from slot to slot. A [`quad`] says where the marked frame lies in
//! it: all over, inside an [`outline`], or where the pilot is. Under the right one, a [`path`] leads
//! through slots whose numbers follow one another.

mod evidence;
mod outline;
mod path;
mod quad;

use std::{cell::LazyCell, iter};

use rayon::prelude::*;

use self::{
    evidence::{Evidence, Sums},
    path::Path,
};
pub(super) use self::{
    evidence::{Frame, plane},
    quad::Quad,
};
use super::{
    pattern::{Book, CELL, GRID, VIEW},
    schedule::TURN,
};
use crate::{
    error::Error,
    image::shared::{Warp, pilot_maps},
    scheme::Measure,
};

/// The frames in a chunk.
pub(super) const CHUNK: usize = 1_200;

/// A quad or a length is tried on so many slots.
const TRIAL_SLOTS: f32 = 96.0;

/// A path with a lower score is luck. With the second, no other quad is tried.
const FOUND: f32 = 15.0;
const CLEAR: f32 = 150.0;

/// After so many chunks without a path, the costly quads are tried only on one in so many.
const PATIENCE: usize = 4;

/// No slot counts for more standard deviations, since a wrong one would then outweigh many.
const MAX_CLARITY: f32 = 6.0;

/// Yields the frames of a leak at the size of a view.
pub(super) type Frames<'a> = &'a mut dyn FnMut() -> Result<Option<Frame>, Error>;

/// The next chunk, until there are no more frames.
pub(super) fn next_chunk(frames: Frames) -> Result<Option<Vec<Frame>>, Error> {
    let chunk =
        iter::from_fn(|| frames().transpose()).take(CHUNK).collect::<Result<Vec<_>, _>>()?;
    Ok((!chunk.is_empty()).then_some(chunk))
}

#[derive(Clone, Copy, PartialEq)]
struct Framing {
    /// Whether each frame is first straightened by its own outline, as for a camera in a hand.
    is_steadied: bool,
    quad: Quad,
}

struct Trial {
    framing: Framing,
    sums: Sums,
    path: Path,
}

pub(super) struct Search<'a> {
    book: &'a Book,
    /// The frames in a second.
    rate: f32,
    /// The frames that a slot may have, the likeliest first.
    lengths: Vec<f32>,
    /// How the last path was found.
    known: Option<(Framing, f32)>,
    misses: usize,
}

impl<'a> Search<'a> {
    pub fn new(book: &'a Book, rate: f32, lengths: Vec<f32>) -> Self {
        Self { book, rate, lengths, known: None, misses: 0 }
    }

    /// Each slot that is seen in the next chunk, by its number in the book. `hints` are asked for only if
    /// the frames do not show where the mark lies.
    pub fn read(
        &mut self,
        frames: &[Frame],
        hints: impl FnOnce() -> Vec<Quad>,
    ) -> Vec<(usize, Measure)> {
        let still = Evidence::of(frames, self.rate);
        let steadied = LazyCell::new(|| Some(Evidence::of(&outline::steadied(frames)?, self.rate)));
        let evidence = |it: Framing| if it.is_steadied { steadied.as_ref() } else { Some(&still) };

        let fixed = |quad| Framing { is_steadied: false, quad };
        let both_ways = |it: Framing| [it, Framing { quad: it.quad.mirrored(), ..it }];
        let costly = both_ways(Framing { is_steadied: true, quad: Quad::WHOLE })
            .into_iter()
            .chain(lazily(|| outline::of(&evidence::mean(frames))).map(fixed).flat_map(both_ways))
            .chain(lazily(|| by_pilot(frames)).map(fixed))
            .chain(lazily(|| by_zoom(&still, self.book, self.rate)).map(fixed))
            .chain(lazily(hints).map(fixed));
        let is_due = self.misses < PATIENCE || self.misses.is_multiple_of(PATIENCE);
        let framings = (self.known.map(|it| it.0).into_iter())
            .chain(both_ways(fixed(Quad::WHOLE)))
            .chain(is_due.then_some(costly).into_iter().flatten());

        let (mut best, mut tried) = (None::<Trial>, Vec::new());
        for framing in framings {
            let Some(evidence) = evidence(framing).filter(|_| !tried.contains(&framing)) else {
                continue;
            };
            tried.push(framing);
            let trial = self.trial(framing, evidence);
            if trial.path.score > best.as_ref().map_or(FOUND, |best| best.path.score) {
                let is_clear = trial.path.score > CLEAR.min(4.0 * trial.path.room);
                best = Some(trial);
                if is_clear {
                    break;
                }
            }
        }
        let Some(Trial { mut framing, mut sums, path }) = best else {
            self.misses += 1;
            return Vec::new();
        };
        let is_new = self.known.is_none_or(|it| it.0 != framing);
        let is_whole = [Quad::WHOLE, Quad::WHOLE.mirrored()].map(fixed).contains(&framing);
        if let Some(evidence) = evidence(framing).filter(|_| is_new && !is_whole) {
            framing.quad = refined(framing.quad, evidence, &path, self.book);
            sums = evidence.sums(framing.quad);
        }
        (self.known, self.misses) = (Some((framing, path.length())), 0);
        measures(&Path::best(&sums, self.book, path.length(), f32::INFINITY), &sums, self.book)
    }

    /// The best path through a part of the chunk, with slots of any length.
    fn trial(&self, framing: Framing, evidence: &Evidence) -> Trial {
        let (sums, mut path) = (evidence.sums(framing.quad), Path::default());
        let lengths = self.known.map(|it| it.1).into_iter().chain(self.lengths.iter().copied());
        for pair in Vec::from_iter(lengths).chunks(2) {
            let paths = pair.par_iter().map(|&it| Path::best(&sums, self.book, it, TRIAL_SLOTS));
            match paths.max_by(|a, b| a.score.total_cmp(&b.score)) {
                Some(better) if better.score > path.score => path = better,
                _ if path.score > CLEAR => break,
                _ => (),
            }
        }
        Trial { framing, sums, path }
    }
}

fn lazily<I: IntoIterator>(make: impl FnOnce() -> I) -> impl Iterator<Item = I::Item> {
    iter::once_with(make).flatten()
}

/// The pilot never changes, so it stands out in the mean of frames that do.
fn by_pilot(frames: &[Frame]) -> Vec<Quad> {
    let centered = |warp: Warp| {
        // It repeats after 16 cells across and as many down.
        let middle = warp.inverse().apply(VIEW.map(|side| side as f32 / 2.0));
        let [x, y] = [0, 1].map(|axis| (middle[axis] - GRID[axis] as f32 / 2.0) / 32.0);
        let (sum, difference) = ((x + y).round(), (x - y).round());
        let shift = Warp::shift([16.0 * (sum + difference), 16.0 * (sum - difference)]);
        Quad::of(warp * shift * Warp::scale(1.0 / CELL as f32))
    };
    pilot_maps(evidence::mean(frames), 2).into_iter().map(centered).collect()
}

/// The crop around the middle under which some pattern stands out most.
fn by_zoom(evidence: &Evidence, book: &Book, rate: f32) -> Option<Quad> {
    let spans = (0..12).map(|it| {
        let start = it * evidence.len() / 12;
        start..start + if it % 2 == 0 { (rate / 4.0).ceil() as usize } else { 2 }
    });
    let glimpses = Vec::from_iter(spans.map(|span| evidence.sum(span)));
    let rate = |quad: Quad| -> f32 {
        glimpses.iter().map(|it| path::highest(&evidence::chips(it, quad), book).powi(2)).sum()
    };
    let zooms = (1..=26).map(|step| Quad::zoomed(1.0 - 0.0125 * step as f32, [0.0; 2]));
    let quads = Vec::from_iter(zooms.flat_map(|quad| [quad, quad.mirrored()]));
    let rated = quads.into_par_iter().map(|quad| (rate(quad), quad));
    rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

/// The quad nearby under which the clearest slots of a `path` are clearer still.
fn refined(quad: Quad, evidence: &Evidence, path: &Path, book: &Book) -> Quad {
    let mut stops = Vec::from_iter(&path.stops);
    stops.sort_by(|a, b| b.clarity.abs().total_cmp(&a.clarity.abs()));
    let known = Vec::from_iter(stops.into_iter().take(12).map(|stop| {
        let frames = stop.frames.start.round() as usize..stop.frames.end.round() as usize;
        (evidence.sum(frames), book.pattern(stop.slot).map(|it| it * stop.clarity.signum()))
    }));
    quad.climb(|quad| {
        let clarity = |(plane, pattern): &(_, _)| {
            path::halves(&evidence::chips(plane, quad), pattern).iter().sum::<f32>()
        };
        known.par_iter().map(clarity).collect::<Vec<_>>().iter().sum()
    })
}

/// How clear a slot should be is told by its neighbors of the same kind.
fn measures(path: &Path, sums: &Sums, book: &Book) -> Vec<(usize, Measure)> {
    let measure = |(index, stop): (usize, &path::Stop)| {
        let near = path.stops.iter().skip(index % TURN + (index / TURN).saturating_sub(2) * TURN);
        let near = Vec::from_iter(near.step_by(TURN).take(5).map(|it| it.clarity.powi(2)));
        let expected = (near.iter().sum::<f32>() / near.len() as f32 - 1.0).max(0.1).sqrt();
        let trusted = expected.min(MAX_CLARITY);
        let halves = path::halves(&sums.between(stop.frames.clone()), &book.pattern(stop.slot));
        let scale = trusted * trusted / expected;
        (stop.slot, Measure { halves: halves.map(|it| it * scale), weight: trusted * trusted })
    };
    path.stops.iter().enumerate().map(measure).collect()
}
