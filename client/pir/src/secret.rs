//! The client's key for one query.

use rand::CryptoRng;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::factor::Factor;
use crate::kernel::{Kernel, Multiplier};
use crate::ring::{self, DEGREE, MODULUS, PLAIN_BITS, PLAIN_LEN, ZERO};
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
        let kernel = Kernel::best();
        let key = self.multiplier(kernel);

        // Every column is opened, so that the time taken does not show where the record lies.
        let mut row = Zeroizing::new(Vec::with_capacity(shape.columns() * PLAIN_LEN));
        let (mut stripe, mut product) = ([ZERO; DEGREE], Zeroizing::new([ZERO; DEGREE]));
        for [a, b] in answer.ciphertexts(shape)? {
            stripe.iter_mut().flat_map(|lanes| &mut lanes.0).zip(a).for_each(|(c, a)| *c = a);
            (kernel.forward)(&mut stripe);
            product.fill(ZERO);
            (kernel.add_product)(&mut product, &stripe, &key);
            (kernel.backward)(&mut product);
            for (b, &product) in b.zip(product.iter().flat_map(|lanes| &lanes.0)) {
                let scaled = b + MODULUS - ring::fold(product, MODULUS);
                row.extend((ring::shrink(scaled, PLAIN_BITS) as u16).to_le_bytes());
            }
        }
        Ok(row[offset..][..shape.record_len].to_vec())
    }

    pub(crate) fn multiplier(&self, kernel: Kernel) -> Zeroizing<Multiplier> {
        let mut stripe = Zeroizing::new([ZERO; DEGREE]);
        for (lanes, byte) in stripe.iter_mut().zip(&self.0) {
            lanes.0[0] = ring::lift(byte.cast_signed().into());
        }
        (kernel.forward)(&mut stripe);
        Zeroizing::new(std::array::from_fn(|i| Factor::new(ring::reduce(stripe[i].0[0]))))
    }
}
