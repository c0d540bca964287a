//! Which coefficient carries which bit. Changing anything here makes old marks unreadable.

use std::{ops::Range, sync::LazyLock};

use argus_media::sound::Spec;
use rand::{RngCore, SeedableRng};
use rand_chacha::{ChaCha8Rng, ChaCha20Rng};

use crate::scheme::{PrivateKey, SEGMENTS, Shares};

/// Frames have the same duration at every sample rate, so a bin is always 25 Hz wide.
pub(super) const FRAMES_PER_SECOND: usize = 50;
/// The bins that carry the mark: 200 Hz to 7 kHz.
pub(super) const BAND: Range<usize> = 8..280;
/// The frames after which the public layer repeats. It is under a second, and matches no round
/// tempo, whose loops would repeat in step with it.
pub(super) const PERIOD: usize = 49;
/// One bin in this many is a pilot.
pub(super) const PILOT_SPACING: usize = 4;

/// Detectors work at 16 kHz, where a frame has this hop.
pub(super) const HOP: usize = 320;
pub(super) const RATE: usize = HOP * FRAMES_PER_SECOND;
pub(super) const PERIOD_SAMPLES: usize = HOP * PERIOD;

/// The frames of a recording at its own rate.
pub(super) trait Framing {
    /// The samples from one frame to the next, which is also the number of bins in a frame.
    fn hop(self) -> usize;

    /// The bins that carry the mark. The top twentieth is left out, as resamplers drop it.
    fn band(self) -> Range<usize>;
}

impl Framing for Spec {
    fn hop(self) -> usize {
        (self.rate as usize + FRAMES_PER_SECOND / 2) / FRAMES_PER_SECOND
    }

    fn band(self) -> Range<usize> {
        BAND.start..BAND.end.min(self.hop() * 19 / 20)
    }
}

/// What is added to one coefficient.
#[derive(Clone, Copy, Default)]
pub(super) struct Chip {
    /// ±1. It is inverted where the segment's bit is `false`.
    pub(super) sign: f32,
    /// `None` for a pilot, which is the same in every copy and shows where a period starts.
    pub(super) segment: Option<usize>,
}

/// The chips of one frame, by bin. Those below the band have the sign zero.
pub(super) type Row = [Chip; BAND.end];

static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let mut random = ChaCha8Rng::from_seed(*b"argus/watermark/audio/pattern/v1");
    let mut rows = vec![[Chip::default(); BAND.end]; PERIOD];
    // Dealing from one shuffled deck after another puts every segment once into each 350 Hz, so
    // a filter weakens all bits alike.
    let mut deck = Vec::new();
    for bin in BAND {
        for (frame, row) in rows.iter_mut().enumerate() {
            row[bin].sign = sign(random.next_u32());
            if !(bin + frame).is_multiple_of(PILOT_SPACING) {
                if deck.is_empty() {
                    deck.extend((0..SEGMENTS).map(|segment| (random.next_u64(), segment)));
                    deck.sort_unstable();
                }
                row[bin].segment = deck.pop().map(|(_, segment)| segment);
            }
        }
    }
    rows
});

/// The public chips of a frame.
pub(super) fn row(frame: usize) -> &'static Row {
    &ROWS[frame % PERIOD]
}

/// The position of a chip of `segment`. Each chip of a period goes through all shares in turn.
pub(super) fn position(shares: Shares, frame: usize, bin: usize, segment: usize) -> usize {
    shares.position(segment, frame / PERIOD + bin)
}

/// The amplitude of the private layer relative to the public one. It can be weak because its reader
/// subtracts the original. A tracing word has to show through an average of several, and gets more.
pub(super) fn private_share(shares: Shares) -> f32 {
    if shares == Shares::NONE { 0.25 } else { 0.42 }
}

/// The signs of the private layer, which never repeat.
pub(super) struct PrivateSigns(ChaCha20Rng);

impl PrivateSigns {
    pub(super) fn new(key: &PrivateKey) -> Self {
        Self(key.stream("argus/audio/private/v1"))
    }

    /// The signs of a frame, by bin.
    pub(super) fn row(&mut self, frame: usize) -> [f32; BAND.end] {
        const WORDS: usize = BAND.end.div_ceil(32);
        self.0.set_word_pos(frame as u128 * WORDS as u128);
        let words: [u32; WORDS] = std::array::from_fn(|_| self.0.next_u32());
        std::array::from_fn(|bin| sign(words[bin / 32] >> (bin % 32)))
    }
}

fn sign(bits: u32) -> f32 {
    if bits & 1 == 1 { 1.0 } else { -1.0 }
}
