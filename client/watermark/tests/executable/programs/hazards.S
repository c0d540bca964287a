// Hand-written code that a careless rewriter would break. Each `keep` is a range that must be left
// alone, and each `mark` one that must not be, to show that the `keep` beside it is no accident.
.intel_syntax noprefix

#define keep(name, ...) keep_##name: __VA_ARGS__; keep_##name##_end:
#define mark(name, ...) mark_##name: __VA_ARGS__; mark_##name##_end:
#define function(name) name: .cfi_startproc
#define end .cfi_endproc

// Data that reads as `mov eax, ebx; test eax, eax; je .+2; ret`.
#define BAIT .byte 0x89, 0xd8, 0x85, 0xc0, 0x74, 0x00, 0xc3

.text
function(plain)
    mark(encoding, mov eax, edi)
    test eax, eax
    mark(condition, je 1f)
    cmp eax, 7
    mark(edges, jp 1f; jmp 2f)
1:  inc eax
2:  ret
end
keep(outside_functions, BAIT)

function(unreachable)
    mark(before_data, mov eax, edi)
    jmp 1f
    keep(jumped_over, BAIT)
1:  ret
    keep(after_return, BAIT)
end

function(opaque)
    mov eax, [rip + keep_loaded]
    xor ecx, ecx
    jz 1f
    keep(loaded, BAIT)
1:  ret
end

function(exits)
    call abort@PLT
    keep(stored_pointer, BAIT)
end

function(inline_argument)
    call skip_argument
    keep(after_call, BAIT)
    ret
end

function(skip_argument)
    pop rax
    add rax, 7
    jmp rax
end

function(call_and_pop)
    call 1f
    keep(called_over, BAIT)
1:  pop rax
    ret
end

function(overlapping)
    test edi, edi
    // From its second byte on, this is `mov al, 0x89; ret`.
    jz 1f + 1
1:  mov al, 0xb0
    keep(overlapped, mov ebx, eax)
    ret
end

function(two_ways_in)
    cmp edi, esi
    jb keep_shared_branch
    test edi, edi
    keep(shared_branch, je 1f)
    cmp edi, 9
    keep(shared_jump, jp 1f; 2: jmp 3f)
1:  dec edi
    jg 2b
3:  ret
end

function(entered_from_afar)
    test edi, edi
    keep(foreign_entry, je 1f)
    nop
1:  ret
end

function(enters)
    cmp edi, esi
    jmp keep_foreign_entry
end

function(carry_set_again)
    test edi, edi
    stc
    keep(carry_set, je 1f)
    and edi, esi
    shl edi, cl
    keep(shifted, je 1f)
    test edi, edi
    call plain
    keep(after_callee, je 1f)
    nop
1:  ret
end

function(computed_entry)
    lea rax, [rip + computed_entry]
    add rax, keep_computed_target - computed_entry
    jnc 1f
    test edi, edi
    keep(computed_target, je 2f)
1:  stc
    jmp rax
2:  ret
end

function(switch)
    lea rdx, [rip + cases]
    movsxd rax, dword ptr [rdx + 4 * rdi]
    add rax, rdx
    jmp rax
case_0:
    mark(case, mov eax, esi)
    test eax, eax
case_1:
    keep(case_label, je 1f)
    keep(beside_switch, jp 1f; jmp 2f)
1:  nop
2:  ret
end

function(catches)
    .cfi_lsda 0x1b, cases
    cmp edi, 7
    keep(landing_pad, jp 1f; jmp 2f)
1:  nop
2:  ret
end

// Functions that only Go's tables describe.
go_text:
    mark(go, mov eax, edi)
    keep(go_edges, jp 1f; jmp 2f)
1:  nop
2:  ret
go_fips:
    keep(go_fips, mov eax, edi)
    ret
go_end:

.globl main
function(main)
    push rbx
    call opaque
    mov ebx, eax
    call inline_argument
    call call_and_pop
    mov rcx, [rip + pointer]
    mov edx, [rax]
    mov ecx, [rcx]
    mov esi, ebx
    lea rdi, [rip + format]
    xor eax, eax
    call printf@PLT
    xor eax, eax
    pop rbx
    ret
end

// Room for a mark.
function(ballast)
    .rept 1500
    test edi, edi
    je 1f
    mov eax, edi
1:
    .endr
    ret
end

.section .rodata
format: .asciz "%x %x %x\n"
.balign 8
cases: .long case_0 - cases, case_1 - cases, 0
.balign 8
go_header: .long 0xfffffff1, 0x08010000; .quad 2; .skip 56
go_names: .quad 0
go_table: .long 0, 0, go_fips - go_text, 0, go_end - go_text, 0

.data
.balign 8
pointer: .quad keep_stored_pointer
go_module: .quad go_header, go_names; .skip 8 * 14; .quad go_table, 3; .skip 8 * 4; .quad go_text
go_fipsinfo: .ascii "\377 Go fipsinfo \377\0"; .skip 32; .quad go_fipsinfo, go_fips, go_end

.section .note.GNU-stack, "", @progbits
