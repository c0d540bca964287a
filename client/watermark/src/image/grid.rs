//! Cuts a picture into square cells, and deals the cells out to the segments.
//!
//! A tile of 32×16 cells has one cell for each segment. Tiles are laid like bricks, every other
//! course shifted by half a tile, so that any patch of about 23×23 cells holds most segments.

use std::ops::Range;

use argus_media::picture::Shape;

use crate::scheme::{SEGMENTS, Shares};

/// The width of a tile in cells, which is also the period of the pattern along both axes.
pub(super) const TILE_COLUMNS: usize = 32;
pub(super) const TILE_ROWS: usize = 16;

/// How many grids there are to choose from.
pub(super) const CHOICES: usize = 3;

/// The segment that a cell belongs to.
pub(crate) fn segment_at(column: usize, row: usize) -> usize {
    let shift = row / TILE_ROWS * (TILE_COLUMNS / 2);
    row % TILE_ROWS * TILE_COLUMNS + (column + shift) % TILE_COLUMNS
}

/// The columns and the rows of the pixels in one cell.
pub(crate) type Cell = (Range<usize>, Range<usize>);

#[derive(Clone, Copy)]
pub(crate) struct Grid {
    /// The side of a cell in pixels.
    pub cell: usize,
    width: usize,
    height: usize,
}

impl Grid {
    /// The grids that a picture may be marked on, from coarse to fine.
    ///
    /// Larger pictures get both more cells, which beats noise, and larger ones, which beats
    /// downscaling. From 128×128 cells on, only the cells grow.
    pub fn choices(shape: Shape) -> [Self; CHOICES] {
        let side = (shape.width * shape.height).isqrt();
        let coarse = (side * 3 / 20).isqrt().max(side / 128).max((side / 56).clamp(8, 12));
        [coarse, coarse * 3 / 4, (coarse / 2).max(5)].map(|cell| Self {
            cell,
            width: shape.width,
            height: shape.height,
        })
    }

    /// The same, in whole blocks of a JPEG. A detector that does not try these finds them by their pilot.
    pub fn on_blocks(shape: Shape) -> [Self; CHOICES] {
        Self::choices(shape)
            .map(|grid| Self { cell: ((grid.cell + 3) / 8 * 8).clamp(8, 248), ..grid })
    }

    /// Every grid that a picture of this shape can have been marked on.
    pub fn all(shape: Shape) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for grid in [Self::choices(shape), Self::on_blocks(shape)].concat() {
            (grid.holds_a_tile() && all.iter().all(|it| it.cell != grid.cell))
                .then(|| all.push(grid));
        }
        all
    }

    pub fn columns(self) -> usize {
        self.width.div_ceil(self.cell)
    }

    pub fn rows(self) -> usize {
        self.height.div_ceil(self.cell)
    }

    /// Whether every segment has a whole cell.
    pub fn holds_a_tile(self) -> bool {
        let (columns, rows) = (self.width / self.cell, self.height / self.cell);
        columns.min(rows) >= TILE_ROWS && columns.max(rows) >= TILE_COLUMNS
    }

    /// How many shares there is room for, with about a whole cell in each or more.
    pub fn room(self) -> usize {
        (self.width / self.cell) * (self.height / self.cell) / SEGMENTS
    }

    /// The position of each cell, row by row. A segment's cells take turns.
    pub fn positions(self, shares: Shares) -> impl Iterator<Item = usize> {
        let mut turns = [0; SEGMENTS];
        (0..self.columns() * self.rows()).map(move |cell| {
            let segment = segment_at(cell % self.columns(), cell / self.columns());
            turns[segment] += 1;
            shares.position(segment, turns[segment] - 1)
        })
    }

    /// The pixels of each cell at a position.
    pub fn cells_at(self, position: usize, shares: Shares) -> Vec<Cell> {
        let (segment, cells) = (position % SEGMENTS, self.cells(position % SEGMENTS).enumerate());
        cells
            .filter(|(turn, _)| shares.position(segment, *turn) == position)
            .map(|it| it.1)
            .collect()
    }

    fn cells(self, segment: usize) -> impl Iterator<Item = Cell> {
        let pixels =
            move |index: usize, end: usize| index * self.cell..end.min((index + 1) * self.cell);
        let rows = (segment / TILE_COLUMNS..self.rows()).step_by(TILE_ROWS);
        rows.flat_map(move |row| {
            (0..self.columns())
                .filter(move |&column| segment_at(column, row) == segment)
                .map(move |column| (pixels(column, self.width), pixels(row, self.height)))
        })
    }
}
