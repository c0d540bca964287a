//! Why a program was refused.

use argus_media::limits::MAX_CODE_BYTES;

/// Why an ELF file could not be marked or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExecutableError {
    /// The program is for another processor than 64-bit x86.
    #[error("the program is for {0}, which argus cannot read; use its x86-64 build")]
    Architecture(&'static str),

    /// The file is neither a linked program nor a shared library.
    #[error("the ELF file is {0}, which argus cannot read; use a linked program or shared library")]
    NotAProgram(&'static str),

    /// The program has more machine code than is accepted.
    #[error(
        "the program has {0} bytes of code, and the limit is {MAX_CODE_BYTES}; \
         move some into a shared library"
    )]
    TooMuchCode(usize),

    /// Nothing in the file says which of its bytes are instructions.
    #[error(
        "the program has no unwind tables or function symbols to tell its code from its data; \
         mark it before stripping or packing it"
    )]
    NoFunctions,

    /// The program has too few instructions that can be rewritten.
    #[error(
        "the program is too small: it has room for {room} bits, and a mark needs {needed}; \
         link it statically, or mark a larger program or library"
    )]
    TooSmall {
        /// How many of the mark's coded bits it can carry.
        room: usize,
        /// How many it would have to carry.
        needed: usize,
    },

    /// The program compares its code with a stored hash, and would not start once marked.
    #[error(
        "the program checks its own code ({0}) and would not run with a mark; \
         move that module into a shared library of its own, and mark the rest"
    )]
    SelfChecking(&'static str),
}
