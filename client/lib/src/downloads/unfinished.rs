//! Where a download goes until it is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use crate::Error;
use crate::store::{create_folder, file_error};

/// A large file waits on disk, where it can be resumed, and where one that never ends costs no memory.
pub struct Unfinished<'a> {
    place: Place<'a>,
    len: usize,
}

enum Place<'a> {
    Memory(Vec<u8>),
    /// Another download may remove the path at any time, so only the open file is relied on.
    Disk(&'a Path, File),
}

impl<'a> Unfinished<'a> {
    /// One that goes on from what is in `partial`, if there is such a file to keep.
    pub fn open(partial: Option<&'a Path>) -> Result<Self, Error> {
        let Some(path) = partial else {
            return Ok(Self { place: Place::Memory(Vec::new()), len: 0 });
        };
        let open = || {
            let mut file = claim(path)?;
            let len = file.seek(SeekFrom::End(0))?.try_into().unwrap_or(usize::MAX);
            Ok(Self { place: Place::Disk(path, file), len })
        };
        open().map_err(|cause| file_error(path, cause))
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) -> Result<(), Error> {
        match &mut self.place {
            Place::Memory(bytes) => bytes.clear(),
            Place::Disk(path, file) => {
                file.set_len(0).and_then(|()| file.rewind()).map_err(|it| file_error(path, it))?;
            }
        }
        self.len = 0;
        Ok(())
    }

    pub fn write(&mut self, chunk: &[u8]) -> Result<(), Error> {
        match &mut self.place {
            Place::Memory(bytes) => bytes.extend_from_slice(chunk),
            Place::Disk(path, file) => file.write_all(chunk).map_err(|it| file_error(path, it))?,
        }
        self.len += chunk.len();
        Ok(())
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        match &mut self.place {
            Place::Memory(bytes) => Ok(std::mem::take(bytes)),
            Place::Disk(path, file) => {
                let mut bytes = vec![0; self.len];
                let read = file.rewind().and_then(|()| file.read_exact(&mut bytes));
                read.map(|()| bytes).map_err(|cause| file_error(path, cause))
            }
        }
    }
}

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        if let (Place::Disk(path, _), 0) = (&self.place, self.len) {
            // An empty file that stays does no harm.
            let _ = fs::remove_file(path);
        }
    }
}

/// The file at `path` for this download alone, or a nameless one if another download has it.
///
/// A decoy campaign can name the same bundle, so waiting for the lock would let its host hold us up.
fn claim(path: &Path) -> io::Result<File> {
    let folder = path.parent().unwrap_or(path);
    create_folder(folder)?;
    let file = OpenOptions::new().create(true).read(true).write(true).truncate(false).open(path)?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(_) => tempfile::tempfile_in(folder),
    }
}
