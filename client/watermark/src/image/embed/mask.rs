//! The perceptual mask: how strong the mark may be at each place.

use crate::{image::plane::Plane, scheme::Strength};

/// What a strength means for a picture. Amplitudes are in 255ths of white.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    /// The amplitude on a smooth surface, which JPEG flattens first, and in the busiest texture.
    smooth: f32,
    busy: f32,
    /// How fast it rises with roughness.
    slope: f32,
    /// The share of it that black gets. Grain shows most in the dark.
    dark: f32,
    /// The most mean square of the public layer before rounding. A PSNR of 41 dB allows 5.16.
    pub budget: f32,
    /// The private layer's amplitude relative to the public one's.
    pub private: f32,
    /// Multiplies the clarity that is asked of a coarse grid.
    pub doubt: f32,
}

impl Profile {
    /// It is also that of all copies in format 1, which are traced by it.
    pub const STRONG: Self = Self {
        smooth: 1.25,
        busy: 4.5,
        slope: 1.3,
        dark: 1.0,
        budget: 4.9,
        private: 0.46,
        doubt: 1.0,
    };

    pub fn of(strength: Strength) -> Self {
        match strength {
            Strength::Faint => Self {
                smooth: 0.47,
                busy: 3.0,
                slope: 0.7,
                dark: 0.55,
                budget: 2.6,
                private: 0.5,
                doubt: 0.25,
            },
            Strength::Normal => Self {
                smooth: 0.85,
                busy: 4.5,
                slope: 1.0,
                dark: 0.55,
                budget: 4.9,
                private: 0.5,
                doubt: 0.6,
            },
            Strength::Strong => Self::STRONG,
        }
    }

    /// The same on a page, whose paper is too even to keep a faint mark through JPEG.
    pub fn on_paper(self) -> Self {
        let smooth = 1.5 + 0.8 * self.smooth;
        Self { smooth, busy: smooth, dark: 1.0, budget: 1.1 * smooth * smooth, ..self }
    }
}

/// The mark's amplitude for each sample of a view.
pub(super) fn amplitudes(
    view: &Plane,
    Profile { smooth, busy, slope, dark, budget, .. }: Profile,
) -> Plane {
    /// From this brightness on, the mark has its full amplitude.
    const BRIGHT: f32 = 96.0;

    // Texture hides a mark and an edge does not. Only texture is rough in every direction.
    let rough = |a, b| roughness(view, a).zip(&roughness(view, b), f32::min);
    let (straight, diagonal) = rayon::join(|| rough([1, 0], [0, 1]), || rough([1, 1], [-1, 1]));
    let extra =
        straight.zip(&diagonal, |a, b| (slope * (a.min(b) - 0.8)).clamp(0.0, busy - smooth));

    // Solves mean((smooth + share·extra)²) = budget, so that only texture gives way.
    let (linear, square) = (smooth * extra.mean(), extra.map(|e| e * e).mean().max(1e-9));
    let share = ((linear * linear + square * (budget - smooth * smooth)).sqrt() - linear) / square;
    let lit = |luma: f32| dark + (1.0 - dark) * (luma / BRIGHT).min(1.0);
    extra.zip(&view.blur(2.0), |e, luma| (smooth + share.min(1.0) * e) * lit(luma))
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
