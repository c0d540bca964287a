//! Weighted linear regression with a few unknowns.

/// The normal equations of all that has been added.
pub(super) struct LeastSquares<const N: usize> {
    products: [[f64; N]; N],
    targets: [f64; N],
}

impl<const N: usize> LeastSquares<N> {
    pub fn new() -> Self {
        Self { products: [[0.0; N]; N], targets: [0.0; N] }
    }

    /// Asks that the unknowns, times these `factors`, add up to `target`.
    #[inline]
    pub fn add(&mut self, factors: [f32; N], target: f32, weight: f32) {
        let factors = factors.map(f64::from);
        for ((row, sum), factor) in self.products.iter_mut().zip(&mut self.targets).zip(factors) {
            let weighted = f64::from(weight) * factor;
            row.iter_mut().zip(factors).for_each(|(product, other)| *product += weighted * other);
            *sum += weighted * f64::from(target);
        }
    }

    /// The best unknowns, each of which is drawn toward zero with this `stiffness`.
    pub fn solve(mut self, stiffness: [f32; N]) -> [f32; N] {
        for (i, row) in self.products.iter_mut().enumerate() {
            row[i] += f64::from(stiffness[i]) + 1e-9 * row[i] + 1e-12;
        }
        // The matrix is positive definite, so no pivot has to be looked for.
        for pivot in 0..N {
            let (row, target) = (self.products[pivot], self.targets[pivot]);
            for other in (0..N).filter(|&other| other != pivot) {
                let factor = self.products[other][pivot] / row[pivot];
                self.products[other].iter_mut().zip(row).for_each(|(a, b)| *a -= factor * b);
                self.targets[other] -= factor * target;
            }
        }
        std::array::from_fn(|i| (self.targets[i] / self.products[i][i]) as f32)
    }
}
