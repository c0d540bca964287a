//! The server's work: the sum of every row times its ciphertext.

use fhe_util::{transcode_from_bytes, transcode_to_bytes};
use rayon::prelude::*;

use crate::ring::{self, ANSWER_BITS, DEGREE, MODULUS, PLAIN_LEN, RING, packed_len};
use crate::shape::COLUMN_LEN;
use crate::{Error, FORMAT_VERSION, Query, Shape};

/// The wanted row, encrypted under the client's secret.
pub struct Answer(Vec<u8>);

/// One column's ciphertext while it is added up. A product has 100 bits, so the sum of all rows
/// fits without reducing.
type Sum = [Vec<u128>; 2];

impl Query {
    /// Answers from the table whose records `write` produces, given an index and a buffer to fill.
    ///
    /// Each record is asked for once, from several threads and in no fixed order.
    pub fn answer(&self, write: impl Fn(u32, &mut [u8]) + Sync) -> Answer {
        // Sums are large, so there is one set for each thread and not for each row.
        let threads = rayon::current_num_threads();
        let parts: Vec<_> = (0..threads.min(self.shape.rows()))
            .into_par_iter()
            .map(|first| self.add_up((first..self.shape.rows()).step_by(threads), &write))
            .collect();

        let mut bytes = Vec::with_capacity(self.shape.answer_len());
        bytes.push(FORMAT_VERSION);
        for column in 0..self.shape.columns() {
            for (half, bits) in ANSWER_BITS.into_iter().enumerate() {
                let total = |i: usize| parts.iter().map(|sums| sums[column][half][i]).sum();
                let mut poly: Vec<_> = (0..DEGREE).map(|i| RING.q.reduce_u128(total(i))).collect();
                RING.ntt.backward(&mut poly);
                poly.iter_mut().for_each(|c| *c = ring::shrink(*c, bits));
                bytes.extend(transcode_to_bytes(&poly, bits));
            }
        }
        Answer(bytes)
    }

    fn add_up(
        &self,
        rows: impl Iterator<Item = usize>,
        write: &impl Fn(u32, &mut [u8]),
    ) -> Vec<Sum> {
        let Shape { records, record_len, per_row } = self.shape;
        let mut sums = vec![[vec![0; DEGREE], vec![0; DEGREE]]; self.shape.columns()];
        let mut data = vec![0; self.shape.columns() * PLAIN_LEN];
        let mut plain = vec![0; DEGREE];

        for row in rows {
            data.fill(0);
            let indices = (row * per_row..records).take(per_row);
            for (index, record) in indices.zip(data.chunks_exact_mut(record_len)) {
                write(index as u32, record);
            }

            let ciphertext = self.ciphertext(row);
            for (sum, data) in sums.iter_mut().zip(data.chunks_exact(PLAIN_LEN)) {
                encode(data, &mut plain);
                for (sum, half) in sum.iter_mut().zip(&ciphertext) {
                    for ((sum, &half), &plain) in sum.iter_mut().zip(half).zip(&plain) {
                        *sum = u128::wrapping_add(*sum, u128::from(half) * u128::from(plain));
                    }
                }
            }
        }
        sums
    }
}

/// Turns table data into a transformed polynomial. Signed coefficients halve the noise.
fn encode(data: &[u8], plain: &mut [u64]) {
    for (coefficient, &pair) in plain.iter_mut().zip(data.as_chunks().0) {
        let value = i64::from(i16::from_le_bytes(pair));
        *coefficient = if value < 0 { MODULUS.wrapping_add_signed(value) } else { value as u64 };
    }
    RING.ntt.forward(plain);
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

    /// Each column's ciphertext (a, b), modulo q again.
    pub(crate) fn ciphertexts(
        &self,
        shape: &Shape,
    ) -> Result<impl Iterator<Item = [Vec<u64>; 2]>, Error> {
        let unpack = |packed, bits| {
            let rounded = transcode_from_bytes(packed, bits);
            rounded.into_iter().map(|c| ring::stretch(c, bits)).collect()
        };
        let columns = crate::body(&self.0, shape.answer_len())?.chunks_exact(COLUMN_LEN);
        Ok(columns.map(move |column| {
            let (a, b) = column.split_at(packed_len(ANSWER_BITS[0]));
            [unpack(a, ANSWER_BITS[0]), unpack(b, ANSWER_BITS[1])]
        }))
    }
}
