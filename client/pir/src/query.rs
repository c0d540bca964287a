//! The client's question: a ciphertext (a, b) for each row, with every a expanded from one seed.
//!
//! It is sent transformed, which is how the server needs it.

use rand::{CryptoRng, Rng};
use zeroize::Zeroizing;

use crate::factor::Factor;
use crate::kernel::{Kernel, Multiplier};
use crate::packing::{pack, unpack};
use crate::ring::{self, DEGREE, LANES, MODULUS, MODULUS_BITS, PLAIN_BITS, ZERO};
use crate::shape::{ROW_LEN, SEED_LEN};
use crate::{Error, FORMAT_VERSION, Secret, Shape};

const HEADER_LEN: usize = 1 + SEED_LEN;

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
        let kernel = Kernel::best();
        let key = secret.multiplier(kernel);
        let seed: [u8; SEED_LEN] = rng.random();

        let mut bytes = vec![FORMAT_VERSION; shape.query_len()];
        bytes[1..HEADER_LEN].copy_from_slice(&seed);
        let (mut a, mut b) = ([ZERO; DEGREE], Zeroizing::new([ZERO; DEGREE]));
        for (stripe, packed) in bytes[HEADER_LEN..].chunks_mut(LANES * ROW_LEN).enumerate() {
            // b = a·s + e + Δ·[row is wanted], for one row in each lane
            for (lane, row) in (stripe * LANES..shape.rows()).take(LANES).enumerate() {
                a.iter_mut().zip(ring::uniform(&seed, row)).for_each(|(a, c)| a.0[lane] = c);
                let noise = ring::small(rng);
                b.iter_mut().zip(&*noise).for_each(|(b, &e)| b.0[lane] = ring::lift(e));
                b[0].0[lane] += ring::stretch(u64::from(row == wanted), PLAIN_BITS);
            }
            (kernel.forward)(&mut b);
            b.iter_mut().flat_map(|b| &mut b.0).for_each(|c| *c = ring::fold(*c, 2 * MODULUS));
            (kernel.add_product)(&mut b, &a, &key);
            for (lane, packed) in packed.chunks_mut(ROW_LEN).enumerate() {
                pack(b.iter().map(|b| ring::fold(b.0[lane], MODULUS)), MODULUS_BITS, packed);
            }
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

    /// Prepares the ciphertext of `row` for multiplying.
    pub(crate) fn read_ciphertext(&self, row: usize, [a, b]: &mut [Multiplier; 2]) {
        let seed = std::array::from_fn(|i| self.bytes[1 + i]);
        a.iter_mut().zip(ring::uniform(&seed, row)).for_each(|(a, c)| *a = Factor::new(c));

        let packed = unpack(&self.bytes[HEADER_LEN + row * ROW_LEN..][..ROW_LEN], MODULUS_BITS);
        // Fifty bits can hold a little more than the modulus.
        b.iter_mut().zip(packed).for_each(|(b, c)| *b = Factor::new(ring::fold(c, MODULUS)));
    }
}
