//! Reads the private layer, which takes the key and the original.
//!
//! The original goes by one [`passage`] after another. Its [`rhythm`] tells roughly where each may be
//! in the [`leak`], and a [`lock`] on the waveform tells exactly. From there the [`tracker`] follows
//! speed, jumps and filters from frame to frame, and the [`tally`] looks at what is left over.

mod leak;
mod lock;
mod passage;
mod rhythm;
mod tally;
mod tracker;

pub(super) use self::leak::Leak;
use self::{
    leak::Lock,
    lock::Locksmith,
    passage::{Passage, Passages},
    tally::Tally,
    tracker::{Run, Tracker},
};
use super::{
    embed::Level,
    original::{self, Original},
    pattern::HOP,
};
use crate::{
    error::Error,
    scheme::{Finding, PrivateKey, Shares},
};

/// A passage whose coherence with the leak is lower was not found there.
const FOUND: f32 = 0.22;

/// One that has more is not looked for elsewhere. Music repeats itself, but seldom as exactly.
const SURE: f32 = 0.85;

/// While nothing is found, passages are passed over so that each costs no more than comparing its
/// rhythm with so many frames of the leak, which is an hour.
const SEARCHED_FRAMES: usize = 180_000;

/// The one finding of a recording: all its passages, each where it fits the leak best.
pub(super) fn findings(
    original: &Original,
    level: Level,
    (key, shares): (&PrivateKey, Shares),
    mut leak: Leak,
    progress: &dyn Fn(u64, u64),
) -> Result<Vec<Finding>, Error> {
    let frames = original::frames(&original.shape);
    let (mut passages, mut tally) = (Passages::new(original, level)?, Tally::new(key, shares));
    let (mut locksmith, mut tracker, mut misses) = (Locksmith::new(), None, 0);
    let (mut found, mut audible) = (0, 1);
    while let Some(passage) = passages.next()? {
        progress(passage.first as u64, frames as u64);
        let may_search = misses % (1 + leak.len() / HOP / SEARCHED_FRAMES) == 0;
        let run = best_run(&passage, &mut leak, &mut locksmith, tracker.take(), may_search)?;
        let sounding = (0..passage.frames()).filter(|&frame| passage.is_audible(frame)).count();
        audible += sounding;
        misses += 1;
        if let Some(run) = run {
            tally.add(&passage, &run.residues);
            found += run.residues.iter().filter(|it| it.coherence > FOUND).count();
            (tracker, misses) = (Some(run.tracker), 0);
        }
    }
    // A part of the leak is found again wherever the original repeats it.
    let found =
        (found as f32 / audible as f32).min(1.1 * leak.len() as f32 / (frames * HOP) as f32);
    Ok(vec![Finding::new(shares, tally.measures(), found.min(1.0))])
}

/// Follows a passage from where the last one ended, and from wherever else it seems to be.
fn best_run(
    passage: &Passage,
    leak: &mut Leak,
    locksmith: &mut Locksmith,
    tracker: Option<Tracker>,
    may_search: bool,
) -> Result<Option<Run>, Error> {
    let mut best = None;
    if let Some(tracker) = &tracker {
        best = Some(tracker.clone().run(passage, 0, leak, locksmith)?);
    }
    let coherence = |run: &Option<Run>| run.as_ref().map_or(0.0, Run::coherence);
    let Some(probe) = passage.probe().filter(|_| may_search && coherence(&best) < SURE) else {
        return Ok(best.filter(|run| run.residues.is_empty() || run.coherence() > FOUND));
    };

    // A steady sound has no rhythm, but a leak that was not cut is where it always was.
    let uncut = (passage.first * HOP) as f64;
    let mut places = leak.places(&passage.samples);
    if tracker.is_none() {
        places.insert(0, uncut);
    }
    for place in places {
        let near = Lock { at: place + ((probe + 1) * HOP) as f64, speed: locksmith.speed };
        let Some((lock, sense)) = locksmith.pick(passage, probe, leak, near)? else {
            continue;
        };
        let is_new = best.as_ref().is_none_or(|run: &Run| {
            (run.lock_at(probe) - lock.at).abs() > 2.0 || run.coherence() < 2.0 * FOUND
        });
        if is_new {
            let run = Tracker::new(lock, sense).run(passage, probe, leak, locksmith)?;
            // Of two places that fit alike, the earlier guess is kept.
            if run.coherence() > 1.03 * coherence(&best) {
                best = Some(run);
            }
        }
        if coherence(&best) > SURE {
            break;
        }
    }
    let best = best.filter(|run| run.coherence() > FOUND);
    locksmith.speed = best.as_ref().map_or(locksmith.speed, |run| run.tracker.lock.speed);
    Ok(best)
}
