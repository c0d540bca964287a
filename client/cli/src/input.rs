//! Small files that a user names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use zeroize::Zeroizing;

use crate::output::note;
use crate::roster::{self, Row};

/// What `parse` makes of the file at `path`, which may be a pipe and has at most `limit` bytes.
pub fn read<T>(path: &Path, limit: usize, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let read = || {
        let mut bytes = Zeroizing::new(Vec::new());
        File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= limit, "a file of this kind has at most {limit} bytes");
        parse(&bytes)
    };
    read().with_context(|| path.display().to_string())
}

pub fn roster(path: &Path) -> Result<Vec<Row>> {
    let doubt = |guess: &str| {
        note!("warning: the roster is read as {guess}. If a name looks wrong, save it as UTF-8.");
    };
    read(path, roster::MAX_BYTES, |bytes| roster::parse(bytes, doubt))
}
