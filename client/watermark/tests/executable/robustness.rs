//! What the mark survives, and that it is never wrong.

use std::fs;

use argus_watermark::{Format, Mark, detect, embed};

use crate::{
    edits::{EDITS, normalize_encodings, remove_section_headers, text},
    workshop::{Workshop, mark, marked, sort},
};

fn other_mark() -> Mark {
    Mark::from_bytes(*b"a different mark")
}

#[test]
fn the_mark_survives_every_edit() {
    for original in [sort(), fs::read("/bin/bash").unwrap()] {
        let copy = marked(&original);
        for (name, edit) in EDITS {
            assert_eq!(detect(&edit(&copy)).unwrap(), Some(mark()), "{name}");
            assert_eq!(detect(&edit(&original)).unwrap(), None, "{name}");
        }
    }
}

#[test]
fn comparisons_carry_the_mark_where_other_control_flow_is_scarce() {
    let workshop = Workshop::new();
    let source = ".globl main; main: .cfi_startproc
        .rept 300; cmp %esi, %edi; jl 1f; nop; 1: cmp $9, %edi; ja 1f; nop; 1: nop; .endr
        xor %eax, %eax; ret; .cfi_endproc\n";
    workshop.write("main.s", source);
    let copy = marked(&workshop.build("main", "gcc -Wl,-z,noexecstack main.s -o main"));
    let normalized = normalize_encodings(&copy);
    assert!(normalized != copy);
    assert_eq!(detect(&normalized).unwrap(), Some(mark()));
}

#[test]
fn symbols_stand_in_for_unwind_tables_until_they_are_stripped() {
    let workshop = Workshop::new();
    let source = ".globl main; .type main, @function
        main: .rept 600; mov %edi, %eax; .endr; ret; .size main, . - main\n";
    workshop.write("main.s", source);
    let original = workshop.build("main", "gcc -Wl,-z,noexecstack main.s -o main");
    workshop.write("copy", marked(&original));
    assert_eq!(detect(&workshop.build("copy", "strip copy")).unwrap(), Some(mark()));

    let stripped = workshop.build("main", "strip main");
    let error = embed(&stripped, &mark(), Format::Elf).unwrap_err();
    assert!(error.to_string().contains("mark it before stripping"), "{error}");
}

#[test]
fn a_program_without_section_headers_is_marked_the_same() {
    let original = sort();
    assert!(
        marked(&remove_section_headers(&original)) == remove_section_headers(&marked(&original))
    );
}

#[test]
fn marking_again_replaces_every_trace_of_the_first_mark() {
    let first = embed(&sort(), &other_mark(), Format::Elf).unwrap();
    assert!(marked(&first) == marked(&sort()));
}

#[test]
fn a_collage_gives_a_real_mark_or_none() {
    let ours = marked(&sort());
    let theirs = embed(&sort(), &other_mark(), Format::Elf).unwrap();
    let text = text(&ours);
    let found: Vec<_> = (0..=20)
        .map(|step| text.start + text.len() * step / 20)
        .map(|cut| detect(&[&ours[..cut], &theirs[cut..]].concat()).unwrap())
        .collect();
    assert!(found.iter().flatten().all(|found| [mark(), other_mark()].contains(found)));
    assert_eq!([&found[2], &found[18]], [&Some(other_mark()), &Some(mark())]);
}
