//! The server's work: the sum of every row times its ciphertext.

use rayon::prelude::*;

use crate::factor::Factor;
use crate::kernel::{BATCH_ROWS, Kernel, Multiplier};
use crate::packing::{pack, unpack};
use crate::ring::{self, ANSWER_BITS, DEGREE, LANES, PLAIN_LEN, Stripe, ZERO, packed_len};
use crate::shape::COLUMN_LEN;
use crate::{Error, FORMAT_VERSION, Query, Shape};

/// Where b starts in a column of the answer.
const B_START: usize = LANES * packed_len(ANSWER_BITS[0]);

/// The wanted row, encrypted under the client's secret.
pub struct Answer(Vec<u8>);

type Writer<'a> = &'a (dyn Fn(u32, &mut [u8]) + Sync);

impl Query {
    /// Answers from the table whose records `write` produces, given an index and a buffer to fill.
    ///
    /// Each record is asked for once, from several threads and in no fixed order. Memory grows with
    /// the square root of the table, and not with the number of threads.
    pub fn answer(&self, write: impl Fn(u32, &mut [u8]) + Sync) -> Answer {
        // Entering the pool once saves waking it for every batch.
        rayon::scope(|_| self.answer_with(Kernel::best(), &write))
    }

    /// Not generic, so that it is optimized as this crate is and not as its caller.
    #[doc(hidden)]
    pub fn answer_with(&self, kernel: Kernel, write: Writer) -> Answer {
        let (rows, columns) = (self.shape.rows(), self.shape.columns());
        let mut sums = vec![ZERO; columns * 2 * DEGREE];
        let sums: &mut [[Stripe; 2]] = sums.as_chunks_mut().0.as_chunks_mut().0;
        let mut batch: Vec<_> = (0..rows.min(BATCH_ROWS)).map(|_| Row::new(columns)).collect();

        for first in (0..rows).step_by(BATCH_ROWS) {
            batch.truncate(rows - first);
            batch.par_iter_mut().enumerate().for_each(|(i, row)| row.load(self, first + i, write));
            sums.par_iter_mut().enumerate().for_each(|(i, sums)| add(kernel, sums, &batch, i));
        }

        let mut bytes = vec![FORMAT_VERSION; self.shape.answer_len()];
        bytes[1..].par_chunks_mut(COLUMN_LEN).zip(sums).for_each(|(column, sums)| {
            let (a, b) = column.split_at_mut(B_START);
            for ((packed, sum), bits) in [a, b].into_iter().zip(sums).zip(ANSWER_BITS) {
                (kernel.backward)(sum);
                let coefficients = sum.iter().flat_map(|lanes| &lanes.0);
                pack(coefficients.map(|&c| ring::shrink(c, bits)), bits, packed);
            }
        });
        Answer(bytes)
    }
}

/// A row of the table, and the ciphertext that multiplies it.
struct Row {
    data: Vec<u8>,
    ciphertext: Box<[Multiplier; 2]>,
}

impl Row {
    fn new(columns: usize) -> Self {
        let ciphertext = Box::new([[Factor::default(); DEGREE]; 2]);
        Self { data: vec![0; columns * PLAIN_LEN], ciphertext }
    }

    fn load(&mut self, query: &Query, row: usize, write: Writer) {
        let Shape { records, record_len, per_row } = query.shape;
        query.read_ciphertext(row, &mut self.ciphertext);
        let indices = row * per_row..(row + 1) * per_row;
        self.data.par_chunks_mut(record_len).zip(indices).for_each(|(record, index)| {
            record.fill(0);
            if index < records {
                write(index as u32, record);
            }
        });
    }
}

/// Adds one column of `rows` to its sums.
// Inlined, the stripe would take stack at every level of rayon's recursion.
#[inline(never)]
fn add(kernel: Kernel, sums: &mut [Stripe; 2], rows: &[Row], column: usize) {
    let terms =
        Vec::from_iter(rows.iter().map(|row| (&row.data.as_chunks().0[column], &*row.ciphertext)));
    (kernel.add_data)(sums, &mut [ZERO; DEGREE], &terms);
}

impl Answer {
    /// Reads an answer from a table of this shape.
    pub fn from_bytes(shape: &Shape, bytes: Vec<u8>) -> Result<Self, Error> {
        crate::body(&bytes, shape.answer_len())?;
        Ok(Self(bytes))
    }

    /// The answer as it is sent.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The coefficients of each column's a and b, modulo q again and in the order of a stripe.
    pub(crate) fn ciphertexts(
        &self,
        shape: &Shape,
    ) -> Result<impl Iterator<Item = [impl Iterator<Item = u64>; 2]>, Error> {
        let read = |packed, bits| unpack(packed, bits).map(move |c| ring::stretch(c, bits));
        let columns = crate::body(&self.0, shape.answer_len())?.chunks_exact(COLUMN_LEN);
        Ok(columns.map(move |column| {
            let (a, b) = column.split_at(B_START);
            [read(a, ANSWER_BITS[0]), read(b, ANSWER_BITS[1])]
        }))
    }
}
