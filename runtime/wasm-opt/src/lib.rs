//! Takes the place of the `wasm-opt` crate under `substrate-wasm-builder`, through `[patch]`.
//!
//! The real crate compiles all of Binaryen, and the builder has no feature to leave it out. It asks
//! for two passes and no optimization: to strip DWARF, and to lower sign extensions. The runtime's
//! target, `wasm32v1-none`, emits no sign extension, so here that pass is a check. A module that
//! uses anything beyond WebAssembly 1.0 fails the build, where it would otherwise fail on a node.

use std::{error::Error, fs, path::Path};

use wasmparser::{Chunk, Parser, Payload, Validator, WasmFeatures};

/// What to do to a module.
#[derive(Debug, PartialEq, Eq)]
pub enum Pass {
    /// Drops the sections of debugging data. The names of functions stay, for backtraces.
    StripDwarf,
    /// Has nothing to lower, since every module is checked to be WebAssembly 1.0.
    SignextLowering,
}

/// The passes to run.
pub struct OptimizationOptions {
    passes: Vec<Pass>,
}

impl OptimizationOptions {
    /// No passes yet.
    pub fn new_opt_level_0() -> Self {
        Self { passes: Vec::new() }
    }

    /// Always holds.
    pub fn mvp_features_only(&mut self) -> &mut Self {
        self
    }

    /// The names of functions are always kept.
    pub fn debug_info(&mut self, _keep: bool) -> &mut Self {
        self
    }

    /// Adds a pass.
    pub fn add_pass(&mut self, pass: Pass) -> &mut Self {
        self.passes.push(pass);
        self
    }

    /// Checks the module in `input` and writes the result to `output`, which may be the same file.
    pub fn run(
        &self,
        input: impl AsRef<Path>,
        output: impl AsRef<Path>,
    ) -> Result<(), Box<dyn Error>> {
        Ok(fs::write(output, self.apply(&fs::read(input)?)?)?)
    }

    fn apply(&self, module: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
        Validator::new_with_features(WasmFeatures::WASM1).validate_all(module)?;

        let strip = self.passes.contains(&Pass::StripDwarf);
        let (mut parser, mut rest, mut kept) = (Parser::new(0), module, Vec::new());
        while !rest.is_empty() {
            let Chunk::Parsed { consumed, payload } = parser.parse(rest, true)? else {
                return Err("the module is cut short".into());
            };
            let dwarf =
                matches!(payload, Payload::CustomSection(s) if s.name().starts_with(".debug"));
            let (piece, after) = rest.split_at(consumed);
            if !(strip && dwarf) {
                kept.extend_from_slice(piece);
            }
            rest = after;
        }
        Ok(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A module with one function of type `i32 -> i32`, whose body is `local.get 0` and `operator`.
    fn module(operator: u8) -> Vec<u8> {
        let (types, functions) = ([1, 6, 1, 0x60, 1, 0x7f, 1, 0x7f], [3, 2, 1, 0]);
        let code = [10, 7, 1, 5, 0, 0x20, 0, operator, 0x0b];
        [b"\0asm\x01\0\0\0".as_slice(), &types, &functions, &code].concat()
    }

    fn section(name: &str) -> Vec<u8> {
        [&[0, name.len() as u8 + 2, name.len() as u8], name.as_bytes(), &[7]].concat()
    }

    #[test]
    fn only_dwarf_is_stripped_and_only_when_asked() {
        let (i32_clz, version) = (0x67, section("runtime_version"));
        let whole = [module(i32_clz), section(".debug_info"), version.clone()].concat();
        let mut options = OptimizationOptions::new_opt_level_0();
        assert_eq!(options.apply(&whole).unwrap(), whole);

        let stripped = options.add_pass(Pass::StripDwarf).apply(&whole).unwrap();
        assert_eq!(stripped, [module(i32_clz), version].concat());
    }

    #[test]
    fn a_sign_extension_fails_the_build() {
        let i32_extend8_s = 0xc0;
        let error = OptimizationOptions::new_opt_level_0().apply(&module(i32_extend8_s));
        assert!(error.unwrap_err().to_string().contains("sign extension"));
    }
}
