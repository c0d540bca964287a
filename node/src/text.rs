//! Reads a file that an operator has edited.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The text of `path`, which may be in UTF-8 or, with a byte-order mark, in UTF-16.
pub fn read(path: &Path, max_megabytes: u64) -> Result<String, String> {
    let (limit, mut bytes) = (max_megabytes << 20, Vec::new());
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| cause.to_string())? as u64 > limit {
        return Err(format!("the file is longer than {max_megabytes} MB"));
    }
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err("the file is not text in UTF-8 or UTF-16".into()),
    }
}
