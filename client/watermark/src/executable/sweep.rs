//! Decodes executable bytes from front to back, once, and notes what the later steps need.
//!
//! The sweep cannot tell code from data. Nothing that it finds may be written without a proof.

use argus_media::program::{Function, Program, Region};
use iced_x86::{
    Code, Decoder, DecoderOptions, FlowControl, Instruction, Mnemonic, OpKind, Register,
};
use rayon::prelude::*;

use super::site::{Kind, Site};

/// How the entries of a jump table give their targets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Table {
    /// As 32-bit offsets from the table: `add rax, rdx; jmp rax`.
    Relative,
    /// As pointers: `jmp [table + 8*rax]`.
    Absolute,
}

/// Where control goes from an instruction that does not just continue with the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// To the target, or on.
    Branch(u64),
    /// To the target.
    Jump(u64),
    /// To the target, and then presumably on.
    Call(u64),
    /// Through a jump table.
    Switch(Table),
    /// To an address that was computed in some other way.
    Computed,
    /// Out of the function: a return, a trap, or a tail call through a stored pointer.
    Stop,
}

/// What was found in one function, or in the gap between two.
pub(super) struct Listing<'a> {
    pub region: Region<'a>,
    /// The function, unless this is a gap or some of it does not decode.
    pub function: Option<Function>,
    /// For each byte, whether an instruction starts there.
    pub starts: Vec<bool>,
    /// The instructions that transfer control, by address.
    pub transfers: Vec<(u64, Flow)>,
    /// The addresses that instructions load from or take, or may.
    pub operands: Vec<u64>,
    /// The addresses in executable regions that instructions read or write.
    pub accessed: Vec<u64>,
    /// Everything that has the shape of a site, by address, except for comparisons.
    pub sites: Vec<Site>,
}

/// Lists all executable bytes in order, starting afresh at both ends of each function.
pub(super) fn program<'a>(program: &Program<'a>, functions: &[Function]) -> Vec<Listing<'a>> {
    let mut parts = Vec::new();
    let mut functions = functions.iter().peekable();
    for region in program.code() {
        let (mut next, end) = (region.address, region.addresses().end);
        while let Some(function) = functions.next_if(|function| function.addresses.start < end) {
            parts.push((region.part(next..function.addresses.start), None));
            parts.push((region.part(function.addresses.clone()), Some(function)));
            next = function.addresses.end;
        }
        parts.push((region.part(next..end), None));
    }
    parts.retain(|(part, _)| !part.bytes.is_empty());
    let list = |(part, function): (_, Option<&Function>)| list(program, part, function.cloned());
    parts.into_par_iter().map(list).collect()
}

/// Lists the bytes of `region`.
pub(super) fn list<'a>(
    program: &Program,
    region: Region<'a>,
    function: Option<Function>,
) -> Listing<'a> {
    // Typical densities. Growing so many small lists from nothing is slow.
    let one_in = |bytes: usize| region.bytes.len() / bytes;
    let mut listing = Listing {
        region,
        function,
        starts: vec![false; region.bytes.len()],
        transfers: Vec::with_capacity(one_in(12)),
        operands: Vec::with_capacity(one_in(32)),
        accessed: Vec::new(),
        sites: Vec::with_capacity(one_in(16)),
    };
    let mut recent = Recent::default();
    let mut decoder = Decoder::with_ip(64, region.bytes, region.address, DecoderOptions::NONE);
    let mut instruction = Instruction::default();
    while decoder.can_decode() {
        listing.starts[decoder.position()] = true;
        decoder.decode_out(&mut instruction);
        if instruction.is_invalid() {
            listing.function = None;
        }
        listing.note_operands(program, &instruction);
        listing.note_site(&instruction, &mut recent);
        listing.note_flow(&instruction, &recent);
        recent.follow(&instruction);
    }
    listing
}

/// What the instructions just before the current one did.
#[derive(Default)]
struct Recent {
    /// The address of one that cleared the carry and overflow flags, if they still are clear.
    cleared: Option<u64>,
    /// The address of the very last, if it was a branch that is not a site yet.
    branch: Option<u64>,
    /// The register that the last 64-bit `add` since a jump or call wrote.
    sum: Option<Register>,
}

