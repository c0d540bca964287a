//! Marks every ELF file under a folder of unpacked packages, runs the copies, and prints tables.
//!
//! `scripts/robustness-executables` makes that folder and runs this.

#[path = "../../tests/executable/copies.rs"]
mod copies;
#[path = "../../tests/executable/edits.rs"]
mod edits;

use std::{
    env, fs,
    hint::black_box,
    ops::Range,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

use argus_watermark::{Error, ExecutableError, Format, Mark, detect, embed, split};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::edits::EDITS;

/// A workload of `workloads.sh`, the file that it exercises most, and what that file is.
const PROGRAMS: &[(&str, &str, &str)] = &[
    ("hello", "bin/hello", "C, PIE"),
    ("coreutils", "bin/sort", "C, PIE"),
    ("ninja", "bin/ninja", "C++, PIE"),
    ("bash", "bin/bash", "C, PIE"),
    ("sqlite", "lib/x86_64-linux-gnu/libsqlite3.so.0", "C, shared"),
    ("busybox", "bin/busybox", "C, static"),
    ("gojq", "bin/gojq", "Go"),
    ("ripgrep", "bin/rg", "Rust, PIE"),
    ("openssl", "lib/x86_64-linux-gnu/libcrypto.so.3", "C and assembly, shared"),
    ("python", "bin/python", "C"),
    ("restic", "bin/restic", "Go"),
];

const SIZES: [(&str, Range<usize>); 4] = [
    ("under 50 KB", 0..50_000),
    ("50 to 100 KB", 50_000..100_000),
    ("100 KB to 1 MB", 100_000..1_000_000),
    ("over 1 MB", 1_000_000..usize::MAX),
];

/// What happened to the files of one size.
#[derive(Default)]
struct Tally {
    files: usize,
    marked: usize,
    survived: [usize; EDITS.len()],
    wrong_marks: usize,
    largest_overhead: f64,
}

fn main() -> ExitCode {
    let Some(root) = env::args_os().skip(1).map(PathBuf::from).find(|path| path.is_dir()) else {
        println!("run scripts/robustness-executables for the tables");
        return ExitCode::SUCCESS;
    };
    let scratch = tempfile::tempdir().unwrap();
    let trees = ["marked", "zeros", "ones"].map(|name| scratch.path().join(name));
    for tree in &trees {
        assert!(Command::new("cp").arg("-a").args([&root, tree]).status().unwrap().success());
    }

    let tallies = mark_all(&root, &trees);
    print_tallies(&tallies);
    let unchanged = run_programs(&root, &trees);
    if unchanged && tallies.iter().all(|tally| tally.wrong_marks == 0) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// The regular files under `folder`, in a fixed order.
fn files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        match entry.file_type().unwrap() {
            kind if kind.is_dir() => found.extend(files(&entry.path())),
            kind if kind.is_file() => found.push(entry.path()),
            _ => {}
        }
    }
    found.sort();
    found
}

/// Replaces each program in `trees` with a marked copy and with its two extremes, and tries the
/// edits on the marked copy.
fn mark_all(root: &Path, trees: &[PathBuf; 3]) -> [Tally; SIZES.len()] {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut tallies: [Tally; _] = Default::default();
    for path in files(root) {
        let original = fs::read(&path).unwrap();
        if !matches!(Format::of(&original), Ok(Format::Elf)) {
            continue;
        }
        let name = path.strip_prefix(root).unwrap();
        let size = SIZES.iter().position(|(_, sizes)| sizes.contains(&original.len()));
        let tally = &mut tallies[size.unwrap()];
        tally.files += 1;
        tally.wrong_marks += usize::from(detect(&original).unwrap().is_some());

        let split = match split(&original, &copies::key()) {
            Ok(split) => split,
            Err(Error::Unmarkable | Error::Executable(ExecutableError::TooSmall { .. })) => {
                continue;
            }
            Err(error) => {
                println!("{}: {error}", name.display());
                continue;
            }
        };
        let mark = Mark::from_bytes(rng.random());
        let copy = embed(&original, &mark, Format::Elf).unwrap();
        tally.marked += 1;
        tally.largest_overhead = tally.largest_overhead.max(copies::overhead(&split, &original));
        for (survived, (_, edit)) in tally.survived.iter_mut().zip(EDITS) {
            match detect(&edit(&copy)).unwrap() {
                Some(found) if found == mark => *survived += 1,
                Some(_) => tally.wrong_marks += 1,
                None => {}
            }
        }
        let [zeros, ones] = copies::extremes(&split);
        for (tree, content) in trees.iter().zip([copy, zeros, ones]) {
            fs::write(tree.join(name), content).unwrap();
        }
    }
    tallies
}

