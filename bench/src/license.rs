//! One license, with the steps that the benchmarks time.

use anyhow::Result;
use argus_client::Colluders;
use argus_delivery::streaming::Header;
use argus_delivery::{Kernel, KeyTable, Manifest, Order, Seed, draw};
use argus_primitives::{ARG, Evidence, Node, Opening, Scope, Terms};
use argus_testkit::wire;
use argus_watermark::tracing::bits_against;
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
    header: Header,
    opening: Opening,
    evidence: Evidence,
}

/// The same random numbers in every run.
pub fn rng() -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(1)
}

/// The header of a bundle against so many `colluders`, or of one in format 1.
pub fn header(colluders: Option<Colluders>) -> Result<Header> {
    Ok(Header::of(&wire::bundle_header(colluders.map(bits_against)))?)
}

impl License {
    /// As in the paper, with no tracing word.
    pub fn new(versions: u32) -> Result<Self> {
        Self::with(versions, Some(Colluders::One))
    }

    /// With a bundle against so many `colluders`, or one in format 1.
    pub fn with(versions: u32, colluders: Option<Colluders>) -> Result<Self> {
        let (terms, mut rng) = (Terms { versions, ..TERMS }, rng());
        let seed = Seed::generate(&mut rng);
        let (opening, evidence) = draw(versions, &mut rng);
        Ok(Self { terms, seed, header: header(colluders)?, opening, evidence })
    }

    /// All that the owner computes to grant the license.
    pub fn set_up(&self) -> Node {
        Manifest::build(&self.seed.license(&SCOPE, &LICENSEE), &SCOPE, &self.terms).root()
    }

    /// The same, by a kernel that need not be the fastest.
    pub fn set_up_with(&self, kernel: Kernel) -> Node {
        let secrets = self.seed.license(&SCOPE, &LICENSEE);
        Manifest::build_with(kernel, &secrets, &SCOPE, &self.terms).root()
    }

    /// The owner's side of the oblivious transfer: every record key.
    pub fn transfer(&self) -> Result<KeyTable> {
        let Self { seed, header, evidence, terms, .. } = self;
        Ok(KeyTable::for_bundle(seed, header, &SCOPE, &LICENSEE, evidence, terms.versions)?)
    }

    /// The licensee's query.
    pub fn order(&self) -> Result<Order> {
        Ok(Order::for_bundle(&self.opening, self.terms.versions, &self.header, &mut rng())?)
    }

    /// All that the owner computes for a delivery: transfer, sealing and PIR.
    pub fn answer(&self, order: &Order) -> Result<Vec<u8>> {
        Ok(self.transfer()?.answer(order.query().to_vec())?)
    }
}
