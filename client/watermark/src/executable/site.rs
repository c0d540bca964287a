//! The four kinds of site, down to their bytes.
//!
//! Both forms of a site have the same length, go to the same place, and leave the same registers
//! and memory. They leave the same flags too, except in a [`Kind::Comparison`].

mod comparison;

use std::ops::Range;

use argus_media::program::Region;

use self::comparison::DIRECTION;
use crate::scheme::SEGMENTS;

/// The opcode bit that negates the condition of a branch.
const NEGATED: u8 = 0b1;

/// What a site varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An operation on two registers, which x86 can encode with either of them first.
    Encoding,
    /// A branch that runs while the carry and overflow flags are clear. There `je` equals `jbe`,
    /// `jne` equals `ja`, `js` equals `jl`, and `jns` equals `jge`.
    Condition {
        /// How many bytes before the branch the instruction that cleared the flags starts.
        cleared: u8,
    },
    /// `jcc A; jmp B`, which equals `jncc B; jmp A`.
    Edges,
    /// A `cmp` and its branch: `a < b` equals `b > a`, and `a < 5` equals `a <= 4`.
    Comparison {
        /// How many bytes after the `cmp` the branch starts.
        branch: u8,
    },
}

/// A place in the code that can be written in two forms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub address: u64,
    pub kind: Kind,
    offset: u32,
    length: u8,
    /// Which form the file has.
    form: bool,
}

impl Site {
    /// The site of this kind that the whole instructions in `code` make up, if they have its shape.
    pub fn new(kind: Kind, code: Region) -> Option<Self> {
        let bytes = code.bytes;
        let (length, form) = match kind {
            Kind::Encoding => (bytes.len(), direction(bytes)?),
            Kind::Condition { .. } => {
                let (length, opcode) = branch_opcode(bytes)?;
                (length, opcode & synonym_bit(opcode)? != 0)
            }
            Kind::Edges => (bytes.len(), swap_edges(bytes)?.negated),
            Kind::Comparison { branch } => {
                let (cmp, branch) = bytes.split_at(branch.into());
                let (length, opcode) = branch_opcode(branch)?;
                (cmp.len() + length, comparison::rephrase(cmp, opcode)?.form)
            }
        };
        Some(Self {
            address: code.address,
            kind,
            offset: code.offset as u32,
            length: length as u8,
            form,
        })
    }

    /// Where in the file the bytes that vary are.
    pub fn bytes(&self) -> Range<usize> {
        self.offset as usize..self.offset as usize + usize::from(self.length)
    }

    /// The addresses that nothing may jump to, or else the two forms would differ.
    pub fn interior(&self) -> Range<u64> {
        match self.kind {
            Kind::Condition { cleared } => self.address + 1 - u64::from(cleared)..self.address + 1,
            _ => self.address + 1..self.address + u64::from(self.length),
        }
    }

    /// Which of the two carriers the site belongs to: control flow, or else encodings.
    pub fn is_control_flow(&self) -> bool {
        self.kind != Kind::Encoding
    }

    /// The segment whose bit the site carries.
    pub fn segment(&self) -> usize {
        (self.hash() % SEGMENTS as u64) as usize
    }

    /// The bit that the site has in the file.
    pub fn bit(&self) -> bool {
        // Compilers prefer one form. Inverting half of the sites turns that bias into noise.
        self.form ^ (self.hash() >> 63 == 1)
    }

    /// Makes `bytes`, a copy of the site's [bytes](Self::bytes) in the file, carry `bit`.
    pub fn write(&self, bit: bool, bytes: &mut [u8]) {
        if bit == self.bit() {
            return;
        }
        match (self.kind, bytes) {
            (Kind::Encoding, [prefixes @ .., opcode, modrm]) => {
                *opcode ^= DIRECTION;
                *modrm = 0xc0 | (*modrm & 7) << 3 | *modrm >> 3 & 7;
                // REX.R and REX.B are the high bits of the two registers.
                if let [.., rex @ 0x40..=0x4f] = prefixes {
                    *rex = *rex & 0xfa | (*rex & 1) << 2 | *rex >> 2 & 1;
                }
            }
            (Kind::Condition { .. }, [.., opcode]) => {
                *opcode ^= synonym_bit(*opcode).expect("checked by `new`");
            }
            (Kind::Comparison { branch }, [head @ .., opcode]) => {
                let cmp = &mut head[..branch.into()];
                let other = comparison::rephrase(cmp, *opcode).expect("checked by `new`");
                cmp[other.position] = other.byte;
                *opcode = other.branch;
            }
            (_, bytes) => {
                let swapped = swap_edges(bytes).expect("checked by `new`");
                bytes.copy_from_slice(&swapped.bytes[..bytes.len()]);
            }
        }
    }

