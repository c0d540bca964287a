//! What the first format stored and described, which every later runtime has to honor.
//!
//! The files in `fixtures/` never change. A new format gets new ones beside them.

use std::collections::BTreeMap;

use codec::Decode;
use frame_support::assert_ok;
use pallet_argus::primitives::Balance;
use pallet_argus::{Call, Licenses, Status};
use scale_info::Variant;
use scale_info::form::PortableForm;
use sp_core::Bytes;
use sp_core::storage::Storage;
use sp_io::TestExternalities;
use sp_io::hashing::twox_128;
use sp_keyring::Sr25519Keyring;
use sp_runtime::AccountId32;
use subxt::Metadata;
use subxt::ext::scale_value;

use super::story::{self, DRAWN, Report, TERMS};
use super::world::*;
use crate::*;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures");

/// The last block of the snapshot, in period 2.
const SNAPSHOT_BLOCK: u32 = 22;

/// Bob leaks, Charlie and Dave are framed, Eve has only an offer, and Ferdie is not reported.
const LICENSEES: [Sr25519Keyring; 5] = [Bob, Charlie, Dave, Eve, Ferdie];

fn informer(number: u8) -> AccountId32 {
    AccountId32::new([number; 32])
}

fn report(number: u8, version: u32, period: u32) -> Report {
    Report { version, period, informer: informer(number) }
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{FIXTURES}/{name}")).unwrap()
}

fn snapshot() -> TestExternalities {
    let pairs: BTreeMap<Bytes, Bytes> = serde_json::from_slice(&fixture("state-1.json")).unwrap();
    let top = pairs.into_iter().map(|(key, value)| (key.0, value.0)).collect();
    TestExternalities::new(Storage { top, ..Default::default() })
}

fn pairs() -> BTreeMap<Bytes, Bytes> {
    let keys =
        std::iter::successors(sp_io::storage::next_key(&[]), |key| sp_io::storage::next_key(key));
    keys.map(|key| (key.clone().into(), sp_io::storage::get(&key).unwrap().to_vec().into()))
        .collect()
}

fn present_metadata() -> Metadata {
    Metadata::decode(&mut &client_metadata().unwrap()[..]).unwrap()
}

#[test]
#[ignore = "writes the fixtures of a new format"]
fn record() {
    let state = launched().execute_with(|| {
        send(Alice, story::create()).unwrap();
        for licensee in LICENSEES {
            send(Alice, story::grant(id(licensee))).unwrap();
            if licensee != Eve {
                send(licensee, story::accept()).unwrap();
            }
        }
        let reports =
            [(Bob, report(1, DRAWN, 0)), (Charlie, report(2, 0, 0)), (Dave, report(3, 1, 0))];
        reports.iter().for_each(|(_, report)| send(Eve, report.commit()).unwrap());
        send(Eve, report(4, DRAWN, 0).commit()).unwrap();
        go_to_block(11);
        reports.iter().for_each(|(who, report)| send(Eve, report.reveal(id(*who))).unwrap());
        send(Dave, story::appeal(id(Dave))).unwrap();
        send(Eve, report(5, DRAWN, 1).commit()).unwrap();
        go_to_block(SNAPSHOT_BLOCK);
        Executive::finalize_block();
        pairs()
    });
    let write_new = |name: &str, bytes: Vec<u8>| {
        let mut file = std::fs::File::create_new(format!("{FIXTURES}/{name}")).unwrap();
        std::io::Write::write_all(&mut file, &bytes).unwrap();
    };
    write_new("state-1.json", serde_json::to_vec_pretty(&state).unwrap());
    write_new("metadata-1.scale", client_metadata().unwrap());
}

#[test]
fn every_stored_value_is_read_whole() {
    let metadata = present_metadata();
    let mut types = BTreeMap::new();
    for storage in metadata.pallets().filter_map(|pallet| pallet.storage()) {
        for entry in storage.entries() {
            let prefix = [storage.prefix(), entry.name()].map(|name| twox_128(name.as_bytes()));
            types.insert(prefix.concat(), entry.value_ty());
        }
    }
    let is_version = |key: &[u8]| key[16..] == twox_128(b":__STORAGE_VERSION__:");

    let migrated = snapshot().execute_with(|| {
        Executive::execute_on_runtime_upgrade();
        pairs()
    });
    assert!(migrated.len() > 80);
    for (key, value) in migrated.iter().filter(|(key, _)| key.len() >= 32 && !is_version(key)) {
        let name = hex::encode(&key.0);
        let kind = types.get(&key[..32]).unwrap_or_else(|| panic!("nothing reads {name}"));
        let rest = &mut &value[..];
        let read = scale_value::scale::decode_as_type(rest, *kind, metadata.types());
        assert!(read.is_ok() && rest.is_empty(), "{name}: {read:?}");
    }
}

