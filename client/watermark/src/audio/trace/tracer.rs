//! Finds a window's place in the original, and subtracts the original.

use rustfft::num_complex::Complex32;

use crate::{
    audio::{
        detect::Downmix,
        embed::{Analyzer, Strength},
        fourier::{Fourier, correlate, peak},
        mdct::Mdct,
        original::Original,
        pattern::{self, BAND, Framing, HOP, PERIOD, PERIOD_SAMPLES, PrivateSigns},
    },
    error::Error,
    scheme::{Judge, PrivateKey, Reading, SEGMENTS},
};

/// How many places are tried for a window. Music repeats itself, and the private layer does not.
const PLACES: usize = 4;
/// The length of the transforms, which hold a window and as much again to slide it along.
const LENGTH: usize = 1 << 20;
/// The bins of such a transform that are taken to be filtered alike: 30 Hz.
const FILTER_BINS: usize = 2048;

pub(super) struct Tracer<'a> {
    original: &'a Original<'a>,
    strength: Strength,
    key: &'a PrivateKey,
    /// The original in one channel at 16 kHz.
    sound: Vec<f32>,
    fourier: Fourier,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(
        original: &'a Original,
        strength: Strength,
        key: &'a PrivateKey,
    ) -> Result<Self, Error> {
        let sound = Downmix::new(original.shape.spec).take(usize::MAX, original.sound.play()?)?;
        Ok(Self { original, strength, key, sound, fourier: Fourier::new(LENGTH) })
    }

    /// Offers readings of a leak's windows, each with its position, until one is accepted.
    pub(super) fn search(
        &self,
        windows: &[(usize, Vec<f32>)],
        judge: &mut dyn Judge,
    ) -> Result<bool, Error> {
        let mut total = [0.0; SEGMENTS];
        for (position, samples) in windows {
            let mut places = self.places(samples);
            // A steady sound fits anywhere, but a leak that was not cut is where it always was.
            if !places.contains(&(*position as isize)) {
                places.push(*position as isize);
            }
            for (rank, place) in places.into_iter().enumerate() {
                let reading = self.reading(samples, place)?;
                if judge.accepts(&reading) {
                    return Ok(true);
                }
                if rank == 0 {
                    total.iter_mut().zip(reading).for_each(|(sum, x)| *sum += x);
                    if judge.accepts(&total) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// `length` samples of the original from `start` on, with silence before and after it.
    fn excerpt(&self, start: isize, length: usize) -> Vec<f32> {
        let sample = |i| self.sound.get(usize::try_from(i).ok()?).copied();
        (start..).take(length).map(|i| sample(i).unwrap_or(0.0)).collect()
    }

    /// Where in the original `samples` may start, likeliest first.
    fn places(&self, samples: &[f32]) -> Vec<isize> {
        let spectrum = self.fourier.forward(samples.to_vec());
        let slide = LENGTH - samples.len();
        let mut places = Vec::new();
        for start in (-(samples.len() as isize)..self.sound.len() as isize).step_by(slide) {
            let mut cross =
                correlate(&self.fourier.forward(self.excerpt(start, LENGTH)), &spectrum);
            // Flattening the spectrum sharpens the peak, which bass would otherwise smear.
            for bin in &mut cross {
                *bin /= bin.norm().max(f32::MIN_POSITIVE);
            }
            let mut fits = self.fourier.inverse(cross);
            fits.truncate(slide);
            for _ in 0..PLACES {
                let (offset, fit) = peak(fits.iter().map(|fit| fit.abs()));
                fits[offset.saturating_sub(HOP)..slide.min(offset + HOP)].fill(0.0);
                places.push((start + offset as isize, fit));
            }
        }
        places.sort_by(|a, b| b.1.total_cmp(&a.1));
        places.iter().take(PLACES).map(|place| place.0).collect()
    }

    /// What is left of `samples` without the original, after undoing any gain and filter.
    fn residue(&self, samples: &[f32], place: isize) -> Vec<f32> {
        let mut leak = self.fourier.forward(samples.to_vec());
        let original = self.fourier.forward(self.excerpt(place, samples.len()));
        for (leak, original) in leak.chunks_mut(FILTER_BINS).zip(original.chunks(FILTER_BINS)) {
            let power = |bins: &[Complex32]| bins.iter().map(Complex32::norm_sqr).sum::<f32>();
            let cross: Complex32 = correlate(leak, original).iter().sum();
            let gain = cross / power(original).max(f32::MIN_POSITIVE);
            // Dividing by the gain would blow up the noise in a band that a filter has removed.
            let inverse = cross.conj() / power(leak).max(f32::MIN_POSITIVE) / LENGTH as f32;
            for (leak, original) in leak.iter_mut().zip(original) {
                *leak = (*leak - gain * original) * inverse;
            }
        }
        let mut residue = self.fourier.inverse(leak);
        residue.truncate(samples.len());
        residue
    }

    fn reading(&self, samples: &[f32], place: isize) -> Result<Reading, Error> {
        let residue = self.residue(samples, place);
        let mut analyzer = Analyzer::new(self.original, self.strength)?;
        let (mut mdct, mut signs) = (Mdct::new(HOP), PrivateSigns::new(self.key));
        let mut fits = [Fit::default(); SEGMENTS];
        let periods = usize::try_from(place).unwrap_or(0) / PERIOD_SAMPLES;
        (0..periods).try_for_each(|_| analyzer.skip_period())?;
        for frame in periods * PERIOD..self.original.frames() as usize {
            let spectra = analyzer.next_frame()?;
            let Ok(start) = usize::try_from((frame as isize - 1) * HOP as isize - place) else {
                continue;
            };
            let Some(samples) = residue.get(start..start + 2 * HOP) else {
                break;
            };
            let coefficients = mdct.forward(samples);
            let (public, private) = (pattern::row(frame), signs.row(frame));
            // A coefficient of the same sound grows with the square root of the hop.
            let scale = (HOP as f32 / self.original.shape.spec.hop() as f32).sqrt();
            for bin in self.original.shape.spec.band() {
                let Some(segment) = public[bin].segment else {
                    continue;
                };
                let amplitude = scale * spectra.iter().map(|s| s.amplitudes[bin]).sum::<f32>();
                let nearby = &coefficients[bin - BAND.start..=bin + BAND.start];
                let noise = nearby.iter().map(|x| x * x).sum::<f32>() / nearby.len() as f32;
                let deviation = (noise + amplitude * amplitude).sqrt().max(1e-12);
                let [public, private] =
                    [public[bin].sign, private[bin]].map(|s| s * amplitude / deviation);
                fits[segment].add(public, private, coefficients[bin] / deviation);
            }
        }
        Ok(fits.map(Fit::private))
    }
}

/// Fits a segment's residue as a multiple of its public chips plus a multiple of its private ones.
/// Whatever the public layer was overwritten with then does not leak into the private reading.
#[derive(Clone, Copy, Default)]
struct Fit {
    energy: f32,
    overlap: f32,
    public: f32,
    private: f32,
}

impl Fit {
    fn add(&mut self, public: f32, private: f32, residue: f32) {
        self.energy += public * public;
        self.overlap += public * private;
        self.public += public * residue;
        self.private += private * residue;
    }

    fn private(self) -> f32 {
        self.private - self.public * self.overlap / self.energy.max(f32::MIN_POSITIVE)
    }
}
