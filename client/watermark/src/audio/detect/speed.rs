//! Finds the period of a recording that was sped up or slowed down.
//!
//! The mark repeats, so the whitened signal resembles itself one period later, two periods later
//! and so on. One autocorrelation shows that for every speed at once.

use std::sync::LazyLock;

use crate::audio::{
    fourier::{Fourier, correlate, peak},
    pattern::PERIOD_SAMPLES,
};

/// The ratios of speed or of tempo that are searched first, and then.
pub(super) const USUAL: [f64; 2] = [0.89, 1.11];
pub(super) const RARE: [[f64; 2]; 2] = [[1.11, 1.26], [0.79, 0.89]];
/// How many periods are proposed. Music made of loops resembles itself too.
const CANDIDATES: usize = 8;
/// How many multiples of a period count toward it.
const MULTIPLES: usize = 11;
/// Holds a window of the reader and the longest lag, without wrapping around.
const LENGTH: usize = 1 << 19;
/// The spacing of the periods that are tried, in samples.
const STEP: f64 = 0.025;
/// The most that one lag counts, in standard deviations, so that one echo is not a period.
const MAX_SCORE: f32 = 6.0;

/// The likeliest periods of a whitened signal in samples, best first, at speeds between two ratios.
pub(crate) fn periods(white: &[f32], [slowest, fastest]: [f64; 2]) -> Vec<f64> {
    let [shortest, longest] = [fastest, slowest].map(|ratio| PERIOD_SAMPLES as f64 / ratio);
    let multiples = MULTIPLES
        .min((white.len() as f64 / shortest) as usize)
        .min(((LENGTH - white.len()) as f64 / longest) as usize);
    if multiples == 0 {
        return Vec::new();
    }
    let period = |index: usize| shortest + index as f64 * STEP;
    let mut scores = vec![0.0; ((longest - shortest) / STEP) as usize];
    let similarity = similarity(white, (multiples as f64 * longest) as usize + 2);
    for multiple in (1..=multiples).map(|multiple| multiple as f64) {
        let overlap =
            1.0 - multiple * (PERIOD_SAMPLES as f64).clamp(shortest, longest) / white.len() as f64;
        let weight = overlap.max(0.01).sqrt() as f32;
        for (index, score) in scores.iter_mut().enumerate() {
            *score += weight * similarity[(2.0 * multiple * period(index) + 0.5) as usize];
        }
    }

    let reach = (2.0 / STEP) as usize;
    let take_best = |_| {
        let (best, _) = peak(scores.iter().copied());
        let around = best.saturating_sub(reach)..scores.len().min(best + reach);
        scores[around].fill(f32::MIN);
        period(best)
    };
    (0..CANDIDATES).map(take_best).collect()
}

/// The autocorrelation at every half sample below `lags`, relative to its own size nearby.
fn similarity(white: &[f32], lags: usize) -> Vec<f32> {
    static FOURIERS: LazyLock<[Fourier; 2]> =
        LazyLock::new(|| [LENGTH, 2 * LENGTH].map(Fourier::new));
    let spectrum = FOURIERS[0].forward(white.to_vec());
    let mut similarity = FOURIERS[1].inverse(correlate(&spectrum, &spectrum));
    similarity.truncate(2 * lags);
    for nearby in similarity.chunks_mut(512) {
        let power = nearby.iter().map(|x| x * x).sum::<f32>() / nearby.len() as f32;
        let deviation = power.sqrt().max(f32::MIN_POSITIVE);
        (nearby.iter_mut()).for_each(|x| *x = (*x / deviation).clamp(-MAX_SCORE, MAX_SCORE));
    }
    similarity
}
