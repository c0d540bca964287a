//! A stranger's tip.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| argus_client::fuzz::tip(bytes));
