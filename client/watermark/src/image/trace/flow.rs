//! How far the details of a leak still lie from where they are expected (Lucas and Kanade, 1981).

use super::least_squares::LeastSquares;
use crate::image::{plane::Plane, warp::Warp};

/// A field is solved at one node for this many samples each way.
pub(super) const NODE: f32 = 4.0;

/// At each sample, a displacement times the `slopes` should make up the `miss`.
pub(crate) struct Flow {
    slopes: [Plane; 2],
    miss: Plane,
    /// Less where much is missed all around, as under something that was pasted on.
    weights: Plane,
}

impl Flow {
    pub fn between(expected: &Plane, seen: &Plane, cover: &Plane) -> Self {
        let miss = expected.clone().zip(seen, |expected, seen| expected - seen);
        let inside = cover.blur(0.8).map(|cover| f32::from(cover > 0.99));
        let weights =
            miss.map(|it| it * it).blur(2.0).zip(&inside, |noise, inside| inside / (noise + 0.3));
        Self { slopes: expected.slopes(), miss, weights }
    }

    /// The perspective that fits best, as a map of samples.
    pub fn rigid(&self) -> Warp {
        let (width, height) = (self.miss.width, self.miss.height);
        let half = width.max(height) as f32 / 2.0;
        let unit =
            Warp::scale(half.recip()) * Warp::shift([width, height].map(|it| it as f32 / -2.0));
        let (mut sums, stride) = (LeastSquares::new(), (width * height / 40_000) | 1);
        for at in (0..width * height).step_by(stride).filter(|&at| self.weights.values[at] > 0.0) {
            let [x, y] = unit.apply([at % width, at / width].map(|it| it as f32 + 0.5));
            let [a, b] = [0, 1].map(|axis| self.slopes[axis].values[at]);
            let away = -(a * x + b * y);
            let factors = [a * x, a * y, a, b * x, b * y, b, away * x, away * y];
            sums.add(factors, self.miss.values[at], self.weights.values[at]);
        }
        let [a, b, c, d, e, f, g, h] = sums.solve([20.0; 8]).map(|samples| samples / half);
        unit.inverse() * Warp([[1.0 + a, b, c], [d, 1.0 + e, f], [g, h, 1.0]]) * unit
    }

    /// The displacement across and down that fits best around each node, within a `window` of so many
    /// samples. It is zero where there is no detail to go by.
    pub fn field(&self, window: f32) -> [Plane; 2] {
        let mean = |a: &Plane, b: &Plane| {
            let products = a.clone().zip(b, |a, b| a * b).zip(&self.weights, |a, b| a * b);
            products.shrink(NODE).blur(window / NODE)
        };
        let [across, down] = &self.slopes;
        let (([xx, xy], yy), [mut x, mut y]) = rayon::join(
            || ([mean(across, across), mean(across, down)], mean(down, down)),
            || [mean(across, &self.miss), mean(down, &self.miss)],
        );
        // As if each displacement were expected to be a fifth of a sample.
        let stiffness = 8.0 / (window * window);
        for (at, (x, y)) in x.values.iter_mut().zip(&mut y.values).enumerate() {
            let (xx, xy, yy) =
                (xx.values[at] + stiffness, xy.values[at], yy.values[at] + stiffness);
            let step = |sum: f32| (sum / (xx * yy - xy * xy)).clamp(-1.5, 1.5);
            (*x, *y) = (step(yy * *x - xy * *y), step(xx * *y - xy * *x));
        }
        [x, y]
    }
}
