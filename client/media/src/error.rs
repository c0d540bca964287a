//! Why a file was refused.

use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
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

    /// A recording's file could not be read or written.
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

    /// For sound in a format or codec that cannot be read.
    pub(crate) fn unsupported_sound(name: &'static str) -> Self {
        Self::Unsupported { name, help: "convert it to WAV or FLAC first; the mark survives that" }
    }

    /// For a container of sound that turns out to hold video.
    pub(crate) fn video(name: &'static str) -> Self {
        Self::Unsupported {
            name,
            help: "video carries no mark, but its sound track saved as WAV can be read",
        }
    }
}

/// Runs a step of a decoding library, whose parsers must not take the caller down with them.
pub(crate) fn contained<T>(
    format: Format,
    step: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(step))
        .unwrap_or_else(|_| Err(Error::damaged(format, "its decoder gave up")))
}
