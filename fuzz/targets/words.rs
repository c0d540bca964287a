//! What people type or paste: amounts, addresses, tickets and marks. Each reads back as it prints.

#![no_main]

use std::fmt::Debug;
use std::str::FromStr;

use argus_client::{Account, Arg, Mark, Ticket};

fn reads_back<T: FromStr + PartialEq + Debug>(text: &str, print: fn(&T) -> String) {
    if let Ok(value) = text.parse::<T>() {
        assert_eq!(print(&value).parse().ok(), Some(value));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    reads_back(text, Arg::to_string);
    reads_back(text, Account::to_string);
    reads_back(text, Ticket::to_string);
    reads_back(text, Mark::to_hex);
});
