//! Builds, marks and runs programs in a temporary folder.

use std::{fs, process::Command};

use argus_watermark::{Format, Mark, detect, embed, split};
use object::{Object, ObjectSection, ObjectSymbol, read::elf::ElfFile64};
use tempfile::TempDir;

use crate::copies::{extremes, key};

pub fn mark() -> Mark {
    Mark::from_bytes(*b"sixteen bytes ok")
}

pub fn marked(program: &[u8]) -> Vec<u8> {
    embed(program, &mark(), Format::Elf).unwrap()
}

/// A real program of about 100 KB.
pub fn sort() -> Vec<u8> {
    fs::read("/usr/bin/sort").unwrap()
}

/// The bytes of `program` from the symbol `name` to the symbol `name_end`.
pub fn between<'a>(program: &'a [u8], name: &str) -> &'a [u8] {
    let file: ElfFile64 = ElfFile64::parse(program).unwrap();
    let address = |name: &str| file.symbol_by_name(name).expect(name).address();
    let (start, end) = (address(name), address(&format!("{name}_end")));
    let text = file.section_by_name(".text").unwrap();
    text.data_range(start, end - start).unwrap().unwrap()
}

pub struct Workshop(TempDir);

impl Workshop {
    /// A folder with the sources in `programs/`.
    pub fn new() -> Self {
        let workshop = Self(tempfile::tempdir().unwrap());
        let sources = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/executable/programs");
        workshop.run(&format!("cp '{sources}'/* ."));
        workshop
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    /// Runs a shell command, which must succeed, and returns what it prints.
    pub fn run(&self, command: &str) -> String {
        let mut shell = Command::new("sh");
        let output = shell.args(["-ec", command]).current_dir(&self.0).output();
        let output = output.unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{command}: {}\n{errors}", output.status);
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command that makes the file `name`, and returns that.
    pub fn build(&self, name: &str, command: &str) -> Vec<u8> {
        self.run(command);
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// Checks that `command` prints the same when the file `name` is a marked copy or either of
    /// the [`extremes`], and returns those.
    pub fn assert_same_behavior(&self, name: &str, command: &str) -> [Vec<u8>; 2] {
        let original = fs::read(self.0.path().join(name)).unwrap();
        let expected = self.run(command);
        assert!(!expected.is_empty());
        let copy = marked(&original);
        assert_eq!(detect(&copy).unwrap(), Some(mark()));

        let extremes = extremes(&split(&original, &key()).unwrap());
        for copy in [&copy, &extremes[0], &extremes[1]] {
            assert!(copy.len() == original.len() && *copy != original);
            // A file that this process wrote could still be open in another test's fork, and then
            // could not be run.
            self.write("next", copy);
            self.run(&format!("cat next > {name}"));
            assert_eq!(self.run(command), expected);
        }
        extremes
    }
}
