//! Programs: [`read`] finds the [`Region`]s that a file loads, and the other functions tell what its
//! tables say about the code in them. Nothing here decodes an instruction.

mod elf;
mod functions;
mod go;
mod integrity;
mod pointers;

pub use self::{
    elf::{Program, Region},
    functions::{Function, functions},
    integrity::self_check,
    pointers::{data_objects, stored_pointers},
};
use crate::{error::Error, format::Format};

/// Refuses a file of `len` bytes whose `head` states too much code. Other faults are left for later.
pub fn check_header(head: &[u8], len: usize) -> Result<(), Error> {
    elf::check_header(head, len)
}

/// The program in a file.
pub fn read(content: &[u8]) -> Result<Program<'_>, Error> {
    Program::parse(content)
}

/// Refuses a format that a program cannot be written as. It is changed in place, never converted.
pub fn check_output(format: Format) -> Result<(), Error> {
    match format {
        Format::Elf => Ok(()),
        _ => {
            Err(Error::Unwritable { format, cause: "a program can only be written as ELF".into() })
        }
    }
}
