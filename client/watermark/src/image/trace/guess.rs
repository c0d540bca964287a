//! Rough maps from the samples of the original's view to the pixels of a leak.

use std::f32::consts::PI;

use argus_media::picture::Picture;
use rayon::prelude::*;

use super::{
    features::{self, Match},
    least_squares::LeastSquares,
};
use crate::image::{
    detect::Pyramid,
    grid::{Grid, TILE_ROWS},
    plane::Plane,
    view::VIEW_CELL,
    warp::{Point, Warp},
};

/// So many matches are each tried as the seed of a map.
const SEEDS: usize = 200;

/// Fewer matches than this agree by chance.
const MIN_AGREEING: usize = 6;

/// The most maps from features. A leak has several if its pieces were moved apart.
const MAX_MAPS: usize = 3;

/// The most sightings of the pilot that are followed up.
const MAX_SIGHTINGS: usize = 2;

/// The leak shows all of the original, at whatever size.
pub(super) fn whole_frame(original: &Picture, grid: Grid, leak: &Picture) -> Warp {
    let across = leak.shape.width as f32 / original.shape.width as f32;
    let down = leak.shape.height as f32 / original.shape.height as f32;
    Warp::linear([[across, 0.0], [0.0, down]]) * to_pixels(grid)
}

fn to_pixels(grid: Grid) -> Warp {
    Warp::scale(grid.cell as f32 / VIEW_CELL as f32)
}

/// The maps that many features agree on, the best first.
pub(super) fn by_features(original: &Picture, grid: Grid, leak: &Picture) -> Vec<Warp> {
    let (ours, theirs) = rayon::join(|| features::of(original), || features::of(leak));
    let (mut matches, mut maps) = (features::matches(&ours, &theirs), Vec::new());
    while maps.len() < MAX_MAPS {
        let grown = matches.par_iter().take(SEEDS).filter_map(|seed| grow(seed, &matches));
        let Some((map, _)) = grown.max_by_key(|(_, agreeing)| *agreeing) else {
            break;
        };
        matches.retain(|it| miss(map, it) > 12.0 * it.leak.size);
        maps.push(map * to_pixels(grid));
    }
    maps
}

/// The map that one match leads to, and how many agree with it.
fn grow(seed: &Match, matches: &[Match]) -> Option<(Warp, usize)> {
    // A match has a place, a size and a direction, which is all that a similarity takes.
    let turn = |it: &Match| {
        let sense = if it.is_mirrored { -1.0 } else { 1.0 };
        it.leak.angle - sense * it.original.angle + if it.is_negative { PI } else { 0.0 }
    };
    let scale = |it: &Match| it.leak.size / it.original.size;
    let is_alike = |it: &&Match| {
        (it.is_mirrored, it.is_negative) == (seed.is_mirrored, seed.is_negative)
            && (turn(it) - turn(seed)).cos() > 0.85
            && (0.6..1.7).contains(&(scale(it) / scale(seed)))
    };
    let alike = Vec::from_iter(matches.iter().filter(is_alike));
    let (sin, cos) = turn(seed).sin_cos();
    let mirror = Warp::linear([[1.0, 0.0], [0.0, if seed.is_mirrored { -1.0 } else { 1.0 }]]);
    let mut map = Warp::shift(seed.leak.at)
        * Warp::linear([[cos, -sin], [sin, cos]])
        * Warp::scale(scale(seed))
        * mirror
        * Warp::shift(seed.original.at.map(|it| -it));

    // At first the map is trusted less the farther it is from the seed.
    let mut agreeing = Vec::new();
    for slack in [0.3, 0.15, 0.07, 0.03, 0.01, 0.0, 0.0] {
        let fits = |it: &&Match| {
            miss(map, it) < 3.0 * it.leak.size + slack * distance(it.leak.at, seed.leak.at)
        };
        agreeing = alike.iter().copied().filter(fits).collect();
        if agreeing.len() < MIN_AGREEING {
            return None;
        }
        map = fit(&agreeing, slack < 0.02 && agreeing.len() >= 4 * MIN_AGREEING);
    }
    Some((map, agreeing.len()))
}

