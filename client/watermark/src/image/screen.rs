//! Takes the dots of a halftone screen out of a picture. They are far stronger than a mark, but being
//! regular, they have only a few places in the spectrum.

use rustfft::{FftDirection, FftPlanner, num_complex::Complex32};

use super::plane::Plane;

/// Below this many periods in a sample, all is the picture's own.
const LOWEST: f32 = 0.04;

/// The usual power is measured in rings around frequency zero, this many to one period per sample.
const RINGS: f32 = 64.0;

/// No place in the spectrum keeps more than this many times the usual power of its ring.
const CEILING: f32 = 2.0;

/// The plane without its screen, if most of its detail is one.
pub(super) fn removed(plane: &Plane) -> Option<Plane> {
    let (width, height) = (plane.width, plane.height);
    let bins = Vec::from_iter(plane.values.iter().map(Complex32::from));
    let mut bins = transform(bins, [width, height], FftDirection::Forward);

    // The spectrum is transposed.
    let mut power = Plane::new(height, width);
    let frequency = |index: usize, size: usize| index.min(size - index) as f32 / size as f32;
    let radii = Vec::from_iter(
        (0..bins.len())
            .map(|at| frequency(at / height, width).hypot(frequency(at % height, height))),
    );
    for ((power, bin), _) in
        power.values.iter_mut().zip(&bins).zip(&radii).filter(|it| *it.1 > LOWEST)
    {
        *power = bin.norm_sqr();
    }
    let power = power.blur(3.0);

    let mut rings = vec![Vec::new(); RINGS as usize];
    for (&power, radius) in power.values.iter().zip(&radii).step_by(7) {
        rings[(radius * RINGS) as usize].push(power);
    }
    let median = |ring: &mut Vec<f32>| {
        ring.sort_unstable_by(f32::total_cmp);
        ring.get(ring.len() / 2).copied().unwrap_or(f32::INFINITY)
    };
    let usual = Vec::from_iter(rings.iter_mut().map(median));

    let (mut before, mut after) = (0.0, 0.0);
    for ((bin, &power), radius) in
        bins.iter_mut().zip(&power.values).zip(&radii).filter(|it| *it.1 > LOWEST)
    {
        let kept = power.min(CEILING * usual[(radius * RINGS) as usize]);
        *bin *= (kept / power.max(f32::MIN_POSITIVE)).sqrt();
        (before, after) = (before + f64::from(power), after + f64::from(kept));
    }
    (5.0 * after < before).then(|| {
        let samples = transform(bins, [height, width], FftDirection::Inverse);
        let values = samples.iter().map(|it| it.re / samples.len() as f32).collect();
        Plane { width, height, values }
    })
}

/// Transforms along both axes, and transposes.
fn transform(
    mut rows: Vec<Complex32>,
    [width, height]: [usize; 2],
    direction: FftDirection,
) -> Vec<Complex32> {
    let mut planner = FftPlanner::new();
    planner.plan_fft(width, direction).process(&mut rows);
    let mut columns = Vec::with_capacity(rows.len());
    (0..width).for_each(|x| columns.extend(rows[x..].iter().step_by(width)));
    planner.plan_fft(height, direction).process(&mut columns);
    columns
}
