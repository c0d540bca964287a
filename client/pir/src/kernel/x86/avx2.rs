//! The arithmetic for AVX2, whose widest multiplier is that for floating point.
//!
//! Every result is exact. A double holds any whole number below 2^53, and a fused multiply-add
//! recovers what rounding took from a product.

mod data;

use std::arch::x86_64::*;
use std::mem::transmute;

pub use data::add_data;

use crate::factor::{Factor, WORD_BITS};
use crate::kernel::Arithmetic;
use crate::ring::{LANES, Lanes, MODULUS};

pub struct Avx2;

const Q: f64 = MODULUS as f64;

/// 2^52. From here to 2^53 the doubles are the whole numbers, and their low bits count them.
const WORD: f64 = (1u64 << WORD_BITS) as f64;

// SAFETY, for the whole file: the intrinsics need only AVX2 and FMA, which the one kernel that uses
// this type checks. The transmuted types are both 64 bytes of any value.
impl Arithmetic for Avx2 {
    type Vector = [__m256d; 2];

    #[inline(always)]
    fn load(lanes: &Lanes) -> Self::Vector {
        let [low, high] = unsafe { transmute::<[u64; LANES], Self::Vector>(lanes.0) };
        [from_integers(low), from_integers(high)]
    }

    #[inline(always)]
    fn store([low, high]: Self::Vector) -> Lanes {
        let integers = [to_integers(low), to_integers(high)];
        Lanes(unsafe { transmute::<Self::Vector, [u64; LANES]>(integers) })
    }

    #[inline(always)]
    fn add(x: Self::Vector, y: Self::Vector) -> Self::Vector {
        unsafe { [_mm256_add_pd(x[0], y[0]), _mm256_add_pd(x[1], y[1])] }
    }

    #[inline(always)]
    fn subtract(x: Self::Vector, y: Self::Vector) -> Self::Vector {
        let x = Self::add(x, [splat(2.0 * Q); 2]);
        unsafe { [_mm256_sub_pd(x[0], y[0]), _mm256_sub_pd(x[1], y[1])] }
    }

    #[inline(always)]
    fn fold(x: Self::Vector) -> Self::Vector {
        let less = Self::add(x, [splat(-2.0 * Q); 2]);
        [unless_negative(less[0], x[0]), unless_negative(less[1], x[1])]
    }

    #[inline(always)]
    fn multiply([low, high]: Self::Vector, factor: Factor) -> Self::Vector {
        let value = splat(factor.value.cast_signed() as f64);
        let ratio = splat(factor.ratio.cast_signed() as f64 / WORD);
        [multiply(low, value, ratio), multiply(high, value, ratio)]
    }
}

#[inline(always)]
fn multiply(x: __m256d, value: __m256d, ratio: __m256d) -> __m256d {
    unsafe {
        let quotient = _mm256_sub_pd(_mm256_fmadd_pd(x, ratio, splat(WORD)), splat(WORD));
        let rounded = _mm256_mul_pd(x, value);
        let lost = _mm256_fmsub_pd(x, value, rounded);
        // The quotient was rounded to the nearest, so this is between −q/2 and 3·q/2.
        let remainder = _mm256_add_pd(_mm256_fnmadd_pd(quotient, splat(Q), rounded), lost);
        unless_negative(remainder, _mm256_add_pd(remainder, splat(Q)))
    }
}

#[inline(always)]
fn unless_negative(x: __m256d, otherwise: __m256d) -> __m256d {
    unsafe { _mm256_blendv_pd(x, otherwise, x) }
}

#[inline(always)]
fn from_integers(x: __m256d) -> __m256d {
    unsafe { _mm256_sub_pd(_mm256_or_pd(x, splat(WORD)), splat(WORD)) }
}

#[inline(always)]
fn to_integers(x: __m256d) -> __m256d {
    unsafe { _mm256_xor_pd(_mm256_add_pd(x, splat(WORD)), splat(WORD)) }
}

#[inline(always)]
fn splat(value: f64) -> __m256d {
    unsafe { _mm256_set1_pd(value) }
}
