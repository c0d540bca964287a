//! Reads the private layer, which takes the key and the original.

mod reference;

use std::array;

use argus_media::picture::Picture;

use self::reference::{Cell, DETAIL, Reference};
use super::{
    detect::Pyramid,
    embed::Marker,
    plane::Plane,
    tally::responses,
    view::{Alignment, VIEW_CELL, View},
    warp::Warp,
};
use crate::scheme::Judge;

/// Offers readings of the private layer that `marker` gave to `leak`, until one is accepted.
pub(super) fn search(
    original: &Picture,
    marker: &Marker,
    leak: &Picture,
    judge: &mut dyn Judge,
) -> bool {
    let Some(reference) = Reference::of(original, marker) else {
        return false;
    };

    // The pilot is public and can be erased, so first try the whole frame without it.
    let whole = cells(whole_frame(original, marker.grid.cell, leak));
    judge.accepts(&reference.reading(&whole, [0, 0]))
        || Pyramid::of(leak).sightings().any(|sighting| {
            sighting.follow().last().is_some_and(|alignment| {
                let cells = cells(View::of(&sighting.level.luma, alignment));
                let mut shifts = reference.shifts(&cells).into_iter();
                shifts.any(|shift| judge.accepts(&reference.reading(&cells, shift)))
            })
        })
}

/// The view of a leak that shows all of the original, at whatever size.
fn whole_frame(original: &Picture, cell: usize, leak: &Picture) -> View {
    let across = (leak.shape.width * cell) as f32 / original.shape.width as f32;
    let down = (leak.shape.height * cell) as f32 / original.shape.height as f32;
    let step = (across * down).sqrt().max(VIEW_CELL as f32) / VIEW_CELL as f32;
    let alignment = Alignment {
        warp: Warp::linear([[across / step, 0.0], [0.0, down / step]]),
        center: [0.0, 0.0],
        reach: f32::MAX,
    };
    View::of(&Plane::luma(leak, step), alignment)
}

/// The cells of a view of brightness, without those that lie outside the picture or are black.
fn cells(view: View) -> Vec<Cell> {
    let detail = View { plane: view.plane.detail(DETAIL), ..view };
    let is_seen = |cell| (0..VIEW_CELL).any(|y| view.row(cell, y).iter().any(|&value| value > 0.0));
    (view.cells().zip(responses(&detail)))
        .filter(|&(cell, _)| is_seen(cell))
        .map(|(cell, response)| (array::from_fn(|i| view.origin[i] + cell[i] as i32), response))
        .collect()
}
