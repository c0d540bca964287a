//! Writes the runtime under its next version number to standard output, to rehearse an upgrade with.

use std::io::{self, Write};

use anyhow::{Context, Result};

#[allow(dead_code)]
mod runtime {
    include!(concat!(env!("OUT_DIR"), "/next-version.rs"));
}

fn main() -> Result<()> {
    let code = runtime::WASM_BINARY.context("built without the runtime (SKIP_WASM_BUILD)")?;
    Ok(io::stdout().write_all(code)?)
}
