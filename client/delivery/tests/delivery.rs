//! A real photo from the owner's seed to the licensee's copy, honestly and not.

use std::sync::LazyLock;

use argus_delivery::{Bundle, Error, KeyTable, Manifest, Order, Receipt, Seed, draw};
use argus_primitives::{Evidence, Opening, Scope, Terms};
use argus_testkit::samples::PHOTO;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

const SCOPE: Scope = Scope([3; 16]);
const LICENSEE: [u8; 32] = [2; 32];

static SEED: LazyLock<Seed> = LazyLock::new(|| Seed::from_bytes(&[1; 32]));
static BUNDLE: LazyLock<Bundle> = LazyLock::new(|| Bundle::seal(PHOTO, &SEED, &mut rng()).unwrap());

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

fn manifest(licensee: &[u8; 32], versions: u32) -> Manifest {
    let terms = Terms {
        versions,
        periods: 2,
        period_length: 1,
        appeal_window: 1,
        bounty: 0,
        guaranteed: 0,
        ranks: 1,
        owner_bond: 0,
        licensee_bond: 0,
    };
    Manifest::build(&SEED.license(&SCOPE, licensee), &SCOPE, &terms)
}

/// Orders the version in `opening` from the table for `evidence`, and lets `spoil` at the answer.
fn order(
    opening: &Opening,
    evidence: &Evidence,
    versions: u32,
    spoil: fn(&mut Vec<u8>),
) -> Result<Receipt, Error> {
    let order = Order::new(opening, versions, &mut rng())?;
    let table = KeyTable::new(&SEED, &BUNDLE.salt(), &SCOPE, &LICENSEE, evidence, versions)?;
    let mut answer = table.answer(order.query().to_vec())?;
    assert_eq!(answer.len(), order.answer_len());
    spoil(&mut answer);
    Receipt::from_bytes(&order.receive(&answer)?.to_bytes(), versions)
}

#[test]
fn one_of_ten_thousand_versions_arrives_as_if_it_were_marked_directly() {
    let (opening, evidence) = draw(10_000, &mut rng());
    let receipt = order(&opening, &evidence, 10_000, |_| ()).unwrap();
    let copy = receipt.open(&opening, &BUNDLE, &manifest(&LICENSEE, 10_000), &SCOPE, 2).unwrap();

    let mark = SEED.license(&SCOPE, &LICENSEE).mark(opening.version);
    let direct = argus_watermark::embed_private(PHOTO, &mark, &SEED.private_key(&BUNDLE.salt()));
    assert!(copy == direct.unwrap());
}

#[test]
fn an_order_among_ten_thousand_versions_moves_under_two_megabytes() {
    let (opening, _) = draw(10_000, &mut rng());
    let order = Order::new(&opening, 10_000, &mut rng()).unwrap();
    assert!(order.query().len() + order.answer_len() < 2_000_000);
}

#[test]
fn the_record_of_another_version_stays_sealed() {
    let (drawn, evidence) = draw(4, &mut rng());
    for version in (0..4).filter(|&version| version != drawn.version) {
        let greedy = Opening { version, blinding: drawn.blinding.clone() };
        let receipt = order(&greedy, &evidence, 4, |_| ()).unwrap();
        let copy = receipt.open(&greedy, &BUNDLE, &manifest(&LICENSEE, 4), &SCOPE, 2);
        assert!(matches!(copy, Err(Error::Unopenable)));
    }
}

#[test]
fn whichever_part_is_wrong_the_error_is_the_same() {
    let (opening, evidence) = draw(4, &mut rng());
    let honest = order(&opening, &evidence, 4, |_| ()).unwrap();
    let bad_wraps = order(&opening, &evidence, 4, |answer| answer[64..2_000].fill(7)).unwrap();
    let bad_record = order(&opening, &evidence, 4, |answer| answer[170_000..].fill(7)).unwrap();
    let other_bundle = Bundle::seal(PHOTO, &Seed::from_bytes(&[9; 32]), &mut rng()).unwrap();
    let (ours, other_marks) = (manifest(&LICENSEE, 4), manifest(&[9; 32], 4));

    assert!(honest.open(&opening, &BUNDLE, &ours, &SCOPE, 2).is_ok());
    for (receipt, bundle, manifest) in [
        (&bad_wraps, &*BUNDLE, &ours),
        (&bad_record, &*BUNDLE, &ours),
        (&honest, &other_bundle, &ours),
        (&honest, &*BUNDLE, &other_marks),
    ] {
        let copy = receipt.open(&opening, bundle, manifest, &SCOPE, 2);
        assert!(matches!(copy, Err(Error::Unopenable)));
    }
}

