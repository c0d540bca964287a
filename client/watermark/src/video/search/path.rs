//! The likeliest run of slots through a chunk, by Viterbi's algorithm.
//!
//! A slot may begin at any quarter of its length. The next one in the book follows it, on time or a
//! quarter off, or there is a jump to any slot at all.

use std::{f32::consts::LN_2, ops::Range};

use super::evidence::Sums;
use crate::video::pattern::{Book, Chips};

/// What a path pays for a slot that comes early or late, and for a jump.
const DRIFT: f32 = 1.5;
const JUMP: f32 = 14.0;

/// A run between two jumps that gains less is luck.
const MIN_GAIN: f32 = 8.0;

/// Marks a slot that a jump leads to. Any other has the quarters since the one before it.
const JUMPED: u8 = 0;

/// One slot on a path.
pub(super) struct Stop {
    pub frames: Range<f32>,
    pub slot: usize,
    /// By how many standard deviations its frames show `true`.
    pub clarity: f32,
}

#[derive(Default)]
pub(super) struct Path {
    pub score: f32,
    /// How many slots the frames that were searched could hold.
    pub room: f32,
    pub stops: Vec<Stop>,
    /// The frames from each stop to the next, where no jump is between.
    steps: Vec<f32>,
}

impl Path {
    /// With slots of about `length` frames, through at `most` so many in the middle of the chunk.
    pub fn best(sums: &Sums, book: &Book, length: f32, most: f32) -> Self {
        let room = (sums.frames() as f32 / length).min(most);
        let first = ((sums.frames() as f32 - room * length) / 2.0).max(0.0).floor();
        let frames =
            |at: usize| first + at as f32 * length / 4.0..first + (at + 4) as f32 * length / 4.0;
        let (places, len) = (((4.0 * room) as usize).saturating_sub(3), book.len());

        // The scores at the last six places, each shifted so that it stands under the slot after it.
        let mut recent = vec![vec![f32::MIN; len + 1]; 6];
        // For each place, the best path so far: its score, and its last place and slot.
        let mut leaders: Vec<(f32, Option<(usize, usize)>)> = Vec::new();
        let (mut ways, mut scores) = (vec![JUMPED; places * len], vec![0.0; len]);
        for (at, ways) in ways.chunks_mut(len).enumerate() {
            let chips = sums.between(frames(at));
            book.compare(&chips, &mut scores);
            let unit = energy(&chips).recip();
            let jump = at.checked_sub(4).map_or(0.0, |it| leaders[it].0) - JUMP;
            let [early, timely, late] =
                [3, 4, 5].map(|quarters| &recent[(at + 6 - quarters) % 6][..len]);
            for (slot, (score, way)) in scores.iter_mut().zip(ways).enumerate() {
                let options =
                    [(early[slot] - DRIFT, 3), (late[slot] - DRIFT, 5), (timely[slot], 4)];
                let (before, from) =
                    options.iter().fold((jump, JUMPED), |a, &b| if b.0 > a.0 { b } else { a });
                (*score, *way) = (before + gain(*score * *score * unit), from);
            }
            let top = scores.iter().fold(f32::MIN, |top, &it| if it > top { it } else { top });
            leaders.push(match leaders.last().copied().unwrap_or((0.0, None)) {
                (score, _) if top > score => {
                    (top, scores.iter().position(|&it| it == top).map(|it| (at, it)))
                }
                leader => leader,
            });
            recent[at % 6][1..].copy_from_slice(&scores);
            recent[at % 6][0] = scores[len - 1];
        }

        let mut path = Self { room, ..Self::default() };
        let mut leader = leaders.last().copied().unwrap_or((0.0, None));
        while let (score, Some((mut at, mut slot))) = leader {
            let mut run = vec![(at, slot)];
            while let quarters @ 1.. = usize::from(ways[at * len + slot]) {
                (at, slot) = (at - quarters, (slot + len - 1) % len);
                run.push((at, slot));
            }
            leader = at.checked_sub(4).map_or((0.0, None), |it| leaders[it]);
            if score - leader.0 > MIN_GAIN && run.len() > 2 {
                path.score += score - leader.0;
                path.steps
                    .extend(run.windows(2).map(|it| frames(it[0].0).start - frames(it[1].0).start));
                path.stops.extend(run.into_iter().map(|(at, slot)| {
                    let clarity =
                        halves(&sums.between(frames(at)), &book.pattern(slot)).iter().sum();
                    Stop { frames: frames(at), slot, clarity }
                }));
            }
        }
        path
    }

    /// The frames that its slots really have.
    pub fn length(&self) -> f32 {
        self.steps.iter().sum::<f32>() / self.steps.len() as f32
    }
}

/// What a slot adds to a path, given the square of its clarity. It is negative for noise, and grows
/// slowly, so that no single slot is worth a jump.
fn gain(square: f32) -> f32 {
    // The bits of a float are nearly its logarithm, and this vectorizes.
    let doublings =
        ((1.0 + square / 4.0).to_bits() as i32 - 1f32.to_bits() as i32) as f32 / (1 << 23) as f32;
    3.0 * LN_2 * doublings - 1.0
}

fn energy(chips: &Chips) -> f32 {
    let mut lanes = [0.0; 8];
    for eight in chips.as_chunks::<8>().0 {
        lanes.iter_mut().zip(eight).for_each(|(lane, it)| *lane += it * it);
    }
    lanes.iter().sum::<f32>() + 1e-6
}

/// The clarity of a `pattern`, as the parts of it that come from the even and from the odd cells.
pub(super) fn halves(chips: &Chips, pattern: &Chips) -> [f32; 2] {
    let mut halves = [0.0; 2];
    for (chip, (seen, sign)) in chips.iter().zip(pattern).enumerate() {
        halves[chip / 4 % 2] += seen * sign;
    }
    halves.map(|it| it / energy(chips).sqrt())
}

/// The clarity of the pattern that stands out most.
pub(super) fn highest(chips: &Chips, book: &Book) -> f32 {
    let mut products = vec![0.0; book.len()];
    book.compare(chips, &mut products);
    products.iter().fold(0.0, |top: f32, it| top.max(it.abs())) / energy(chips).sqrt()
}
