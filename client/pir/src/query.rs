//! The client's question: a ciphertext (a, b) for each row, with every a expanded from one seed.

use fhe_util::{transcode_from_bytes, transcode_to_bytes};
use rand::{CryptoRng, Rng};
use zeroize::Zeroizing;

use crate::ring::{self, MODULUS, MODULUS_BITS, PLAIN_BITS, RING};
use crate::shape::{ROW_LEN, SEED_LEN};
use crate::{Error, FORMAT_VERSION, Secret, Shape};

/// A request for one record that does not show which.
pub struct Query {
    pub(crate) shape: Shape,
    bytes: Vec<u8>,
}

impl Query {
    /// Asks for the record at `index`, under a fresh secret that opens the answer.
    pub fn new(
        shape: &Shape,
        index: u32,
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Secret), Error> {
        let (wanted, _) = shape.locate(index)?;
        let secret = Secret::generate(rng);
        let key = secret.transformed();
        let seed: [u8; SEED_LEN] = rng.random();

        let mut bytes = Vec::with_capacity(shape.query_len());
        bytes.push(FORMAT_VERSION);
        bytes.extend(seed);
        for row in 0..shape.rows() {
            // b = a·s + e + Δ·[row is wanted]
            let mut b = RING.multiply(ring::uniform(&seed, row), &key);
            let noise = Zeroizing::new(RING.q.reduce_vec_i64(&ring::small(rng)));
            RING.q.add_vec(&mut b, &noise);
            b[0] = RING.q.add(b[0], u64::from(row == wanted) * (MODULUS >> PLAIN_BITS));
            bytes.extend(transcode_to_bytes(&b, MODULUS_BITS));
        }
        Ok((Self { shape: *shape, bytes }, secret))
    }

    /// Reads a query for a table of this shape.
    pub fn from_bytes(shape: &Shape, bytes: Vec<u8>) -> Result<Self, Error> {
        crate::body(&bytes, shape.query_len())?;
        Ok(Self { shape: *shape, bytes })
    }

    /// The query as it is sent.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The ciphertext of `row`, transformed for multiplying.
    pub(crate) fn ciphertext(&self, row: usize) -> [Vec<u64>; 2] {
        let seed = std::array::from_fn(|i| self.bytes[1 + i]);
        let packed = &self.bytes[1 + SEED_LEN + row * ROW_LEN..][..ROW_LEN];
        let mut b = transcode_from_bytes(packed, MODULUS_BITS);
        // Fifty bits can hold a little more than the modulus.
        RING.q.reduce_vec(&mut b);

        [ring::uniform(&seed, row), b].map(|mut half| {
            RING.ntt.forward(&mut half);
            half
        })
    }
}
