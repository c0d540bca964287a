//! Why content was refused.

mod audio;
mod executable;

use argus_media::limits::MAX_FILE_BYTES;

pub use self::{audio::AudioError, executable::ExecutableError};
use crate::{format::Format, scheme::SEGMENTS};

/// Why content could not be marked, read or assembled.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that should be a mark is not one.
    #[error("a mark is exactly 32 hex digits, such as 00112233445566778899aabbccddeeff")]
    MarkSyntax,

    /// The file has more than [`MAX_FILE_BYTES`](crate::MAX_FILE_BYTES) bytes.
    #[error("the file has {0} bytes, and the limit is {MAX_FILE_BYTES}; use a smaller file")]
    FileTooLarge(usize),

    /// The file's first bytes match no known format.
    #[error("the file is in no format that argus knows; use one of {}", Format::list())]
    UnknownFormat,

    /// The file is in a known format that cannot be read.
    #[error("the file is {name}, which argus cannot read; {help}")]
    Unsupported {
        /// What the file is.
        name: &'static str,
        /// What to do instead.
        help: &'static str,
    },

    /// An extension names no format that can be written.
    #[error(
        "argus cannot write a file that ends in {0:?}; use one of PNG, JPEG, WebP, TIFF, WAV, FLAC and MP4"
    )]
    UnknownExtension(String),

    /// The file is truncated or breaks its format's rules.
    #[error("the {format} file is damaged ({cause}); get a complete copy of it")]
    Damaged {
        /// The format that the file starts as.
        format: Format,
        /// What is wrong with it.
        cause: String,
    },

    /// The marked content does not fit the format that was asked for.
    #[error("the result cannot be written as {format} ({cause}); choose another format")]
    Unwritable {
        /// The format that was asked for.
        format: Format,
        /// What the format cannot hold.
        cause: String,
    },

    /// The mark could not be read back from the marked content.
    #[error("the mark cannot be read back from this content; use a larger original")]
    Unmarkable,

    /// The medium has nothing for [`trace`](crate::trace) to read.
    #[error("a program has no private layer; only its public mark can be read")]
    NoPrivateLayer,

    /// The picture has more pixels than are accepted.
    #[error("the picture is {width}×{height}, over the limit of {limit}; scale it down")]
    PictureTooLarge {
        /// Its width in pixels.
        width: usize,
        /// Its height in pixels.
        height: usize,
        /// The limit that it exceeds.
        limit: &'static str,
    },

    /// The picture has no room for a mark.
    #[error("the picture is {width}×{height}, too small to carry a mark; 400×400 is enough")]
    PictureTooSmall {
        /// Its width in pixels.
        width: usize,
        /// Its height in pixels.
        height: usize,
    },

    /// A cause that only a recording has.
    #[error(transparent)]
    Audio(#[from] AudioError),

    /// A cause that only a program has.
    #[error(transparent)]
    Executable(#[from] ExecutableError),

    /// The layout was written by a later release.
    #[error("the layout has version {0}, which this release cannot read; upgrade argus")]
    LayoutVersion(u8),

    /// The layout is not one that [`split`](crate::split) writes.
    #[error("the layout is malformed; the content has to be split again")]
    MalformedLayout,

    /// There is not exactly one variant for each segment.
    #[error("a copy is made of {SEGMENTS} variants, not {0}; pass one for each segment")]
    VariantCount(usize),

    /// A variant does not fit the layout. Saying which one would give away a bit of the mark.
    #[error("a variant does not fit the layout; the content has to be split again")]
    MalformedVariant,

    /// What was made of the content could not be written.
    #[error(transparent)]
    Io(std::io::Error),

    /// Marks are read in this format, but no copies are made from it.
    #[error(
        "argus reads marks in {0}, but makes no copies from it; start from a PNG, TIFF, JPEG, WAV or FLAC file"
    )]
    OnlyLeaks(Format),

    /// Reading the file takes a program that is not installed.
    #[error(
        "the file is {format}, and reading it takes {program}; install that, for instance with `apt install {package}`"
    )]
    MissingProgram {
        /// The file's format.
        format: Format,
        /// What the program is called.
        program: &'static str,
        /// The Debian package that has it.
        package: &'static str,
    },

    /// Too little of the picture is opaque to carry a mark.
    #[error("the picture has too little opaque area to carry a mark; put it on a background first")]
    TooTransparent,

    /// A copy's mark could not be read after the copy was converted.
    #[error("the mark does not survive as {format}; save the copy as {own}")]
    LostInConversion {
        /// The copy's own format.
        own: Format,
        /// The format that was asked for.
        format: Format,
    },

    /// Neither the picture nor the sound of a video can carry a mark.
    #[error("the video has no sound that can carry a mark, nor can its picture: {0}")]
    NoRoomInVideo(&'static str),

    /// A folder cannot be shared as it is.
    #[error("{0}")]
    Folder(String),
}

impl Error {
    /// Whether the content is the cause, and not this machine.
    pub(crate) fn is_about_content(&self) -> bool {
        !matches!(self, Self::Io(_) | Self::Audio(AudioError::Io(_)) | Self::MissingProgram { .. })
    }

    /// The cause without its advice, which a list of refusals would repeat.
    pub(crate) fn briefly(&self) -> String {
        self.to_string().split("; ").next().unwrap_or_default().into()
    }
}

#[doc(hidden)]
impl From<argus_media::Error> for Error {
    fn from(cause: argus_media::Error) -> Self {
        use argus_media::Error as Cause;
        match cause {
            Cause::FileTooLarge(bytes) => Self::FileTooLarge(bytes),
            Cause::UnknownFormat => Self::UnknownFormat,
            Cause::Unsupported { name, help } => Self::Unsupported { name, help },
            Cause::OnlyLeaks(format) => Self::OnlyLeaks(Format::outer(format)),
            Cause::MissingProgram { format, name, package } => {
                Self::MissingProgram { format: Format::outer(format), program: name, package }
            }
            Cause::Damaged { format, cause } => {
                Self::Damaged { format: Format::outer(format), cause }
            }
            Cause::Unwritable { format, cause } => {
                Self::Unwritable { format: Format::outer(format), cause }
            }
            Cause::PictureTooLarge { width, height, limit } => {
                Self::PictureTooLarge { width, height, limit }
            }
            Cause::EmptyPicture { width, height } => Self::PictureTooSmall { width, height },
            Cause::SampleRate(rate) => AudioError::SampleRate(rate).into(),
            Cause::Channels(channels) => AudioError::Channels(channels).into(),
            Cause::RecordingTooLong => AudioError::TooLong.into(),
            Cause::RecordingTooLarge => AudioError::TooLarge.into(),
            Cause::Io(error) => AudioError::Io(error).into(),
            Cause::Architecture(name) => ExecutableError::Architecture(name).into(),
            Cause::NotAProgram(name) => ExecutableError::NotAProgram(name).into(),
            Cause::TooMuchCode(bytes) => ExecutableError::TooMuchCode(bytes).into(),
        }
    }
}

/// Which of the two files of a trace was refused.
pub(crate) enum TraceError {
    Original(Error),
    Leak(Error),
}

/// Most steps of a trace read only the original.
impl From<Error> for TraceError {
    fn from(cause: Error) -> Self {
        Self::Original(cause)
    }
}
