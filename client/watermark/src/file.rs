//! Marking and reading files by their paths. Recordings and videos are streamed, so any length fits.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use argus_media::{Kind, MAX_JUNK_BYTES, limits::MAX_FILE_BYTES};

use crate::code::{self, Mark};
use crate::disk::{draft, publish};
use crate::error::{Error, TraceError};
use crate::format::Format;
use crate::medium::{Medium, Streaming};
use crate::outcome::{Fidelity, Outcome};
use crate::scheme::{PrivateKey, Strength};
use crate::{content, table};

/// How much of a file it takes to tell its format.
const HEAD_BYTES: u64 = 1 << 16;

/// Why a file could not be marked, read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    path: PathBuf,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Content(#[from] Error),
}

impl FileError {
    /// Names the file whose content was refused.
    pub fn new(path: &Path, cause: Error) -> Self {
        at(path)(cause)
    }

    /// Whether what is in the file at `path` is the cause, and not another file or this machine.
    pub(crate) fn is_about_content_of(&self, path: &Path) -> bool {
        self.path == path && matches!(&self.cause, Cause::Content(it) if it.is_about_content())
    }
}

pub(crate) fn at<C: Into<Cause>>(path: &Path) -> impl Fn(C) -> FileError {
    |cause| FileError { path: path.to_owned(), cause: cause.into() }
}

/// Marks `input` with the public layer, and writes it in the format of `output`'s extension.
///
/// A program stays a program, whatever its name.
pub fn embed(input: &Path, output: &Path, mark: &Mark) -> Result<Fidelity, FileError> {
    embed_with(input, output, mark, Strength::default()).map(|outcome| outcome.fidelity)
}

/// Like [`embed`], at any `strength`. Also tells what the copy does not keep.
pub fn embed_with(
    input: &Path,
    output: &Path,
    mark: &Mark,
    strength: Strength,
) -> Result<Outcome, FileError> {
    let source = Source::open(input).map_err(at(input))?;
    let extension = output.extension().unwrap_or_default().to_string_lossy();
    let format = match source.medium.keeps_format() {
        true => source.format,
        false => Format::from_extension(&extension).map_err(at(output))?,
    };
    if let Some(streaming) = source.streaming() {
        let mut draft = draft(output, false).map_err(at(output))?;
        let outcome = streaming
            .embed_file(&source.file, &mut draft, &code::encode(mark), format.inner(), strength)
            .map_err(at(input))?;
        return publish(draft, output).map(|()| outcome).map_err(at(output));
    }
    let content = source.into_content().map_err(at(input))?;
    let (copy, outcome) =
        content::embed_with(&content, mark, format, strength).map_err(at(input))?;
    write(output, &copy).map(|()| outcome)
}

/// Reads the public layer of a file. `None` means that it is sound but has no readable mark.
pub fn detect(path: &Path) -> Result<Option<Mark>, FileError> {
    let detect = |source: Source| match source.streaming() {
        Some(streaming) => Ok(code::read(|judge| streaming.detect_file(&source.file, judge))?),
        None => Ok(content::detect(&source.into_content()?)?),
    };
    Source::open(path).and_then(detect).map_err(at(path))
}

/// Reads the private layer of `leak`, as [`trace`](crate::trace) does.
pub fn trace(original: &Path, leak: &Path, key: &PrivateKey) -> Result<Option<Mark>, FileError> {
    content::trace_pair(&read(original)?, &read(leak)?, key).map_err(|error| match error {
        TraceError::Original(cause) => at(original)(cause),
        TraceError::Leak(cause) => at(leak)(cause),
    })
}

/// The content of a file. One that is too large, says so in its header, or is in no known format
/// is refused unread.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    Source::open(path).and_then(Source::into_content).map_err(at(path))
}

/// Writes all of `content` to `path`, or leaves `path` as it was. A program is made executable.
pub fn write(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let write = || {
        let format = argus_media::format_of(content);
        let mut draft = draft(path, format.is_ok_and(|format| format.kind() == Kind::Program))?;
        draft.write_all(content)?;
        publish(draft, path)
    };
    write().map_err(at(path))
}

/// The content of a file; or the file and its first bytes, if it is to be read in pieces.
pub(crate) fn load(path: &Path) -> Result<(Vec<u8>, Option<File>), Error> {
    let load = |source: Source| match source.streaming() {
        Some(_) => Ok((source.head, Some(source.file))),
        None => Ok((source.into_content()?, None)),
    };
    Source::open(path).and_then(load).map_err(|cause| match cause {
        Cause::Io(cause) => Error::Io(cause),
        Cause::Content(cause) => cause,
    })
}

/// An open file of which only the first bytes have been read.
struct Source {
    file: File,
    head: Vec<u8>,
    format: Format,
    medium: &'static dyn Medium,
}

impl Source {
    fn open(path: &Path) -> Result<Self, Cause> {
        let file = File::open(path)?;
        let mut head = Vec::new();
        (&file).take(HEAD_BYTES).read_to_end(&mut head)?;
        if let Err(Error::UnknownFormat) = Format::of(&head) {
            (&file).take(MAX_JUNK_BYTES as u64).read_to_end(&mut head)?;
        }
        let format = Format::outer(argus_media::format_of_file(&head, &file).map_err(Error::from)?);
        Ok(Self { file, head, format, medium: table::medium_of(format.inner())? })
    }

    /// A recording or a video can be longer than memory, so it is read in pieces, unless it is in a pipe.
    fn streaming(&self) -> Option<&'static dyn Streaming> {
        self.medium.streaming().filter(|_| (&self.file).rewind().is_ok())
    }

    /// Refuses a file of `len` bytes whose header is over a limit, before it takes that much memory.
    fn check_header(&self, len: usize) -> Result<(), Cause> {
        self.medium.check_header(self.format.inner(), &self.head, &self.file, len)?;
        (&self.file).seek(SeekFrom::Start(self.head.len() as u64))?;
        Ok(())
    }

    fn into_content(self) -> Result<Vec<u8>, Cause> {
        let len = usize::try_from(self.file.metadata()?.len()).unwrap_or(usize::MAX);
        if len > MAX_FILE_BYTES {
            return Err(Error::FileTooLarge(len).into());
        }
        if len > self.head.len() {
            self.check_header(len)?;
        }
        // A pipe has no length. What it has beyond the limit is refused along with the content.
        let mut content = self.head;
        content.reserve(len.saturating_sub(content.len()));
        self.file.take(MAX_FILE_BYTES as u64).read_to_end(&mut content)?;
        Ok(content)
    }
}
