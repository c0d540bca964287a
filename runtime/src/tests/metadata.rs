use codec::Decode;
use subxt::Metadata;

use crate::{VERSION, client_metadata};

/// The client depends on a file instead of on the runtime, so that file must not drift.
#[test]
fn the_clients_metadata_is_this_runtimes() {
    let committed =
        std::fs::read(argus_testkit::in_repository("client/lib/metadata.scale")).unwrap();
    assert!(
        client_metadata().unwrap() == committed,
        "the runtime has changed: run `make metadata`"
    );
}

#[test]
fn the_hash_that_a_ledger_signs_is_this_runtimes() {
    let hash = argus_testkit::metadata::hash(&client_metadata().unwrap(), VERSION.spec_version);
    let committed = argus_testkit::text_of("runtime/metadata-hash");
    assert_eq!(committed.trim(), format!("0x{}", hex::encode(hash)), "run `make metadata`");
}

/// A wallet has nothing else to show.
#[test]
fn each_call_argument_and_error_explains_itself() {
    let metadata = Metadata::decode(&mut &client_metadata().unwrap()[..]).unwrap();
    let argus = metadata.pallet_by_name("Argus").unwrap();
    for call in argus.call_variants().unwrap() {
        for name in call.fields.iter().map(|field| field.name.as_ref().unwrap()) {
            let explains = |line: &String| line.starts_with(&format!("- `{name}`: "));
            assert!(call.docs.iter().any(explains), "{} does not explain {name}", call.name);
        }
    }
    for variant in argus.error_variants().unwrap().iter().chain(argus.event_variants().unwrap()) {
        assert!(!variant.docs.is_empty(), "{}", variant.name);
    }
}
