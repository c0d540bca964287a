//! A damaged file in a store.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| argus_client::fuzz::store(bytes));
