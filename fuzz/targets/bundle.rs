//! A bundle that matches its hash, as a dishonest owner's does.

#![no_main]

use argus_delivery::{Bundle, Salt};
use sha2::{Digest, Sha256};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let hash = Sha256::digest(bytes).into();
    if let Ok(bundle) = Bundle::verify(bytes.to_vec(), &hash) {
        assert_eq!((bundle.as_bytes(), bundle.hash()), (bytes, hash));
        assert_eq!(Salt::of(&bytes[..Bundle::HEADER_LEN]).ok(), Some(bundle.salt()));
        // No bundle is the start of another.
        let longer = [bytes, &[0]].concat();
        assert!(Bundle::verify(longer.clone(), &Sha256::digest(longer).into()).is_err());
    }
});
