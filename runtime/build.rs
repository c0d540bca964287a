//! Compiles the runtime to WebAssembly, for the node to put in a genesis block.

fn main() {
    #[cfg(feature = "std")]
    {
        // The builder looks for Cargo.lock above the target folder. `cargo install` has that folder
        // elsewhere, and the runtime would be built from the newest of every dependency.
        let folder = std::env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it");
        let workspace = std::path::Path::new(&folder).join("..");
        // What a Ledger signs in place of trusting its host. The builder could compute it, but would
        // compile the runtime twice and an executor besides. A test keeps this file true.
        let metadata_hash = include_str!("metadata-hash").trim();
        #[allow(unsafe_code, reason = "no other thread has been started")]
        unsafe {
            std::env::set_var("WASM_BUILD_WORKSPACE_HINT", workspace);
            std::env::set_var("RUNTIME_METADATA_HASH", metadata_hash);
        };
        substrate_wasm_builder::WasmBuilder::build_using_defaults();
    }
}
