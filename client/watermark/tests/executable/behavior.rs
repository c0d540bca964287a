//! A marked program does what the original does.

use crate::workshop::{Workshop, between};

#[test]
fn exceptions_jump_tables_and_signals_work_in_every_kind_of_link() {
    let workshop = Workshop::new();
    for flags in ["-O0 -fPIE -pie", "-O2 -fno-pie -no-pie", "-Os -static"] {
        workshop.run(&format!("g++ {flags} -static-libstdc++ -static-libgcc unwinding.cc -o cc"));
        workshop.assert_same_behavior("cc", "./cc");
    }
}

#[test]
fn rust_still_unwinds_and_prints_the_same_backtrace() {
    let workshop = Workshop::new();
    workshop.run("rustc --edition 2021 -O panics.rs");
    workshop.assert_same_behavior("panics", "./panics");
}

#[test]
fn bash_runs_a_script() {
    let workshop = Workshop::new();
    workshop.run("cp /bin/bash .");
    let script = r#"declare -A seen
        for ((i = 1; i < 2000; i++)); do word=$((i ** 3 % 977))x; seen[${word//[1-4]/y}]+=.; done
        for word in "${!seen[@]}"; do
            [[ $word =~ ^y+[5-9] ]] && printf '%8s %s\n' $word ${seen[$word]}
        done
        (exit 3) || echo $?"#;
    workshop.write("script", script);
    workshop.assert_same_behavior("bash", "./bash script");
}

#[test]
fn the_c_library_serves_other_programs() {
    let workshop = Workshop::new();
    workshop.run("cp \"$(gcc -print-file-name=libc.so.6)\" .");
    let command = r#"export LD_LIBRARY_PATH=$PWD; grep -q "$PWD/libc.so.6" /proc/self/maps
        seq -f %.7g 1 0.37 900 | sort -r | sed -E 's/([0-9])\1+/<&>/g' | md5sum
        date -ud @1000000000"#;
    workshop.assert_same_behavior("libc.so.6", command);
}

#[test]
fn hand_written_hazards_are_left_alone() {
    let workshop = Workshop::new();
    let mut links = vec!["-pie", "-no-pie", "-pie -Wl,-z,noseparate-code"];
    // Packed relocations need glibc 2.36.
    if workshop.run("objdump -p $(gcc -print-file-name=libc.so.6)").contains("GLIBC_ABI_DT_RELR") {
        links.push("-pie -Wl,-z,pack-relative-relocs");
    }
    for link in links {
        let original = workshop.build("hazards", &format!("gcc {link} hazards.S -o hazards"));
        let [zeros, ones] = workshop.assert_same_behavior("hazards", "./hazards");
        let labels = workshop.run("nm -j hazards | grep -E '^(keep|mark)_' | grep -v _end");
        for label in labels.lines() {
            let kept =
                [&zeros, &ones].map(|copy| between(copy, label) == between(&original, label));
            assert_eq!(kept == [true; 2], label.starts_with("keep"), "{label} with {link}");
        }
    }
}

#[test]
fn a_function_that_the_loader_patches_is_left_alone() {
    let workshop = Workshop::new();
    let source = "patched: .cfi_startproc; mov %edi, %eax; movabs $environ, %rcx; ret; .cfi_endproc
        patched_end: .cfi_startproc; .rept 600; mov %edi, %eax; .endr; ret; .cfi_endproc\n";
    workshop.write("patched.s", source);
    workshop.run("gcc -shared -Wl,-z,notext,-z,noexecstack patched.s -o patched.so");
    let command = "LD_PRELOAD=./patched.so grep -c patched.so /proc/self/maps";
    let [zeros, ones] = workshop.assert_same_behavior("patched.so", command);
    assert_eq!(between(&zeros, "patched"), between(&ones, "patched"));
}
