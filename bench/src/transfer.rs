//! The time for all record keys, in scalar multiplications.

use std::array;
use std::hint::black_box;

use anyhow::Result;
use argus_primitives::curve::{SECOND_GENERATOR, Scalar};
use ark_ec::AffineRepr;
use ark_ff::PrimeField;
use rand::Rng;

use crate::clock;
use crate::license::{self, License, VERSIONS};
use crate::report::{Report, Target};

const ROUNDS: usize = 21;
const MULTIPLICATIONS: usize = 100;

pub fn measure(report: &mut Report) -> Result<()> {
    let license = License::new(VERSIONS)?;
    let mut rng = license::rng();
    let scalars: [_; MULTIPLICATIONS] =
        array::from_fn(|_| Scalar::from_le_bytes_mod_order(&rng.random::<[u8; 64]>()));
    let (affine, projective) = black_box((SECOND_GENERATOR, SECOND_GENERATOR.into_group()));

    // Both sides are brief and a core's speed drifts, so they take turns.
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let ours = clock::on_one_core(3, || license.transfer())?;
        // arkworks multiplies affine and projective points by different methods. The faster counts.
        let first = clock::on_one_core(3, || Ok(scalars.map(|scalar| affine * scalar)))?;
        let second = clock::on_one_core(3, || Ok(scalars.map(|scalar| projective * scalar)))?;
        let one = first.min(second) / MULTIPLICATIONS as u32;
        rounds.push((ours.div_duration_f64(one), ours, one));
    }
    rounds.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (ratio, ours, one) = rounds[ROUNDS / 2];

    report.figure("10,000 record keys, one core", format!("{ours:.2?}"));
    report.figure("one arkworks scalar multiplication", format!("{one:.1?}"));
    report.ratio("transfer", ratio, Target::AtMost(60.0));
    Ok(())
}
