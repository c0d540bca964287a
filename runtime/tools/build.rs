//! Compiles the runtime to WebAssembly once for each tool that is asked for, with that tool's feature.

use std::path::Path;

use substrate_wasm_builder::WasmBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let runtime = Path::new(&std::env::var("CARGO_MANIFEST_DIR")?).with_file_name("Cargo.toml");
    for (wanted, feature) in [
        (cfg!(feature = "weigh"), "runtime-benchmarks"),
        (cfg!(feature = "rehearse"), "try-runtime"),
    ] {
        if wanted {
            WasmBuilder::new()
                .with_project(&runtime)?
                .export_heap_base()
                .import_memory()
                .enable_feature(feature)
                .set_file_name(format!("{feature}.rs"))
                .build();
        }
    }
    Ok(())
}
