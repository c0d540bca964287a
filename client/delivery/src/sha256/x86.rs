//! The compression function for AVX-512, for the SHA extensions and for AVX2.

use std::arch::x86_64::*;
use std::array;

use super::{Block, Digests, Kernel, LANES, ROUND_CONSTANTS, compress};

/// The kernels that this processor can run, from the fastest down.
pub fn kernels() -> impl Iterator<Item = Kernel> {
    // SAFETY: each kernel is handed out only if the processor has the features that it enables.
    [
        is_x86_feature_detected!("avx512f").then_some(Kernel {
            name: "avx512",
            compress: |state, block| unsafe { with_avx512(state, block) },
        }),
        (is_x86_feature_detected!("sha") && is_x86_feature_detected!("sse4.1")).then_some(Kernel {
            name: "sha",
            compress: |state, block| unsafe { with_sha(state, block) },
        }),
        is_x86_feature_detected!("avx2").then_some(Kernel {
            name: "avx2",
            compress: |state, block| unsafe { with_avx2(state, block) },
        }),
    ]
    .into_iter()
    .flatten()
}

#[target_feature(enable = "avx512f")]
fn with_avx512(state: &mut Digests, block: &Block) {
    compress(state, block);
}

#[target_feature(enable = "avx2")]
fn with_avx2(state: &mut Digests, block: &Block) {
    compress(state, block);
}

/// Takes turns between two lanes, so that one's rounds run while the other's are awaited.
#[target_feature(enable = "sha,sse4.1")]
fn with_sha(state: &mut Digests, block: &Block) {
    for lane in (0..LANES).step_by(2) {
        let mut pair = [Lane::load(state, block, lane), Lane::load(state, block, lane + 1)];
        macro_rules! steps {
            ($($step:literal)*) => {$(
                pair[0].four_rounds::<$step>();
                pair[1].four_rounds::<$step>();
            )*};
        }
        steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        pair[0].add_to(state, lane);
        pair[1].add_to(state, lane + 1);
    }
}

/// One message's working variables and schedule, as the SHA instructions take them.
struct Lane {
    abef: __m128i,
    cdgh: __m128i,
    schedule: [__m128i; 4],
}

/// The words of the state in each of those registers, from the lowest up.
const ABEF: [usize; 4] = [5, 4, 1, 0];
const CDGH: [usize; 4] = [7, 6, 3, 2];

impl Lane {
    #[inline]
    #[target_feature(enable = "sse4.1")]
    fn load(state: &Digests, block: &Block, lane: usize) -> Self {
        Self {
            abef: join(array::from_fn(|i| state[ABEF[i]].0[lane])),
            cdgh: join(array::from_fn(|i| state[CDGH[i]].0[lane])),
            schedule: array::from_fn(|j| join(array::from_fn(|i| block[4 * j + i].0[lane]))),
        }
    }

    #[inline]
    #[target_feature(enable = "sha,sse4.1")]
    fn four_rounds<const STEP: usize>(&mut self) {
        let [mut words, w1, w2, w3] = self.schedule;
        if STEP >= 4 {
            let sum = _mm_add_epi32(_mm_sha256msg1_epu32(words, w1), _mm_alignr_epi8::<4>(w3, w2));
            words = _mm_sha256msg2_epu32(sum, w3);
        }
        self.schedule = [w1, w2, w3, words];

        let input = _mm_add_epi32(words, join(ROUND_CONSTANTS.as_chunks().0[STEP]));
        self.cdgh = _mm_sha256rnds2_epu32(self.cdgh, self.abef, input);
        self.abef = _mm_sha256rnds2_epu32(self.abef, self.cdgh, _mm_srli_si128::<8>(input));
    }

    #[inline]
    fn add_to(&self, state: &mut Digests, lane: usize) {
        for (places, register) in [(ABEF, self.abef), (CDGH, self.cdgh)] {
            for (place, word) in places.into_iter().zip(split(register)) {
                state[place].0[lane] = state[place].0[lane].wrapping_add(word);
            }
        }
    }
}

#[inline(always)]
fn join(words: [u32; 4]) -> __m128i {
    // SAFETY: both types are sixteen bytes of any value.
    unsafe { std::mem::transmute(words) }
}

#[inline(always)]
fn split(register: __m128i) -> [u32; 4] {
    // SAFETY: as above.
    unsafe { std::mem::transmute(register) }
}
