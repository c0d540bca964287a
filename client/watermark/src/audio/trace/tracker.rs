//! Follows a leak from frame to frame, and takes the original out of it.

use std::f32::consts::PI;

use rustfft::num_complex::Complex32;

use super::{
    leak::{Leak, Lock},
    lock::{Locksmith, MAX_DETUNING, smoothed},
    passage::Passage,
};
use crate::{
    audio::pattern::{BAND, HOP},
    error::Error,
};

/// How far the place, in samples, and the speed are expected to stray from one frame to the next.
const STRAY: [f32; 2] = [0.3, 1e-3];

/// What the filter keeps of its past with each frame.
const MEMORY: f32 = 0.995;

/// A frame teaches the tracker nothing below this coherence.
const TRUSTED: f32 = 0.3;

/// What one frame of a leak has beyond the original.
pub(super) struct Residue {
    /// Its number in the passage.
    pub frame: usize,
    /// From 0 for unrelated sound, to 1 for the same.
    pub coherence: f32,
    /// By bin, at the original's own loudness.
    pub added: Vec<Complex32>,
    lock: Lock,
}

/// A passage, as followed from one lock.
pub(super) struct Run {
    /// Of its audible frames.
    pub residues: Vec<Residue>,
    /// Ready for the passage after it.
    pub tracker: Tracker,
}

impl Run {
    /// The mean over the better half of the frames, since a leak can begin or end within a passage.
    pub fn coherence(&self) -> f32 {
        let mut all = Vec::from_iter(self.residues.iter().map(|it| it.coherence));
        all.sort_by(f32::total_cmp);
        let better = &all[all.len() / 2..];
        better.iter().sum::<f32>() / better.len().max(1) as f32
    }

    /// Where a frame was found.
    pub fn lock_at(&self, frame: usize) -> f64 {
        self.residues.iter().find(|it| it.frame == frame).map_or(f64::MAX, |it| it.lock.at)
    }
}

#[derive(Clone)]
pub(super) struct Tracker {
    /// Where the next frame is expected.
    pub lock: Lock,
    /// For each bin, sums whose ratio is the filter that the leak went through.
    filter: Vec<(Complex32, f32)>,
    /// The coherence of recent frames.
    usual: f32,
}

/// One frame of the original, and how it changes with a lock.
struct Expected {
    plain: Vec<Complex32>,
    /// As it is after the filter.
    filtered: Vec<Complex32>,
    /// The change with each sample of the place, and with each unit of the speed.
    changes: [Vec<Complex32>; 2],
    /// The filtered power around each bin.
    power: Vec<f32>,
}

/// How a frame of the leak compares with what is expected.
struct Fit {
    lock: Lock,
    seen: Vec<Complex32>,
    gain: f32,
    coherence: f32,
    /// The power around each bin of what differs.
    noise: Vec<f32>,
}

impl Tracker {
    /// `sense` is −1 for a leak that is inverted.
    pub fn new(lock: Lock, sense: f32) -> Self {
        Self { lock, filter: vec![(Complex32::from(sense * 1e-3), 1e-3); BAND.end], usual: 1.0 }
    }

    /// Follows a passage both ways from the frame that the lock is on.
    pub fn run(
        mut self,
        passage: &Passage,
        start: usize,
        leak: &mut Leak,
        tools: &mut Locksmith,
    ) -> Result<Run, Error> {
        let (origin, mut residues) = (self.lock, Vec::new());
        for frame in start..passage.frames() {
            residues.extend(self.step(passage, frame, leak, tools)?);
            self.lock.at += HOP as f64 * self.lock.speed;
        }
        let mut backward = Self { lock: origin, ..self.clone() };
        for frame in (0..start).rev() {
            backward.lock.at -= HOP as f64 * backward.lock.speed;
            residues.extend(backward.step(passage, frame, leak, tools)?);
        }
        Ok(Run { residues, tracker: self })
    }

    fn step(
        &mut self,
        passage: &Passage,
        frame: usize,
        leak: &mut Leak,
        tools: &mut Locksmith,
    ) -> Result<Option<Residue>, Error> {
        if !passage.is_audible(frame) {
            return Ok(None);
        }
        let filter = self.filter();
        let expected = Expected::new(passage.frame(frame), &filter, tools);
        let mut fit = expected.settle(self.lock, leak, tools)?;
        if fit.coherence < (0.85 * self.usual).max(TRUSTED)
            && let Some(jumped) = tools.follow(passage.frame(frame), leak, self.lock)?
            && (jumped.at - fit.lock.at).abs() > 0.5
        {
            let other = expected.settle(jumped, leak, tools)?;
            fit = if other.coherence > fit.coherence { other } else { fit };
        }
        if fit.coherence > TRUSTED {
            self.learn(&expected, &fit);
        }
        let restored = |bin: usize| {
            let filter = fit.gain * filter[bin];
            fit.seen[bin] * filter.conj() / (filter.norm_sqr() + 1e-12) - expected.plain[bin]
        };
        Ok(Some(Residue {
            frame,
            coherence: fit.coherence,
            added: (0..BAND.end).map(restored).collect(),
            lock: fit.lock,
        }))
    }

    fn filter(&self) -> Vec<Complex32> {
        let around = |bin: usize| &self.filter[bin.saturating_sub(1)..BAND.end.min(bin + 2)];
        let ratio = |bin| {
            around(bin).iter().map(|it| it.0).sum::<Complex32>()
                / around(bin).iter().map(|it| it.1).sum::<f32>()
        };
        (0..BAND.end).map(ratio).collect()
    }