    /// SplitMix64 of the address, which no tool changes short of rewriting the code. Each site
    /// stands alone, so losing one does not disturb the others.
    fn hash(&self) -> u64 {
        let x = self.address.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    }
}

/// How many of the `sites` each segment has.
pub(super) fn per_segment<'a>(sites: impl IntoIterator<Item = &'a Site>) -> [u32; SEGMENTS] {
    let mut counts = [0; SEGMENTS];
    sites.into_iter().for_each(|site| counts[site.segment()] += 1);
    counts
}

/// How many of a mark's coded bits the `sites` can carry.
pub(super) fn room<'a>(sites: impl IntoIterator<Item = &'a Site>) -> usize {
    per_segment(sites).iter().filter(|&&count| count > 0).count()
}

/// The direction bit of `add`, `or`, `adc`, `sbb`, `and`, `sub`, `xor`, `cmp` or `mov` between two
/// registers.
fn direction(instruction: &[u8]) -> Option<bool> {
    let [prefixes @ .., opcode, 0xc0..=0xff] = instruction else {
        return None;
    };
    let plain = matches!(prefixes, [] | [0x66] | [0x40..=0x4f] | [0x66, 0x40..=0x4f]);
    let two_way = opcode & 0xc4 == 0 || opcode & 0xfc == 0x88;
    (plain && two_way).then_some(opcode & DIRECTION != 0)
}

/// The length of a conditional branch without its displacement, and the byte with its condition.
fn branch_opcode(instruction: &[u8]) -> Option<(usize, u8)> {
    match *instruction {
        [opcode @ 0x70..=0x7f, _] => Some((1, opcode)),
        [0x0f, opcode @ 0x80..=0x8f, _, _, _, _] => Some((2, opcode)),
        _ => None,
    }
}

/// The opcode bit that tells a branch from its synonym, if it has one.
fn synonym_bit(opcode: u8) -> Option<u8> {
    match opcode & 0x0f {
        0x4..=0x7 => Some(0b010),
        0x8 | 0x9 | 0xc | 0xd => Some(0b100),
        _ => None,
    }
}

struct Swapped {
    /// Whether the branch was a negated one before the swap.
    negated: bool,
    bytes: [u8; 11],
}

/// The other form of a branch and a jump, if both are short or both near, and both still reach.
fn swap_edges(pair: &[u8]) -> Option<Swapped> {
    let mut bytes = [0; 11];
    // A displacement counts from the end of its instruction, so it shifts by the jump's length.
    let opcode = match *pair {
        [opcode @ 0x70..=0x7f, taken, 0xeb, other] => {
            let branch = other.cast_signed().checked_add(2)?.cast_unsigned();
            let jump = taken.cast_signed().checked_sub(2)?.cast_unsigned();
            bytes[..4].copy_from_slice(&[opcode ^ NEGATED, branch, 0xeb, jump]);
            opcode
        }
        [0x0f, opcode @ 0x80..=0x8f, a, b, c, d, 0xe9, e, f, g, h] => {
            let branch = i32::from_le_bytes([e, f, g, h]).checked_add(5)?;
            let jump = i32::from_le_bytes([a, b, c, d]).checked_sub(5)?;
            let ([a, b, c, d], [e, f, g, h]) = (branch.to_le_bytes(), jump.to_le_bytes());
            bytes = [0x0f, opcode ^ NEGATED, a, b, c, d, 0xe9, e, f, g, h];
            opcode
        }
        _ => return None,
    };
    let negated = opcode & NEGATED != 0;
    Some(Swapped { negated, bytes })
}
