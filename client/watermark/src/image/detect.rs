//! Looks for the grid wherever an edit may have put it, trying the cheap places first.

mod lattice;
mod phase;
mod search;
mod spectrum;
mod track;

use std::{cell::LazyCell, iter, ops::Range, sync::OnceLock};

use argus_media::picture::Picture;
use rayon::prelude::*;

use self::{search::Effort, spectrum::Window};
use super::{
    grid::{Grid, TILE_COLUMNS},
    page,
    plane::Plane,
    screen,
    tally::{Tally, evidence},
    view::{self, Alignment, View},
    warp::Warp,
};
use crate::scheme::{Judge, Reading};

/// A larger picture is scaled down to this many samples.
const MAX_SAMPLES: f32 = 2.8e6;

/// A level of the pyramid with fewer samples than this is quick to search.
const SMALL_LEVEL: usize = 720_000;

/// A level of the pyramid with a shorter side than this cannot hold enough cells.
const MIN_SIDE: usize = 48;

/// The most cells that are read on each side of the place where the grid was found.
const MAX_REACH: f32 = 80.0;

/// The most alignments that are followed up in one round, which bounds the time that it takes.
const MAX_ALIGNMENTS: usize = 12;

const THOROUGH: Effort = Effort { single_peaks: 1000, paired_peaks: 48, finalists: 6 };
const CAREFUL: Effort = Effort { single_peaks: 300, paired_peaks: 24, finalists: 2 };
const BRIEF: Effort = Effort { single_peaks: 100, paired_peaks: 20, finalists: 1 };

/// Offers readings of the public layer until one is accepted.
pub(super) fn search(picture: &Picture, judge: &mut dyn Judge) -> bool {
    let (grids, ink) = (Grid::all(picture.shape), LazyCell::new(|| page::ink(picture)));
    let mut unmoved = |picture: &Picture| {
        grids.iter().any(|&grid| judge.accepts(&unmoved_reading(picture, grid)))
    };
    if unmoved(picture) || ink.as_ref().is_some_and(unmoved) {
        return true;
    }
    let pyramid = Pyramid::of(picture);
    pyramid.offer(judge)
        || ink.as_ref().is_some_and(|ink| Pyramid::of(ink).offer(judge))
        || grids.iter().any(|&grid| judge.accepts(&unmoved_reading(picture, grid).map(|it| -it)))
        || pyramid.without_screen().is_some_and(|plain| {
            let mut readings = grids.iter().filter_map(|&grid| unscreened_reading(picture, grid));
            readings.any(|reading| judge.accepts(&reading)) || plain.offer(judge)
        })
}

/// The public layer of a picture that has kept the size and place that it was marked in.
fn unmoved_reading(picture: &Picture, grid: Grid) -> Reading {
    reading_of(&view::unmoved(picture, grid))
}

fn unscreened_reading(picture: &Picture, grid: Grid) -> Option<Reading> {
    screen::removed(&view::unmoved(picture, grid)).as_ref().map(reading_of)
}

fn reading_of(view: &Plane) -> Reading {
    Tally::public(&View { plane: evidence(view), origin: [0, 0] }).reading()
}

/// Such a reading, and then that of its ink if it is a page.
pub(super) fn unmoved_readings(picture: &Picture, grid: Grid) -> impl Iterator<Item = Reading> {
    iter::once(unmoved_reading(picture, grid))
        .chain(page::ink(picture).map(|ink| unmoved_reading(&ink, grid)))
}

/// Maps from cells to the samples of a plane of brightness, wherever the pilot seems to be in it.
pub(crate) fn pilot_maps(luma: Plane, most: usize) -> Vec<Warp> {
    let map = |it: Sighting| Some(Warp::scale(it.level.step) * it.follow().last()?.warp);
    Pyramid::above(luma, 1.0).sightings().take(most).filter_map(map).collect()
}

/// A picture's brightness at one scale.
pub(super) struct Level {
    pub luma: Plane,
    /// How many of the picture's pixels there are to a sample.
    pub step: f32,
    evidence: OnceLock<Plane>,
}

impl Level {
    fn evidence(&self) -> &Plane {
        self.evidence.get_or_init(|| evidence(&self.luma))
    }

    fn whole(&self) -> Window {
        Window { columns: 0..self.luma.width, rows: 0..self.luma.height }
    }

