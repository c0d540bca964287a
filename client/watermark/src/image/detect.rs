//! Looks for the grid wherever an edit may have put it, trying the cheap places first.

mod lattice;
mod phase;
mod search;
mod spectrum;
mod track;

use std::{iter, ops::Range, sync::OnceLock};

use argus_media::picture::Picture;
use rayon::prelude::*;

use self::{search::Effort, spectrum::Window};
use super::{
    grid::Grid,
    plane::Plane,
    tally::{Tally, evidence},
    view::{self, Alignment, View},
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

/// The most alignments that are followed up in one picture, which bounds the time that it takes.
const MAX_ALIGNMENTS: usize = 12;

const THOROUGH: Effort = Effort { single_peaks: 1000, paired_peaks: 48, finalists: 6 };
const BRIEF: Effort = Effort { single_peaks: 100, paired_peaks: 20, finalists: 1 };

/// Offers readings of the public layer until one is accepted.
pub(super) fn search(picture: &Picture, judge: &mut dyn Judge) -> bool {
    let mut grids = Grid::choices(picture.shape).into_iter().filter(|grid| grid.holds_a_tile());
    grids.any(|grid| judge.accepts(&unmoved_reading(picture, grid)))
        || Pyramid::of(picture).sightings().any(|sighting| {
            sighting.follow().any(|alignment| {
                let view = View::of(sighting.level.evidence(), alignment);
                judge.accepts(&Tally::public(&view).reading())
            })
        })
}

/// The public layer of a picture that has kept the size and place that it was marked in.
pub(super) fn unmoved_reading(picture: &Picture, grid: Grid) -> Reading {
    let plane = evidence(&view::unmoved(picture, grid));
    Tally::public(&View { plane, origin: [0, 0] }).reading()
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

    /// Nine overlapping parts. A perspective or a collage has no one grid, but a part nearly does.
    fn parts(&self) -> [Window; 9] {
        let span = |length: usize, place: usize| {
            let start = length * 3 * place / 10;
            start..start + length * 2 / 5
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
        let base = (Plane::luma(picture, step), step);
        let levels = iter::successors(Some(base), |(luma, step)| Some((luma.halve(), 2.0 * step)))
            .take_while(|(luma, _)| luma.width.min(luma.height) >= MIN_SIDE)
            .map(|(luma, step)| Level { luma, step, evidence: OnceLock::new() });
        Self(levels.collect())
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
        let parts = |level| Level::parts(level).map(|part| (level, part, BRIEF));
        let rounds: [Vec<_>; 3] = [
            likeliest().map(whole).collect(),
            others.map(whole).collect(),
            sized(SMALL_LEVEL / 16..SMALL_LEVEL).flat_map(parts).collect(),
        ];
        let search = |(level, window, effort)| {
            let alignments = search::alignments(Level::evidence(level), &window, effort);
            alignments.into_iter().map(move |alignment| Sighting { level, alignment })
        };
        (rounds.into_iter())
            .flat_map(move |round| round.into_par_iter().flat_map_iter(search).collect::<Vec<_>>())
            .take(MAX_ALIGNMENTS)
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
