//! Bundles of format 2, from the owner's seed to the licensee's copy and back to a trace.

use std::fs;
use std::io::Cursor;
use std::sync::LazyLock;

use argus_delivery::streaming::{BundleFile, Case, Header, seal};
use argus_delivery::{Error, KeyTable, Manifest, Order, Receipt, Seed};
use argus_primitives::{Blinding, Opening, Scope, Terms};
use argus_testkit::samples::PHOTO;
use argus_watermark::slots::Work;
use argus_watermark::tracing::RISK;
use argus_watermark::{Format, Mark, embed};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

const SCOPE: Scope = Scope([3; 16]);
const LICENSEE: [u8; 32] = [2; 32];
const VERSIONS: u32 = 8;
const SILENT: &(dyn Fn(u64, u64) + Sync) = &|_, _| ();

/// Where the slots begin, after the wraps of 2,560 bits.
const SLOTS: usize = Header::LEN + 640 * 16 * 80;

static SEED: LazyLock<Seed> = LazyLock::new(|| Seed::from_bytes(&[1; 32]));
static BUNDLE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut bytes = Vec::new();
    let output = (&mut bytes as _, &*std::env::temp_dir());
    let sealed =
        seal(&work(PHOTO), (&SEED, Default::default()), output, &mut rng(), SILENT).unwrap();
    assert_eq!(
        (sealed.hash, sealed.len, sealed.resists),
        (Sha256::digest(&bytes).into(), bytes.len() as u64, 4)
    );
    bytes
});

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

fn work(content: &[u8]) -> Work {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, content).unwrap();
    Work::open(file.path()).unwrap()
}

/// As an owner's own bundle is checked, whatever they have put into it.
fn verified(bytes: &[u8]) -> Result<BundleFile<Cursor<&[u8]>>, Error> {
    BundleFile::verify(Cursor::new(bytes), &Sha256::digest(bytes).into(), SILENT)
}

fn opening(version: u32) -> Opening {
    Opening { version, blinding: Blinding([9; 32]) }
}

/// What a licensee who has `drawn` one version gets from a `bundle` by ordering the `wanted` one.
fn fetch(bundle: &[u8], drawn: u32, wanted: u32) -> Result<Vec<u8>, Error> {
    let (mut bundle, evidence) = (verified(bundle)?, opening(drawn).evidence().unwrap());
    let (header, folder) = (*bundle.header(), tempfile::tempdir().unwrap());
    let order = Order::for_bundle(&opening(wanted), VERSIONS, &header, &mut rng())?;
    let answer = KeyTable::for_bundle(&SEED, &header, &SCOPE, &LICENSEE, &evidence, VERSIONS)?
        .answer(order.query().into())?;
    assert_eq!([order.query().len(), answer.len()], KeyTable::message_lens(&header, VERSIONS)?);
    let receipt = Receipt::for_bundle(&order.receive(&answer)?.to_bytes(), VERSIONS, &header)?;

    let terms = Terms {
        versions: VERSIONS,
        periods: 2,
        period_length: 1,
        appeal_window: 1,
        bounty: 0,
        guaranteed: 0,
        ranks: 1,
        owner_bond: 0,
        licensee_bond: 0,
    };
    let manifest = Manifest::build(&SEED.license(&SCOPE, &LICENSEE), &SCOPE, &terms);
    let path = folder.path().join("copy");
    let copy =
        receipt.open_file(&opening(wanted), (&mut bundle, &manifest), (&SCOPE, 2), &path, SILENT);
    let copy = copy.map(|copy| fs::read(copy.path()).unwrap());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0, "part of a copy was left behind");
    copy
}

#[test]
fn a_copy_has_the_mark_and_the_word_of_its_version() {
    let (copy, mark) = (fetch(&BUNDLE, 5, 5).unwrap(), SEED.license(&SCOPE, &LICENSEE).mark(5));
    assert_eq!(argus_watermark::detect(&copy).unwrap().as_ref(), Some(&mark));

    let leak = work(&embed(&copy, &Mark::from_bytes([1; 16]), Format::Jpeg).unwrap());
    let case =
        Case::open(&SEED, &Header::of(&BUNDLE).unwrap(), [&work(PHOTO), &leak], SILENT).unwrap();
    let sources = case.sources((&SCOPE, 10_000), &[[1; 32], LICENSEE, [3; 32]], RISK, SILENT);
    assert_eq!(
        Vec::from_iter(sources.into_iter().map(|it| (it.licensee, it.mark))),
        [(LICENSEE, mark)]
    );
}

#[test]
fn the_record_of_another_version_stays_sealed() {
    assert!(matches!(fetch(&BUNDLE, 5, 4), Err(Error::Unopenable)));
}

/// The first slot with a tracing bit comes after those that all copies share. Each version needs one of its variants.
#[test]
fn a_spoiled_variant_stops_only_those_who_open_it_and_tells_them_nothing() {
    let after =
        |at: usize| at + 4 + u32::from_le_bytes(*BUNDLE[at..].first_chunk().unwrap()) as usize;
    let mut slot = SLOTS;
    while BUNDLE[slot..].starts_with(&[0xff; 4]) {
        slot = after(slot + 4);
    }
    let mut variant = slot + 4;
    let mut stops = [0; 3];
    for _ in 0..4 {
        let mut spoiled = BUNDLE.clone();
        spoiled[variant + 4] ^= 1;
        for (version, stops) in (0..).zip(&mut stops) {
            let copy = fetch(&spoiled, version, version);
            assert!(matches!(copy, Ok(_) | Err(Error::Unopenable)));
            *stops += usize::from(copy.is_err());
        }
        variant = after(variant);
    }
    assert_eq!(stops, [1; 3]);
}

#[test]
fn a_bundle_must_match_its_hash_and_its_format() {
    let mut damaged = BUNDLE.clone();
    *damaged.last_mut().unwrap() ^= 1;
    let checked =
        BundleFile::verify(Cursor::new(damaged), &Sha256::digest(&*BUNDLE).into(), SILENT);
    assert!(matches!(checked, Err(Error::BundleMismatch)));

    let spoiled = |spoil: fn(&mut Vec<u8>)| {
        let mut bytes = BUNDLE.clone();
        spoil(&mut bytes);
        verified(&bytes).err()
    };
    assert!(spoiled(|_| ()).is_none());
    assert!(matches!(spoiled(|bytes| bytes[8] = 3), Some(Error::BundleVersion(3))));
    let malformations: [fn(&mut Vec<u8>); 8] = [
        |bytes| bytes.clear(),
        |bytes| bytes.truncate(42),
        |bytes| bytes.truncate(1_000),
        |bytes| bytes.truncate(bytes.len() - 1),
        |bytes| bytes.push(0),
        |bytes| bytes[41] = 1,
        |bytes| bytes[SLOTS + 1] = 2,
        |bytes| bytes[SLOTS + 4..][..4].fill(0xff),
    ];
    for spoil in malformations {
        assert!(matches!(spoiled(spoil), Some(Error::MalformedBundle)));
    }
}

#[test]
fn a_slot_too_many_is_no_copy() {
    let longer = [&BUNDLE[..], &[0xff; 4], &[0; 4]].concat();
    assert!(matches!(fetch(&longer, 0, 0), Err(Error::Unopenable)));
}
