//! How the loudness of wide bands rises and falls, which no change of pitch or tone does much to.

use crate::audio::{
    fourier::{Fourier, hann, peak},
    pattern::{HOP, RATE},
};

/// The samples from one beat to the next, and in one.
const STEP: usize = 2 * HOP;
const LENGTH: usize = 1_024;

/// The bands, which are equally wide in pitch, and the frequencies that they span.
const BANDS: usize = 16;
const HERTZ: (f32, f32) = (150.0, 5_000.0);

/// How many places are offered for a passage, and the least correlation that one has.
const PLACES: usize = 3;
const MIN_CORRELATION: f32 = 0.15;

/// The most beats in a passage. So many empty ones lie before and after a leak's.
const MARGIN: usize = 48;

pub(super) struct Rhythm {
    fourier: Fourier,
    window: Vec<f32>,
    pending: Vec<f32>,
    last: Option<[f32; BANDS]>,
    /// For each beat, how much each band has changed.
    changes: Vec<i16>,
}

impl Rhythm {
    pub fn new() -> Self {
        let changes = vec![0; MARGIN * BANDS];
        Self {
            fourier: Fourier::new(LENGTH),
            window: hann(LENGTH),
            pending: Vec::new(),
            last: None,
            changes,
        }
    }

    pub fn push(&mut self, samples: &[f32]) {
        let edges: [usize; BANDS + 1] = std::array::from_fn(|band| {
            (HERTZ.0 * (HERTZ.1 / HERTZ.0).powf(band as f32 / BANDS as f32) * LENGTH as f32
                / RATE as f32) as usize
        });
        self.pending.extend(samples);
        let beats = self.pending.windows(LENGTH).step_by(STEP);
        let used = beats.len() * STEP;
        for beat in beats {
            let spectrum =
                self.fourier.forward(beat.iter().zip(&self.window).map(|(a, b)| a * b).collect());
            let powers: [f32; BANDS] = std::array::from_fn(|band| {
                spectrum[edges[band]..edges[band + 1]].iter().map(|it| it.norm_sqr()).sum()
            });
            let floor = 1e-6 * powers.iter().sum::<f32>() + 1e-9;
            let levels = powers.map(|power| (power + floor).ln());
            let last = self.last.replace(levels).unwrap_or(levels);
            self.changes.extend(
                levels
                    .iter()
                    .zip(last)
                    .map(|(now, last)| (100.0 * (now - last).clamp(-1.0, 1.0)) as i16),
            );
        }
        self.pending.drain(..used);
    }

    pub fn finish(&mut self) {
        self.changes.extend([0; MARGIN * BANDS]);
    }

    /// Where in this sound those `samples` may start, the likeliest first.
    pub fn places(&self, samples: &[f32]) -> Vec<f64> {
        let mut passage = Self::new();
        passage.push(samples);
        let passage = &passage.changes[MARGIN * BANDS..];
        if passage.is_empty() {
            return Vec::new();
        }
        let dot = |a: &[i16], b: &[i16]| {
            a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum::<i32>()
        };
        let (ours, mut theirs) = (dot(passage, passage) as f32, 0);
        let correlation = |there: &[i16]| {
            // The first window is all margin, so a running sum that starts at zero is right.
            let (first, last) = (&there[..BANDS], &there[there.len() - BANDS..]);
            theirs += dot(last, last);
            let correlation =
                dot(passage, there) as f32 / (ours * (theirs as f32).max(ours / 4.0) + 1.0).sqrt();
            theirs -= dot(first, first);
            correlation
        };
        let mut fits =
            Vec::from_iter(self.changes.windows(passage.len()).step_by(BANDS).map(correlation));
        let next_best = |_| {
            let (beat, fit) = peak(fits.iter().copied());
            let end = fits.len().min(beat + 3);
            fits[beat.saturating_sub(2)..end].fill(0.0);
            (fit > MIN_CORRELATION).then_some((beat as f64 - MARGIN as f64) * STEP as f64)
        };
        (0..PLACES).map_while(next_best).collect()
    }
}
