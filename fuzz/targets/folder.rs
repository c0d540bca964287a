//! The entries of a folder, from an owner who is not trusted. Each line of the input is a slot.

#![no_main]

use std::{env, fs, process};

use argus_watermark::{Error, slots::Draft};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let place = env::temp_dir().join(format!("argus-fuzz-{}", process::id()));
    fs::create_dir_all(&place).unwrap();
    let mut slots = [&[2, 128, 0][..]].into_iter().chain(input.split(|&it| it == b'\n'));
    let mut next = |limit| {
        slots.next().filter(|it| it.len() <= limit).map(Vec::from).ok_or(Error::MalformedVariant)
    };
    drop(Draft::join(&mut next, 0, &place.join("copy")));
    // This fails if anything was written beside the draft.
    fs::remove_dir(&place).unwrap();
});
