//! Both forms of every kind of site, compared by the processor itself.

use crate::workshop::{Workshop, between};

/// Three registers in each width. Some need a REX prefix and some do not.
const REGISTERS: [[&str; 3]; 4] =
    [["al", "sil", "r9b"], ["ax", "si", "r9w"], ["eax", "esi", "r9d"], ["rax", "rsi", "r9"]];

const CONDITIONS: [&str; 16] =
    ["o", "no", "b", "ae", "e", "ne", "be", "a", "s", "ns", "p", "np", "l", "ge", "le", "g"];

/// Mixes the defined flags and the registers into the result.
const RETURN_ALL: &str = "pushfq; pop rdx; and edx, 0x8c5; imul rax, rax, 31; lea rax, [rax + rsi]
    imul rax, rax, 31; lea rax, [rax + r9]; imul rax, rax, 4099; lea rax, [rax + rdx]
    imul rax, rax, 31; lea rax, [rax + rcx]; ret";

/// A function that runs `before; site; after`, and whether the site must vary.
struct Case {
    before: String,
    site: String,
    after: String,
    varies: bool,
}

fn register_pairs() -> impl Iterator<Item = (&'static str, &'static str)> {
    let pairs = REGISTERS.map(|[a, b, c]| [(a, b), (b, a), (a, c), (c, b)]);
    pairs.into_iter().flatten().chain([("ah", "al")])
}

/// Runs the cases in both forms, and checks which of their sites were varied.
fn check(cases: &[Case]) {
    let mut source = String::from(".intel_syntax noprefix\n.text\n");
    for (i, Case { before, site, after, .. }) in cases.iter().enumerate() {
        source += &format!(
            "f{i}: .cfi_startproc; mov rax, rdi; lea r9, [rdi + 1]; mov [rsp - 16], rsi; mov ecx, 0
            {before}; site{i}: {site}; site{i}_end: {after}; .cfi_endproc\n"
        );
    }
    // Room for a mark, with no control flow in it.
    source += ".cfi_startproc; .rept 600; mov eax, edi; .endr; ret; .cfi_endproc\n";
    source += ".section .note.GNU-stack, \"\", @progbits\n.data\n.globl functions\nfunctions:\n";
    source.extend((0..cases.len()).map(|i| format!(".quad f{i}\n")));
    source += ".quad 0\n";

    let workshop = Workshop::new();
    workshop.write("cases.s", source);
    workshop.run("gcc -O1 forms.c cases.s -o forms");
    let [zeros, ones] = workshop.assert_same_behavior("forms", "./forms");
    for (i, case) in cases.iter().enumerate() {
        let name = format!("site{i}");
        let varies = between(&zeros, &name) != between(&ones, &name);
        assert_eq!(varies, case.varies, "{}; {}; {}", case.before, case.site, case.after);
    }
}

#[test]
fn both_encodings_leave_the_same_registers_and_flags() {
    let operations = ["add", "or", "adc", "sbb", "and", "sub", "xor", "cmp", "mov"];
    let cases = operations.into_iter().flat_map(|operation| {
        register_pairs().map(move |(a, b)| Case {
            before: "cmp rdi, 5".into(),
            site: format!("{operation} {a}, {b}"),
            after: RETURN_ALL.into(),
            varies: true,
        })
    });
    check(&cases.collect::<Vec<_>>());
}

#[test]
fn a_condition_varies_only_while_carry_and_overflow_are_clear() {
    let clearing = ["test eax, esi", "and al, 0x81", "or rax, rsi", "xor ax, si", "cmp rax, 0"];
    let others = ["add eax, esi", "cmp rax, 1", "test eax, eax; inc esi", "or al, 0; bt esi, 0"];
    let mut cases = Vec::new();
    for before in clearing.iter().chain(&others) {
        for condition in CONDITIONS {
            let has_synonym = ["e", "ne", "be", "a", "s", "ns", "l", "ge"].contains(&condition);
            cases.extend(["", "{disp32}"].map(|width| Case {
                before: format!("{before}; mov edx, 3"),
                site: format!("{width} j{condition} 1f"),
                after: format!("mov ecx, 1; 1: {RETURN_ALL}"),
                varies: has_synonym && clearing.contains(before),
            }));
        }
    }
    check(&cases);
}

#[test]
fn edges_swap_when_both_targets_stay_in_reach() {
    let mut cases = Vec::new();
    for condition in CONDITIONS {
        // The padding puts the jump's target at the very end of a short branch's reach, or past it.
        let shapes = [("", 0, true), ("", 120, true), ("", 121, false), ("{disp32}", 300, true)];
        cases.extend(shapes.map(|(width, padding, varies)| Case {
            before: "sub rax, rsi".into(),
            site: format!("{width} j{condition} 1f; {width} jmp 2f"),
            after: format!("1: mov ecx, 1; .skip {padding}, 0x90; 2: {RETURN_ALL}"),
            varies,
        }));
    }
    check(&cases);
}

fn comparison(operands: &str, condition: &str, varies: bool) -> Case {
    Case {
        before: "nop".into(),
        site: format!("cmp {operands}; j{condition} 1f"),
        after: format!("mov ecx, 1; 1: test rdi, rdi; {RETURN_ALL}"),
        varies,
    }
}

#[test]
fn a_mirrored_comparison_branches_the_same_way() {
    let mut cases = Vec::new();
    for condition in CONDITIONS {
        let mirrors = !["o", "no", "s", "ns", "p", "np"].contains(&condition);
        for [register, ..] in REGISTERS {
            let operands = [format!("{register}, [rsp - 16]"), format!("[rsp - 16], {register}")];
            cases.extend(operands.map(|operands| comparison(&operands, condition, mirrors)));
        }
        let pairs = register_pairs().filter(|_| mirrors);
        cases.extend(pairs.map(|(a, b)| comparison(&format!("{a}, {b}"), condition, true)));
    }
    check(&cases);
}

#[test]
fn a_bound_shifts_unless_it_would_wrap_or_become_zero() {
    let mut cases = Vec::new();
    for condition in ["b", "ae", "l", "ge", "be", "a", "le", "g"] {
        let step = if ["b", "ae", "l", "ge"].contains(&condition) { -1 } else { 1 };
        for bound in [-128, -127, -1, 1, 5, 126, 127] {
            let varies = ![-129, 0, 128].contains(&(bound + step));
            let left = ["al", "sil", "ax", "r9d", "qword ptr [rsp - 16]"];
            cases.extend(left.map(|a| comparison(&format!("{a}, {bound}"), condition, varies)));
        }
    }
    check(&cases);
}

#[test]
fn a_comparison_stays_if_its_flags_may_be_read() {
    let dead = "test edi, edi; ret";
    let live = [
        "setb al; ret",
        "adc eax, 0; ret",
        "inc esi; setb al; test edi, edi; ret",
        "shl esi, cl; setb al; test edi, edi; ret",
        "jmp 2f; 2: cmovb eax, esi; test edi, edi; ret",
        "pushfq; pop rax; and eax, 1; ret",
        "ret",
    ];
    let ways = live.into_iter().flat_map(|live| [(live, dead), (dead, live)]);
    let cases = ways.chain([(dead, dead)]).map(|(on, taken)| Case {
        after: format!("nop; {on}; 1: {taken}"),
        ..comparison("rax, 5", "l", on == taken)
    });
    check(&cases.collect::<Vec<_>>());
}
