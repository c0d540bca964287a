//! Reads the private layer of a picture. Its patterns tell the time, so the original is needed only
//! for [`stills`] that show how a leak was cropped or tilted.

mod stills;

use std::cell::LazyCell;

pub(super) use self::stills::{STILL, Stills};
use super::{
    pattern::Book,
    schedule::{Bit, Schedule},
    search::{self, Frames, Search},
};
use crate::{
    error::Error,
    scheme::{Finding, Measure, SEGMENTS},
};

/// The speeds at which a leak is tried. A path drifts over what lies between.
const SPEEDS: [f32; 5] = [1.0, 1.12, 0.89, 1.25, 0.8];

/// What the owner knows of a picture.
pub(super) struct Known<'a> {
    pub book: &'a Book,
    pub schedule: Schedule,
    /// How many slots it has, and the seconds in one.
    pub slots: usize,
    pub seconds: f32,
}

/// What the frames of a leak show, which come at a `rate`. `progress` is told the slots so far.
pub(super) fn finding(
    known: &Known,
    stills: impl FnOnce() -> Option<Stills>,
    (frames, rate): (Frames, f32),
    progress: &dyn Fn(u64, u64),
) -> Result<Finding, Error> {
    let length = known.seconds * rate;
    let lengths = SPEEDS.map(|speed| (length / speed).max(0.5));
    let (mut search, stills) =
        (Search::new(known.book, rate, lengths.into()), LazyCell::new(stills));
    let mut measures = vec![Measure::default(); SEGMENTS + known.schedule.word];
    // The slots' worth of frames that have been read, and of those that only their content has placed.
    let (mut seen, mut read, mut recognized) = (vec![false; known.book.len()], 0.0, 0.0);
    while let Some(chunk) = search::next_chunk(frames)? {
        let mut is_recognized = false;
        let hints = || {
            let quads = stills.as_ref().map(|it| it.locate(&chunk, rate)).unwrap_or_default();
            is_recognized = !quads.is_empty();
            quads
        };
        let slots = search.read(&chunk, hints);
        for &(slot, Measure { halves, weight }) in &slots {
            let sum = &mut measures[match known.schedule.bit(slot) {
                Bit::Segment(segment) => segment,
                Bit::Word(position) => SEGMENTS + position,
            }];
            *sum = Measure {
                halves: [0, 1].map(|it| sum.halves[it] + halves[it]),
                weight: sum.weight + weight,
            };
            seen[slot] = true;
        }
        read += chunk.len() as f32 / length;
        recognized += f32::from(is_recognized && slots.is_empty()) * chunk.len() as f32 / length;
        progress((read as u64).min(known.slots as u64), known.slots as u64);
    }
    let found = (seen.iter().filter(|&&it| it).count() as f32 + recognized) / known.slots as f32;
    Ok(Finding { measures, repeats_mark: true, found: found.min(1.0) })
}
