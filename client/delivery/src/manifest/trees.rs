//! The trees of sixteen marks, hashed side by side.
//!
//! This is [`Scope::version_root`] again, on words in place of bytes. A test compares the two.

use std::array;

use argus_primitives::{Node, Scope};
use argus_watermark::Mark;

use crate::sha256::{Digests, Kernel, LANES, Messages, Words, digest_in};

/// The root of each mark's tree.
pub fn version_roots(
    kernel: Kernel,
    scope: &Scope,
    marks: &[Mark; LANES],
    periods: u32,
) -> [Node; LANES] {
    let mut trees = Trees {
        kernel,
        periods,
        token: Messages::new(|lane| [b"argus/token", &scope.0, marks[lane].as_bytes(), &[0; 4]]),
        leaf: Messages::new(|_| [b"argus/leaf", &[0; 32]]),
        node: Messages::new(|_| [b"argus/node", &[0; 64]]),
    };
    let roots = trees.subtree(0, u64::from(periods).next_power_of_two());
    array::from_fn(|lane| Node(digest_in(&roots, lane)))
}

/// The three kinds of message in a tree, of which only a part changes from one hash to the next.
struct Trees {
    kernel: Kernel,
    periods: u32,
    token: Messages<1>,
    leaf: Messages<1>,
    node: Messages<2>,
}

/// Where those parts start.
const PERIOD_AT: usize = "argus/token".len() + size_of::<Scope>() + size_of::<Mark>();
const TOKEN_AT: usize = "argus/leaf".len();
const LEFT_AT: usize = "argus/node".len();
const RIGHT_AT: usize = LEFT_AT + size_of::<Node>();

impl Trees {
    /// The nodes above the `width` entries from `first` on. Going depth first keeps the work in
    /// the nearest cache.
    fn subtree(&mut self, first: u64, width: u64) -> Digests {
        if width == 1 {
            return match u32::try_from(first) {
                Ok(period) if period < self.periods => self.leaves(period),
                _ => Digests::default(),
            };
        }
        let left = self.subtree(first, width / 2);
        let right = self.subtree(first + width / 2, width / 2);
        self.node.write::<LEFT_AT>(&left);
        self.node.write::<RIGHT_AT>(&right);
        self.kernel.hash(self.node.blocks())
    }

    fn leaves(&mut self, period: u32) -> Digests {
        self.token.write::<PERIOD_AT>(&[Words([u32::from_be_bytes(period.to_le_bytes()); LANES])]);
        self.leaf.write::<TOKEN_AT>(&self.kernel.hash(self.token.blocks()));
        self.kernel.hash(self.leaf.blocks())
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn the_roots_are_those_that_the_chain_computes() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for periods in [0, 1, 2, 3, 4, 5, 257, 1_000] {
            let scope = Scope(rng.random());
            let marks = array::from_fn(|_| Mark::from_bytes(rng.random()));
            let expected = marks.each_ref().map(|m| scope.version_root(m.as_bytes(), periods));
            assert_eq!(
                version_roots(Kernel::best(), &scope, &marks, periods),
                expected,
                "{periods} periods"
            );
        }
    }
}
