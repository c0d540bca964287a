//! Compares the cells of a leak with those of the original, and reads what was added to them.

use std::array;

use argus_media::picture::Picture;

use crate::{
    image::{
        embed::Marker,
        grid::{TILE_ROWS, segment_at},
        pattern::{Carrier, WAVES},
        plane::{add_scaled, dot},
        tally::{Response, Tally, responses},
        view::{self, VIEW_CELL, View},
    },
    scheme::{Reading, SEGMENTS},
};

/// Removes the slow changes that an edit of brightness or contrast would leave in the difference.
pub(super) const DETAIL: f32 = 1.5;

/// A cell's column and row, and what was measured there.
pub(super) type Cell = ([i32; 2], Response);

/// What the owner knows about one cell.
struct Known {
    original: Response,
    mask: f32,
    carrier: Carrier,
    segment: usize,
}

/// What the owner knows about every whole cell, row by row.
pub(super) struct Reference {
    cells: Vec<Known>,
    size: [i32; 2],
}

impl Reference {
    pub fn of(original: &Picture, marker: &Marker) -> Option<Self> {
        let carriers = marker.private.as_ref()?;
        let plane = view::unmoved(original, marker.grid).detail(DETAIL);
        let size = [plane.width, plane.height].map(|samples| (samples / VIEW_CELL) as i32);
        let view = View { plane, origin: [0, 0] };
        let middle = |index: usize| index * VIEW_CELL + VIEW_CELL / 2;
        let known = |([column, row], original): ([usize; 2], _)| Known {
            original,
            mask: marker.mask.row(middle(row))[middle(column)],
            carrier: carriers[row * marker.grid.columns() + column],
            segment: segment_at(column, row),
        };
        let cells = view.cells().zip(responses(&view)).map(known).collect();
        Some(Self { cells, size })
    }

    /// Each cell of a leak that falls on the original once it is shifted, with what is known there.
    fn matches<'a>(
        &'a self,
        leak: &'a [Cell],
        shift: [i32; 2],
    ) -> impl Iterator<Item = (&'a Response, &'a Known)> {
        leak.iter().filter_map(move |([column, row], response)| {
            let (column, row) = (column + shift[0], row + shift[1]);
            ((0..self.size[0]).contains(&column) && (0..self.size[1]).contains(&row))
                .then(|| (response, &self.cells[(row * self.size[0] + column) as usize]))
        })
    }

    /// The pilot fixes a leak's place only up to whole tiles. These are the shifts that remain,
    /// those under which the leak looks most like the original first.
    pub fn shifts(&self, leak: &[Cell]) -> Vec<[i32; 2]> {
        const MAX_SHIFTS: usize = 64;
        const STEP: i32 = TILE_ROWS as i32;
        let steps = |axis: usize| {
            let places = || leak.iter().map(|cell| cell.0[axis]);
            let (first, last) = (places().min().unwrap_or(0), places().max().unwrap_or(0));
            -last / STEP..=(self.size[axis] - first) / STEP
        };
        let likeness = |shift| -> f32 {
            let cosine = |(a, Known { original: b, .. }): (&Response, &Known)| {
                // The constant gives featureless cells, which match anything, a small vote for overlap.
                (dot(a, b) + 1.0) / ((dot(a, a) + 1.0) * (dot(b, b) + 1.0)).sqrt()
            };
            self.matches(leak, shift).map(cosine).sum()
        };
        let mut shifts: Vec<_> = steps(1)
            .flat_map(|down| steps(0).map(move |across| [across, down]))
            .filter(|[across, down]| (across + down) % 2 == 0)
            .map(|steps| steps.map(|count| count * STEP))
            .map(|shift| (likeness(shift), shift))
            .collect();
        shifts.sort_by(|a, b| b.0.total_cmp(&a.0));
        shifts.iter().take(MAX_SHIFTS).map(|entry| entry.1).collect()
    }

    pub fn reading(&self, leak: &[Cell], shift: [i32; 2]) -> Reading {
        // How much of each of the original's waves the edits have left.
        let (mut common, mut power) = ([0.0; WAVES], [f32::MIN_POSITIVE; WAVES]);
        for (seen, Known { original, .. }) in self.matches(leak, shift) {
            for wave in 0..WAVES {
                common[wave] += seen[wave] * original[wave];
                power[wave] += original[wave] * original[wave];
            }
        }
        let added = |seen: &Response, known: &Known| -> Response {
            array::from_fn(|w| (seen[w] - common[w] / power[w] * known.original[w]) / known.mask)
        };

        // Public layers, however many were added, are what a segment's cells have in common. The
        // count starts above zero so that a segment with only one cell keeps part of it.
        let mut public = vec![([0.0; WAVES], 1.0); SEGMENTS];
        for (seen, known) in self.matches(leak, shift) {
            let (sum, count) = &mut public[known.segment];
            add_scaled(sum, &added(seen, known), 1.0);
            *count += 1.0;
        }

        let mut tally = Tally(vec![[0.0; WAVES]; SEGMENTS]);
        for (seen, known) in self.matches(leak, shift) {
            let (sum, count) = &public[known.segment];
            let mut private = added(seen, known);
            add_scaled(&mut private, sum, -1.0 / count);
            // A cell that was painted over differs wildly, and must not outvote the others.
            let weight = (dot(&private, &private) + 100.0).recip();
            add_scaled(&mut tally.0[known.segment], &known.carrier.signed(&private), weight);
        }
        tally.reading()
    }
}
