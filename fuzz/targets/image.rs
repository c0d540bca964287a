//! Any file.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let _ = argus_watermark::detect(file);
});
