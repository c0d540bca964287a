//! A verdict file, checked against whichever genesis it names.

#![no_main]

use argus_proof::Proof;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(proof) = Proof::from_bytes(bytes) else { return };
    assert!(Proof::from_bytes(&proof.to_bytes()).is_ok());
    if let Ok(verdict) = proof.verify(&proof.genesis.hash().0) {
        // The one seed is a conviction in campaign 0, and nobody here has the validators' keys.
        assert!(verdict.guilty && verdict.campaign == 0, "a verdict was forged");
    }
});
