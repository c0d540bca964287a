//! The client depends on a file instead of on the runtime, so that file must not drift.

#[test]
fn the_clients_metadata_is_this_runtimes() {
    let committed = include_bytes!("../../client/lib/metadata.scale");
    let current = argus_runtime::client_metadata().unwrap();
    assert!(current == committed, "the runtime has changed: run `make metadata`");
}
