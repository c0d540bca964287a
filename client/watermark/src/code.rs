//! The codes that every medium shares.
//!
//! A mark and its 48-bit checksum are encoded with a (512, 176) polar code, then shuffled and
//! scrambled, so that neighboring segments are unrelated and about half of all bits are set.
//! The private layer carries that [`codeword`] too, or a [`tracing`] word, and is read by a [`score`].

mod codeword;
mod mark;
mod polar;
pub(crate) mod score;
pub(crate) mod tracing;

use std::array;

use rand::Rng;

pub(crate) use self::codeword::encode;
use self::codeword::{MARK_BYTES, PLACES, checksum};
pub use self::mark::Mark;
use crate::scheme::{Bits, Judge, Reading, SEGMENTS};

/// How many readings of one file a [`Decoder`] tries.
///
/// Each yields [`polar::LIST`] = 2^5 candidates, and a wrong one passes the checksum once in 2^48.
/// So a file gives a wrong mark with a probability of at most 2^(12 + 5 − 48) < 5·10^−10.
const MAX_READINGS: usize = 1 << 12;

/// The bits of an arbitrary mark, with which to try whether content reads back.
pub(crate) fn probe(random: &mut impl Rng) -> Bits {
    encode(&Mark::from_bytes(random.random()))
}

/// The mark in the readings of one file, which `search` offers.
pub(crate) fn read<E>(
    search: impl FnOnce(&mut dyn Judge) -> Result<bool, E>,
) -> Result<Option<Mark>, E> {
    let mut decoder = Decoder::new();
    Ok(if search(&mut decoder)? { decoder.found } else { None })
}

/// Whether the readings that `search` offers give the mark that has these `bits`.
pub(crate) fn reads_back<E>(
    bits: &Bits,
    search: impl FnOnce(&mut dyn Judge) -> Result<bool, E>,
) -> Result<bool, E> {
    Ok(read(search)?.is_some_and(|mark| encode(&mark) == *bits))
}

/// The bits of the mark in a single reading, if it has one.
pub(crate) fn correct(reading: &Reading) -> Option<Bits> {
    Decoder::new().decode(reading).map(|mark| encode(&mark))
}

/// Decodes the readings of one file, and counts them so that the false-positive bound holds
/// however many alignments a detector tries.
pub(crate) struct Decoder {
    readings_left: usize,
    pub found: Option<Mark>,
}

impl Decoder {
    pub fn new() -> Self {
        Self { readings_left: MAX_READINGS, found: None }
    }

    /// The mark in a reading, if it has one.
    fn decode(&mut self, reading: &Reading) -> Option<Mark> {
        self.readings_left = self.readings_left.checked_sub(1)?;
        let mut ratios = [0.0; SEGMENTS];
        for (&(position, inverted), &ratio) in PLACES.iter().zip(reading) {
            if ratio.is_finite() {
                ratios[position] = if inverted { -ratio } else { ratio };
            }
        }
        polar::decode(&ratios).into_iter().find_map(|message| {
            let mark = Mark::from_bytes(array::from_fn(|i| message[i]));
            (checksum(&mark) == message[MARK_BYTES..]).then_some(mark)
        })
    }
}

impl Judge for Decoder {
    fn accepts(&mut self, reading: &Reading) -> bool {
        self.found = self.decode(reading);
        self.found.is_some()
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::{codeword::CHECKSUM_BYTES, *};

    /// How many of 100 random marks survive `channel`, which gets each bit as ±1.
    fn survivors(channel: impl Fn(f32, &mut ChaCha8Rng) -> f32) -> usize {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let survives = |_: &usize| {
            let mark = Mark::from_bytes(rng.random());
            let reading = encode(&mark).map(|bit| channel(if bit { 1.0 } else { -1.0 }, &mut rng));
            let found = Decoder::new().decode(&reading);
            assert!(found.iter().all(|found| *found == mark), "a wrong mark");
            found.is_some()
        };
        (0..100).filter(survives).count()
    }

    fn gaussian(rng: &mut ChaCha8Rng) -> f32 {
        (0..12).map(|_| rng.random::<f32>()).sum::<f32>() - 6.0
    }

    #[test]
    fn noise_as_strong_as_the_signal_is_corrected() {
        assert!(survivors(|bit, rng| bit + gaussian(rng)) >= 95);
    }

    #[test]
    fn half_of_the_segments_are_enough() {
        assert!(survivors(|bit, rng| if rng.random() { bit } else { 0.0 }) >= 99);
    }

    #[test]
    fn a_hopeless_reading_gives_no_mark() {
        assert_eq!(survivors(|_, rng| gaussian(rng)), 0);
        assert_eq!(survivors(|_, _| 0.0), 0);
        assert_eq!(survivors(|_, _| f32::NAN), 0);
    }

    #[test]
    fn a_decoder_stops_when_its_readings_are_used_up() {
        let mark = Mark::from_bytes([7; 16]);
        let reading = encode(&mark).map(|bit| if bit { 1.0 } else { -1.0 });
        let mut decoder = Decoder { readings_left: 1, found: None };
        assert_eq!(decoder.decode(&reading), Some(mark));
        assert_eq!(decoder.decode(&reading), None);
    }

    #[test]
    fn a_wrong_mark_is_rarer_than_one_in_a_billion_files() {
        let candidates = (MAX_READINGS * polar::LIST) as f64;
        assert!(candidates / 256f64.powi(CHECKSUM_BYTES as i32) < 1e-9);
    }
}
