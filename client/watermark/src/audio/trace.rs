//! Reads the private layer: cuts a leak into windows, for the [`tracer`] to compare with the original.

mod tracer;

use argus_media::sound::Spec;

use self::tracer::Tracer;
use super::{
    detect::{Downmix, Fold, WINDOW, Whitener, speed},
    embed::Strength,
    original::{Original, Sound},
    pattern::{Framing, HOP, PERIOD_SAMPLES},
};
use crate::{
    error::{Error, TraceError},
    scheme::{Judge, PrivateKey},
};

/// How many windows of a leak are read, not counting silent ones.
const WINDOWS: usize = 6;

/// Offers readings of the private layer of `leak` until one is accepted.
pub(super) fn search(
    original: &Original,
    strength: Strength,
    key: &PrivateKey,
    leak: &dyn Sound,
    leak_spec: Spec,
    judge: &mut dyn Judge,
) -> Result<bool, TraceError> {
    let spec = original.shape.spec;
    let step = f64::from(leak_spec.rate) / spec.rate as f64 * spec.hop() as f64 / HOP as f64;
    let read_leak = |step| windows(leak, leak_spec.channels, step).map_err(TraceError::Leak);
    let tracer = Tracer::new(original, strength, key)?;
    let windows = read_leak(step)?;
    if tracer.search(&windows, judge)? {
        return Ok(true);
    }
    // Even an overwritten copy has a pilot, which tells whether its speed was changed.
    match windows.first().and_then(|(_, samples)| stretch(samples)) {
        Some(stretch) => Ok(tracer.search(&read_leak(step * stretch)?, judge)?),
        None => Ok(false),
    }
}

/// The first windows of a leak that have sound, each with its position.
fn windows(leak: &dyn Sound, channels: usize, step: f64) -> Result<Vec<(usize, Vec<f32>)>, Error> {
    let mut next_block = leak.play()?;
    let mut downmix = Downmix::with_step(channels, step);
    let mut windows = Vec::new();
    for position in (0..).step_by(WINDOW) {
        let samples = downmix.take(WINDOW, &mut next_block)?;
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
