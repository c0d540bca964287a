//! `add_data` for AVX2, where a server spends nearly all of its time.
//!
//! Residues stay signed doubles from the data to the sum, and are reduced only once on the way. A double is
//! exact up to 8·q, and a layer adds little more than q/2 to their size:
//!
//! | after layer | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 |
//! |---|---|---|---|---|---|---|---|---|---|---|---|
//! | below q times | 0.6 | 1.1 | 1.6 | 2.2 | 2.7 | 3.3 | 3.9 | 1.2 | 1.7 | 2.3 | 2.8 |

use std::arch::x86_64::*;
use std::array;
use std::mem::transmute;
use std::sync::LazyLock;

use super::{Q, WORD, from_integers, splat, to_integers};
use crate::kernel::transform::{FORWARD, PART_LEN};
use crate::kernel::{BATCH_ROWS, Term};
use crate::ring::{DEGREE, MODULUS, PLAIN_LEN, Stripe, fold};

/// Adding this to a number below 2^51 in size rounds it to a whole one.
const ROUNDER: f64 = 1.5 * WORD;

/// The two registers that a `Lanes` fills.
type Pair = [__m256d; 2];

/// A factor of at most q/2 in size, and its ratio to q.
type Twiddle = [f64; 2];

static TWIDDLES: LazyLock<[Twiddle; DEGREE]> =
    LazyLock::new(|| FORWARD.map(|factor| centered(factor.value)).map(|value| [value, value / Q]));

#[target_feature(enable = "avx2,fma")]
pub fn add_data(sums: &mut [Stripe; 2], work: &mut Stripe, terms: &[Term]) {
    // Sums start below q in size, and each term adds less than 0.87·q.
    assert!(terms.len() <= BATCH_ROWS && BATCH_ROWS <= 8);
    // SAFETY: a `Lanes` and a `Pair` are both 64 bytes of any value, and the first is aligned more.
    let (sums, work) = unsafe {
        (
            transmute::<&mut [Stripe; 2], &mut [[Pair; DEGREE]; 2]>(sums),
            transmute::<&mut Stripe, &mut [Pair; DEGREE]>(work),
        )
    };
    for sum in sums.as_flattened_mut().as_flattened_mut() {
        *sum = _mm256_sub_pd(from_integers(*sum), splat(Q));
    }
    let twiddles = &*TWIDDLES;
    for (data, ciphertext) in terms {
        split_into_parts(work, data, twiddles);
        for (index, part) in work.as_chunks_mut::<PART_LEN>().0.iter_mut().enumerate() {
            let start = index * PART_LEN;
            two_layers::<256, false>(part, start, twiddles);
            two_layers::<64, false>(part, start, twiddles);
            two_layers::<16, true>(part, start, twiddles);
            two_layers::<4, false>(part, start, twiddles);
            let [a, b] = sums.each_mut().map(|sum| &mut sum[start..][..PART_LEN]);
            let [for_a, for_b] = ciphertext.each_ref().map(|half| &half[start..][..PART_LEN]);
            for (i, values) in part.iter().enumerate() {
                multiply_add(&mut a[i], values, centered(for_a[i].value));
                multiply_add(&mut b[i], values, centered(for_b[i].value));
            }
        }
    }
    for sum in sums.as_flattened_mut().as_flattened_mut() {
        *sum = to_integers(_mm256_add_pd(reduce(*sum), splat(Q)));
    }
}

/// A residue as a number of at most q/2 in size.
#[inline(always)]
fn centered(residue: u64) -> f64 {
    (fold(residue + MODULUS / 2, MODULUS).cast_signed() - (MODULUS / 2).cast_signed()) as f64
}

/// Reads the data, and takes it through the first three layers.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn split_into_parts(work: &mut [Pair; DEGREE], data: &[u8; PLAIN_LEN], w: &[Twiddle; DEGREE]) {
    let data = data.as_chunks::<8>().0.as_chunks::<2>().0;
    for i in 0..PART_LEN {
        let mut x: [Pair; 8] = array::from_fn(|part| {
            data[part * PART_LEN + i].map(|bytes| {
                _mm256_cvtepi32_pd(_mm_cvtepi16_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(bytes))))
            })
        });
        for k in [0, 2] {
            ([x[k], x[k + 1]], [x[k + 4], x[k + 5]]) =
                butterflies([x[k], x[k + 1]], [x[k + 4], x[k + 5]], [w[1]; 2]);
        }
        for (half, &values) in x.as_chunks().0.iter().enumerate() {
            for (k, value) in quarter(values, [w[2 + half], w[4 + 2 * half], w[5 + 2 * half]])
                .into_iter()
                .enumerate()
            {
                work[(4 * half + k) * PART_LEN + i] = value;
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
            let mut x: [_; 4] = array::from_fn(|k| piece[i + k * LEN / 4]);
            // The other two are multiplied, which reduces them.
            if REDUCES {
                x[..2].as_flattened_mut().iter_mut().for_each(|value| *value = reduce(*value));
            }
            for (k, value) in quarter(x, twiddles).into_iter().enumerate() {
                piece[i + k * LEN / 4] = value;
            }
        }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn quarter([a, b, c, d]: [Pair; 4], [whole, left, right]: [Twiddle; 3]) -> [Pair; 4] {
    let ([a, b], [c, d]) = butterflies([a, b], [c, d], [whole; 2]);
    let ([a, c], [b, d]) = butterflies([a, c], [b, d], [left, right]);
    [a, b, c, d]
}

/// x ± w·y, for each y below 4·q in size. The product is below q/2 + y/32.
///
/// Each step is taken in all four registers before the next, which has to wait for it.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn butterflies(x: [Pair; 2], y: [Pair; 2], w: [Twiddle; 2]) -> ([Pair; 2], [Pair; 2]) {
    macro_rules! each {
        (|$i:ident, $j:ident| $step:expr) => {{
            let mut all = x;
            for ($i, $j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                all[$i][$j] = $step;
            }
            all
        }};
    }
    let shifted = each!(|i, j| _mm256_fmadd_pd(y[i][j], splat(w[i][1]), splat(ROUNDER)));
    let rounded = each!(|i, j| _mm256_mul_pd(y[i][j], splat(w[i][0])));
    let quotient = each!(|i, j| _mm256_sub_pd(shifted[i][j], splat(ROUNDER)));
    let lost = each!(|i, j| _mm256_fmsub_pd(y[i][j], splat(w[i][0]), rounded[i][j]));
    let rest = each!(|i, j| _mm256_fnmadd_pd(quotient[i][j], splat(Q), rounded[i][j]));
    let product = each!(|i, j| _mm256_add_pd(rest[i][j], lost[i][j]));
    (
        each!(|i, j| _mm256_add_pd(x[i][j], product[i][j])),
        each!(|i, j| _mm256_sub_pd(x[i][j], product[i][j])),
    )
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn multiply_add(sums: &mut Pair, values: &Pair, factor: f64) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        let rounded = _mm256_mul_pd(value, splat(factor));
        let lost = _mm256_fmsub_pd(value, splat(factor), rounded);
        *sum = _mm256_add_pd(*sum, _mm256_add_pd(reduce(rounded), lost));
    }
}

/// Takes the nearest multiple of q off.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn reduce(x: __m256d) -> __m256d {
    let quotient =
        _mm256_sub_pd(_mm256_fmadd_pd(x, splat(1.0 / Q), splat(ROUNDER)), splat(ROUNDER));
    _mm256_fnmadd_pd(quotient, splat(Q), x)
}