impl Recent {
    fn follow(&mut self, instruction: &Instruction) {
        match instruction.mnemonic() {
            Mnemonic::Test | Mnemonic::And | Mnemonic::Or | Mnemonic::Xor => {
                self.cleared = Some(instruction.ip());
                return;
            }
            Mnemonic::Cmp if matches!(instruction.try_immediate(1), Ok(0)) => {
                self.cleared = Some(instruction.ip());
                return;
            }
            _ => {}
        }
        if matches!(instruction.code(), Code::Add_r64_rm64 | Code::Add_rm64_r64) {
            self.sum = Some(instruction.op0_register());
        }
        match instruction.flow_control() {
            FlowControl::Next | FlowControl::ConditionalBranch => {
                self.cleared.take_if(|_| instruction.rflags_modified() != 0);
            }
            _ => *self = Self::default(),
        }
    }
}

impl Listing<'_> {
    fn note_operands(&mut self, program: &Program, instruction: &Instruction) {
        if instruction.is_ip_rel_memory_operand() {
            self.note_memory(program, instruction);
        } else if program.fixed_address {
            for operand in 0..instruction.op_count() {
                match instruction.op_kind(operand) {
                    OpKind::Memory => self.note_memory(program, instruction),
                    OpKind::Immediate32 | OpKind::Immediate32to64 | OpKind::Immediate64 => {
                        self.note_address(program, instruction.immediate(operand));
                    }
                    _ => {}
                }
            }
        }
    }

    fn note_memory(&mut self, program: &Program, instruction: &Instruction) {
        let address = instruction.memory_displacement64();
        if self.note_address(program, address)
            && instruction.mnemonic() != Mnemonic::Lea
            && program.is_code(address)
        {
            self.accessed.push(address);
        }
    }

    /// Notes `number` and returns true if it may be an address in the program.
    fn note_address(&mut self, program: &Program, number: u64) -> bool {
        let loaded = number >= program.regions[0].address && !program.bytes_at(number).is_empty();
        if loaded {
            self.operands.push(number);
        }
        loaded
    }

    fn note_site(&mut self, instruction: &Instruction, recent: &mut Recent) {
        let region = self.region;
        let site = |kind, start| Site::new(kind, region.part(start..instruction.next_ip()));
        let address = instruction.ip();
        let branch = recent.branch.take();
        let found = match instruction.flow_control() {
            FlowControl::Next if instruction.len() <= 4 => site(Kind::Encoding, address),
            FlowControl::ConditionalBranch => {
                let cleared = recent.cleared.and_then(|at| (address - at).try_into().ok());
                let found = cleared.and_then(|cleared| site(Kind::Condition { cleared }, address));
                recent.branch = found.is_none().then_some(address);
                found
            }
            FlowControl::UnconditionalBranch => branch.and_then(|at| site(Kind::Edges, at)),
            _ => None,
        };
        if let Some(site) = found {
            self.sites.push(site);
        }
    }

    fn note_flow(&mut self, instruction: &Instruction, recent: &Recent) {
        let target = || instruction.near_branch_target();
        let flow = match instruction.flow_control() {
            FlowControl::Next | FlowControl::IndirectCall => return,
            FlowControl::XbeginXabortXend if instruction.mnemonic() != Mnemonic::Xbegin => return,
            FlowControl::ConditionalBranch | FlowControl::XbeginXabortXend => {
                Flow::Branch(target())
            }
            FlowControl::UnconditionalBranch => Flow::Jump(target()),
            FlowControl::Call => Flow::Call(target()),
            FlowControl::IndirectBranch => indirect_flow(instruction, recent),
            FlowControl::Return | FlowControl::Interrupt | FlowControl::Exception => Flow::Stop,
        };
        match self.transfers.last_mut() {
            // Padding is a long run of traps, and its last one says as much as all of them.
            Some((last, Flow::Stop)) if flow == Flow::Stop && *last + 1 == instruction.ip() => {
                *last = instruction.ip();
            }
            _ => self.transfers.push((instruction.ip(), flow)),
        }
    }
}

fn indirect_flow(jump: &Instruction, recent: &Recent) -> Flow {
    match jump.op0_kind() {
        OpKind::Register if recent.sum == Some(jump.op0_register()) => {
            Flow::Switch(Table::Relative)
        }
        OpKind::Memory if jump.memory_index_scale() == 8 => Flow::Switch(Table::Absolute),
        OpKind::Memory if jump.is_ip_rel_memory_operand() => Flow::Stop,
        _ => Flow::Computed,
    }
}