fn print_tallies(tallies: &[Tally; SIZES.len()]) {
    let row = |name: &str, cell: &dyn Fn(&Tally) -> String| {
        println!("| {name} | {} |", tallies.each_ref().map(cell).join(" | "));
    };
    println!("\n| | {} |", SIZES.map(|(name, _)| name).join(" | "));
    println!("|---|{}", "--:|".repeat(SIZES.len()));
    row("ELF files", &|tally| tally.files.to_string());
    row("**marked**", &|tally| format!("**{}**", tally.marked));
    for (edit, (name, _)) in EDITS.iter().enumerate() {
        row(name, &|tally| tally.survived[edit].to_string());
    }
    row("wrong marks, originals included", &|tally| tally.wrong_marks.to_string());
    row("largest bundle, over the compressed file", &|tally| {
        format!("{:.2}", tally.largest_overhead)
    });
}

/// Prints a row for each program, and returns whether all copies behaved as the originals do.
fn run_programs(root: &Path, trees: &[PathBuf; 3]) -> bool {
    println!(
        "\n| file | kind | KB | bytes changed | embed, ms | detect, ms | no mark, ms | output |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|---|");
    let mark = Mark::from_bytes([0x5a; 16]);
    let mut unchanged = true;
    for (workload, file, kind) in PROGRAMS {
        let expected = output(root, workload).expect("the original failed");
        let same = trees.iter().all(|tree| output(tree, workload).as_ref() == Some(&expected));
        unchanged &= same;

        let file = Path::new("usr").join(file);
        let [original, copy] = [root, &trees[0]].map(|tree| fs::read(tree.join(&file)).unwrap());
        let changed = original.iter().zip(&copy).filter(|(a, b)| a != b).count();
        assert!(changed > 0, "{} was not marked", file.display());
        println!(
            "| {} | {kind} | {} | {:.1}% | {:.1} | {:.1} | {:.1} | {} |",
            file.file_name().unwrap().display(),
            original.len() / 1000,
            100.0 * changed as f64 / original.len() as f64,
            milliseconds(|| embed(&original, &mark, Format::Elf)),
            milliseconds(|| detect(&copy)),
            milliseconds(|| detect(&original)),
            if same { "same" } else { "DIFFERENT" },
        );
    }
    unchanged
}

/// What a workload prints, if it succeeds.
fn output(tree: &Path, workload: &str) -> Option<Vec<u8>> {
    let folder = tempfile::tempdir().unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-c", include_str!("workloads.sh"), "workloads.sh"]);
    let output = bash.arg(tree).arg(workload).current_dir(&folder).output().unwrap();
    if !output.status.success() {
        eprintln!("{workload}: {}", String::from_utf8_lossy(&output.stderr));
    }
    (output.status.success() && !output.stdout.is_empty()).then_some(output.stdout)
}

/// The mean processor time of `work`, on all threads together, over half a second of it.
fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    // The user and system times, in hundredths of a second, are the 14th and 15th fields.
    let now = || -> f64 {
        let status = fs::read_to_string("/proc/self/stat").unwrap();
        let times = status.split(' ').skip(13).take(2);
        times.map(|ticks| 10.0 * ticks.parse::<f64>().unwrap()).sum()
    };
    let (start, mut runs) = (now(), 0.0);
    while now() - start < 500.0 {
        black_box(work());
        runs += 1.0;
    }
    (now() - start) / runs
}