#[test]
fn the_stored_campaign_is_played_to_its_end() {
    snapshot().execute_with(|| {
        Executive::execute_on_runtime_upgrade();
        open_block(SNAPSHOT_BLOCK + 1);
        let statuses =
            || LICENSEES.map(|who| Licenses::<Runtime>::get(0, id(who)).map(|it| it.status));
        let accused = Status::Accused { deadline: 41 };
        let before = [accused, accused, Status::Exonerated, Status::Offered, Status::Normal];
        assert_eq!(statuses(), before.map(Some));

        assert_ok!(send(Eve, report(5, DRAWN, 1).reveal(id(Bob))));
        assert_ok!(send(Eve, report(4, DRAWN, 0).clear()));
        assert_eq!(on_a_fork(|| include_bare(story::deny(id(Charlie), 0))), Ok(Ok(())));
        assert_ok!(send(Charlie, story::appeal(id(Charlie))));
        go_to_block(51);
        assert_ok!(send(Alice, Call::confirm_guilty { campaign: 0, licensee: id(Bob) }));
        for licensee in LICENSEES.map(id) {
            assert_ok!(send(Alice, Call::settle_license { campaign: 0, licensee }));
        }

        let schedule = TERMS.schedule().unwrap();
        for (number, licensee, rank, of) in
            [(1, Bob, 1, 2), (5, Bob, 2, 2), (2, Charlie, 1, 1), (3, Dave, 1, 1)]
        {
            let claim = Call::claim_bounty {
                campaign: 0,
                licensee: id(licensee),
                informer: informer(number),
            };
            assert_ok!(send(Eve, claim));
            assert_eq!(free(&informer(number)), schedule.b1(rank) + schedule.b2(of));
        }
        let [guilty, exonerated] = [Status::Guilty, Status::Exonerated].map(Some);
        assert_eq!(statuses(), [guilty, exonerated, exonerated, None, Some(Status::Normal)]);
        let held = |who| Balances::reserved_balance(id(who));
        assert_eq!(held(Alice), ARG + 4 * ARG / 10, "only the deposits for the records stay");
        assert_eq!(LICENSEES.map(held).iter().sum::<Balance>(), 0);
    });
}

#[test]
fn no_call_event_or_error_has_moved() {
    let first = Metadata::decode(&mut &fixture("metadata-1.scale")[..]).unwrap();
    let present = present_metadata();
    let outline = |variant: &Variant<PortableForm>| {
        let fields: Vec<_> = variant.fields.iter().map(|field| field.name.clone()).collect();
        (variant.index, variant.name.clone(), fields)
    };

    for old in first.pallets() {
        let new = present.pallet_by_name(old.name()).unwrap();
        assert_eq!(old.call_index(), new.call_index(), "{}", old.name());
        for (was, is) in [
            (old.call_variants(), new.call_variants()),
            (old.event_variants(), new.event_variants()),
            (old.error_variants(), new.error_variants()),
        ] {
            let is: Vec<_> = is.unwrap_or_default().iter().map(outline).collect();
            for was in was.unwrap_or_default().iter().map(outline) {
                assert!(is.contains(&was), "{} has lost {was:?}", old.name());
            }
        }
    }

    // Our own arguments, fields and answers also keep their types.
    let fields = |metadata: &Metadata| -> Vec<_> {
        let argus = metadata.pallet_by_name("Argus").unwrap();
        let variants =
            [argus.call_variants(), argus.event_variants()].into_iter().flatten().flatten();
        let types = |variant: &Variant<PortableForm>| -> Vec<_> {
            variant.fields.iter().map(|field| metadata.type_hash(field.ty.id)).collect()
        };
        let methods = metadata.runtime_api_trait_by_name("ArgusApi").unwrap().methods();
        let methods = methods.map(|method| (method.name().to_owned(), vec![Some(method.hash())]));
        variants.map(|variant| (variant.name.clone(), types(variant))).chain(methods).collect()
    };
    let present = fields(&present);
    for was in fields(&first) {
        assert!(present.contains(&was), "the types of {} have changed", was.0);
    }
}
