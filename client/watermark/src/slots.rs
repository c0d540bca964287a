//! A [`Work`] is cut into [`Slot`]s, and a [`Draft`] of a copy is joined from one variant of each.
//! Both go slot by slot, so neither holds a long recording in memory.

use std::{
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use argus_media::Kind;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

pub use crate::medium::{Order, Plan, Sink, Slot, Variants};
use crate::{
    code::{self, Mark},
    content,
    error::Error,
    file::{self, FileError},
    format::Format,
    medium::{Content, Medium, Outlet},
    scheme::PrivateKey,
    table,
};

/// What is left free on a disk, for the small files that follow a large one.
const RESERVE: u64 = 16 << 20;

/// The most bytes in a layout. A program's is the whole program, compressed.
const MAX_LAYOUT: usize = 2 * argus_media::limits::MAX_FILE_BYTES;

/// An open original, or a leak of one.
pub struct Work {
    path: PathBuf,
    bytes: Vec<u8>,
    file: Option<File>,
}

impl Work {
    /// Opens a file in a format that can be marked.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let (bytes, file) = file::load(path)?;
        Ok(Self { path: path.to_owned(), bytes, file })
    }

    /// The SHA-256 of the file.
    pub fn hash(&self) -> Result<[u8; 32], FileError> {
        let Some(mut file) = self.file.as_ref() else {
            return Ok(Sha256::digest(&self.bytes).into());
        };
        let mut hasher = Sha256::new();
        file.rewind()
            .and_then(|()| io::copy(&mut file, &mut hasher))
            .map_err(file::at(&self.path))?;
        Ok(hasher.finalize().into())
    }

    /// Hands `sink` every slot. Its failures come back as [`Error::Io`].
    pub fn cut(&self, key: &PrivateKey, order: Order, sink: &mut dyn Sink) -> Result<(), Error> {
        let format = argus_media::format_of(&self.bytes)?;
        let prefix = table::slots_prefix(format);
        table::medium_of(format)?.cut(self.content(), key, order, Outlet { sink, prefix })
    }

    /// Fails if writing to `output` would replace this file.
    pub(crate) fn ensure_spared(&self, output: &Path) -> Result<(), FileError> {
        match (self.path.canonicalize(), output.canonicalize()) {
            (Ok(own), Ok(other)) if own == other => Err(file::at(output)(io::Error::other(
                "this is the original; give the copy another name",
            ))),
            _ => Ok(()),
        }
    }

    pub(crate) fn content(&self) -> Content<'_> {
        Content { bytes: &self.bytes, file: self.file.as_ref() }
    }

    /// The mark in the public layer.
    pub(crate) fn detect(&self) -> Result<Option<Mark>, Error> {
        match content::medium_of(&self.bytes)?.streaming().zip(self.file.as_ref()) {
            Some((streaming, file)) => code::read(|judge| streaming.detect_file(file, judge)),
            None => content::detect(&self.bytes),
        }
    }

    pub(crate) fn refusal(&self, cause: Error) -> FileError {
        FileError::new(&self.path, cause)
    }
}

/// A copy under a temporary name, which vanishes unless it is published.
pub struct Draft {
    file: NamedTempFile,
    format: Format,
}

impl Draft {
    /// Joins the `variants` of a work's slots, of about `len` bytes, into a new file beside `path`.
    /// They need not be trusted. A failure of the disk is [`Error::Io`].
    pub fn join(variants: Variants, len: u64, path: &Path) -> Result<Self, Error> {
        let layout = variants(MAX_LAYOUT)?;
        let (medium, shares, layout) = table::open_slots(&layout)?;
        let mut file = file::draft(path, medium.keeps_format()).map_err(Error::Io)?;
        ensure_room(file.path(), len.max(medium.least_len(layout))).map_err(Error::Io)?;
        match medium.join(layout, shares, variants, file.as_file_mut()) {
            Err(Error::Audio(crate::error::AudioError::Io(cause))) => Err(Error::Io(cause)),
            format => Ok(Self { file, format: Format::outer(format?) }),
        }
    }

    /// A copy that is in memory already, in a new file beside `path`.
    pub fn of(copy: &[u8], path: &Path) -> Result<Self, Error> {
        let format = Format::of(copy)?;
        let is_program = format.inner().kind() == Kind::Program;
        let mut file = file::draft(path, is_program).map_err(Error::Io)?;
        io::Write::write_all(&mut file, copy).map_err(Error::Io)?;
        Ok(Self { file, format })
    }

    /// Publishes the copy at `path`, which has to be in the same folder, in the format of its extension.
    /// Returns where the copy is, and what that format could not keep.
    ///
    /// If the copy cannot be written in that format, its own extension is added to the path.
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
        file::publish(self.file, &path).map_err(file::at(&path))?;
        Ok((path, dropped))
    }

    /// Writes the copy anew, unless that loses its mark.
    fn convert(&mut self, medium: &dyn Medium, format: Format) -> Result<Vec<&'static str>, Error> {
        let (mark, mut converted) =
            (self.mark(), file::draft(self.path(), false).map_err(Error::Io)?);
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

/// Fails if the disk that `path` is on is known not to have room for so many more `bytes`.
pub fn ensure_room(path: &Path, bytes: u64) -> io::Result<()> {
    #[cfg(unix)]
    if let Some(disk) = path.ancestors().find_map(|it| rustix::fs::statvfs(it).ok()) {
        let (needed, free) =
            (bytes.saturating_add(RESERVE), disk.f_bavail.saturating_mul(disk.f_frsize));
        // Some network file systems say that they have no blocks at all.
        if disk.f_blocks > 0 && free < needed {
            let [needed, free] = [needed, free].map(|bytes| bytes / 1_000_000);
            let cause = format!("this takes about {needed} MB, and its disk has {free} MB free");
            return Err(io::Error::new(io::ErrorKind::StorageFull, cause));
        }
    }
    Ok(())
}
