//! A manifest that matches its root, as a dishonest owner's does.

#![no_main]

use argus_delivery::Manifest;
use argus_primitives::{Node, tree};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [versions, wanted, bytes @ ..] = input else { return };
    let entries = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(Node));
    let (versions, root) = (u32::from(*versions), tree::root(entries.clone()));

    let manifest = Manifest::verify(bytes, versions, &root);
    assert_eq!(manifest.is_ok(), bytes.len() == Manifest::len_for(versions));
    let (Ok(manifest), Some(entry)) = (manifest, entries.get(usize::from(*wanted))) else { return };
    assert_eq!(manifest.to_bytes(), bytes);

    let (version, path) = manifest.find(entry).expect("it is listed");
    assert_eq!(tree::climb(*entry, version, versions, &path), Ok(root));
    assert!(version == u32::from(*wanted) || manifest.check_distinct().is_err());
});
