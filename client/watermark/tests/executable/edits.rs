//! What a pirate does to a program. The robustness table uses these too.

use std::{fs, ops::Range, process::Command};

use iced_x86::{Decoder, DecoderOptions, Mnemonic, OpKind};
use object::{Object, ObjectSection, SectionKind, read::elf::ElfFile64};

pub type Edit = fn(&[u8]) -> Vec<u8>;

pub const EDITS: &[(&str, Edit)] = &[
    ("strip", strip),
    ("section added", |program| {
        binutils(program, "objcopy --add-section .extra=input input output")
    }),
    ("notes and comments removed", |program| {
        binutils(program, "objcopy -R .comment -R .note.* -R .gnu_debuglink input output")
    }),
    ("unwind tables removed", remove_unwind_tables),
    ("section headers removed", remove_section_headers),
    ("bytes appended", |program| [program, &[0xc3; 70_000]].concat()),
    ("a quarter of the code overwritten", overwrite_a_quarter),
    ("branch conditions normalized", normalize_conditions),
    ("encodings normalized", normalize_encodings),
    ("encodings normalized, stripped, no headers", |program| {
        remove_section_headers(&strip(&normalize_encodings(program)))
    }),
    ("encodings normalized, no unwind tables", |program| {
        remove_unwind_tables(&normalize_encodings(program))
    }),
];

fn binutils(program: &[u8], command: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), program).unwrap();
    let words: Vec<_> = command.split(' ').collect();
    let mut tool = Command::new(words[0]);
    let output = tool.args(&words[1..]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{command}: {output:?}");
    fs::read(folder.path().join("output")).unwrap()
}

fn strip(program: &[u8]) -> Vec<u8> {
    binutils(program, "strip --strip-all -o output input")
}

fn remove_unwind_tables(program: &[u8]) -> Vec<u8> {
    binutils(program, "strip -R .eh_frame -R .eh_frame_hdr -o output input")
}

pub fn remove_section_headers(program: &[u8]) -> Vec<u8> {
    let mut edited = program.to_vec();
    edited[0x28..0x30].fill(0);
    edited[0x3c..0x40].fill(0);
    edited
}

/// Where in the file the largest section of code is.
pub fn text(program: &[u8]) -> Range<usize> {
    code_sections(program).into_iter().max_by_key(Range::len).unwrap()
}

fn code_sections(program: &[u8]) -> Vec<Range<usize>> {
    let file: ElfFile64 = ElfFile64::parse(program).unwrap();
    let code = file.sections().filter(|s| s.kind() == SectionKind::Text);
    let ranges = code.filter_map(|section| section.file_range());
    ranges.map(|(start, size)| start as usize..(start + size) as usize).collect()
}

fn overwrite_a_quarter(program: &[u8]) -> Vec<u8> {
    let (text, mut edited) = (text(program), program.to_vec());
    edited[text.start + text.len() / 2..][..text.len() / 4].fill(0x90);
    edited
}

/// Calls `rewrite` on the bytes of every instruction.
fn rewritten(program: &[u8], rewrite: impl Fn(&iced_x86::Instruction, &mut [u8])) -> Vec<u8> {
    let mut edited = program.to_vec();
    for section in code_sections(program) {
        let start = section.start as u64;
        for instruction in Decoder::with_ip(64, &program[section], start, DecoderOptions::NONE) {
            let bytes = &mut edited[instruction.ip() as usize..instruction.next_ip() as usize];
            rewrite(&instruction, bytes);
        }
    }
    edited
}

/// Encodes every operation on two registers as the GNU assembler does.
pub fn normalize_encodings(program: &[u8]) -> Vec<u8> {
    use Mnemonic::{Adc, Add, And, Cmp, Mov, Or, Sbb, Sub, Xor};
    rewritten(program, |instruction, bytes| {
        let two_way = [Add, Or, Adc, Sbb, And, Sub, Xor, Cmp, Mov];
        if two_way.contains(&instruction.mnemonic())
            && instruction.op_kinds().eq([OpKind::Register; 2])
            && let [prefixes @ .., opcode @ (..0x40 | 0x8a | 0x8b), modrm] = bytes
            && *opcode & 2 != 0
            && !prefixes.contains(&0x0f)
        {
            *opcode -= 2;
            *modrm = 0o300 + *modrm % 8 * 8 + *modrm / 8 % 8;
            if let Some(rex @ 0x40..=0x4f) = prefixes.last_mut() {
                *rex = (*rex & 0b1111_1010) + *rex % 2 * 4 + *rex / 4 % 2;
            }
        }
    })
}

/// Turns every `jbe`, `ja`, `jl` and `jge` into `je`, `jne`, `js` and `jns`. That is more than a
/// real tool could, since it breaks the program, and it wipes every condition site.
fn normalize_conditions(program: &[u8]) -> Vec<u8> {
    rewritten(program, |instruction, bytes| {
        let lower = match instruction.mnemonic() {
            Mnemonic::Jbe | Mnemonic::Ja => 2,
            Mnemonic::Jl | Mnemonic::Jge => 4,
            _ => return,
        };
        if let [opcode, _] | [0x0f, opcode, _, _, _, _] = bytes {
            *opcode -= lower;
        }
    })
}
