//! SHA-256 of sixteen messages side by side.
//!
//! One hash is a chain of dependent steps, which leaves most of a core idle. No crate that we know
//! of hashes many short messages at once, so the compression function is written out here.

mod messages;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use std::array;
use std::hint::black_box;

pub use messages::Messages;

/// The messages that are hashed at once.
pub const LANES: usize = 16;

/// One big-endian word of each message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct Words(pub [u32; LANES]);

impl zeroize::DefaultIsZeroes for Words {}

/// A hash of each message, or the state on the way there.
pub type Digests = [Words; 8];

/// 64 bytes of each message.
pub type Block = [Words; 16];

/// The hash of one message.
#[inline]
pub fn digest_in(digests: &Digests, lane: usize) -> [u8; 32] {
    let words = digests.each_ref().map(|words| words.0[lane].to_be_bytes());
    array::from_fn(|i| words.as_flattened()[i])
}

/// A compression function that this processor can run.
#[derive(Clone, Copy)]
pub struct Kernel {
    /// The instruction set.
    pub name: &'static str,
    compress: fn(&mut Digests, &Block),
}

impl Kernel {
    const PORTABLE: Self = Self { name: "portable", compress };

    /// The fastest kernel.
    pub(crate) fn best() -> Self {
        Self::tuned().next().unwrap_or(Self::PORTABLE)
    }

    /// Every kernel that this processor can run, from the fastest down.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::tuned().chain([Self::PORTABLE])
    }

    /// The kernels for this processor's extensions, from the fastest down.
    fn tuned() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        return x86::kernels();
        #[cfg(not(target_arch = "x86_64"))]
        std::iter::empty()
    }

    /// The hashes of messages that are already padded, or the state after their first blocks.
    #[inline]
    pub(crate) fn hash(self, blocks: &[Block]) -> Digests {
        self.resume(INITIAL_STATE.map(|word| Words([word; LANES])), blocks)
    }

    /// Goes on from the state that earlier blocks have left.
    #[inline]
    pub(crate) fn resume(self, mut state: Digests, blocks: &[Block]) -> Digests {
        blocks.iter().for_each(|block| (self.compress)(&mut state, block));
        state
    }
}

/// FIPS 180-4, section 6.2.2, for each lane.
///
/// The compiler turns the loop over lanes into vector instructions, provided that there is no loop
/// inside it. That is why the rounds are spelled out.
#[inline(always)]
fn compress(state: &mut Digests, block: &Block) {
    // The compiler adds a constant that it knows last, which makes every round wait longer.
    let constants = black_box(&ROUND_CONSTANTS);
    for lane in 0..LANES {
        let mut working = array::from_fn(|i| state[i].0[lane]);
        let mut schedule = array::from_fn(|i| block[i].0[lane]);
        macro_rules! rounds {
            ($($t:literal)*) => { $(round($t, constants[$t], &mut working, &mut schedule);)* };
        }
        rounds!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        rounds!(16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
        rounds!(32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47);
        rounds!(48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63);
        for (words, word) in state.iter_mut().zip(working) {
            words.0[lane] = words.0[lane].wrapping_add(word);
        }
    }
}

/// Round `t`. The schedule `w` keeps only its last sixteen words.
#[inline(always)]
fn round(t: usize, constant: u32, working: &mut [u32; 8], w: &mut [u32; 16]) {
    if t >= 16 {
        let (x, y) = (w[(t - 15) % 16], w[(t - 2) % 16]);
        w[t % 16] = w[t % 16]
            .wrapping_add(x.rotate_right(7) ^ x.rotate_right(18) ^ (x >> 3))
            .wrapping_add(w[(t - 7) % 16])
            .wrapping_add(y.rotate_right(17) ^ y.rotate_right(19) ^ (y >> 10));
    }
    let [a, b, c, d, e, f, g, h] = *working;
    let t1 = h
        .wrapping_add(constant)
        .wrapping_add(w[t % 16])
        .wrapping_add(g ^ (e & (f ^ g)))
        .wrapping_add(e.rotate_right(6) ^ e.rotate_right(11) ^ e.rotate_right(25));
    let t2 = ((a & b) ^ (a & c) ^ (b & c))
        .wrapping_add(a.rotate_right(2) ^ a.rotate_right(13) ^ a.rotate_right(22));
    *working = [t1.wrapping_add(t2), a, b, c, d.wrapping_add(t1), e, f, g];
}

const INITIAL_STATE: [u32; 8] = [
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
];

const ROUND_CONSTANTS: [u32; 64] = [
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
];

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use sha2::{Digest, Sha256};

    use super::*;

    #[test]
    fn every_kernel_agrees_with_the_sha2_crate() {
        let bytes: [[u8; 119]; LANES] = ChaCha8Rng::seed_from_u64(1).random();
        let messages = Messages::<2>::new(|lane| [&bytes[lane]]);
        for kernel in Kernel::all() {
            let digests = kernel.hash(messages.blocks());
            for (lane, bytes) in bytes.iter().enumerate() {
                assert_eq!(digest_in(&digests, lane), Sha256::digest(bytes)[..]);
            }
        }
    }
}
