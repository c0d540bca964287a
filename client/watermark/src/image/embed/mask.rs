//! The perceptual mask: how strong the mark may be at each place.

use crate::image::plane::Plane;

/// The amplitude on a smooth surface, in 255ths of white. Any less, and JPEG flattens the mark.
const SMOOTH: f32 = 1.25;

/// The amplitude in the busiest texture.
const BUSY: f32 = 4.5;

/// The mark's amplitude for each sample of a view, with a mean square of at most `budget`.
pub(super) fn amplitudes(view: &Plane, budget: f32) -> Plane {
    // Texture hides a mark and an edge does not. Only texture is rough in every direction.
    let rough = |a, b| roughness(view, a).zip(&roughness(view, b), f32::min);
    let (straight, diagonal) = rayon::join(|| rough([1, 0], [0, 1]), || rough([1, 1], [-1, 1]));
    let extra = straight.zip(&diagonal, |a, b| (1.3 * (a.min(b) - 0.8)).clamp(0.0, BUSY - SMOOTH));

    // Solves mean((SMOOTH + share·extra)²) = budget, so that only texture gives way.
    let (linear, square) = (SMOOTH * extra.mean(), extra.map(|e| e * e).mean().max(1e-9));
    let share = ((linear * linear + square * (budget - SMOOTH * SMOOTH)).sqrt() - linear) / square;
    extra.map(|e| SMOOTH + share.min(1.0) * e)
}

/// The local mean root of the curvature along a direction. The root keeps one sharp line from
/// outweighing the smooth area around it.
fn roughness(view: &Plane, [across, down]: [isize; 2]) -> Plane {
    let mut roots = Plane::new(view.width, view.height);
    for (y, row) in roots.rows_mut().enumerate().take(view.height - 1).skip(1) {
        let line = |step: isize| {
            &view.row(y.saturating_add_signed(step * down))[(1 + step * across) as usize..]
        };
        let triples = line(-1).iter().zip(line(0)).zip(line(1));
        for (root, ((before, here), after)) in row[1..].iter_mut().zip(triples) {
            *root = (before - 2.0 * here + after).abs().sqrt();
        }
    }
    roots.blur(2.0)
}
