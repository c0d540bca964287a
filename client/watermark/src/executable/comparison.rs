//! The other way to ask what a `cmp` and its branch ask, and whether anything could tell.

use iced_x86::{Decoder, DecoderOptions, FlowControl, Instruction, Mnemonic};

use super::{
    elf::Region,
    site::{DIRECTION, Kind, Site},
};

/// The other form of a comparison, which differs in one byte of each instruction.
pub(super) struct Rephrased {
    /// Which form the comparison had before. Re-encoding the `cmp` does not change this.
    pub form: bool,
    /// Which byte of the `cmp` differs.
    pub position: usize,
    pub byte: u8,
    /// The opcode of the branch.
    pub branch: u8,
}

/// Rephrases `cmp` and the branch with this opcode, if they can be.
pub(super) fn rephrase(cmp: &[u8], branch: u8) -> Option<Rephrased> {
    let sized = cmp.strip_prefix(&[0x66]).unwrap_or(cmp);
    let (rex, rest) = match sized {
        [rex @ 0x40..=0x4f, rest @ ..] => (*rex, rest),
        _ => (0, sized),
    };
    match *rest {
        [opcode @ 0x38..=0x3b, modrm, ..] => {
            mirror(cmp.len() - rest.len(), rex, opcode, modrm, branch)
        }
        [0x3c, bound] | [0x80 | 0x83, _, .., bound] => {
            shift_bound(cmp.len() - 1, bound.cast_signed(), branch)
        }
        _ => None,
    }
}

/// `a < b` as `b > a`. Changing the direction bit alone exchanges the operands.
fn mirror(position: usize, rex: u8, opcode: u8, modrm: u8, branch: u8) -> Option<Rephrased> {
    let mirrored = match branch & 0x0f {
        0x4 | 0x5 => 0,
        0x2 | 0x3 | 0x6 | 0x7 => 0b101,
        0xc..=0xf => 0b011,
        _ => return None,
    };
    let registers = [(rex & 4) << 1 | modrm >> 3 & 7, (rex & 1) << 3 | modrm & 7];
    let descending = match modrm >= 0xc0 {
        true if registers[0] == registers[1] => return None,
        true => registers[0] > registers[1],
        false => false,
    };
    Some(Rephrased {
        form: (opcode & DIRECTION != 0) ^ descending,
        position,
        byte: opcode ^ DIRECTION,
        branch: branch ^ mirrored,
    })
}

/// `a < k` as `a <= k - 1`, and `a >= k` as `a > k - 1`.
fn shift_bound(position: usize, bound: i8, branch: u8) -> Option<Rephrased> {
    // The bit that adds equality to `jb` and `jl`, and takes it from their negations.
    let or_equal = match branch & 0x0f {
        0x2 | 0x3 | 0x6 | 0x7 => 0b100,
        0xc..=0xf => 0b010,
        _ => return None,
    };
    let form = branch & or_equal != 0;
    let other = bound.checked_add(if form { 1 } else { -1 })?;
    // An unsigned bound wraps at zero, and a comparison with zero starts a condition site.
    (bound != 0 && other != 0).then_some(Rephrased {
        form,
        position,
        byte: other.cast_unsigned(),
        branch: branch ^ or_equal,
    })
}

/// The comparisons in `function` whose flags are overwritten, on both ways out, before any is read.
pub(super) fn with_dead_flags(function: Region) -> Vec<Site> {
    let mut sites = Vec::new();
    let mut cmp = Instruction::default();
    for next in Decoder::with_ip(64, function.bytes, function.address, DecoderOptions::NONE) {
        if cmp.mnemonic() == Mnemonic::Cmp
            && next.is_jcc_short_or_near()
            && overwrites_flags(function, next.next_ip())
            && overwrites_flags(function, next.near_branch_target())
        {
            let kind = Kind::Comparison { branch: cmp.len() as u8 };
            sites.extend(Site::new(kind, function.part(cmp.ip()..next.next_ip())));
        }
        cmp = next;
    }
    sites
}

/// Calls and returns count as reading: assembly is free to pass a result in the flags.
fn overwrites_flags(function: Region, mut address: u64) -> bool {
    use Mnemonic::{Add, And, Cmp, Comisd, Comiss, Neg, Or, Sub, Test, Ucomisd, Ucomiss, Xor};
    const LOOKAHEAD: usize = 24;

    for _ in 0..LOOKAHEAD {
        let Some(instruction) = decode(function, address) else {
            return false;
        };
        address = match (instruction.mnemonic(), instruction.flow_control()) {
            (Add | Sub | Cmp | Neg | And | Or | Xor | Test, _) => return true,
            (Comiss | Comisd | Ucomiss | Ucomisd, _) => return true,
            (_, FlowControl::Next) if instruction.rflags_read() == 0 => instruction.next_ip(),
            (_, FlowControl::UnconditionalBranch) => instruction.near_branch_target(),
            _ => return false,
        };
    }
    false
}

fn decode(function: Region, address: u64) -> Option<Instruction> {
    let offset = address.checked_sub(function.address)?;
    let bytes = function.bytes.get(usize::try_from(offset).ok()?..)?;
    let instruction = Decoder::with_ip(64, bytes, address, DecoderOptions::NONE).decode();
    (!instruction.is_invalid()).then_some(instruction)
}
