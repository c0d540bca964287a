//! Reads the public layer of a picture.

use std::{iter, sync::LazyLock};

use super::{
    pattern::Book,
    search::{self, Frame, Frames, Search},
};
use crate::{
    error::Error,
    scheme::{Judge, Reading, SEGMENTS},
};

/// The seconds in the longest slot, if the leak is slowed down.
const LONGEST: f32 = 0.62;

/// Each length that is tried is this share of the one before. A path drifts over the difference.
const STEP: f32 = 0.89;

static BOOK: LazyLock<Book> = LazyLock::new(Book::public);

/// Gathers evidence from one chunk of frames after another.
pub(super) struct Reader {
    search: Search<'static>,
    reading: Reading,
}

impl Reader {
    /// For frames that come at a `rate`.
    pub fn new(rate: f32) -> Self {
        let lengths = iter::successors(Some((LONGEST * rate).max(1.0)), |it| Some(it * STEP));
        let search = Search::new(&BOOK, rate, lengths.take_while(|&it| it > 0.75).collect());
        Self { search, reading: [0.0; SEGMENTS] }
    }

    /// Whether the reading is accepted once this `chunk` is in it.
    pub fn offer(&mut self, chunk: &[Frame], judge: &mut dyn Judge) -> bool {
        let (seen, reading) = (self.search.read(chunk, Vec::new), &mut self.reading);
        for (segment, measure) in &seen {
            reading[*segment] += measure.halves[0] + measure.halves[1];
        }
        // With inverted colors, every bit is.
        !seen.is_empty() && (judge.accepts(reading) || judge.accepts(&reading.map(|it| -it)))
    }
}

/// Offers a reading after each chunk of frames that come at a `rate`, until one is accepted.
pub(super) fn search(frames: Frames, rate: f32, judge: &mut dyn Judge) -> Result<bool, Error> {
    let mut reader = Reader::new(rate);
    while let Some(chunk) = search::next_chunk(frames)? {
        if reader.offer(&chunk, judge) {
            return Ok(true);
        }
    }
    Ok(false)
}
