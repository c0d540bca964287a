//! Everything in a program that points into its code from afar.
//!
//! These sets err on the large side. A false member only costs some sites.

use std::ops::Range;

use argus_media::program::{self, Program};
use iced_x86::{Decoder, DecoderOptions, FlowControl, Mnemonic, Register};
use rayon::prelude::*;

use crate::executable::sweep::{Flow, Listing, Table};

/// A set of addresses.
pub(super) struct Addresses(Vec<u64>);

impl Addresses {
    pub fn new(mut addresses: Vec<u64>) -> Self {
        addresses.sort_unstable();
        addresses.dedup();
        Self(addresses)
    }

    pub fn contains(&self, address: u64) -> bool {
        self.0.binary_search(&address).is_ok()
    }

    pub fn within(&self, range: Range<u64>) -> &[u64] {
        within(&self.0, range, |&address| address)
    }
}

/// What may be an entry of a jump table.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Case {
    pub target: u64,
    /// The address of the table.
    pub table: u64,
    pub kind: Table,
}

pub(super) struct References {
    /// Addresses that are called, taken or stored. In the middle of a function, one may be data.
    pub pointers: Addresses,
    /// Addresses that are known to be used as data.
    pub data: Addresses,
    /// Addresses that are jumped to from another function.
    pub jumps: Addresses,
    /// Routines that use their return address, as those do that take data from behind the call.
    pub caller_readers: Addresses,
    /// By target.
    cases: Vec<Case>,
}

impl References {
    pub fn collect(program: &Program, listings: &[Listing]) -> Self {
        let (mut calls, mut jumps) = (Vec::new(), Vec::new());
        let (mut operands, mut data) = (Vec::new(), Vec::new());
        for listing in listings {
            let own = listing.region.addresses();
            for &(_, flow) in &listing.transfers {
                match flow {
                    Flow::Call(target) => calls.push(target),
                    Flow::Branch(to) | Flow::Jump(to) if !own.contains(&to) => jumps.push(to),
                    _ => {}
                }
            }
            operands.extend(&listing.operands);
            data.extend(&listing.accessed);
        }
        data.extend(program::data_objects(program));
        let (calls, operands) = rayon::join(|| Addresses::new(calls), || Addresses::new(operands));

        let gaps = listings.iter().filter(|listing| listing.function.is_none());
        let mut pointers = program::stored_pointers(program, gaps.map(|gap| gap.region));
        pointers.extend(calls.0.iter().chain(&operands.0).filter(|&&a| program.is_code(a)));
        let reads_caller = |&routine: &u64| uses_return_address(program.bytes_at(routine));
        Self {
            pointers: Addresses::new(pointers),
            data: Addresses::new(data),
            jumps: Addresses::new(jumps),
            caller_readers: Addresses(calls.0.into_par_iter().filter(reads_caller).collect()),
            cases: cases(program, &operands),
        }
    }

    pub fn cases_within(&self, range: Range<u64>) -> &[Case] {
        within(&self.cases, range, |case| case.target)
    }
}

fn within<T>(sorted: &[T], range: Range<u64>, address: impl Fn(&T) -> u64) -> &[T] {
    let rest = &sorted[sorted.partition_point(|item| address(item) < range.start)..];
    &rest[..rest.partition_point(|item| address(item) < range.end)]
}

/// Reads what each operand points at as a jump table, for as long as that leads into the code.
///
/// A table ends at the next operand at the latest, since the next table has an operand of its own.
fn cases(program: &Program, operands: &Addresses) -> Vec<Case> {
    let mut cases = Vec::new();
    let ends = operands.0.iter().skip(1).chain(&[u64::MAX]);
    for (&table, &end) in operands.0.iter().zip(ends) {
        let bytes = program.bytes_at(table);
        let bytes = &bytes[..(end - table).min(bytes.len() as u64) as usize];
        let offsets = bytes.as_chunks().0.iter().map(|&e| i32::from_le_bytes(e));
        let relative = offsets.map(|offset| table.wrapping_add_signed(offset.into()));
        let absolute = bytes.as_chunks().0.iter().map(|&e| u64::from_le_bytes(e));

        let case = |kind| move |target| Case { target, table, kind };
        let in_code = |&target: &u64| program.is_code(target);
        cases.extend(relative.take_while(in_code).map(case(Table::Relative)));
        cases.extend(absolute.take_while(in_code).map(case(Table::Absolute)));
    }
    cases.sort_unstable();
    cases
}

/// Whether a routine pops or touches its return address before it builds a frame or branches.
fn uses_return_address(routine: &[u8]) -> bool {
    const LOOKAHEAD: usize = 12;
    let mut pushed = 0;
    let decoder = Decoder::new(64, routine, DecoderOptions::NONE);
    for instruction in decoder.into_iter().take(LOOKAHEAD) {
        let at_top = instruction.memory_base() == Register::RSP
            && instruction.memory_displacement64() as i64 == pushed;
        if at_top || (instruction.mnemonic() == Mnemonic::Pop && pushed == 0) {
            return true;
        }
        if instruction.flow_control() != FlowControl::Next
            || instruction.op0_register() == Register::RSP
        {
            break;
        }
        pushed -= i64::from(instruction.stack_pointer_increment());
    }
    false
}
