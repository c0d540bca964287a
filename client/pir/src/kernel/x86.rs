//! The kernels for x86-64. Their arithmetic is private, so that nothing skips the checks here.

mod avx2;
mod ifma;

use super::{Kernel, Multiplier, Term, transform};
use crate::ring::Stripe;

/// The kernel with this arithmetic and `add_data`, compiled for these features, if the processor has them.
macro_rules! kernel {
    ($name:literal, $arithmetic:ty, $add_data:expr, $($feature:tt),+) => {{
        $(#[target_feature(enable = $feature)])+
        fn forward(stripe: &mut Stripe) {
            transform::forward::<$arithmetic>(stripe);
        }
        $(#[target_feature(enable = $feature)])+
        fn backward(stripe: &mut Stripe) {
            transform::backward::<$arithmetic>(stripe);
        }
        $(#[target_feature(enable = $feature)])+
        fn add_product(sum: &mut Stripe, stripe: &Stripe, multiplier: &Multiplier) {
            transform::add_product::<$arithmetic>(sum, stripe, multiplier);
        }
        $(#[target_feature(enable = $feature)])+
        fn add_data(sums: &mut [Stripe; 2], work: &mut Stripe, terms: &[Term]) {
            $add_data(sums, work, terms);
        }

        // SAFETY: the functions are handed out only if the processor has the features they enable.
        ($(is_x86_feature_detected!($feature))&&+).then_some(Kernel {
            name: $name,
            forward: |stripe| unsafe { forward(stripe) },
            backward: |stripe| unsafe { backward(stripe) },
            add_product: |sum, stripe, multiplier| unsafe { add_product(sum, stripe, multiplier) },
            add_data: |sums, work, terms| unsafe { add_data(sums, work, terms) },
        })
    }};
}

/// The kernels that this processor can run, from the fastest down.
pub fn kernels() -> impl Iterator<Item = Kernel> {
    [
        kernel!("ifma", ifma::Ifma, transform::add_data::<ifma::Ifma>, "avx512ifma"),
        kernel!("avx2", avx2::Avx2, avx2::add_data, "avx2", "fma"),
    ]
    .into_iter()
    .flatten()
}