    fn learn(&mut self, expected: &Expected, fit: &Fit) {
        self.lock = fit.lock;
        self.usual += 0.1 * (fit.coherence - self.usual);
        let plain = smoothed(&Vec::from_iter(expected.plain.iter().map(Complex32::norm_sqr)), 2);
        for (bin, (common, power)) in self.filter.iter_mut().enumerate() {
            // No frame counts for more than one that is 25 dB above its noise.
            let weight =
                (fit.noise[bin] / (fit.gain * fit.gain) + 3e-3 * plain[bin] + 1e-14).recip();
            *common =
                MEMORY * *common + weight * fit.seen[bin] * expected.plain[bin].conj() / fit.gain;
            *power = MEMORY * *power + weight * expected.plain[bin].norm_sqr() + 1e-9;
        }
    }
}

impl Expected {
    fn new(frame: &[f32], filter: &[Complex32], tools: &mut Locksmith) -> Self {
        let plain = tools.mdct.analytic(frame);
        let ramped = Vec::from_iter(
            frame.iter().enumerate().map(|(i, x)| x * (i as f32 + 0.5 - HOP as f32)),
        );
        let through =
            |bins: &[Complex32]| Vec::from_iter(bins.iter().zip(filter).map(|(a, b)| a * b));
        let advanced = |bins: &[Complex32]| {
            let turn = |bin: usize| Complex32::new(0.0, PI * (bin as f32 + 0.5) / HOP as f32);
            Vec::from_iter(through(bins).iter().enumerate().map(|(bin, value)| value * turn(bin)))
        };
        let filtered = through(&plain);
        Self {
            changes: [advanced(&plain), advanced(&tools.mdct.analytic(&ramped))],
            power: smoothed(&Vec::from_iter(filtered.iter().map(Complex32::norm_sqr)), 3),
            filtered,
            plain,
        }
    }

    /// The best fit near a lock, by Gauss and Newton's method.
    fn settle(&self, start: Lock, leak: &mut Leak, tools: &mut Locksmith) -> Result<Fit, Error> {
        let mut fit = self.compare(start, leak, tools)?;
        for _ in 0..3 {
            let strayed =
                [start.at - fit.lock.at, start.speed - fit.lock.speed].map(|it| it as f32);
            let [late, fast] = self.excess(&fit, strayed);
            let speed =
                (fit.lock.speed - f64::from(fast)).clamp(1.0 - MAX_DETUNING, 1.0 + MAX_DETUNING);
            if late.abs() + fast.abs() * HOP as f32 > 0.02 {
                fit =
                    self.compare(Lock { at: fit.lock.at - f64::from(late), speed }, leak, tools)?;
            } else {
                break;
            }
        }
        Ok(fit)
    }

    fn compare(&self, lock: Lock, leak: &mut Leak, tools: &mut Locksmith) -> Result<Fit, Error> {
        let mut seen = tools.mdct.analytic(&leak.around(lock, 2 * HOP)?);
        seen.truncate(BAND.end);
        let theirs = smoothed(&Vec::from_iter(seen.iter().map(Complex32::norm_sqr)), 3);
        let floor = 1e-6 * self.power.iter().sum::<f32>() / BAND.end as f32 + 1e-20;
        let (mut common, mut ours, mut count) = (0.0, 1e-20, 1e-9);
        for bin in BAND {
            // Every bin counts alike, but for those in which the original has next to nothing.
            let relevance = self.power[bin] / (self.power[bin] + floor);
            let weight = relevance / (self.power[bin].sqrt() * theirs[bin].sqrt() + 1e-20);
            common += weight * (seen[bin] * self.filtered[bin].conj()).re;
            ours += weight * self.filtered[bin].norm_sqr();
            count += relevance;
        }
        let gain = (common / ours).clamp(1e-4, 1e4);
        let missed =
            Vec::from_iter(seen.iter().zip(&self.filtered).map(|(a, b)| (a - gain * b).norm_sqr()));
        Ok(Fit { lock, gain, coherence: common / count, noise: smoothed(&missed, 3), seen })
    }

    /// By how much a fit's place and speed are too high, given how far they have `strayed` below
    /// those that were expected.
    fn excess(&self, fit: &Fit, strayed: [f32; 2]) -> [f32; 2] {
        let mut squares = STRAY.map(|it| (it * it).recip());
        let (mut mixed, mut sums) = (0.0, [0, 1].map(|i| -strayed[i] * squares[i]));
        for bin in BAND {
            let weight =
                (fit.noise[bin] + 1e-3 * fit.gain * fit.gain * self.power[bin] + 1e-20).recip();
            let missed = fit.seen[bin] - fit.gain * self.filtered[bin];
            let changes = [0, 1].map(|i| fit.gain * self.changes[i][bin]);
            mixed += weight * (changes[0] * changes[1].conj()).re;
            for i in 0..2 {
                squares[i] += weight * changes[i].norm_sqr();
                sums[i] += weight * (missed * changes[i].conj()).re;
            }
        }
        let solve = |i: usize| {
            (squares[1 - i] * sums[i] - mixed * sums[1 - i])
                / (squares[0] * squares[1] - mixed * mixed)
        };
        [0, 1].map(solve).map(|it| if it.abs() < HOP as f32 { it } else { 0.0 })
    }
}
