//! Whether anything could tell which way a comparison is phrased.

use argus_media::program::Region;
use iced_x86::{Decoder, DecoderOptions, FlowControl, Instruction, Mnemonic};

use crate::executable::site::{Kind, Site};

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
