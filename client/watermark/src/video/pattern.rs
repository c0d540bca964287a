//! What a slot shows: a sign for each of four standing waves in each cell of the frame.
//!
//! The signs of all slots are rows of a Hadamard matrix, so one transform compares a frame with every
//! slot. The public layer has the 512 rows in order. The private one has 4,096 for each stretch of as
//! many slots, and its rows, columns and signs are secret.

use std::{array, f32::consts::PI};

use rand::{Rng, seq::SliceRandom};

use crate::{
    image::shared::{CARRIERS, ORDERS, WAVES, segment_at},
    scheme::{PrivateKey, SEGMENTS},
};

/// The cells across and down, whatever the frame's shape.
pub(super) const GRID: [usize; 2] = [32, 18];

/// A frame is looked at with so many samples along the side of a cell.
pub(super) const CELL: usize = 6;
pub(super) const VIEW: [usize; 2] = [GRID[0] * CELL, GRID[1] * CELL];

/// A **chip** is one wave in one cell. Cells go row by row, and a cell's waves have one or two
/// half-periods across, and then the same down.
pub(super) const CHIPS: usize = GRID[0] * GRID[1] * 4;
pub(super) type Chips = [f32; CHIPS];

const PRIVATE_ROWS: usize = 4_096;

/// Both waves along a side, at a `place` from 0 to 1 in the cell. Each has a mean square of 1.
pub(super) fn waves(place: f32) -> [f32; 2] {
    [1.0, 2.0].map(|order| 2f32.sqrt() * (PI * order * place).sin())
}

/// The patterns of one layer, which repeat after its last.
pub(super) struct Book {
    pages: Vec<Page>,
    len: usize,
}

/// One Hadamard matrix.
struct Page {
    /// For each chip, its column and its sign.
    chips: Vec<(usize, f32)>,
    /// For each slot, its row.
    rows: Vec<usize>,
}

impl Book {
    pub fn public() -> Self {
        let chip = |chip: usize| {
            let segment = segment_at(chip / 4 % GRID[0], chip / 4 / GRID[0]);
            (segment, CARRIERS[segment].signed(&[1.0; WAVES])[chip % 4 / 2 * ORDERS + chip % 2])
        };
        let page = Page { chips: (0..CHIPS).map(chip).collect(), rows: (0..SEGMENTS).collect() };
        Self { pages: vec![page], len: SEGMENTS }
    }

    /// With a pattern for each of so many `slots`.
    pub fn private(key: &PrivateKey, slots: usize) -> Self {
        let page = |number: usize| {
            let mut stream = key.stream(&format!("argus/video/patterns/{number}"));
            let [columns, rows] = [(); 2].map(|()| {
                let mut all = Vec::from_iter(0..PRIVATE_ROWS);
                all.shuffle(&mut stream);
                all
            });
            let signed = |&column: &usize| (column, if stream.random() { 1.0 } else { -1.0 });
            Page { chips: columns[..CHIPS].iter().map(signed).collect(), rows }
        };
        Self { pages: (0..slots.div_ceil(PRIVATE_ROWS)).map(page).collect(), len: slots }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The signs with which a slot shows `true`.
    pub fn pattern(&self, slot: usize) -> Chips {
        let (slot, size) = (slot % self.len, self.pages[0].rows.len());
        let page = &self.pages[slot / size];
        array::from_fn(|chip| {
            let (column, sign) = page.chips[chip];
            if (page.rows[slot % size] & column).count_ones().is_multiple_of(2) {
                sign
            } else {
                -sign
            }
        })
    }

    /// Fills `products` with that of `chips` and each pattern.
    pub fn compare(&self, chips: &Chips, products: &mut [f32]) {
        let mut sums = vec![0.0; self.pages[0].rows.len()];
        for (page, products) in self.pages.iter().zip(products.chunks_mut(sums.len())) {
            sums.fill(0.0);
            for (&(column, sign), chip) in page.chips.iter().zip(chips) {
                sums[column] += sign * chip;
            }
            hadamard(&mut sums);
            products.iter_mut().zip(&page.rows).for_each(|(product, &row)| *product = sums[row]);
        }
    }
}

fn hadamard(values: &mut [f32]) {
    // The first two steps are too narrow for the loop below to be vectorized.
    for four in values.as_chunks_mut().0 {
        let [a, b, c, d] = *four;
        *four = [a + b + c + d, a - b + c - d, a + b - c - d, a - b - c + d];
    }
    for half in (2..values.len().ilog2()).map(|step| 1 << step) {
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_like_its_own_slot_and_no_other() {
        let private = Book::private(&PrivateKey::from_bytes([1; 32]), 5_000);
        for (book, slot) in [(Book::public(), 300), (private, 4_321)] {
            let mut products = vec![0.0; book.len()];
            book.compare(&book.pattern(slot), &mut products);
            assert_eq!(products.remove(slot), CHIPS as f32);
            assert!(products.iter().all(|it| it.abs() < 0.12 * CHIPS as f32));
        }
    }
}
