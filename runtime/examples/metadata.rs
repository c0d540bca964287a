//! Writes the metadata that the client is generated from to standard output, for `make metadata`.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let metadata = argus_runtime::client_metadata().ok_or(io::ErrorKind::Unsupported)?;
    io::stdout().write_all(&metadata)
}
