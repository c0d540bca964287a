//! One license for a real photo, with the steps that the benchmarks time.

use anyhow::Result;
use argus_delivery::{Bundle, KeyTable, Manifest, Order, Salt, Seed, draw};
use argus_primitives::{ARG, Evidence, Node, Opening, Scope, Terms};
use argus_testkit::samples::PHOTO;
use rand::SeedableRng;
use rand_chacha::ChaCha20Rng;

/// N and K in the paper.
pub const VERSIONS: u32 = 10_000;
pub const PERIODS: u32 = 1_000;

pub const TERMS: Terms = Terms {
    versions: VERSIONS,
    periods: PERIODS,
    period_length: 40,
    appeal_window: 10_000,
    bounty: 1_000 * ARG,
    guaranteed: 1_000 * ARG,
    ranks: 20,
    owner_bond: ARG,
    licensee_bond: ARG,
};

const SCOPE: Scope = Scope([1; 16]);
const LICENSEE: [u8; 32] = [2; 32];

pub struct License {
    terms: Terms,
    seed: Seed,
    salt: Salt,
    opening: Opening,
    evidence: Evidence,
}

/// The same random numbers in every run.
pub fn rng() -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(1)
}

impl License {
    pub fn new(versions: u32) -> Result<Self> {
        let terms = Terms { versions, ..TERMS };
        let mut rng = rng();
        let seed = Seed::generate(&mut rng);
        let salt = Bundle::seal(PHOTO, &seed, &mut rng)?.salt();
        let (opening, evidence) = draw(versions, &mut rng);
        Ok(Self { terms, seed, salt, opening, evidence })
    }

    /// All that the owner computes to grant the license.
    pub fn set_up(&self) -> Node {
        Manifest::build(&self.seed.license(&SCOPE, &LICENSEE), &SCOPE, &self.terms).root()
    }

    /// The owner's side of the oblivious transfer: every record key.
    pub fn transfer(&self) -> Result<KeyTable> {
        let Self { seed, salt, evidence, terms, .. } = self;
        Ok(KeyTable::new(seed, salt, &SCOPE, &LICENSEE, evidence, terms.versions)?)
    }

    /// The licensee's query.
    pub fn order(&self) -> Result<Order> {
        Ok(Order::new(&self.opening, self.terms.versions, &mut rng())?)
    }

    /// All that the owner computes for a delivery: transfer, sealing and PIR.
    pub fn answer(&self, order: &Order) -> Result<Vec<u8>> {
        Ok(self.transfer()?.answer(order.query().to_vec())?)
    }
}
