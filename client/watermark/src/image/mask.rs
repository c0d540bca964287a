//! The perceptual mask: how strong the mark may be at each place.

use super::plane::Plane;

/// The amplitude on a flat surface, in 255ths of white.
const FLAT: f32 = 1.5;
const CEILING: f32 = 5.0;

/// The mark's amplitude for each sample of a view, with a mean square of at most `budget`.
pub(super) fn amplitudes(view: &Plane, budget: f32) -> Plane {
    // Averaging roots favors texture, which hides a mark, over a lone edge, which does not.
    let activity = view.detail(1.5).map(|d| d.abs().sqrt()).blur(2.0);
    let extra = activity.map(|a| (1.6 * (a - 0.6)).clamp(0.0, CEILING - FLAT));
    // Solves mean((FLAT + share·extra)²) = budget, so that texture gives way and flat areas do not.
    let (linear, square) = (FLAT * extra.mean(), extra.map(|e| e * e).mean().max(1e-9));
    let share = ((linear * linear + square * (budget - FLAT * FLAT)).sqrt() - linear) / square;
    extra.map(|e| FLAT + share.min(1.0) * e)
}
