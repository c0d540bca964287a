//! Files that survive a crash, and locks that do not.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;
use zeroize::Zeroizing;

use crate::Error;

const DRAFT_PREFIX: &str = ".tmp";

/// Nothing in a store is nested half as deep, so past this a link leads in a circle.
const MAX_DEPTH: usize = 12;

const LOCK_INTERVAL: Duration = Duration::from_millis(200);

/// Writes a whole file or nothing, readable by its owner only, and returns once it is on disk.
pub fn write(path: &Path, bytes: &[u8], overwrite: bool) -> Result<(), Error> {
    write_from(path, &mut &*bytes, overwrite)
}

/// The same, with all that a `source` has left.
pub fn write_from(path: &Path, source: &mut impl Read, overwrite: bool) -> Result<(), Error> {
    let mut write = || {
        let folder = std::path::absolute(path.parent().ok_or(ErrorKind::InvalidInput)?)?;
        create_folder(&folder)?;
        let mut file = NamedTempFile::with_prefix_in(DRAFT_PREFIX, &folder)?;
        io::copy(source, file.as_file_mut())?;
        file.as_file().sync_all()?;

        let placed = if overwrite { file.persist(path) } else { file.persist_noclobber(path) };
        match placed {
            Err(failure) if overwrite || failure.error.kind() != ErrorKind::AlreadyExists => {
                Err(failure.error)
            }
            _ => sync_folder(&folder),
        }
    };
    write().map_err(|cause| file_error(path, cause))
}

/// A file to write a draft in, readable by its owner only. It has whatever an earlier run has left.
pub fn open_draft(path: &Path) -> Result<File, Error> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let created = create_folder(path.parent().unwrap_or(path))
        .and_then(|()| options.read(true).write(true).create(true).truncate(false).open(path));
    created.map_err(|cause| file_error(path, cause))
}

/// Gives a finished `draft` its `path`, and returns once both are on disk.
pub fn rename(draft: &Path, path: &Path) -> Result<(), Error> {
    let rename = || {
        let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
        create_folder(folder)?;
        File::options().write(true).open(draft)?.sync_all()?;
        match fs::rename(draft, path) {
            // A cache may be a link to another disk.
            Err(cause) if cause.kind() == ErrorKind::CrossesDevices => Ok(Some(File::open(draft)?)),
            renamed => renamed.and_then(|()| sync_folder(folder)).map(|()| None),
        }
    };
    match rename().map_err(|cause| file_error(path, cause))? {
        Some(mut elsewhere) => write_from(path, &mut elsewhere, true).and_then(|()| remove(draft)),
        None => Ok(()),
    }
}

/// A regular file of any length, if there is one. Opening a pipe would wait for its writer.
pub fn open_if_there(path: &Path) -> Result<Option<File>, Error> {
    let open = |metadata: fs::Metadata| match metadata.is_file() {
        true => File::open(path),
        false => Err(io::Error::other("not a regular file")),
    };
    if_there(path, fs::metadata(path).and_then(open))
}

/// Whether two files have the same bytes.
pub fn are_equal(files: [File; 2]) -> io::Result<bool> {
    let [mut first, mut second] = files.map(|file| BufReader::with_capacity(1 << 16, file));
    loop {
        let (ours, theirs) = (first.fill_buf()?, second.fill_buf()?);
        let len = ours.len().min(theirs.len());
        if len == 0 || ours[..len] != theirs[..len] {
            return Ok(ours.is_empty() && theirs.is_empty());
        }
        first.consume(len);
        second.consume(len);
    }
}

/// Whether this is what a process left when it was killed while writing.
pub fn is_leftover(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DRAFT_PREFIX))
}

/// Creates a folder and those above it, for their owner only.
pub fn create_folder(folder: &Path) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let Some(parent) = folder.parent().filter(|_| !folder.is_dir()) else {
        return Ok(());
    };
    create_folder(parent)?;
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder)?;
    sync_folder(parent)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    // Elsewhere a folder cannot be opened as a file.
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}

/// Reads a file of at most `limit` bytes. A longer one is refused unread.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let limit = limit as u64;
    let read = || {
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() || metadata.len() > limit {
            return Err(io::Error::other(format!("not a file of at most {limit} bytes")));
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        File::open(path)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|cause| file_error(path, cause))
}

pub fn read_if_there(path: &Path, limit: usize) -> Result<Option<Zeroizing<Vec<u8>>>, Error> {
    match read(path, limit) {
        Err(Error::File { cause, .. }) if cause.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(|bytes| Some(Zeroizing::new(bytes))),
    }
}

/// Removes a file, if it is there.
pub fn remove(path: &Path) -> Result<(), Error> {
    if_there(path, fs::remove_file(path)).map(drop)
}

/// The finished files in a folder that may not exist.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut names = Vec::new();
    walk(folder, PathBuf::new(), &mut names)?;
    Ok(names.iter().filter(|name| !is_leftover(name)).map(|name| folder.join(name)).collect())
}

/// Adds the files at or under `base`/`name` to `found`, as paths from `base`.
pub fn walk(base: &Path, name: PathBuf, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    let path = base.join(&name);
    match if_there(&path, fs::metadata(&path))? {
        Some(_) if name.components().count() > MAX_DEPTH => {
            return Err(file_error(&path, io::Error::other("the folders are nested too deep")));
        }
        Some(metadata) if metadata.is_dir() => {
            let entries = fs::read_dir(&path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
            for entry in entries.map_err(|cause| file_error(&path, cause))? {
                walk(base, name.join(entry.file_name()), found)?;
            }
        }
        Some(_) => found.push(name),
        None => (),
    }
    Ok(())
}

/// Waits until nobody else holds this file or folder, and holds it until the result is dropped or
/// the process dies. Gives `None` if it is gone, or on a system that has no such locks.
pub async fn lock(path: &Path) -> Result<Option<File>, Error> {
    // Opening a pipe would wait for its writer, and closing it would end that writer.
    if !cfg!(unix) || !(path.is_file() || path.is_dir()) {
        return Ok(None);
    }
    let Some(file) = if_there(path, File::open(path))? else {
        return Ok(None);
    };
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(Some(file)),
            Err(TryLockError::WouldBlock) => tokio::time::sleep(LOCK_INTERVAL).await,
            Err(TryLockError::Error(_)) => return Ok(None),
        }
    }
}

fn if_there<T>(path: &Path, result: io::Result<T>) -> Result<Option<T>, Error> {
    match result {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some).map_err(|cause| file_error(path, cause)),
    }
}

pub fn file_error(path: &Path, cause: io::Error) -> Error {
    Error::File { path: path.to_owned(), cause }
}
