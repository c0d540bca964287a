//! A [`Work`] is cut into [`Slot`]s, and a [`Draft`] of a copy is joined from one variant of each.
//! Both go slot by slot, so neither holds a film or a folder in memory.

use std::{
    io,
    path::{Path, PathBuf},
};

use argus_media::Kind;
use rand::SeedableRng;
use rand_chacha::ChaCha20Rng;

use crate::{
    code::Mark,
    draft::{FileDraft, MAX_LAYOUT},
    error::Error,
    file::{self, FileError},
    folder::{Folder, FolderDraft},
    original::Original,
    scheme::PrivateKey,
    table,
    tip::Preview,
};
pub use crate::{
    disk::ensure_room,
    medium::Order,
    outlet::{Likeness, Plan, Sink, Slot, Supply, Variants},
};

/// An open original, or a leak of one.
pub struct Work(pub(crate) OneOrMany<Original, Folder>);

/// A copy under a temporary name, which vanishes unless it is published.
pub struct Draft(OneOrMany<FileDraft, FolderDraft>);

pub(crate) enum OneOrMany<One, Many> {
    File(One),
    Folder(Many),
}

impl Work {
    /// Opens a file in a format that can be marked, or lists a folder.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Ok(Self(match path.is_dir() {
            true => OneOrMany::Folder(Folder::open(path)?),
            false => OneOrMany::File(Original::open(path).map_err(file::at(path))?),
        }))
    }

    /// The SHA-256 of the file, or a hash of all that is in the folder.
    pub fn hash(&self) -> Result<[u8; 32], FileError> {
        match &self.0 {
            OneOrMany::File(original) => original.hash().map_err(file::at(&original.path)),
            OneOrMany::Folder(folder) => folder.hash(),
        }
    }

    /// Hands `sink` every slot. Its failures come back as [`Error::Io`].
    pub fn cut(&self, key: &PrivateKey, order: Order, sink: &mut dyn Sink) -> Result<(), Error> {
        match &self.0 {
            OneOrMany::File(original) => original.cut(key, order, sink),
            OneOrMany::Folder(folder) => folder.cut(key, order, sink),
        }
    }

    /// What a tip shows of this leak, with noise from a secret `seed`.
    pub fn preview(&self, seed: [u8; 32]) -> Result<Preview, FileError> {
        let preview = match &self.0 {
            OneOrMany::File(leak) => leak
                .medium()
                .and_then(|it| it.preview(leak.content(), &mut ChaCha20Rng::from_seed(seed))),
            OneOrMany::Folder(_) => Err(Error::Folder("a tip is about one file; pick one".into())),
        };
        preview.map_err(file::at(self.path()))
    }

    /// Whether cutting it can gain from slots that an earlier run has made.
    pub fn can_resume(&self) -> bool {
        match &self.0 {
            OneOrMany::File(original) => {
                original.content().format().is_ok_and(|it| it.kind() == Kind::Video)
            }
            OneOrMany::Folder(_) => true,
        }
    }

    /// Fails if writing at `output` would replace this work, or add to it.
    pub fn ensure_spared(&self, output: &Path) -> Result<(), FileError> {
        let output = &std::path::absolute(output).map_err(file::at(output))?;
        let nearest = output.ancestors().find_map(|it| it.canonicalize().ok());
        let is_within = self
            .path()
            .canonicalize()
            .is_ok_and(|own| nearest.is_some_and(|it| it.starts_with(own)));
        let cause = match self.0 {
            _ if !is_within => return Ok(()),
            OneOrMany::File(_) => "this is the original; give the copy another name",
            OneOrMany::Folder(_) => {
                "this is inside the folder that is to be shared; keep it elsewhere"
            }
        };
        Err(file::at(output)(io::Error::other(cause)))
    }

    pub(crate) fn path(&self) -> &Path {
        match &self.0 {
            OneOrMany::File(original) => &original.path,
            OneOrMany::Folder(folder) => &folder.root,
        }
    }
}

impl Draft {
    /// Joins the `variants` of a work's slots, of about `len` bytes, into a new file or folder beside
    /// `path`. They need not be trusted. A failure of the disk is [`Error::Io`].
    pub fn join(variants: Variants, len: u64, path: &Path) -> Result<Self, Error> {
        let layout = variants.common(MAX_LAYOUT)?;
        Ok(Self(match layout.starts_with(&table::FOLDER_PREFIX) {
            true => OneOrMany::Folder(FolderDraft::join(variants, len, path)?),
            false => OneOrMany::File(FileDraft::join(&layout, variants, len, path)?),
        }))
    }

    /// A copy that is in memory already, in a new file beside `path`.
    pub fn of(copy: &[u8], path: &Path) -> Result<Self, Error> {
        FileDraft::of(copy, path).map(|draft| Self(OneOrMany::File(draft)))
    }

    /// Publishes the copy at `path`, which has to be in the same folder, in the format of its extension.
    /// Returns where the copy is, and what that format could not keep.
    ///
    /// If the copy cannot be written in that format, its own extension is added to the path. A folder
    /// takes the place only of nothing, or of an empty one.
    pub fn save_as(self, path: &Path) -> Result<(PathBuf, Vec<&'static str>), FileError> {
        match self.0 {
            OneOrMany::File(draft) => draft.save_as(path),
            OneOrMany::Folder(draft) => {
                draft.save_as(path).map(|()| (path.to_owned(), Vec::new())).map_err(file::at(path))
            }
        }
    }

    /// The mark that an informer would read in the file as it was written, or in each marked file.
    pub fn mark(&self) -> Option<Mark> {
        match &self.0 {
            OneOrMany::File(draft) => draft.mark(),
            OneOrMany::Folder(draft) => draft.mark.clone(),
        }
    }

    /// The usual extension of the copy's format. A folder's is empty.
    pub fn extension(&self) -> &'static str {
        match &self.0 {
            OneOrMany::File(draft) => draft.format().extension(),
            OneOrMany::Folder(_) => "",
        }
    }

    /// Where the copy is for now.
    pub fn path(&self) -> &Path {
        match &self.0 {
            OneOrMany::File(draft) => draft.path(),
            OneOrMany::Folder(draft) => draft.path(),
        }
    }
}
