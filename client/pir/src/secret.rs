//! The client's key for one query.

use rand::CryptoRng;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::ring::{self, DEGREE, PLAIN_BITS, RING};
use crate::{Answer, Error, Shape};

/// Opens the answer to one query, and would show what that query asked for.
#[derive(ZeroizeOnDrop)]
pub struct Secret([u8; Self::LEN]);

impl Secret {
    /// The bytes in a secret: one for each coefficient.
    pub const LEN: usize = DEGREE;

    pub(crate) fn generate(rng: &mut impl CryptoRng) -> Self {
        let coefficients = ring::small(rng);
        Self(std::array::from_fn(|i| coefficients[i] as u8))
    }

    /// Restores a secret that was saved with an answer.
    pub fn from_bytes(bytes: &[u8; Self::LEN]) -> Self {
        Self(*bytes)
    }

    /// The secret, for saving.
    pub fn as_bytes(&self) -> &[u8; Self::LEN] {
        &self.0
    }

    /// The record at `index`, from the answer to the query for it.
    ///
    /// A dishonest server can make this anything, so the record needs its own authentication.
    pub fn open(&self, shape: &Shape, index: u32, answer: &Answer) -> Result<Vec<u8>, Error> {
        let (_, offset) = shape.locate(index)?;
        let key = self.transformed();

        let mut row = Zeroizing::new(Vec::new());
        for [a, mut b] in answer.ciphertexts(shape)? {
            RING.q.sub_vec(&mut b, &RING.multiply(a, &key));
            row.extend(
                b.into_iter().flat_map(|c| (ring::shrink(c, PLAIN_BITS) as u16).to_le_bytes()),
            );
        }
        Ok(row[offset..][..shape.record_len].to_vec())
    }

    pub(crate) fn transformed(&self) -> Zeroizing<Vec<u64>> {
        let signed = Zeroizing::new(self.0.map(|byte| i64::from(byte as i8)));
        let mut key = Zeroizing::new(RING.q.reduce_vec_i64(&*signed));
        RING.ntt.forward(&mut key);
        key
    }
}
