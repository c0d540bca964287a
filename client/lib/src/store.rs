//! The folder in which a participant keeps secrets and downloads.
//!
//! ```text
//! format                                  "argus-store 1"
//! owner/{bundle hash}/seed
//! owner/{bundle hash}/public/v1/…         what the service serves, and a mirror may copy
//! licensee/{campaign}-{license}/opening   version: u32 ‖ blinding
//! licensee/{campaign}-{license}/receipt   the owner's first answer, and its PIR key
//! cache/v1/…                              downloads, checked again on every use
//! ```

use std::fs::{self, DirBuilder, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;
use zeroize::Zeroizing;

use crate::{Account, Campaign, Error};

const FORMAT: &[u8] = b"argus-store 1\n";

/// A participant's folder. One can serve several roles, campaigns and chains.
///
/// An owner's seed and a licensee's opening exist nowhere else, so back it up.
#[derive(Clone, Debug)]
pub struct Store(PathBuf);

impl Store {
    /// Opens the store in `folder`. Nothing is created until there is something to save.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let store = Self(folder.as_ref().to_owned());
        let path = store.0.join("format");
        match read_if_there(&path)? {
            Some(format) if *format != FORMAT => Err(Error::DamagedStore { path }),
            _ => Ok(store),
        }
    }

    pub(crate) fn owner_folder(&self, bundle_hash: &[u8; 32]) -> PathBuf {
        self.0.join("owner").join(hex::encode(bundle_hash))
    }

    /// No two licenses may share a folder: an appeal in one would show the other's version.
    pub(crate) fn licensee_folder(&self, campaign: &Campaign, licensee: Account) -> PathBuf {
        // A development chain that starts again repeats its scopes, but not its bundles.
        let license =
            Sha256::digest([&campaign.scope.0[..], &licensee.0, &campaign.bundle_hash].concat());
        self.0.join("licensee").join(format!("{}-{}", campaign.id, hex::encode(&license[..16])))
    }

    pub(crate) fn cache_folder(&self) -> PathBuf {
        self.0.join("cache")
    }

    pub(crate) fn missing(&self, what: &'static str, campaign: &Campaign) -> Error {
        Error::NotInStore { store: self.0.clone(), what, campaign: campaign.id }
    }

    /// Saves a file that can be made again, replacing what is there.
    pub(crate) fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.save(path, bytes, true)
    }

    /// Saves a secret unless one is there already, and returns the one that stands.
    ///
    /// So two commands that race agree, and none can overwrite what the chain now depends on.
    pub(crate) fn keep_first(
        &self,
        path: &Path,
        bytes: &[u8],
    ) -> Result<Zeroizing<Vec<u8>>, Error> {
        self.save(path, bytes, false)?;
        read(path).map(Zeroizing::new)
    }

    fn save(&self, path: &Path, bytes: &[u8], overwrite: bool) -> Result<(), Error> {
        let format = self.0.join("format");
        if !format.exists() {
            write_durably(&format, FORMAT, false).map_err(|cause| file_error(&format, cause))?;
        }
        write_durably(path, bytes, overwrite).map_err(|cause| file_error(path, cause))
    }
}

/// Writes a whole file or nothing, readable by its owner only, and returns once it is on disk.
fn write_durably(path: &Path, bytes: &[u8], overwrite: bool) -> io::Result<()> {
    let folder = std::path::absolute(path.parent().ok_or(ErrorKind::InvalidInput)?)?;
    create_durably(&folder)?;
    let mut file = NamedTempFile::new_in(&folder)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;

    let placed = if overwrite { file.persist(path) } else { file.persist_noclobber(path) };
    match placed {
        Err(failure) if overwrite || failure.error.kind() != ErrorKind::AlreadyExists => {
            Err(failure.error)
        }
        _ => sync_folder(&folder),
    }
}

fn create_durably(folder: &Path) -> io::Result<()> {
    let Some(parent) = folder.parent().filter(|_| !folder.is_dir()) else {
        return Ok(());
    };
    create_durably(parent)?;
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    sync_folder(parent)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    // Elsewhere a folder cannot be opened as a file.
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}

/// Reads a file of the store, in which none is larger than a bundle.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let limit = argus_delivery::Bundle::MAX_LEN as u64;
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

/// Reads a secret that may not have been saved yet.
pub(crate) fn read_if_there(path: &Path) -> Result<Option<Zeroizing<Vec<u8>>>, Error> {
    match read(path) {
        Err(Error::File { cause, .. }) if cause.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(|bytes| Some(Zeroizing::new(bytes))),
    }
}

pub(crate) fn file_error(path: &Path, cause: io::Error) -> Error {
    Error::File { path: path.to_owned(), cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_secret_stands_and_is_private() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path().join("new")).unwrap();
        assert!(!store.0.exists());

        let path = store.owner_folder(&[0; 32]).join("seed");
        assert_eq!(*store.keep_first(&path, b"first").unwrap(), b"first");
        assert_eq!(*store.keep_first(&path, b"second").unwrap(), b"first");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
        #[cfg(unix)]
        for path in [&path, &store.0] {
            use std::os::unix::fs::PermissionsExt;
            assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o077, 0);
        }
        assert!(Store::open(&store.0).is_ok());
    }

    #[test]
    fn a_store_of_another_format_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("format"), "argus-store 2\n").unwrap();
        assert!(matches!(Store::open(folder.path()), Err(Error::DamagedStore { .. })));
    }
}
