//! The arithmetic for AVX-512 IFMA, which multiplies eight pairs of 52-bit numbers at once.

use std::arch::x86_64::*;
use std::mem::transmute;

use crate::factor::{Factor, WORD_BITS};
use crate::kernel::Arithmetic;
use crate::ring::{LANES, Lanes, MODULUS};

pub struct Ifma;

#[inline(always)]
fn splat(value: u64) -> __m512i {
    Ifma::load(&Lanes([value; LANES]))
}

// SAFETY: the intrinsics need only AVX-512 IFMA and the foundation that it implies, which the one
// kernel that uses this type checks. The transmuted types are both 64 bytes of any value.
impl Arithmetic for Ifma {
    type Vector = __m512i;

    #[inline(always)]
    fn load(lanes: &Lanes) -> __m512i {
        unsafe { transmute(lanes.0) }
    }

    #[inline(always)]
    fn store(vector: __m512i) -> Lanes {
        Lanes(unsafe { transmute::<__m512i, [u64; LANES]>(vector) })
    }

    #[inline(always)]
    fn add(x: __m512i, y: __m512i) -> __m512i {
        unsafe { _mm512_add_epi64(x, y) }
    }

    #[inline(always)]
    fn subtract(x: __m512i, y: __m512i) -> __m512i {
        unsafe { _mm512_sub_epi64(_mm512_add_epi64(x, splat(2 * MODULUS)), y) }
    }

    #[inline(always)]
    fn fold(x: __m512i) -> __m512i {
        unsafe { _mm512_min_epu64(x, _mm512_sub_epi64(x, splat(2 * MODULUS))) }
    }

    #[inline(always)]
    fn multiply(x: __m512i, factor: Factor) -> __m512i {
        const WORD: u64 = 1 << WORD_BITS;
        unsafe {
            let quotient = _mm512_madd52hi_epu64(splat(0), x, splat(factor.ratio));
            let product = _mm512_madd52lo_epu64(splat(0), x, splat(factor.value));
            let remainder = _mm512_madd52lo_epu64(product, quotient, splat(WORD - MODULUS));
            _mm512_and_si512(remainder, splat(WORD - 1))
        }
    }
}
