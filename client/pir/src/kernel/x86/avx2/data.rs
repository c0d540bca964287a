//! `add_data` for AVX2, where a server spends nearly all of its time.
//!
//! Residues stay signed doubles from the data to the product, and are reduced only twice. A double is
//! exact up to 8·q, and a layer adds little more than q/2 to their size:
//!
//! | after layer | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 |
//! |---|---|---|---|---|---|---|---|---|---|---|---|
//! | below q times | 0.6 | 1.1 | 1.6 | 2.2 | 2.7 | 3.3 | 3.9 | 1.2 | 1.7 | 2.3 | 2.8 |

use std::arch::x86_64::*;
use std::array;
use std::mem::transmute;
use std::sync::LazyLock;

use super::{Q, WORD, from_integers, splat, to_integers, unless_negative};
use crate::kernel::Multiplier;
use crate::kernel::transform::{FORWARD, PART_LEN};
use crate::ring::{DEGREE, LANES, Lanes, MODULUS, PLAIN_LEN, Stripe};

/// Adding this to a number below 2^51 in size rounds it to a whole one.
const ROUNDER: f64 = 1.5 * WORD;

/// The two registers that a [`Lanes`] fills.
type Pair = [__m256d; 2];

/// A factor of at most q/2 in size, and its ratio to q.
type Twiddle = [f64; 2];

static TWIDDLES: LazyLock<[Twiddle; DEGREE]> = LazyLock::new(|| {
    FORWARD.map(|factor| {
        let value = factor.value as f64 - if factor.value > MODULUS / 2 { Q } else { 0.0 };
        [value, value / Q]
    })
});

#[target_feature(enable = "avx2,fma")]
pub fn add_data(
    sums: &mut [Stripe; 2],
    work: &mut Stripe,
    data: &[u8; PLAIN_LEN],
    ciphertext: &[Multiplier; 2],
) {
    // SAFETY: a `Lanes` and a `Pair` are both 64 bytes of any value, and the first is aligned more.
    let work = unsafe { transmute::<&mut Stripe, &mut [Pair; DEGREE]>(work) };
    let twiddles = &*TWIDDLES;
    split_into_parts(work, data, twiddles);
    for (index, part) in work.as_chunks_mut::<PART_LEN>().0.iter_mut().enumerate() {
        let start = index * PART_LEN;
        two_layers::<256, false>(part, start, twiddles);
        two_layers::<64, false>(part, start, twiddles);
        two_layers::<16, true>(part, start, twiddles);
        two_layers::<4, false>(part, start, twiddles);
        let [a, b] = sums.each_mut().map(|sum| &mut sum[start..][..PART_LEN]);
        let [for_a, for_b] = ciphertext.each_ref().map(|half| &half[start..][..PART_LEN]);
        for (i, &[low, high]) in part.iter().enumerate() {
            let values = [reduce(low), reduce(high)];
            multiply_add(&mut a[i], values, for_a[i].value);
            multiply_add(&mut b[i], values, for_b[i].value);
        }
    }
}

/// Reads the data, and takes it through the first three layers.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn split_into_parts(work: &mut [Pair; DEGREE], data: &[u8; PLAIN_LEN], w: &[Twiddle; DEGREE]) {
    let data = data.as_chunks::<8>().0.as_chunks::<2>().0;
    for i in 0..PART_LEN {
        for half in 0..2 {
            let mut x: [_; 8] = array::from_fn(|part| {
                let bytes = i64::from_le_bytes(data[part * PART_LEN + i][half]);
                _mm256_cvtepi32_pd(_mm_cvtepi16_epi32(_mm_cvtsi64_si128(bytes)))
            });
            for k in 0..4 {
                (x[k], x[k + 4]) = butterfly(x[k], x[k + 4], w[1]);
            }
            let left = quarter([x[0], x[1], x[2], x[3]], [w[2], w[4], w[5]]);
            let right = quarter([x[4], x[5], x[6], x[7]], [w[3], w[6], w[7]]);
            for k in 0..4 {
                work[k * PART_LEN + i][half] = left[k];
                work[(k + 4) * PART_LEN + i][half] = right[k];
            }
        }
    }
}

/// Quarters each piece of `LEN` in a part that begins at `start` in its stripe.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn two_layers<const LEN: usize, const REDUCES: bool>(
    part: &mut [Pair; PART_LEN],
    start: usize,
    twiddles: &[Twiddle; DEGREE],
) {
    for (n, piece) in ((DEGREE + start) / LEN..).zip(part.as_chunks_mut::<LEN>().0) {
        let twiddles = [twiddles[n], twiddles[2 * n], twiddles[2 * n + 1]];
        for i in 0..LEN / 4 {
            for half in 0..2 {
                let mut x: [_; 4] = array::from_fn(|k| piece[i + k * LEN / 4][half]);
                // The other two are multiplied, which reduces them.
                if REDUCES {
                    (x[0], x[1]) = (reduce(x[0]), reduce(x[1]));
                }
                for (k, value) in quarter(x, twiddles).into_iter().enumerate() {
                    piece[i + k * LEN / 4][half] = value;
                }
            }
        }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn quarter([a, b, c, d]: [__m256d; 4], [whole, left, right]: [Twiddle; 3]) -> [__m256d; 4] {
    let ((a, c), (b, d)) = (butterfly(a, c, whole), butterfly(b, d, whole));
    let ((a, b), (c, d)) = (butterfly(a, b, left), butterfly(c, d, right));
    [a, b, c, d]
}

/// x ± w·y, for a y below 4·q in size. The product is below q/2 + y/32.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn butterfly(x: __m256d, y: __m256d, [value, ratio]: Twiddle) -> (__m256d, __m256d) {
    let rounded = _mm256_mul_pd(y, splat(value));
    let lost = _mm256_fmsub_pd(y, splat(value), rounded);
    let product = _mm256_add_pd(_mm256_fnmadd_pd(whole(y, ratio), splat(Q), rounded), lost);
    (_mm256_add_pd(x, product), _mm256_sub_pd(x, product))
}

/// Adds the product of reduced `values` and a `factor` to residues that stay below 2·q.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn multiply_add(sums: &mut Lanes, values: Pair, factor: u64) {
    // SAFETY: both types are 64 bytes of any value.
    let mut pair = unsafe { transmute::<[u64; LANES], Pair>(sums.0) };
    let factor = from_integers(splat(f64::from_bits(factor)));
    for (sum, value) in pair.iter_mut().zip(values) {
        let rounded = _mm256_mul_pd(value, factor);
        let lost = _mm256_fmsub_pd(value, factor, rounded);
        // With q taken off, this is between −1.7·q and 1.7·q.
        let total = _mm256_sub_pd(_mm256_or_pd(*sum, splat(WORD)), splat(WORD + Q));
        let total = _mm256_add_pd(total, lost);
        let total = _mm256_add_pd(total, reduce(rounded));
        *sum = to_integers(unless_negative(total, _mm256_add_pd(total, splat(2.0 * Q))));
    }
    // SAFETY: as above.
    sums.0 = unsafe { transmute::<Pair, [u64; LANES]>(pair) };
}

/// Takes the nearest multiple of q off.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn reduce(x: __m256d) -> __m256d {
    _mm256_fnmadd_pd(whole(x, 1.0 / Q), splat(Q), x)
}

/// The whole number nearest to a product.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn whole(x: __m256d, factor: f64) -> __m256d {
    _mm256_sub_pd(_mm256_fmadd_pd(x, splat(factor), splat(ROUNDER)), splat(ROUNDER))
}
