//! Writes the metadata that the client is generated from, and its hash, for `make metadata`.

use std::{fs, io};

use argus_testkit::{in_repository, metadata};

fn main() -> io::Result<()> {
    let bytes = argus_runtime::client_metadata().ok_or(io::ErrorKind::Unsupported)?;
    let hash = hex::encode(metadata::hash(&bytes, argus_runtime::VERSION.spec_version));
    fs::write(in_repository("runtime/metadata-hash"), format!("0x{hash}\n"))?;
    fs::write(in_repository("client/lib/metadata.scale"), bytes)
}
