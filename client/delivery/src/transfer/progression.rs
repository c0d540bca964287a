//! The points P + i·D in affine form, for under five field multiplications each.
//!
//! They come in runs C − 127·D … C + 127·D around a center C. An affine addition needs the inverse
//! of the difference of two x. C + T and C − T need the same one, and a run shares one inversion.

use std::iter::successors;

use argus_primitives::curve::Point;
use ark_bn254::{Fq, G1Projective};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{Field, Zero, batch_inversion};
use zeroize::Zeroizing;

/// With its center, a run just fits a whole number of hashes side by side.
const REACH: usize = 127;

/// The points in a run.
pub const RUN_LEN: usize = 2 * REACH + 1;

/// What the runs have in common. Every point in it is as secret as D.
pub struct Progression {
    /// D, 2·D, … 127·D.
    offsets: Zeroizing<Vec<Point>>,
    centers: Zeroizing<Vec<Point>>,
}

impl Progression {
    /// Enough runs for `count` points, from `first` on. `step` is not the identity.
    pub fn new(first: G1Projective, step: Point, count: usize) -> Self {
        let offsets = by_projective_addition(step.into(), step, REACH);
        let reach = offsets[REACH - 1];
        let stride = (reach + reach + step).into_affine();
        let centers = by_projective_addition(first + reach, stride, count.div_ceil(RUN_LEN));
        Self { offsets, centers }
    }

    /// The points from `index`·[`RUN_LEN`] on, unless one of the run is the identity.
    pub fn run(&self, index: usize) -> Option<Zeroizing<Vec<Point>>> {
        let center = self.centers[index];
        let (x, y) = center.xy()?;
        let mut inverses = Zeroizing::new(Vec::from_iter(self.offsets.iter().map(|t| t.x - x)));
        // The same x means that C = ±T, so that C ∓ T is the identity.
        if inverses.iter().any(Fq::is_zero) {
            return None;
        }
        batch_inversion(&mut inverses);

        let mut points = Zeroizing::new(vec![center; RUN_LEN]);
        for (distance, (offset, inverse)) in (1..).zip(self.offsets.iter().zip(inverses.iter())) {
            let add = |offset_y: Fq| {
                let slope = (offset_y - y) * inverse;
                let sum_x = slope.square() - x - offset.x;
                Point::new_unchecked(sum_x, slope * (x - sum_x) - y)
            };
            points[REACH + distance] = add(offset.y);
            points[REACH - distance] = add(-offset.y);
        }
        Some(points)
    }
}

/// The same progression at several times the cost, for the few points that runs start from.
fn by_projective_addition(first: G1Projective, step: Point, count: usize) -> Zeroizing<Vec<Point>> {
    let mut points = Zeroizing::new(Vec::with_capacity(count));
    points.extend(successors(Some(first), |point| Some(*point + step)).take(count));
    Zeroizing::new(G1Projective::normalize_batch(&points))
}

#[cfg(test)]
mod tests {
    use argus_primitives::curve::{SECOND_GENERATOR, Scalar};

    use super::*;

    #[test]
    fn the_runs_join_up_to_what_arkworks_adds() {
        let first = Point::generator() * Scalar::from(7u8);
        let progression = Progression::new(first, SECOND_GENERATOR, 3 * RUN_LEN);
        let runs = (0..3).flat_map(|index| progression.run(index).unwrap().to_vec());
        let expected = by_projective_addition(first, SECOND_GENERATOR, 3 * RUN_LEN);
        assert_eq!(runs.collect::<Vec<_>>(), *expected);
    }

    #[test]
    fn only_the_run_that_holds_the_identity_is_refused() {
        for at in [0, REACH - 1, REACH, REACH + 1, RUN_LEN - 1, RUN_LEN, RUN_LEN + REACH] {
            let first = SECOND_GENERATOR * -Scalar::from(at as u64);
            let progression = Progression::new(first, SECOND_GENERATOR, 2 * RUN_LEN);
            let refused = [0, 1].map(|index| progression.run(index).is_none());
            assert_eq!(refused, [at < RUN_LEN, at >= RUN_LEN], "identity at {at}");
        }
    }
}
