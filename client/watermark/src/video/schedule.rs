//! How long a video's slots are, and which bit each carries.

use crate::scheme::SEGMENTS;

/// A shorter word resists two colluders at best, which the mark's own bits do too.
const MIN_WORD: usize = 3 * SEGMENTS;

/// One in so many of the slots after the first [`SEGMENTS`] carries a bit of the word.
pub(super) const TURN: usize = 3;

/// What a slot's variants differ in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bit {
    /// This segment of the mark, in both layers.
    Segment(usize),
    /// This position of the tracing word, in the private layer.
    Word(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Schedule {
    /// The frames in a slot.
    pub frames: usize,
    /// The bits of the tracing word that the picture holds, which may be none.
    pub word: usize,
}

impl Schedule {
    /// For so many `frames` at a `rate`, with as much of the `asked` word as fits. `None` if there are
    /// too few for a mark.
    pub fn new(frames: u64, rate: f64, asked: usize) -> Option<Self> {
        let frames = usize::try_from(frames).ok().filter(|&frames| frames >= SEGMENTS)?;
        let lasting = |seconds: f64| ((rate * seconds + 0.05) as usize).max(1);
        let shortest = lasting(0.25).max(6).min(lasting(0.5));
        let room = (frames / shortest).saturating_sub(SEGMENTS) / TURN;
        Some(match asked.min(room / SEGMENTS * SEGMENTS) {
            ..MIN_WORD => Self { frames: lasting(0.5).min(frames / SEGMENTS), word: 0 },
            // Shorter slots make up for those that show no mark, so that three minutes still have enough.
            word => Self {
                frames: lasting(0.4).max(shortest).min(frames / (SEGMENTS + TURN * word)),
                word,
            },
        })
    }

    pub fn bit(self, slot: usize) -> Bit {
        match slot.checked_sub(SEGMENTS) {
            Some(later) if self.word > 0 && later % TURN == TURN - 1 => {
                Bit::Word(later / TURN % self.word)
            }
            _ => Bit::Segment(slot % SEGMENTS),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn slots_shorten_until_the_mark_or_the_word_fits() {
        let at =
            |seconds: u64| Schedule::new(seconds * 24, 24.0, 2_048).map(|it| (it.frames, it.word));
        assert_eq!([21, 22, 60].map(at), [None, Some((1, 0)), Some((2, 0))]);
        let longer = [(12, 0), (7, 1_536), (6, 2_048), (9, 2_048)];
        assert_eq!([600, 1_500, 1_800, 7_200].map(at), longer.map(Some));
    }

    #[test]
    fn half_an_hour_holds_every_bit_and_any_three_minutes_most_of_the_mark() {
        for rate in [23.976, 25.0, 29.97, 50.0, 60.0] {
            for minutes in [30.0, 120.0] {
                let frames = (minutes * 60.0 * rate) as usize;
                let schedule = Schedule::new(frames as u64, rate, 2_048).unwrap();
                let bits = Vec::from_iter((0..frames / schedule.frames).map(|it| schedule.bit(it)));
                assert!((0..2_048).all(|position| bits.contains(&Bit::Word(position))), "{rate}");
                let segment = |bit: &Bit| if let Bit::Segment(it) = bit { Some(*it) } else { None };
                for clip in bits.chunks_exact((180.0 * rate) as usize / schedule.frames) {
                    assert!(HashSet::<_>::from_iter(clip.iter().filter_map(segment)).len() >= 299);
                }
            }
        }
    }
}
