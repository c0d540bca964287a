//! Reads the private layer: finds a leak's place in the original, and subtracts the original.

use rustfft::num_complex::Complex32;

use super::{
    fold::{Fold, Reading},
    fourier::{Fourier, correlate, peak},
    marker::{Analyzer, Strength},
    mdct::Mdct,
    original::Original,
    pattern::{self, BAND, HOP, PERIOD, PERIOD_SAMPLES, PrivateSigns},
    reader::WINDOW,
    resample::Downmix,
    source::{Input, Source},
    speed,
    whiten::Whitener,
};
use crate::{Error, Mark, PrivateKey, SEGMENTS, code::Decoder, error::TraceError};

/// How many windows of a leak are read, not counting silent ones.
const WINDOWS: usize = 6;
/// How many places are tried for a window. Music repeats itself, and the private layer does not.
const PLACES: usize = 4;
/// The length of the transforms, which hold a window and as much again to slide it along.
const LENGTH: usize = 1 << 20;
/// The bins of such a transform that are taken to be filtered alike: 30 Hz.
const FILTER_BINS: usize = 2048;

pub(super) fn read(
    original: &Original,
    strength: Strength,
    key: &PrivateKey,
    leak: Input,
) -> Result<Option<Mark>, TraceError> {
    let spec = original.shape.spec;
    let step = f64::from(rate(leak).map_err(TraceError::Leak)?) / spec.rate as f64
        * spec.hop() as f64
        / HOP as f64;
    let read_leak = |step| windows(leak, step).map_err(TraceError::Leak);
    let mut source = Source::open(original.input)?;
    let tracer = Tracer {
        original,
        strength,
        key,
        sound: Downmix::new(spec).take(usize::MAX, || source.next_block())?,
        fourier: Fourier::new(LENGTH),
    };
    let mut decoder = Decoder::new();
    let windows = read_leak(step)?;
    if let Some(mark) = tracer.read(&windows, &mut decoder)? {
        return Ok(Some(mark));
    }
    // Even an overwritten copy has a pilot, which tells whether its speed was changed.
    match windows.first().and_then(|(_, samples)| stretch(samples)) {
        Some(stretch) => Ok(tracer.read(&read_leak(step * stretch)?, &mut decoder)?),
        None => Ok(None),
    }
}

/// The rate of a leak that is not too long. Silence does not count toward its windows.
fn rate(leak: Input) -> Result<u32, Error> {
    let source = Source::open(leak)?;
    let spec = source.header.spec;
    source.look_ahead(|length| spec.check_duration(length))?;
    Ok(spec.rate)
}

/// The first windows of a leak that have sound, each with its position.
fn windows(leak: Input, step: f64) -> Result<Vec<(usize, Vec<f32>)>, Error> {
    let mut source = Source::open(leak)?;
    let mut downmix = Downmix::with_step(source.header.spec.channels, step);
    let mut windows = Vec::new();
    for position in (0..).step_by(WINDOW) {
        let samples = downmix.take(WINDOW, || source.next_block())?;
        if samples.is_empty() || windows.len() == WINDOWS {
            break;
        }
        if samples.iter().any(|&sample| sample != 0.0) {
            windows.push((position, samples));
        }
    }
    Ok(windows)
}

/// By what factor the period of the public layer has grown.
fn stretch(samples: &[f32]) -> Option<f64> {
    let white = Whitener::new().apply(samples);
    let periods = speed::periods(&white).into_iter();
    let locks =
        periods.filter_map(|period| Some((period, Fold::at_period(&white, period).lock()?)));
    let (period, _) = locks.max_by(|a, b| a.1.score.total_cmp(&b.1.score))?;
    Some(period / PERIOD_SAMPLES as f64)
}

struct Tracer<'a> {
    original: &'a Original<'a>,
    strength: Strength,
    key: &'a PrivateKey,
    /// The original in one channel at 16 kHz.
    sound: Vec<f32>,
    fourier: Fourier,
}

impl Tracer<'_> {
    fn read(
        &self,
        windows: &[(usize, Vec<f32>)],
        decoder: &mut Decoder,
    ) -> Result<Option<Mark>, Error> {
        let mut total = [0.0; SEGMENTS];
        for (position, samples) in windows {
            let mut places = self.places(samples);
            // A steady sound fits anywhere, but a leak that was not cut is where it always was.
            if !places.contains(&(*position as isize)) {
                places.push(*position as isize);
            }
            for (rank, place) in places.into_iter().enumerate() {
                let reading = self.reading(samples, place)?;
                let mut mark = decoder.decode(&reading);
                if rank == 0 {
                    total.iter_mut().zip(reading).for_each(|(sum, x)| *sum += x);
                    mark = mark.or_else(|| decoder.decode(&total));
                }
                if mark.is_some() {
                    return Ok(mark);
                }
            }
        }
        Ok(None)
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
        for frame in periods * PERIOD..self.original.shape.frames() as usize {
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
