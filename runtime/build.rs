//! Compiles the runtime to WebAssembly, for the node to put in a genesis block.

fn main() {
    #[cfg(feature = "std")]
    substrate_wasm_builder::WasmBuilder::build_using_defaults();
}
