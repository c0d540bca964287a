//! A licensee who hides, in a campaign with tracing words.

use std::fs;
use std::io::Cursor;

use argus_delivery::streaming::{BundleFile, Case, seal};
use argus_delivery::{KeyTable, Order};
use argus_watermark::slots::Work;
use argus_watermark::tracing::RISK;
use argus_watermark::{Format, Mark, embed};
use pallet_argus::primitives::Opening;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::table::*;

#[test]
fn a_traced_leaker_is_convicted_and_no_order_has_told_the_owner_a_version() {
    let (folder, silent, rng) =
        (tempfile::tempdir().unwrap(), &|_, _| (), || ChaCha8Rng::seed_from_u64(0));
    let path = folder.path().join("photo");
    let work =
        |content: &[u8]| fs::write(&path, content).map(|()| Work::open(&path).unwrap()).unwrap();
    let (original, mut bytes) = (work(PHOTO), Vec::new());
    let sealed =
        seal(&original, (&SEED, Default::default()), (&mut bytes, &path), &mut rng(), silent)
            .unwrap();
    let mut bundle = BundleFile::verify(Cursor::new(bytes), &sealed.hash, silent).unwrap();
    let header = *bundle.header();

    play(|game| {
        let ([opening, innocent], versions) = ([L1, L2].map(|it| game.license(it)), TERMS.versions);
        let evidence = game.record(L1).evidence.unwrap();
        let table =
            KeyTable::for_bundle(&SEED, &header, &game.scope, id(L1).as_ref(), &evidence, versions)
                .unwrap();

        // Every version's order looks alike to the owner, and only the drawn one opens.
        let (mut sizes, mut copies) = (Vec::new(), Vec::new());
        for version in 0..versions {
            let wanted = Opening { version, blinding: opening.blinding.clone() };
            let order = Order::for_bundle(&wanted, versions, &header, &mut rng()).unwrap();
            let answer = table.answer(order.query().into()).unwrap();
            sizes.push((order.query().len(), answer.len()));
            let (files, campaign) =
                ((&mut bundle, &game.manifest(L1)), (&game.scope, TERMS.periods));
            let copy =
                order.receive(&answer).unwrap().open_file(&wanted, files, campaign, &path, silent);
            assert_eq!(copy.is_ok(), version == opening.version);
            copies.extend(copy.map(|copy| fs::read(copy.path()).unwrap()));
        }
        assert!(sizes.iter().all(|size| *size == sizes[0]));

        let hidden = work(&embed(&copies[0], &Mark::from_bytes([1; 16]), Format::Jpeg).unwrap());
        let case = Case::open(&SEED, &header, [&original, &hidden], silent).unwrap();
        let licensees = [L1, L2].map(|it| id(it).into());
        let mut sources = case.sources((&game.scope, versions), &licensees, RISK, silent);
        assert_eq!(Vec::from_iter(sources.iter().map(|it| it.licensee)), licensees[..1]);
        game.report(&Leak { licensee: L1, mark: sources.remove(0).mark }, OWNER);
        assert!(game.denial(L1, &opening, opening.version).is_none());

        // A trace that went wrong is a guess like any other.
        let guess = (innocent.version + 1) % versions;
        game.report(&game.invent(L2, guess), OWNER);
        assert!(game.deny(L2, game.denial(L2, &innocent, guess).unwrap()));
        game.finish();
        assert_eq!([L1, L2].map(|it| game.standing(it).0), [Guilty, Exonerated]);
    });
}
