//! The other way to ask what a `cmp` and its branch ask.

/// The opcode bit that says which field of the ModRM byte is the destination.
pub(super) const DIRECTION: u8 = 0b10;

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