#[test]
fn an_answer_of_the_wrong_form_gives_no_receipt() {
    let (opening, evidence) = draw(4, &mut rng());
    let spoiled = |spoil| order(&opening, &evidence, 4, spoil).err();
    assert!(matches!(spoiled(|answer| answer.clear()), Some(Error::MalformedAnswer)));
    assert!(matches!(spoiled(|answer| answer[63] ^= 1), Some(Error::MalformedAnswer)));
    assert!(matches!(spoiled(|answer| answer.truncate(99)), Some(Error::MalformedAnswer)));
    assert!(matches!(spoiled(|answer| answer.push(0)), Some(Error::Pir(_))));
}

#[test]
fn a_bundle_must_match_its_hash_and_its_format() {
    let spoiled = |spoil: fn(&mut Vec<u8>), rehash: bool| {
        let mut bytes = BUNDLE.as_bytes().to_vec();
        spoil(&mut bytes);
        let hash = if rehash { Sha256::digest(&bytes).into() } else { BUNDLE.hash() };
        Bundle::verify(bytes, &hash).err()
    };
    assert!(spoiled(|_| (), false).is_none());
    assert!(matches!(spoiled(|bytes| bytes[5_000] ^= 1, false), Some(Error::BundleMismatch)));
    assert!(matches!(spoiled(|bytes| bytes[8] = 2, true), Some(Error::BundleVersion(2))));

    let malformations: [fn(&mut Vec<u8>); 5] = [
        |bytes| bytes.clear(),
        |bytes| bytes.truncate(20),
        |bytes| bytes.truncate(bytes.len() - 1),
        |bytes| bytes.push(0),
        |bytes| bytes[Bundle::HEADER_LEN..][..4].fill(0xff),
    ];
    for spoil in malformations {
        assert!(matches!(spoiled(spoil, true), Some(Error::MalformedBundle)));
    }
}

#[test]
fn a_manifest_lists_the_root_of_every_version_in_order() {
    let secrets = SEED.license(&SCOPE, &LICENSEE);
    for versions in [2, 16, 37] {
        let root = |version| SCOPE.version_root(secrets.mark(version).as_bytes(), 2).0;
        let expected: Vec<_> = (0..versions).flat_map(root).collect();
        assert_eq!(manifest(&LICENSEE, versions).to_bytes(), expected);
    }
}

#[test]
fn a_manifest_must_match_its_root_and_length() {
    let manifest = manifest(&LICENSEE, 5);
    let (bytes, root) = (manifest.to_bytes(), manifest.root());
    assert_eq!(Manifest::verify(&bytes, 5, &root).unwrap(), manifest);

    let mut flipped = bytes.clone();
    flipped[40] ^= 1;
    let padded = [&bytes[..], &[0; 32]].concat();
    for bytes in [&flipped[..], &padded, &root.0, &bytes[1..], &[]] {
        assert!(matches!(Manifest::verify(bytes, 5, &root), Err(Error::ManifestMismatch)));
    }
}

#[test]
fn marks_differ_by_seed_scope_licensee_and_version() {
    let mark = |seed, scope, licensee, version| {
        Seed::from_bytes(&[seed; 32]).license(&Scope([scope; 16]), &[licensee; 32]).mark(version)
    };
    for other in [mark(1, 0, 0, 0), mark(0, 1, 0, 0), mark(0, 0, 1, 0), mark(0, 0, 0, 1)] {
        assert_ne!(other, mark(0, 0, 0, 0));
    }
}
