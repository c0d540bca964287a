//! Why a recording was refused.

use std::io;

use argus_media::limits::{MAX_CHANNELS, MAX_FILE_BYTES, MAX_HOURS, RATES};

/// A cause of refusal that only a recording has.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AudioError {
    /// The recording has too few or too many samples in a second.
    #[error(
        "the recording is sampled at {0} Hz; resample it to between {min} and {max} Hz",
        min = RATES.start(),
        max = RATES.end()
    )]
    SampleRate(u32),

    /// The recording has no channels, or too many.
    #[error("the recording has {0} channels; mix it to between 1 and {MAX_CHANNELS}")]
    Channels(usize),

    /// The recording is longer than is accepted.
    #[error("the recording is longer than the limit of {MAX_HOURS} hours; cut it into parts")]
    TooLong,

    /// The recording's samples take more than [`MAX_FILE_BYTES`](crate::MAX_FILE_BYTES) bytes, so a
    /// copy of it is not made in memory. [`file::embed`](crate::file::embed) has no such limit.
    #[error(
        "the recording decodes to more than the limit of {MAX_FILE_BYTES} bytes; cut it into parts"
    )]
    TooLarge,

    /// The recording has no room for a mark.
    #[error(
        "the recording lasts {milliseconds} ms, too short to carry a mark; use a second or more"
    )]
    TooShort {
        /// Its duration.
        milliseconds: u64,
    },

    /// The recording has no sound that could hide a mark.
    #[error("the recording is silent, and silence carries no mark; use one with sound in it")]
    Silent,

    /// A file could not be read or written.
    #[error("the recording could not be read or written ({0}); check the file and the free space")]
    Io(io::Error),
}
