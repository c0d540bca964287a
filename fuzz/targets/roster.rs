//! A list of licensees.

#![no_main]

#[path = "../../client/cli/src/roster.rs"]
mod roster;

use std::collections::BTreeSet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.len() <= roster::MAX_BYTES
        && let Ok(rows) = roster::parse(bytes, |_| ())
    {
        assert_eq!(BTreeSet::from_iter(rows.iter().map(|row| row.account)).len(), rows.len());
        assert!(rows.is_sorted_by(|above, below| above.number < below.number));
        assert!(rows.iter().all(|row| !row.name.contains(char::is_control)));
    }
});
