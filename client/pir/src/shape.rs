//! How a table is cut into rows, and so how long its queries and answers are.

use crate::Error;
use crate::ring::{ANSWER_BITS, LANES, MODULUS_BITS, PLAIN_LEN, packed_len};

pub(crate) const SEED_LEN: usize = 32;
pub(crate) const ROW_LEN: usize = packed_len(MODULUS_BITS);
pub(crate) const COLUMN_LEN: usize = LANES * packed_len(ANSWER_BITS[0] + ANSWER_BITS[1]);

/// The size of a table. Client and server derive everything else from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(crate) records: usize,
    pub(crate) record_len: usize,
    pub(crate) per_row: usize,
}

impl Shape {
    /// The most records in a table.
    pub const MAX_RECORDS: u32 = 1 << 16;
    /// The most bytes in a record.
    pub const MAX_RECORD_LEN: usize = 1 << 20;
    /// Each row adds noise to the answer, and the parameters leave room for this many.
    pub(crate) const MAX_ROWS: usize = 4_096;

    /// A table of `records`, with rows as long as makes query and answer shortest together.
    pub fn new(records: u32, record_len: usize) -> Result<Self, Error> {
        if records > Self::MAX_RECORDS || !(1..=Self::MAX_RECORD_LEN).contains(&record_len) {
            return Err(Error::Shape);
        }
        let records = records as usize;
        (1..=records)
            .map(|per_row| Self { records, record_len, per_row })
            .filter(|shape| shape.rows() <= Self::MAX_ROWS)
            .min_by_key(|shape| shape.query_len() + shape.answer_len())
            .ok_or(Error::Shape)
    }

    /// The bytes in a query.
    pub fn query_len(&self) -> usize {
        1 + SEED_LEN + self.rows() * ROW_LEN
    }

    /// The bytes in an answer.
    pub fn answer_len(&self) -> usize {
        1 + self.columns() * COLUMN_LEN
    }

    pub(crate) fn rows(&self) -> usize {
        self.records.div_ceil(self.per_row)
    }

    /// The stripes that hold a row.
    pub(crate) fn columns(&self) -> usize {
        (self.per_row * self.record_len).div_ceil(PLAIN_LEN)
    }

    /// The row of a record, and the offset of its first byte in there.
    pub(crate) fn locate(&self, index: u32) -> Result<(usize, usize), Error> {
        let index = index as usize;
        if index >= self.records {
            return Err(Error::Index);
        }
        Ok((index / self.per_row, index % self.per_row * self.record_len))
    }
}
