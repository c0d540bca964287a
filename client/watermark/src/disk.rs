//! New files that appear whole or not at all, and room for them.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

/// What is left free on a disk, for the small files that follow a large one.
const RESERVE: u64 = 16 << 20;

/// A new file beside `path`, which vanishes unless it is published.
pub(crate) fn draft(path: &Path, executable: bool) -> io::Result<NamedTempFile> {
    // Publishing renames over what is there, which must not happen to a device such as /dev/null.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return Err(io::Error::other("it is there already, and is not a regular file"));
    }
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if executable {
        0o777
    } else {
        0o666
    }));
    builder.tempfile_in(folder_of(path)?)
}

pub(crate) fn publish(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// A private file beside `path`, for a step on the way to it.
pub(crate) fn scratch(path: &Path) -> io::Result<NamedTempFile> {
    NamedTempFile::new_in(folder_of(path)?)
}

/// The folder that `path` is to be in.
pub(crate) fn folder_of(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    // Checked here, or the error would be about a temporary name that means nothing to the user.
    fs::metadata(folder).map(|_| folder.to_owned())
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
