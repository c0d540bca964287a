//! FIPS 140 modules, which hash their own code when they start.

use std::ops::Range;

use memchr::memmem;

use super::elf::Program;

/// Symbols that only a self-checking build has, and the module that each gives away.
const SYMBOLS: [(&str, &str); 2] = [
    ("BORINGSSL_bcm_text_start", "BoringSSL or AWS-LC in FIPS mode"),
    ("FIPS_incore_fingerprint", "the OpenSSL FIPS module"),
];

/// How Go's `go:fipsinfo` starts. A 32-byte hash and a pointer to the record itself follow, and
/// then the two ends of the hashed code.
const GO_MAGIC: &[u8] = b"\xff Go fipsinfo \xff\0";

/// The module that would stop the program from starting once its code is changed, if it has one.
pub fn self_check(program: &Program) -> Option<&'static str> {
    let names = [".strtab", ".dynstr"].map(|name| program.section(name).unwrap_or_default().1);
    for (symbol, module) in SYMBOLS {
        let has_symbol = |names: &&[u8]| memmem::find(names, symbol.as_bytes()).is_some();
        if names.iter().any(has_symbol) {
            return Some(module);
        }
    }
    if program.section(".note.fdo.integrity").is_some() {
        return Some("a FIPS integrity note");
    }
    if program.section(".go.fipsinfo").is_some() && hashed_by_go(program).is_none() {
        return Some("Go's FIPS 140 module");
    }
    None
}

/// The code that a program from Go 1.24 on checks when it is run with `GODEBUG=fips140=on`.
///
/// Any Go program that uses cryptography has some, so it is left alone and the rest may change.
pub(super) fn hashed_by_go(program: &Program) -> Option<Range<u64>> {
    let mut data = program.regions.iter().filter(|region| region.writable);
    data.find_map(|region| {
        memmem::find_iter(region.bytes, GO_MAGIC).find_map(|at| {
            let pointers = region.bytes.get(at + GO_MAGIC.len() + 32..)?;
            let pointers = pointers.as_chunks().0.first_chunk()?;
            let [itself, start, end] = pointers.map(u64::from_le_bytes);
            (itself == region.address + at as u64).then_some(start..end)
        })
    })
}
