//! What is in an owner's folder. No link is followed.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};

use super::{entry::Entry, names::Names};
use crate::{
    error::Error,
    file::{self, FileError},
    original,
};

pub(crate) struct Folder {
    pub root: PathBuf,
    /// By name, each folder before what is in it.
    pub(super) items: Vec<Item>,
}

pub(super) struct Item {
    pub name: String,
    /// What it is if it is not marked. A link or a device is nothing that a copy can have.
    pub entry: Option<Entry>,
    pub len: u64,
}

impl Item {
    pub fn is_file(&self) -> bool {
        self.entry.is_some_and(|entry| entry != Entry::Folder)
    }
}

impl Folder {
    pub fn open(root: &Path) -> Result<Self, FileError> {
        let mut folder = Self { root: root.to_owned(), items: Vec::new() };
        folder.list("", &mut Names::default()).map(|()| folder)
    }

    /// A hash of every name, kind and content.
    pub fn hash(&self) -> Result<[u8; 32], FileError> {
        let mut hasher = Sha256::new_with_prefix("argus/folder");
        for item in &self.items {
            let path = self.path_of(item);
            hasher.update(Sha256::digest(
                item.entry.map(|it| it.named(&item.name)).unwrap_or_default(),
            ));
            if item.is_file() {
                let hash = File::open(&path).and_then(|file| original::hash(&file));
                hasher.update(hash.map_err(file::at(&path))?);
            }
        }
        Ok(hasher.finalize().into())
    }

    pub(super) fn path_of(&self, item: &Item) -> PathBuf {
        self.root.join(&item.name)
    }

    /// Adds what is in the folder whose name, with a slash, is `prefix`.
    fn list(&mut self, prefix: &str, names: &mut Names) -> Result<(), FileError> {
        let path = self.root.join(prefix);
        let found = fs::read_dir(&path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut found = found.map_err(file::at(&path))?;
        found.sort_by_cached_key(fs::DirEntry::file_name);
        for it in found {
            let (own, metadata) = (it.file_name(), it.metadata().map_err(file::at(&it.path()))?);
            let name = format!("{prefix}{}", own.display());
            let checked = own.to_str().ok_or("has a name that is not UTF-8");
            checked.and_then(|_| names.add(&name, metadata.is_dir())).map_err(|fault| {
                FileError::new(
                    &self.root,
                    Error::Folder(format!("{name:?} {fault}; rename or move it")),
                )
            })?;
            self.items.push(Item {
                name: name.clone(),
                entry: entry(&metadata),
                len: metadata.len(),
            });
            if metadata.is_dir() {
                self.list(&(name + "/"), names)?;
            }
        }
        Ok(())
    }
}

fn entry(metadata: &Metadata) -> Option<Entry> {
    #[cfg(unix)]
    if metadata.is_file() && std::os::unix::fs::MetadataExt::mode(metadata) & 0o100 != 0 {
        return Some(Entry::Executable);
    }
    metadata.is_file().then_some(Entry::Plain).or(metadata.is_dir().then_some(Entry::Folder))
}
