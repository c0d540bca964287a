//! Where a download goes until it is whole.

use std::fs::{File, OpenOptions};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use crate::Error;
use crate::store::{create_folder, file_error};

/// A large file waits on disk, where it can be resumed, and where one that never ends costs no memory.
pub enum Sink<'a> {
    Memory(Vec<u8>),
    Disk(&'a Path, File),
}

impl<'a> Sink<'a> {
    /// One that goes on from `position` in `partial`, if there is such a file to keep.
    ///
    /// Two commands that fetch one file write the same bytes to the same places, so it needs no lock.
    pub fn open(partial: Option<&'a Path>, position: usize) -> Result<Self, Error> {
        let Some(path) = partial else {
            return Ok(Self::Memory(Vec::new()));
        };
        let open = || {
            create_folder(path.parent().unwrap_or(path))?;
            let mut options = OpenOptions::new();
            let mut file =
                options.create(true).read(true).write(true).truncate(false).open(path)?;
            file.seek(SeekFrom::Start(position as u64))?;
            Ok(Self::Disk(path, file))
        };
        open().map_err(|cause| file_error(path, cause))
    }

    pub fn write(&mut self, chunk: &[u8]) -> Result<(), Error> {
        match self {
            Self::Memory(bytes) => bytes.extend_from_slice(chunk),
            Self::Disk(path, file) => file.write_all(chunk).map_err(|it| file_error(path, it))?,
        }
        Ok(())
    }

    /// The `len` bytes that have arrived.
    pub fn into_bytes(self, len: usize) -> Result<Vec<u8>, Error> {
        match self {
            Self::Memory(bytes) => Ok(bytes),
            Self::Disk(path, mut file) => {
                let mut bytes = vec![0; len];
                let read = file.rewind().and_then(|()| file.read_exact(&mut bytes));
                read.map(|()| bytes).map_err(|cause| file_error(path, cause))
            }
        }
    }
}
