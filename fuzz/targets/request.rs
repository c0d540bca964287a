//! A request to the owner's service, and its reply.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| argus_client::fuzz::request(bytes));
