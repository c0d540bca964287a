//! Where the toolchain says that the functions are.

use std::{collections::BTreeMap, ops::Range};

use gimli::{BaseAddresses, CieOrFde, EhFrame, EhFrameHdr, Pointer, UnwindSection};
use object::{LittleEndian as LE, elf::STT_FUNC};

use super::{elf::Program, go, integrity};

/// A range of addresses that starts with an instruction. The rest of it is still unproven.
#[derive(Clone)]
pub struct Function {
    /// From its first byte to just after its last.
    pub addresses: Range<u64>,
    /// Whether a runtime may know things about single instructions: that one is the landing pad of
    /// an exception, or that Go may preempt there. Each must then stay on the path that it is on.
    pub annotated: bool,
}

/// The functions that may be changed: in order, disjoint, and each inside one executable region.
pub fn functions(program: &Program) -> Vec<Function> {
    let annotated = |addresses| Function { addresses, annotated: true };
    let hashed = integrity::hashed_by_go(program).unwrap_or_default();
    let usable = |function: &Function| {
        let Range { start, end } = function.addresses;
        start < end
            && program.is_code(start)
            && end - start <= program.bytes_at(start).len() as u64
            && (end <= hashed.start || hashed.end <= start)
    };

    let mut functions: Vec<_> = go::functions(program).map(annotated).collect();
    functions.extend(unwind_entries(program).unwrap_or_default());
    functions.extend(symbols(program).map(annotated));
    functions.retain(usable);
    // The sort is stable, so a symbol yields to a table that knows more about the same function.
    functions.sort_by_key(|function| function.addresses.start);
    functions.dedup_by(|next, kept| next.addresses.start < kept.addresses.end);
    functions
}

/// The entries of `.eh_frame`, up to the first that is malformed.
fn unwind_entries(program: &Program) -> Option<Vec<Function>> {
    let (address, bytes) =
        program.section(".eh_frame").or_else(|| unwind_table_by_index(program))?;
    let table = EhFrame::new(bytes, gimli::LittleEndian);
    let bases = BaseAddresses::default().set_eh_frame(address);

    let mut shared_parts = BTreeMap::new();
    let mut functions = Vec::new();
    let mut entries = table.entries(&bases);
    while let Ok(Some(entry)) = entries.next() {
        match entry {
            CieOrFde::Cie(part) => drop(shared_parts.insert(part.offset(), part)),
            CieOrFde::Fde(entry) => {
                let part = shared_parts.get(&entry.cie_offset().0);
                let Some(Ok(entry)) = part.map(|part| entry.parse(|_, _, _| Ok(part.clone())))
                else {
                    break;
                };
                // A signal trampoline's entry starts a byte early, and unwinders match its code.
                if !entry.is_signal_trampoline() {
                    functions.push(Function {
                        addresses: entry.initial_address()..entry.end_address(),
                        annotated: entry.lsda().is_some(),
                    });
                }
            }
        }
    }
    Some(functions)
}

/// Finds `.eh_frame` as the unwinder does, which needs no section headers.
fn unwind_table_by_index<'a>(program: &Program<'a>) -> Option<(u64, &'a [u8])> {
    let address = program.unwind_index?;
    let bases = BaseAddresses::default().set_eh_frame_hdr(address);
    let index = EhFrameHdr::new(program.bytes_at(address), gimli::LittleEndian);
    match index.parse(&bases, 8).ok()?.eh_frame_ptr() {
        Pointer::Direct(table) => Some((table, program.bytes_at(table))),
        Pointer::Indirect(_) => None,
    }
}

fn symbols(program: &Program) -> impl Iterator<Item = Range<u64>> {
    let functions = program.symbols().filter(|s| s.st_type() == STT_FUNC);
    functions.map(|symbol| {
        let start = symbol.st_value.get(LE);
        start..start.saturating_add(symbol.st_size.get(LE))
    })
}
