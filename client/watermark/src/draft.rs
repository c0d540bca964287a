//! The copy of one file, until it gets its name.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

use argus_media::{Kind, limits::MAX_FILE_BYTES};
use tempfile::NamedTempFile;

use crate::{
    code::Mark,
    disk,
    error::Error,
    file::{self, FileError},
    format::Format,
    medium::{Content, Medium},
    outlet::Variants,
    table,
};

/// The most bytes in a layout. A program's is the whole program, compressed.
pub(crate) const MAX_LAYOUT: usize = 2 * MAX_FILE_BYTES;

/// A copy under a temporary name, which vanishes unless it is published.
pub(crate) struct FileDraft {
    file: NamedTempFile,
    format: Format,
}

impl FileDraft {
    /// Joins the `variants` that follow a `layout`, of about `len` bytes, into a new file beside `path`.
    pub fn join(layout: &[u8], variants: Variants, len: u64, path: &Path) -> Result<Self, Error> {
        let (medium, shares, layout) = table::open_slots(layout)?;
        let mut file = disk::draft(path, medium.keeps_format()).map_err(Error::Io)?;
        disk::ensure_room(file.path(), len.max(medium.least_len(layout))).map_err(Error::Io)?;
        match medium.join(layout, shares, variants, &mut file) {
            Err(Error::Audio(crate::error::AudioError::Io(cause))) => Err(Error::Io(cause)),
            format => Ok(Self { file, format: Format::outer(format?) }),
        }
    }

    /// A copy that is in memory already, in a new file beside `path`.
    pub fn of(copy: &[u8], path: &Path) -> Result<Self, Error> {
        let format = Format::of(copy)?;
        let is_program = format.inner().kind() == Kind::Program;
        let mut file = disk::draft(path, is_program).map_err(Error::Io)?;
        io::Write::write_all(&mut file, copy).map_err(Error::Io)?;
        Ok(Self { file, format })
    }

    /// Gives the copy a name that nothing has yet.
    pub fn save_new(self, path: &Path) -> io::Result<()> {
        self.file.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
    }

    /// Publishes the copy in the format of `path`'s extension, or else with its own extension added.
    pub fn save_as(mut self, path: &Path) -> Result<(PathBuf, Vec<&'static str>), FileError> {
        let named = path.extension().and_then(|it| Format::from_extension(it.to_str()?).ok());
        let medium = table::medium_of(self.format.inner()).map_err(file::at(path))?;
        let (path, dropped) = match named.filter(|&named| named != self.format) {
            None => (path.to_owned(), Vec::new()),
            Some(named) if medium.writes(named.inner()) => {
                (path.to_owned(), self.convert(medium, named).map_err(file::at(path))?)
            }
            Some(_) => (path.with_added_extension(self.format.extension()), Vec::new()),
        };
        disk::publish(self.file, &path).map_err(file::at(&path))?;
        Ok((path, dropped))
    }

    /// Writes the copy anew, unless that loses its mark.
    fn convert(&mut self, medium: &dyn Medium, format: Format) -> Result<Vec<&'static str>, Error> {
        let (mark, mut converted) =
            (self.mark(), disk::draft(self.path(), false).map_err(Error::Io)?);
        let (mut file, mut bytes) = (self.file.reopen().map_err(Error::Io)?, Vec::new());
        let most = if medium.streaming().is_some() { 0 } else { MAX_LAYOUT as u64 };
        (&mut file).take(most).read_to_end(&mut bytes).map_err(Error::Io)?;
        let copy = Content { bytes: &bytes, file: Some(&file) };
        let dropped = medium.convert(copy, format.inner(), converted.as_file_mut())?;
        let own = std::mem::replace(self, Self { file: converted, format }).format;
        (self.mark() == mark).then_some(dropped).ok_or(Error::LostInConversion { own, format })
    }

    /// The mark that an informer would read in the file as it was written.
    pub fn mark(&self) -> Option<Mark> {
        file::detect(self.file.path()).ok().flatten()
    }

    /// The copy's format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Where the file is for now.
    pub fn path(&self) -> &Path {
        self.file.path()
    }
}