fn distance(a: Point, b: Point) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn miss(map: Warp, found: &Match) -> f32 {
    distance(map.apply(found.original.at), found.leak.at)
}

/// The map that brings the original's end of these matches nearest to the leak's.
fn fit(matches: &[&Match], has_perspective: bool) -> Warp {
    const UNIT: f32 = 1e-3;
    let from = Warp::scale(UNIT) * Warp::shift(matches[0].original.at.map(|it| -it));
    let to = Warp::scale(UNIT) * Warp::shift(matches[0].leak.at.map(|it| -it));
    let mut sums = LeastSquares::new();
    for found in matches {
        let ([x, y], [u, v]) = (from.apply(found.original.at), to.apply(found.leak.at));
        let weight = found.leak.size.recip();
        sums.add([x, y, 1.0, 0.0, 0.0, 0.0, -u * x, -u * y], u, weight);
        sums.add([0.0, 0.0, 0.0, x, y, 1.0, -v * x, -v * y], v, weight);
    }
    let stiff = if has_perspective { 0.0 } else { 1e9 };
    let [a, b, c, d, e, f, g, h] = sums.solve([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, stiff, stiff]);
    to.inverse() * Warp([[a, b, c], [d, e, f], [g, h, 1.0]]) * from
}

/// The last resort, for a picture too smooth to have features. The pilot can be erased or forged.
pub(super) fn by_pilot(view: &Plane, leak: &Picture) -> Vec<Warp> {
    let pyramid = Pyramid::of(leak);
    let cells = view.shrink(VIEW_CELL as f32);
    let sightings = pyramid.sightings().take(MAX_SIGHTINGS);
    let maps = sightings.filter_map(|sighting| {
        let (luma, warp) = (sighting.level.luma.blur(2.0), sighting.follow().last()?.warp);
        // The pilot fixes the place only up to whole tiles, and the content has to tell which.
        let corner = warp.inverse().apply([luma.width as f32 / 2.0, luma.height as f32 / 2.0]);
        let steps = |axis: usize, cells: usize| {
            let last = (corner[axis].clamp(-1e6, 1e6) / TILE_ROWS as f32).floor() as i32;
            last - (cells / TILE_ROWS) as i32 - 1..=last + 1
        };
        let shifts = steps(1, cells.height)
            .flat_map(|down| steps(0, cells.width).map(move |across| [across, down]));
        let shifted = (shifts.filter(|[across, down]| (across + down) % 2 == 0))
            .map(|steps| warp * Warp::shift(steps.map(|count| (count * TILE_ROWS as i32) as f32)));
        let rated = shifted.map(|warp| (likeness(&cells, &luma, warp), warp));
        let (_, warp) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Warp::scale(sighting.level.step) * warp * Warp::scale(1.0 / VIEW_CELL as f32))
    });
    maps.collect()
}

/// How surely the steps in brightness between `cells` are those in the `leak`.
fn likeness(cells: &Plane, leak: &Plane, warp: Warp) -> f32 {
    let (mut common, mut ours, mut theirs, mut count) = (0.0, 1e-3, 1e-3, 0.0f32);
    for y in 2..cells.height {
        for x in 2..cells.width {
            let seen = |x: usize, y: usize| leak.at(warp.apply([x as f32 + 0.5, y as f32 + 0.5]));
            if let Some((here, before)) = seen(x, y).zip(seen(x - 2, y - 2)) {
                let (a, b) = (cells.row(y)[x] - cells.row(y - 2)[x - 2], here - before);
                (common, ours, theirs, count) =
                    (common + a * b, ours + a * a, theirs + b * b, count + 1.0);
            }
        }
    }
    (common / f32::sqrt(ours * theirs)).abs().min(0.999).atanh() * count.sqrt()
}
