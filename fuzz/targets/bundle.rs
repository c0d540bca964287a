//! A bundle that matches its hash, as a dishonest owner's does.

#![no_main]

use std::io::Cursor;

use argus_delivery::streaming::BundleFile;
use argus_delivery::{Bundle, Salt};
use sha2::{Digest, Sha256};

/// The bytes in the wraps of format 2, for each 512 bits. No fuzzer would grow an input so far.
const WRAPS: usize = 128 * 16 * 80;

fn is_bundle(bytes: &[u8]) -> bool {
    BundleFile::verify(Cursor::new(bytes), &Sha256::digest(bytes).into(), &|_, _| ()).is_ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let with_slots =
        [&b"ARGUSBDL\x02"[..], &[0; 32], &[0, 2, 1], &vec![0; 2 * WRAPS], bytes].concat();
    // No slot is a single byte.
    assert!(!is_bundle(&with_slots) || !is_bundle(&[&with_slots[..], &[0]].concat()));

    let hash = Sha256::digest(bytes).into();
    assert!(
        bytes.len() >= WRAPS || is_bundle(bytes) == Bundle::verify(bytes.to_vec(), &hash).is_ok()
    );
    if let Ok(bundle) = Bundle::verify(bytes.to_vec(), &hash) {
        assert_eq!((bundle.as_bytes(), bundle.hash()), (bytes, hash));
        assert_eq!(Salt::of(&bytes[..Bundle::HEADER_LEN]).ok(), Some(bundle.salt()));
        // No bundle is the start of another.
        let longer = [bytes, &[0]].concat();
        assert!(Bundle::verify(longer.clone(), &Sha256::digest(longer).into()).is_err());
    }
});
