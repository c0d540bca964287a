//! A licensee's copy of a folder, from slots that an owner has made.
//!
//! It is built in a new folder that holds only what is made here, so no name can meet a link or
//! replace a file.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

use tempfile::TempDir;

use super::{
    entry::{Entry, MAX_ENTRY_BYTES},
    names::Names,
};
use crate::{
    code::Mark,
    disk,
    draft::{FileDraft, MAX_LAYOUT},
    error::Error,
    format::Format,
    outlet::Variants,
};

pub(crate) struct FolderDraft {
    root: TempDir,
    /// The mark that was read in every marked file.
    pub mark: Option<Mark>,
}

impl FolderDraft {
    /// Joins the `variants` after the layout, of about `len` bytes, into a new folder beside `path`.
    pub fn join(variants: Variants, len: u64, path: &Path) -> Result<Self, Error> {
        let begin = || {
            ensure_free(path).and_then(|()| disk::ensure_room(path, len))?;
            TempDir::new_in(disk::folder_of(path)?)
        };
        let mut draft = Self { root: begin().map_err(Error::Io)?, mark: None };
        let (mut names, mut misnamed) = (Names::default(), Vec::new());
        while let slot @ [_, ..] = &variants.common(MAX_ENTRY_BYTES)?[..] {
            let (entry, name) = Entry::parse(slot).ok_or(Error::MalformedVariant)?;
            (names.add(name, entry == Entry::Folder))
                .map_err(|fault| Error::Folder(format!("the owner's {name:?} {fault}")))?;
            let path = draft.path().join(name);
            match entry {
                Entry::Folder => fs::create_dir(&path).map_err(Error::Io)?,
                Entry::Marked => {
                    let format = draft.add_marked(variants, &path)?;
                    misnamed.extend((!fits(&path, format)).then(|| (name.to_owned(), format)));
                }
                plain => variants.copy_stream(create(&path, plain).map_err(Error::Io)?)?,
            }
        }
        // Only now is it known which names are free.
        for (name, format) in misnamed {
            let new = renamed(&name, format, &mut names);
            fs::rename(draft.path().join(name), draft.path().join(new)).map_err(Error::Io)?;
        }
        Ok(draft)
    }

    fn add_marked(&mut self, variants: Variants, path: &Path) -> Result<Format, Error> {
        let copy = FileDraft::join(&variants.common(MAX_LAYOUT)?, variants, 0, path)?;
        let (format, mark) = (copy.format(), copy.mark().ok_or(Error::MalformedVariant)?);
        if *self.mark.get_or_insert(mark.clone()) != mark {
            return Err(Error::MalformedVariant);
        }
        copy.save_new(path).map(|()| format).map_err(Error::Io)
    }

    pub fn save_as(mut self, path: &Path) -> io::Result<()> {
        // A rename does not replace a folder that has something in it.
        ensure_free(path).and_then(|()| fs::rename(self.path(), std::path::absolute(path)?))?;
        self.root.disable_cleanup(true);
        Ok(())
    }

    pub fn path(&self) -> &Path {
        self.root.path()
    }
}

fn ensure_free(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(there) if !there.is_dir() || fs::read_dir(path)?.next().is_some() => {
            Err(io::Error::other(
                "it is there already, and the work is a folder; give it a new name, or an empty folder",
            ))
        }
        _ => Ok(()),
    }
}

#[cfg_attr(not(unix), allow(unused_variables))]
fn create(path: &Path, entry: Entry) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if entry == Entry::Executable { 0o777 } else { 0o666 },
    );
    options.write(true).create_new(true).open(path)
}

/// Whether a file in `format` can keep this name, which it can unless that stands for another format.
fn fits(path: &Path, format: Format) -> bool {
    let named = path.extension().and_then(|it| Format::from_extension(it.to_str()?).ok());
    format == Format::Elf || named.is_none_or(|named| named == format)
}

/// A free name with the extension of `format`: in place of the old one, or else after it.
fn renamed(name: &str, format: Format, names: &mut Names) -> String {
    let (stem, extension) = (name.rsplit_once('.').map_or(name, |it| it.0), format.extension());
    let others = (2..).map(|number: u64| format!("{name}.{number}.{extension}"));
    let mut all =
        [format!("{stem}.{extension}"), format!("{name}.{extension}")].into_iter().chain(others);
    all.find(|it| names.claim(it)).unwrap_or_default()
}
