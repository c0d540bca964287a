//! What the formulas do at and past the edges of their ranges.

use argus_primitives::tree::{self, PathError};
use argus_primitives::{ARG, Blinding, Evidence, Node, Opening, Schedule, Terms, Token, curve};
use ark_ff::{BigInteger, PrimeField};

#[test]
fn payouts_never_exceed_the_bounty() {
    for bounty in [0, 1, 12_345, ARG, u128::MAX] {
        for guaranteed in [0, bounty / 10, bounty] {
            for ranks in 1..=64 {
                let schedule = Schedule::new(bounty, guaranteed, ranks).unwrap();
                for informers in (0..140).chain([u32::MAX]) {
                    let at_once: u128 = (1..=informers.min(70)).map(|i| schedule.b1(i)).sum();
                    assert!(at_once + u128::from(informers) * schedule.b2(informers) <= bounty);
                }
            }
        }
    }
}

#[test]
fn a_first_informer_gains_from_sybils_only_when_later_ranks_are_guaranteed() {
    let bounty = 1_000_000 * ARG;
    let paper = Schedule::new(bounty, bounty, 20).unwrap();
    let rounded = |amount: u128| (amount + 50 * ARG) / (100 * ARG) * 100;
    assert_eq!(paper.sybil_gain(0), 0);
    assert_eq!(rounded(paper.sybil_gain(1)), 25_000);
    assert_eq!(rounded(paper.sybil_gain(20)), 100_000);

    let equal = Schedule::new(bounty, 0, 20).unwrap();
    assert!((0..30).all(|later| equal.sybil_gain(later) == 0));
}

#[test]
fn the_exposure_is_the_part_of_the_bounty_that_the_bond_does_not_cover() {
    let terms = |licensee_bond| Terms {
        versions: 2,
        periods: 1,
        period_length: 1,
        appeal_window: 1,
        bounty: 100,
        guaranteed: 0,
        ranks: 1,
        owner_bond: 7,
        licensee_bond,
    };
    assert_eq!([0, 30, 100, 101].map(|bond| terms(bond).exposure()), [100, 70, 0, 0]);
}

#[test]
fn a_path_must_fit_its_tree() {
    let entries: Vec<_> = (1..=5).map(|i| Node([i; 32])).collect();
    let path = tree::path(entries.clone(), 4).unwrap();
    assert_eq!(tree::path(entries.clone(), 5), Err(PathError::Index));
    assert_eq!(tree::climb(entries[4], 5, 5, &path), Err(PathError::Index));
    assert_eq!(tree::climb(entries[4], 4, 5, &path[1..]), Err(PathError::Length));
    assert_eq!(tree::climb(entries[4], 4, 9, &path), Err(PathError::Length));
}

#[test]
fn only_canonical_points_of_the_curve_are_evidence() {
    let point = |x: &[u8], y: u8| {
        let mut bytes = [0; 64];
        bytes[32 - x.len()..32].copy_from_slice(x);
        bytes[63] = y;
        Evidence(bytes).point()
    };
    let mut p_plus_one = ark_bn254::Fq::MODULUS;
    p_plus_one.add_with_carry(&1u8.into());

    assert!(point(&[1], 2).is_some());
    assert!(point(&[1], 3).is_none());
    assert!(point(&[0], 0).is_none());
    assert!(point(&p_plus_one.to_bytes_be(), 2).is_none());
}

#[test]
fn a_blinding_is_above_zero_and_below_the_group_order() {
    let order = curve::Scalar::MODULUS.to_bytes_be().try_into().unwrap();
    assert!(Blinding([0; 32]).scalar().is_none());
    assert!(Blinding(order).scalar().is_none());
    assert!(Blinding([1; 32]).scalar().is_some());
}

#[test]
fn debug_output_hides_secrets() {
    let blinding = Blinding([7; 32]);
    let opening = Opening { version: 7, blinding: blinding.clone() };
    let printed = format!("{:?} {blinding:?} {opening:?}", Token([7; 32]));
    assert_eq!(printed, "Token(..) Blinding(..) Opening(..)");
}
