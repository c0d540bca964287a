//! The arithmetic for any processor, one lane after another.

use std::array;

use super::{Arithmetic, Kernel, transform};
use crate::factor::{Factor, WORD_BITS};
use crate::ring::{self, LANES, Lanes, MODULUS};

pub const KERNEL: Kernel = Kernel {
    name: "portable",
    forward: transform::forward::<Portable>,
    backward: transform::backward::<Portable>,
    add_product: transform::add_product::<Portable>,
    add_data: transform::add_data::<Portable>,
};

struct Portable;

impl Arithmetic for Portable {
    type Vector = [u64; LANES];

    #[inline(always)]
    fn load(lanes: &Lanes) -> Self::Vector {
        lanes.0
    }

    #[inline(always)]
    fn store(vector: Self::Vector) -> Lanes {
        Lanes(vector)
    }

    #[inline(always)]
    fn add(x: Self::Vector, y: Self::Vector) -> Self::Vector {
        array::from_fn(|lane| x[lane] + y[lane])
    }

    #[inline(always)]
    fn subtract(x: Self::Vector, y: Self::Vector) -> Self::Vector {
        array::from_fn(|lane| x[lane] + 2 * MODULUS - y[lane])
    }

    #[inline(always)]
    fn fold(x: Self::Vector) -> Self::Vector {
        array::from_fn(|lane| ring::fold(x[lane], 2 * MODULUS))
    }

    #[inline(always)]
    fn multiply(x: Self::Vector, factor: Factor) -> Self::Vector {
        let ratio = u128::from(factor.ratio << (64 - WORD_BITS));
        array::from_fn(|lane| {
            let quotient = ((u128::from(x[lane]) * ratio) >> 64) as u64;
            x[lane].wrapping_mul(factor.value).wrapping_sub(quotient.wrapping_mul(MODULUS))
        })
    }
}
