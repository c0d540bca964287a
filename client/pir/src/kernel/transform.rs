//! The negacyclic number-theoretic transform, with Harvey's lazy butterflies.
//!
//! Value k of a transformed polynomial is its value at ψ^(2·k′ + 1), where k′ is the 11 bits of k
//! reversed. Everything here is inlined, so that it is compiled with its caller's instruction set.

use std::array;
use std::sync::LazyLock;

use super::{Arithmetic, Multiplier, Term};
use crate::factor::Factor;
use crate::ring::{self, DEGREE, LANES, Lanes, MODULUS, PLAIN_LEN, Stripe};

/// ψ, the smallest root of x^2048 + 1.
const ROOT: u64 = 1_080_667_890_455;

/// A part of a stripe that fits the nearest cache: 16 KB.
pub const PART_LEN: usize = 256;

/// The transform halves a stripe again and again. Numbering the pieces from 1 for the whole, with
/// 2·n and 2·n + 1 for the halves of n, entry n is the factor for piece n.
type Twiddles = [Factor; DEGREE];

pub static FORWARD: LazyLock<Twiddles> = LazyLock::new(|| twiddles(ROOT));
static BACKWARD: LazyLock<Twiddles> =
    LazyLock::new(|| twiddles(ring::power(ROOT, 2 * DEGREE as u64 - 1)));

fn twiddles(root: u64) -> Twiddles {
    let reversed = |piece: usize| (piece as u64).reverse_bits() >> (64 - DEGREE.ilog2());
    array::from_fn(|piece| Factor::new(ring::power(root, reversed(piece))))
}

#[inline(always)]
pub fn forward<A: Arithmetic>(stripe: &mut Stripe) {
    let twiddles = &*FORWARD;
    split_into_parts::<A>(stripe, twiddles);
    for (index, part) in stripe.as_chunks_mut().0.iter_mut().enumerate() {
        finish_part::<A>(part, index, twiddles);
    }
}

#[inline(always)]
pub fn add_data<A: Arithmetic>(sums: &mut [Stripe; 2], work: &mut Stripe, terms: &[Term]) {
    for (data, ciphertext) in terms {
        add_term::<A>(sums, work, data, ciphertext);
    }
}

#[inline(always)]
fn add_term<A: Arithmetic>(
    sums: &mut [Stripe; 2],
    work: &mut Stripe,
    data: &[u8; PLAIN_LEN],
    ciphertext: &[Multiplier; 2],
) {
    // Signed coefficients halve the noise.
    for (lanes, pairs) in work.iter_mut().zip(data.as_chunks().0.as_chunks::<LANES>().0) {
        lanes.0 = array::from_fn(|lane| ring::lift(i16::from_le_bytes(pairs[lane]).into()));
    }
    let twiddles = &*FORWARD;
    split_into_parts::<A>(work, twiddles);
    // Each part is multiplied while it is still in the cache.
    for (index, part) in work.as_chunks_mut().0.iter_mut().enumerate() {
        finish_part::<A>(part, index, twiddles);
        let start = index * PART_LEN;
        for (sum, half) in sums.iter_mut().zip(ciphertext) {
            multiply_add::<A>(&mut sum[start..], part, &half[start..]);
        }
    }
}

#[inline(always)]
pub fn add_product<A: Arithmetic>(sum: &mut Stripe, stripe: &Stripe, multiplier: &Multiplier) {
    multiply_add::<A>(sum, stripe, multiplier);
}

#[inline(always)]
pub fn backward<A: Arithmetic>(stripe: &mut Stripe) {
    let twiddles = &*BACKWARD;
    for half in (0..DEGREE.ilog2()).map(|layer| 1 << layer) {
        for (piece, &twiddle) in stripe.chunks_mut(2 * half).zip(&twiddles[DEGREE / (2 * half)..]) {
            let (left, right) = piece.split_at_mut(half);
            for (left, right) in left.iter_mut().zip(right) {
                let (x, y) = (A::load(left), A::load(right));
                *left = A::store(A::fold(A::add(x, y)));
                *right = A::store(A::multiply(A::subtract(x, y), twiddle));
            }
        }
    }
    // Each layer has doubled the values, and q − 1 is a multiple of the degree.
    let inverse_of_degree = Factor::new(MODULUS - MODULUS / DEGREE as u64);
    for lanes in stripe {
        *lanes = A::store(A::multiply(A::load(lanes), inverse_of_degree));
    }
}

#[inline(always)]
fn multiply_add<A: Arithmetic>(sums: &mut [Lanes], values: &[Lanes], factors: &[Factor]) {
    for ((sum, value), &factor) in sums.iter_mut().zip(values).zip(factors) {
        *sum = A::store(A::fold(A::add(A::load(sum), A::multiply(A::load(value), factor))));
    }
}

/// The first three layers, after which each part can be finished by itself.
#[inline(always)]
fn split_into_parts<A: Arithmetic>(stripe: &mut Stripe, twiddles: &Twiddles) {
    let (left, right) = stripe.split_at_mut(DEGREE / 2);
    for (left, right) in left.iter_mut().zip(right.iter_mut()) {
        let (x, y) = butterfly::<A>(A::load(left), A::load(right), twiddles[1]);
        (*left, *right) = (A::store(x), A::store(y));
    }
    two_layers::<A, { DEGREE / 2 }>(stripe, 0, twiddles);
}

/// The other eight layers, for the part at `index`.
#[inline(always)]
fn finish_part<A: Arithmetic>(part: &mut [Lanes; PART_LEN], index: usize, twiddles: &Twiddles) {
    let start = index * PART_LEN;
    two_layers::<A, 256>(part, start, twiddles);
    two_layers::<A, 64>(part, start, twiddles);
    two_layers::<A, 16>(part, start, twiddles);
    two_layers::<A, 4>(part, start, twiddles);
}

/// Quarters each piece of `LEN` in `values`, which begin at `start` in their stripe. Taking two
/// layers at once halves the loads and stores.
#[inline(always)]
fn two_layers<A: Arithmetic, const LEN: usize>(
    values: &mut [Lanes],
    start: usize,
    twiddles: &Twiddles,
) {
    for (n, piece) in ((DEGREE + start) / LEN..).zip(values.as_chunks_mut::<LEN>().0) {
        let (whole, left, right) = (twiddles[n], twiddles[2 * n], twiddles[2 * n + 1]);
        for i in 0..LEN / 4 {
            let (j, k, l) = (i + LEN / 4, i + LEN / 2, i + 3 * LEN / 4);
            let (a, c) = butterfly::<A>(A::load(&piece[i]), A::load(&piece[k]), whole);
            let (b, d) = butterfly::<A>(A::load(&piece[j]), A::load(&piece[l]), whole);
            let (a, b) = butterfly::<A>(a, b, left);
            let (c, d) = butterfly::<A>(c, d, right);
            (piece[i], piece[j]) = (A::store(a), A::store(b));
            (piece[k], piece[l]) = (A::store(c), A::store(d));
        }
    }
}

/// x ± w·y. Takes and leaves residues below 4·q.
#[inline(always)]
fn butterfly<A: Arithmetic>(x: A::Vector, y: A::Vector, w: Factor) -> (A::Vector, A::Vector) {
    let (x, product) = (A::fold(x), A::multiply(y, w));
    (A::add(x, product), A::subtract(x, product))
}
