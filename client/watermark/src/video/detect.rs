//! Reads the public layer of a picture.

use std::iter;

use super::{
    pattern::Book,
    search::{self, Frames, Search},
};
use crate::{
    error::Error,
    scheme::{Judge, SEGMENTS},
};

/// The seconds in the longest slot, if the leak is slowed down.
const LONGEST: f32 = 0.62;

/// Each length that is tried is this share of the one before. A path drifts over the difference.
const STEP: f32 = 0.89;

/// Offers a reading after each chunk of frames that come at a `rate`, until one is accepted.
pub(super) fn search(frames: Frames, rate: f32, judge: &mut dyn Judge) -> Result<bool, Error> {
    let lengths = iter::successors(Some((LONGEST * rate).max(1.0)), |it| Some(it * STEP));
    let (book, mut reading) = (Book::public(), [0.0; SEGMENTS]);
    let mut search = Search::new(&book, rate, lengths.take_while(|&it| it > 0.75).collect());
    while let Some(chunk) = search::next_chunk(frames)? {
        let seen = search.read(&chunk, Vec::new);
        for (segment, measure) in &seen {
            reading[*segment] += measure.halves[0] + measure.halves[1];
        }
        // With inverted colors, every bit is.
        if !seen.is_empty() && (judge.accepts(&reading) || judge.accepts(&reading.map(|it| -it))) {
            return Ok(true);
        }
    }
    Ok(false)
}