    /// Nine parts, of so many fifteenths each way. A perspective or a collage has no one grid, but a part
    /// nearly does.
    fn parts(&self, size: usize) -> [Window; 9] {
        let span = |length: usize, place: usize| {
            let start = length * (15 - size) * place / 30;
            start..start + length * size / 15
        };
        let part = |place: usize| Window {
            columns: span(self.luma.width, place % 3),
            rows: span(self.luma.height, place / 3),
        };
        [4, 1, 3, 5, 7, 0, 2, 6, 8].map(part)
    }
}

/// A picture at scales that halve from each level to the next.
pub(super) struct Pyramid(Vec<Level>);

impl Pyramid {
    pub fn of(picture: &Picture) -> Self {
        let pixels = (picture.shape.width * picture.shape.height) as f32;
        let step = (pixels / MAX_SAMPLES).sqrt().max(1.0);
        Self::above(Plane::luma(picture, step), step)
    }

    fn without_screen(self) -> Option<Self> {
        let base = self.0.into_iter().next()?;
        Some(Self::above(screen::removed(&base.luma)?, base.step))
    }

    fn above(base: Plane, step: f32) -> Self {
        let levels =
            iter::successors(Some((base, step)), |(luma, step)| Some((luma.halve(), 2.0 * step)))
                .take_while(|(luma, _)| luma.width.min(luma.height) >= MIN_SIDE)
                .map(|(luma, step)| Level { luma, step, evidence: OnceLock::new() });
        Self(levels.collect())
    }

    /// Offers a reading from wherever the pilot seems to be, until one is accepted.
    fn offer(&self, judge: &mut dyn Judge) -> bool {
        self.sightings().any(|sighting| {
            sighting.follow().any(|alignment| {
                let mut view = View::of(sighting.level.evidence(), alignment);
                judge.accepts(&Tally::public(&view).reading()) || {
                    // With inverted colors, the pilot looks as it does half a tile on.
                    view.origin[0] += TILE_COLUMNS as i32 / 2;
                    judge.accepts(&Tally::public(&view).reading().map(|it| -it))
                }
            })
        })
    }

    /// The places where the pilot seems to be. A round is searched only if the last was not enough.
    pub fn sightings(&self) -> impl Iterator<Item = Sighting<'_>> {
        let sized = |samples: Range<usize>| {
            self.0.iter().filter(move |level| samples.contains(&level.luma.values.len()))
        };
        // The largest of the small levels is where a picture that is mostly whole has its tones.
        let likeliest = || sized(0..SMALL_LEVEL).take(1);
        let others = sized(SMALL_LEVEL..usize::MAX).chain(sized(0..SMALL_LEVEL).skip(1));
        let whole = |level| (level, Level::whole(level), THOROUGH);
        let parts = |level| Level::parts(level, 6).map(|part| (level, part, BRIEF));
        let thirds = |level| Level::parts(level, 5).map(|part| (level, part, CAREFUL));
        let rounds: [Vec<_>; 4] = [
            likeliest().map(whole).collect(),
            others.map(whole).collect(),
            sized(SMALL_LEVEL / 16..SMALL_LEVEL).flat_map(parts).collect(),
            sized(SMALL_LEVEL / 2..usize::MAX).flat_map(thirds).collect(),
        ];
        let search = |(level, window, effort)| {
            let alignments = search::alignments(Level::evidence(level), &window, effort);
            alignments.into_iter().map(move |alignment| Sighting { level, alignment })
        };
        (rounds.into_iter()).flat_map(move |round| {
            round
                .into_par_iter()
                .flat_map_iter(search)
                .collect::<Vec<_>>()
                .into_iter()
                .take(MAX_ALIGNMENTS)
        })
    }
}

/// A place where the pilot seems to be.
pub(super) struct Sighting<'a> {
    pub level: &'a Level,
    alignment: Alignment,
}

impl Sighting<'_> {
    /// Alignments that reach ever farther from this place, until one covers the picture.
    pub fn follow(&self) -> impl Iterator<Item = Alignment> {
        let evidence = self.level.evidence();
        let Alignment { warp, center, reach } = self.alignment;
        let (width, height) = (evidence.width as f32, evidence.height as f32);
        let farthest = [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]]
            .map(|corner| warp.inverse().apply(corner))
            .iter()
            .map(|[x, y]| (x - center[0]).abs().max((y - center[1]).abs()))
            .fold(reach, f32::max)
            .min(MAX_REACH);
        let reaches = iter::successors(Some(reach.min(farthest)), move |&reach| {
            (reach < 0.9 * farthest).then(|| farthest.min(1.4 * reach))
        });
        reaches.scan(self.alignment, |alignment, reach| {
            alignment.reach = reach;
            for _ in 0..3 {
                *alignment = track::refine(evidence, *alignment);
            }
            Some(*alignment)
        })
    }
}
