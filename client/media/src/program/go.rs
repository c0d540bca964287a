//! The function table of Go 1.18 and later, which has no `.eh_frame` and cannot be stripped.

use std::ops::Range;

use super::elf::Program;

/// How `runtime.pcHeader` starts in Go 1.18 and from Go 1.20 on.
const MAGICS: [&[u8]; 2] = [b"\xf0\xff\xff\xff\0\0\x01\x08", b"\xf1\xff\xff\xff\0\0\x01\x08"];

// The words of `runtime.moduledata` that are read here.
const HEADER: usize = 0;
const NAMES: usize = 1;
const TABLE: usize = 16;
const TABLE_LENGTH: usize = 17;
const TEXT: usize = 22;

/// The word of `runtime.pcHeader` that counts the functions.
const FUNCTION_COUNT: usize = 1;

/// The addresses of each Go function, with the padding after it.
pub(super) fn functions(program: &Program) -> impl Iterator<Item = Range<u64>> {
    let data = program.regions.iter().filter(|region| region.writable);
    let (text, entries) = data
        .flat_map(|region| region.words().windows(TEXT + 1))
        .find_map(|module| table(program, module))
        .unwrap_or_default();
    // An entry is two 32-bit offsets, of which the first counts from the start of the text.
    let start = move |entry| text.saturating_add(u64::from_le_bytes(entry) & 0xffff_ffff);
    entries.windows(2).map(move |pair| start(pair[0])..start(pair[1]))
}

/// The start of the text and the function table, if `module` is the runtime's `moduledata`.
///
/// Searching for the header itself would also find that of another program embedded in this one.
fn table<'a>(program: &Program<'a>, module: &[[u8; 8]]) -> Option<(u64, &'a [[u8; 8]])> {
    let word = |index: usize| u64::from_le_bytes(module[index]);
    // The names follow the header, which rules out most words without following a pointer.
    if !(64..=128).contains(&word(NAMES).wrapping_sub(word(HEADER))) {
        return None;
    }
    let header = program.bytes_at(word(HEADER)).as_chunks::<8>().0;
    let count = u64::from_le_bytes(*header.get(FUNCTION_COUNT)?);
    if !MAGICS.contains(&&header[0][..]) || count.checked_add(1)? != word(TABLE_LENGTH) {
        return None;
    }
    let entries = program.bytes_at(word(TABLE)).as_chunks().0;
    Some((word(TEXT), entries.get(..=usize::try_from(count).ok()?)?))
}
