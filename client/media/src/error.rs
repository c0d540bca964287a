//! Why a file was refused.

use std::{
    cell::Cell,
    io,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use crate::format::Format;

/// Why a file could not be read or written.
///
/// `argus-watermark` words each cause for its users. The enum is exhaustive so that it cannot miss one.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The file has this many bytes, which is over the limit.
    #[error("a file of {0} bytes")]
    FileTooLarge(usize),

    /// The file's first bytes match no known format.
    #[error("an unknown format")]
    UnknownFormat,

    /// The file is in a known format that cannot be read.
    #[error("{name}; {help}")]
    Unsupported {
        /// What the file is.
        name: &'static str,
        /// What to do instead.
        help: &'static str,
    },

    /// Marks are read in this format, but no copies are made from it.
    #[error("a master in {}", .0.name())]
    OnlyLeaks(Format),

    /// Reading the file takes a program that is not installed.
    #[error("{} without {name}", format.name())]
    MissingProgram {
        /// The file's format.
        format: Format,
        /// What the program is called.
        name: &'static str,
        /// The Debian package that has it.
        package: &'static str,
    },

    /// The file is truncated or breaks its format's rules.
    #[error("damaged {}: {cause}", format.name())]
    Damaged {
        /// The format that the file starts as.
        format: Format,
        /// What is wrong with it.
        cause: String,
    },

    /// The content does not fit the format that was asked for.
    #[error("unwritable as {}: {cause}", format.name())]
    Unwritable {
        /// The format that was asked for.
        format: Format,
        /// What the format cannot hold.
        cause: String,
    },

    /// The picture has more pixels than are accepted.
    #[error("a picture of {width}×{height}, over {limit}")]
    PictureTooLarge {
        /// Its width in pixels.
        width: usize,
        /// Its height in pixels.
        height: usize,
        /// The limit that it exceeds.
        limit: &'static str,
    },

    /// The picture has no pixels.
    #[error("a picture of {width}×{height}")]
    EmptyPicture {
        /// Its width in pixels.
        width: usize,
        /// Its height in pixels.
        height: usize,
    },

    /// The recording has too few or too many samples in a second.
    #[error("a recording at {0} Hz")]
    SampleRate(u32),

    /// The recording has no channels, or too many.
    #[error("a recording with {0} channels")]
    Channels(usize),

    /// The recording is longer than is accepted.
    #[error("too long a recording")]
    RecordingTooLong,

    /// The recording's samples are too many to hold in memory.
    #[error("too large a recording")]
    RecordingTooLarge,

    /// A recording's file, or one for a decoder, could not be read or written.
    #[error(transparent)]
    Io(io::Error),

    /// The program is for this processor, and not for 64-bit x86.
    #[error("a program for {0}")]
    Architecture(&'static str),

    /// The file is this, and neither a linked program nor a shared library.
    #[error("an ELF file that is {0}")]
    NotAProgram(&'static str),

    /// The program has this many bytes of code, which is over the limit.
    #[error("a program with {0} bytes of code")]
    TooMuchCode(usize),
}

impl Error {
    pub(crate) fn damaged(format: Format, cause: impl ToString) -> Self {
        Self::Damaged { format, cause: cause.to_string() }
    }

    /// For a recording of which no faithful copy could be made.
    pub(crate) fn unsupported_sound(name: &'static str) -> Self {
        Self::Unsupported { name, help: "convert it to WAV or FLAC first" }
    }
}

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a step of a decoding library, whose parsers must not take the caller down with them.
pub(crate) fn contained<T>(
    format: Format,
    step: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    // Such a panic becomes an error, so its message is not printed. Any other goes where it went before.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // This decoder has threads of its own.
            let is_jpeg = panic.location().is_some_and(|at| at.file().contains("jpeg-decoder"));
            if !IS_CONTAINED.get() && !is_jpeg {
                usual(panic);
            }
        }));
    });
    let was_contained = IS_CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(step));
    IS_CONTAINED.set(was_contained);
    outcome.unwrap_or_else(|_| Err(Error::damaged(format, "its decoder gave up")))
}
