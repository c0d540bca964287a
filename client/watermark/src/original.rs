//! One open file: an original, or a leak of one.

use std::{
    fs::File,
    io::{self, Seek},
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};

use crate::{
    code::{self, Mark},
    content,
    error::{Error, TraceError},
    file::{self, FileError},
    medium::{Case, Content, Medium, Order},
    outlet::{Outlet, Sink},
    scheme::{Finding, PrivateKey, Shares},
    table,
};

pub(crate) struct Original {
    pub path: PathBuf,
    bytes: Vec<u8>,
    file: Option<File>,
}

impl Original {
    /// Opens a file in a format that can be marked.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (bytes, file) = file::load(path)?;
        Ok(Self { path: path.to_owned(), bytes, file })
    }

    /// The SHA-256 of the file.
    pub fn hash(&self) -> io::Result<[u8; 32]> {
        self.file.as_ref().map_or_else(|| Ok(Sha256::digest(&self.bytes).into()), hash)
    }

    pub fn cut(&self, key: &PrivateKey, order: Order, sink: &mut dyn Sink) -> Result<(), Error> {
        let outlet = Outlet::new(sink, table::slots_prefix(self.content().format()?));
        self.medium()?.cut(self.content(), key, order, outlet)
    }

    /// What a `leak` shows of copies that have so many shares, and the style of their plan.
    pub fn findings(
        &self,
        leak: &Self,
        key: &PrivateKey,
        (shares, style): (Shares, Option<u8>),
        progress: &dyn Fn(u64, u64),
    ) -> Result<Vec<Finding>, FileError> {
        let case =
            Case { original: self.content(), leak: leak.content(), key, shares, style, progress };
        content::findings(&case).map_err(|error| match error {
            TraceError::Original(cause) => FileError::new(&self.path, cause),
            TraceError::Leak(cause) => FileError::new(&leak.path, cause),
        })
    }

    /// The mark in the public layer.
    pub fn detect(&self) -> Result<Option<Mark>, Error> {
        match self.medium()?.streaming().zip(self.file.as_ref()) {
            Some((streaming, file)) => code::read(|judge| streaming.detect_file(file, judge)),
            None => content::detect(&self.bytes),
        }
    }

    pub fn content(&self) -> Content<'_> {
        Content { bytes: &self.bytes, file: self.file.as_ref() }
    }

    pub fn medium(&self) -> Result<&'static dyn Medium, Error> {
        table::medium_of(self.content().format()?)
    }
}

pub(crate) fn hash(mut file: &File) -> io::Result<[u8; 32]> {
    let mut hasher = Sha256::new();
    file.rewind().and_then(|()| io::copy(&mut file, &mut hasher))?;
    Ok(hasher.finalize().into())
}
