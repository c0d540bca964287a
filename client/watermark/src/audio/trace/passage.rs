//! The original in one channel at 16 kHz, two seconds at a time.

use crate::{
    audio::{
        embed::{Analyzer, Level},
        mdct::Mdct,
        original::{self, Original},
        pattern::{BAND, Framing, HOP},
    },
    error::Error,
};

/// The frames in a passage. Over many more, a change of tempo would blur its rhythm.
const FRAMES: usize = 96;

pub(super) struct Passage {
    /// The number of its first frame in the recording.
    pub first: usize,
    /// From the start of the first frame to the end of the last.
    pub samples: Vec<f32>,
    /// For each frame, the amplitude of each chip up to the end of the band.
    pub amplitudes: Vec<Vec<f32>>,
}

impl Passage {
    pub fn frames(&self) -> usize {
        self.amplitudes.len()
    }

    pub fn frame(&self, frame: usize) -> &[f32] {
        &self.samples[frame * HOP..][..2 * HOP]
    }

    /// Whether a frame carries any of the mark.
    pub fn is_audible(&self, frame: usize) -> bool {
        self.amplitudes[frame].iter().any(|&amplitude| amplitude > 1e-6)
    }

    /// The frame that is easiest to find: the richest in the middle, where the rhythm's place is best.
    pub fn probe(&self) -> Option<usize> {
        let richness =
            |frame: &usize| -> f32 { self.amplitudes[*frame].iter().map(|it| it.sqrt()).sum() };
        let best = |frames: std::ops::Range<usize>| {
            frames
                .filter(|&frame| self.is_audible(frame))
                .max_by(|a, b| richness(a).total_cmp(&richness(b)))
        };
        best(self.frames() / 3..self.frames() * 2 / 3).or_else(|| best(0..self.frames()))
    }
}

/// Makes the samples from the analyzer's coefficients, so that the original is played only once.
pub(super) struct Passages<'a> {
    analyzer: Analyzer<'a>,
    mdct: Mdct,
    /// A coefficient of the same sound grows with the square root of the hop.
    scale: f32,
    frames: usize,
    /// The next passage, as far as it is known.
    next: Passage,
}

impl<'a> Passages<'a> {
    pub fn new(original: &'a Original, level: Level) -> Result<Self, Error> {
        Ok(Self {
            analyzer: Analyzer::new(original, level)?,
            mdct: Mdct::new(HOP),
            scale: (HOP as f32 / original.shape.spec.hop() as f32).sqrt(),
            frames: original::frames(&original.shape),
            next: Passage { first: 0, samples: vec![0.0; HOP], amplitudes: Vec::new() },
        })
    }

    pub fn next(&mut self) -> Result<Option<Passage>, Error> {
        let (first, count) = (self.next.first, FRAMES.min(self.frames - self.next.first));
        if count == 0 {
            return Ok(None);
        }
        // The second half of a frame is whole only once the frame after it is added.
        while self.next.frames() <= count {
            let (mut coefficients, mut amplitudes) = (vec![0.0; HOP], vec![0.0; BAND.end]);
            for spectrum in self.analyzer.next_frame()? {
                for (sums, values) in [
                    (&mut coefficients, spectrum.coefficients),
                    (&mut amplitudes, spectrum.amplitudes),
                ] {
                    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += self.scale * value);
                }
            }
            let (start, samples) = (self.next.frames() * HOP, self.mdct.inverse(&coefficients));
            self.next.samples.resize(start + 2 * HOP, 0.0);
            self.next.samples[start..]
                .iter_mut()
                .zip(samples)
                .for_each(|(sum, value)| *sum += value);
            self.next.amplitudes.push(amplitudes);
        }
        let samples = self.next.samples[..(count + 1) * HOP].to_vec();
        self.next.samples.drain(..count * HOP);
        self.next.first += count;
        Ok(Some(Passage {
            first,
            samples,
            amplitudes: self.next.amplitudes.drain(..count).collect(),
        }))
    }
}
