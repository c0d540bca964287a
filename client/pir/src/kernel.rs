//! The work on stripes, compiled once for each instruction set and chosen at run time.

mod portable;
mod transform;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use crate::factor::Factor;
use crate::ring::{DEGREE, Lanes, PLAIN_LEN, Stripe};

/// A transformed polynomial that multiplies all eight of a stripe.
pub type Multiplier = [Factor; DEGREE];

/// Table data, and the ciphertext (a, b) that multiplies it.
pub type Term<'a> = (&'a [u8; PLAIN_LEN], &'a [Multiplier; 2]);

/// The rows that are in memory at once. A column's sums stay in the cache for this many.
pub const BATCH_ROWS: usize = 8;

/// Operations that this processor can run. Residues are reduced only as far as each says.
#[derive(Clone, Copy)]
pub struct Kernel {
    /// The instruction set.
    pub name: &'static str,
    /// Transforms a stripe. Takes and leaves residues below 4·q.
    pub(crate) forward: fn(&mut Stripe),
    /// Undoes `forward`. Takes and leaves residues below 2·q.
    pub(crate) backward: fn(&mut Stripe),
    /// Adds the product of a transformed stripe and a multiplier to a sum, which stays below 2·q.
    pub(crate) add_product: fn(&mut Stripe, &Stripe, &Multiplier),
    /// Adds the products of up to [`BATCH_ROWS`] terms to the sums. The stripe is room to work in.
    pub(crate) add_data: fn(&mut [Stripe; 2], &mut Stripe, &[Term]),
}

impl Kernel {
    /// The fastest kernel.
    pub(crate) fn best() -> Self {
        Self::tuned().next().unwrap_or(portable::KERNEL)
    }

    /// Every kernel that this processor can run, from the fastest down.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::tuned().chain([portable::KERNEL])
    }

    /// The kernels for this processor's extensions, from the fastest down.
    fn tuned() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        return x86::kernels();
        #[cfg(not(target_arch = "x86_64"))]
        std::iter::empty()
    }
}

/// What an instruction set has to provide, for each of eight lanes.
trait Arithmetic {
    /// A register.
    type Vector: Copy;

    fn load(lanes: &Lanes) -> Self::Vector;
    fn store(vector: Self::Vector) -> Lanes;
    fn add(x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// x − y + 2·q, which is positive for a y below 2·q.
    fn subtract(x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Takes x from below 4·q to below 2·q.
    fn fold(x: Self::Vector) -> Self::Vector;
    /// A product below 2·q, for an x below 4·q.
    fn multiply(x: Self::Vector, factor: Factor) -> Self::Vector;
}

#[cfg(test)]
mod tests {
    use std::array;
    use std::sync::LazyLock;

    use fhe_math::ntt::NttOperator;
    use fhe_math::zq::Modulus;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::ring::{LANES, MODULUS, ZERO};

    static Q: LazyLock<Modulus> = LazyLock::new(|| Modulus::new(MODULUS).unwrap());

    /// Residues below `bound`: the largest in lane 0, and random ones in the others.
    fn stripe(bound: u64, rng: &mut ChaCha8Rng) -> Box<Stripe> {
        let mut residue = |lane| if lane == 0 { bound - 1 } else { rng.random_range(0..bound) };
        Box::new(array::from_fn(|_| Lanes(array::from_fn(&mut residue))))
    }

    fn polynomial(stripe: &Stripe, lane: usize) -> Vec<u64> {
        stripe.iter().map(|lanes| lanes.0[lane] % MODULUS).collect()
    }

    #[test]
    fn products_are_those_of_fhe_math() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let (x, y) = (stripe(4 * MODULUS, &mut rng), stripe(4 * MODULUS, &mut rng));
        let ntt = NttOperator::new(&Q, DEGREE).unwrap();
        let expected = |lane| {
            let (mut x, mut y) = (polynomial(&x, lane), polynomial(&y, 1));
            ntt.forward(&mut x);
            ntt.forward(&mut y);
            Q.mul_vec(&mut x, &y);
            ntt.backward(&mut x);
            x
        };

        for kernel in Kernel::all() {
            let (mut x, mut y, mut product) = (x.clone(), y.clone(), [ZERO; DEGREE]);
            (kernel.forward)(&mut x);
            (kernel.forward)(&mut y);
            let multiplier = array::from_fn(|i| Factor::new(y[i].0[1] % MODULUS));
            (kernel.add_product)(&mut product, &x, &multiplier);
            (kernel.backward)(&mut product);
            assert!((0..LANES).all(|lane| polynomial(&product, lane) == expected(lane)));
        }
    }

    #[test]
    fn every_kernel_adds_data_as_the_portable_one_does() {
        let residues = |kernel: Kernel, data: &[u8; PLAIN_LEN]| {
            let mut rng = ChaCha8Rng::seed_from_u64(1);
            let mut sums = vec![*stripe(2 * MODULUS, &mut rng); 2];
            sums[1].iter_mut().for_each(|lanes| lanes.0[1] = 0);
            let random = array::from_fn(|_| Factor::new(rng.random_range(0..MODULUS)));
            let ciphertext = [random, [Factor::new(MODULUS / 2); DEGREE]];
            let both = sums.first_chunk_mut().unwrap();
            (kernel.add_data)(both, &mut [ZERO; DEGREE], &[(data, &ciphertext); BATCH_ROWS]);

            let sums = Vec::from_iter(sums.iter().flatten().flat_map(|lanes| lanes.0));
            assert!(sums.iter().all(|&sum| sum < 2 * MODULUS));
            Q.reduce_vec_new(&sums)
        };
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        let extremes = [0, 0x7f, 0x80, 0xff].map(|byte| [byte; PLAIN_LEN]);
        for data in (0..8).map(|_| rng.random()).chain(extremes) {
            let expected = residues(portable::KERNEL, &data);
            assert!(Kernel::tuned().all(|kernel| residues(kernel, &data) == expected));
        }
    }

    #[test]
    fn products_at_the_ends_of_their_ranges_are_exact_and_below_twice_the_modulus() {
        let q = MODULUS;
        let ends = Lanes([0, 1, q - 1, q, 2 * q - 1, 2 * q, 3 * q + 1, 4 * q - 1]);
        let factors = array::from_fn(|i| Factor::new((i as u64 + q - DEGREE as u64 / 2) % q));
        for kernel in Kernel::all() {
            let mut sums = [Lanes([2 * q - 1; LANES]); DEGREE];
            (kernel.add_product)(&mut sums, &[ends; DEGREE], &factors);
            for (sums, factor) in sums.iter().zip(&factors) {
                assert!(sums.0.iter().all(|&sum| sum < 2 * q));
                let expected = ends.0.map(|x| Q.sub(Q.mul(x % q, factor.value), 1));
                assert_eq!(sums.0.map(|sum| sum % q), expected);
            }
        }
    }

    /// Queries are sent transformed, so the order of the values is part of the wire format.
    #[test]
    fn value_k_is_taken_at_the_root_to_the_power_of_twice_k_reversed_plus_one() {
        let mut x = [ZERO; DEGREE];
        x[1] = Lanes([1; LANES]);
        (Kernel::best().forward)(&mut x);
        for (k, value) in (0u64..).zip(polynomial(&x, 0)) {
            assert_eq!(value, Q.pow(1_080_667_890_455, 2 * (k.reverse_bits() >> 53) + 1));
        }
    }
}
