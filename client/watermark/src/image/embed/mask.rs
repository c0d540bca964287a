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
    /// The most mean square of the mask, with each place weighted by its [`exposure`]. At x, a copy scores
    /// about 100 − 28·x^0.53 on SSIMULACRA2.
    visible: Option<f32>,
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
        visible: None,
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
                visible: Some(0.22),
                private: 0.5,
                doubt: 0.25,
            },
            Strength::Normal => Self {
                smooth: 0.85,
                busy: 4.5,
                slope: 1.0,
                dark: 0.55,
                budget: 4.9,
                visible: Some(0.58),
                private: 0.5,
                doubt: 0.6,
            },
            Strength::Strong => Self::STRONG,
        }
    }

    /// For a frame of a video, in which all layers share the budget.
    pub fn moving(strength: Strength) -> Self {
        let (smooth, busy, budget) = match strength {
            Strength::Faint => (0.7, 1.5, 0.9),
            Strength::Normal => (0.95, 2.2, 1.8),
            Strength::Strong => (1.4, 3.2, 4.0),
        };
        Self { smooth, busy, slope: 0.7, dark: 0.7, budget, ..Self::STRONG }
    }

    /// The same on a page, whose paper is too even to keep a faint mark through JPEG.
    pub fn on_paper(self) -> Self {
        let smooth = 1.5 + 0.8 * self.smooth;
        Self {
            smooth,
            busy: smooth,
            dark: 1.0,
            budget: 1.1 * smooth * smooth,
            visible: None,
            ..self
        }
    }
}

/// The mark's amplitude for each sample of a view, whose cells are `cell` pixels wide in the picture.
pub(crate) fn amplitudes(view: &Plane, cell: usize, profile: Profile) -> Plane {
    /// From this brightness on, the mark has its full amplitude.
    const BRIGHT: f32 = 96.0;

    let Profile { smooth, busy, slope, dark, budget, visible, .. } = profile;
    // Texture hides a mark and an edge does not. Only texture is rough in every direction.
    let rough = |a, b| roughness(view, a).zip(&roughness(view, b), f32::min);
    let (straight, diagonal) = rayon::join(|| rough([1, 0], [0, 1]), || rough([1, 1], [-1, 1]));
    let extra =
        straight.zip(&diagonal, |a, b| (slope * (a.min(b) - 0.8)).clamp(0.0, busy - smooth));

    let light = view.blur(2.0).map(|luma| dark + (1.0 - dark) * (luma / BRIGHT).min(1.0));

    let (mut floor, mut share) = fit(smooth, &extra, std::iter::repeat(1.0), budget);
    if let Some(limit) = visible {
        let weights = exposure(view, cell).zip(&light, |exposed, light| exposed * light * light);
        let (lower, less) = fit(smooth, &extra, weights.values.into_iter(), limit);
        (floor, share) = (floor.min(lower), share.min(less));
    }
    extra.zip(&light, |extra, light| (floor + share * extra) * light)
}

/// The floor, up to `smooth`, and the share, up to 1, at which the mean of weight·(floor + share·extra)²
/// keeps to `limit`. Texture gives way first, since JPEG takes a faint mark from a smooth surface.
fn fit(smooth: f32, extra: &Plane, weights: impl Iterator<Item = f32>, limit: f32) -> (f32, f32) {
    let mut sums = [0.0; 3];
    for (&extra, weight) in extra.values.iter().zip(weights) {
        for (sum, term) in sums.iter_mut().zip([smooth * smooth, smooth * extra, extra * extra]) {
            *sum += f64::from(weight * term);
        }
    }
    let [constant, linear, square] = sums.map(|sum| (sum / extra.values.len() as f64) as f32);
    if constant >= limit {
        return (smooth * (limit / constant).sqrt(), 0.0);
    }
    let square = square.max(1e-9);
    let share = ((linear * linear + square * (limit - constant)).sqrt() - linear) / square;
    (smooth, share.min(1.0))
}

/// How much a mark shows at each place. Only contrast at the mark's own scale covers it, which fine
/// grass or sand lacks, and coarse grain shows more than fine. The constants are fitted to SSIMULACRA2.
fn exposure(view: &Plane, cell: usize) -> Plane {
    /// The local variance that hides half of a mark's power.
    const COVER: f32 = 40.0;

    let (soft, coarseness) = (view.blur(1.0), (cell as f32 / 12.0).powf(1.26));
    let (means, squares) = (soft.blur(3.0), soft.map(|luma| luma * luma).blur(3.0));
    squares.zip(&means, |square, mean| coarseness / (1.0 + (square - mean * mean).max(0.0) / COVER))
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
