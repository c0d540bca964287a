//! A picture resampled so that its cells are upright and all of one size, whatever was done to it.

use std::array;

use argus_media::picture::Picture;

use super::{
    grid::{Grid, TILE_COLUMNS, segment_at},
    plane::Plane,
    warp::{Point, Warp},
};

/// Samples along the side of a cell in a view.
pub(super) const VIEW_CELL: usize = 6;

/// The view of a picture that still has this grid.
pub(super) fn unmoved(picture: &Picture, grid: Grid) -> Plane {
    Plane::luma(picture, grid.cell as f32 / VIEW_CELL as f32)
}

/// Where the grid lies in a plane.
#[derive(Clone, Copy)]
pub(super) struct Alignment {
    /// From cells to the plane's samples.
    pub warp: Warp,
    /// The middle of the square of cells for which the warp is known to hold.
    pub center: Point,
    /// Half the side of that square.
    pub reach: f32,
}

pub(super) struct View {
    pub plane: Plane,
    /// The column and row of the first cell.
    pub origin: [i32; 2],
}

impl View {
    /// The cells of `source` that are within an alignment's reach. What lies outside `source` is zero.
    pub fn of(source: &Plane, alignment: Alignment) -> Self {
        let Alignment { warp, center, reach } = alignment;
        let (width, height) = (source.width as f32, source.height as f32);
        let corners = [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]]
            .map(|corner| warp.inverse().apply(corner));
        let bound = |axis: usize, pick: fn(f32, f32) -> f32| {
            let outermost = corners.iter().map(|c| c[axis]).fold(center[axis], pick);
            outermost.clamp(center[axis] - reach, center[axis] + reach)
        };
        let origin: [i32; 2] = array::from_fn(|axis| bound(axis, f32::min).floor() as i32);
        let samples = |axis| (bound(axis, f32::max) as i32 - origin[axis] + 1) as usize * VIEW_CELL;

        let warp =
            warp * Warp::shift(origin.map(|o| o as f32)) * Warp::scale(1.0 / VIEW_CELL as f32);
        let mut plane = Plane::new(samples(0), samples(1));
        let mut points = vec![[0.0; 2]; plane.width];
        for (y, row) in plane.rows_mut().enumerate() {
            // Two loops, so that the first one vectorizes.
            for (x, point) in points.iter_mut().enumerate() {
                *point = warp.apply([x as i32 as f32 + 0.5, y as f32 + 0.5]);
            }
            for (value, &point) in row.iter_mut().zip(&points) {
                *value = source.at(point).unwrap_or(0.0);
            }
        }
        Self { plane, origin }
    }

    /// The column and row of every whole cell, counted from the first.
    pub fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let (columns, rows) = (self.plane.width / VIEW_CELL, self.plane.height / VIEW_CELL);
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [column, row]))
    }

    pub fn segment(&self, [column, row]: [usize; 2]) -> usize {
        let [left, top] = self.origin.map(|o| o.rem_euclid(TILE_COLUMNS as i32) as usize);
        segment_at(left + column, top + row)
    }

    /// Row `y` of a cell.
    #[inline]
    pub fn row(&self, [column, row]: [usize; 2], y: usize) -> &[f32; VIEW_CELL] {
        &self.plane.row(row * VIEW_CELL + y).as_chunks().0[column]
    }
}
