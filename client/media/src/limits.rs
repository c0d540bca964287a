//! The limits that a user is told of. Those on the inner parts of a format are in its own file.

use std::ops::RangeInclusive;

/// The size of the largest file, or decoded recording, that is held in memory.
pub const MAX_FILE_BYTES: usize = 1 << 30;

pub(crate) const MAX_PIXELS: usize = 128_000_000;
pub(crate) const MAX_SIDE: usize = 65_535;

/// The most pages in a picture's file.
pub const MAX_PAGES: usize = 1_000;

/// The sample rates. The lower end leaves room for a telephone recording that was slowed down.
pub const RATES: RangeInclusive<u32> = 6_000..=384_000;

/// The most channels that a recording may have.
pub const MAX_CHANNELS: usize = 8;

/// The longest that a recording may last.
pub const MAX_HOURS: u64 = 24;

/// The most of a recording's metadata that is carried over. It leaves room for several large covers.
pub const MAX_TAG_BYTES: usize = 64 << 20;

/// The most executable bytes that a program may have.
pub const MAX_CODE_BYTES: usize = 256 << 20;

/// The most pixels in a frame of a leaked video, which is 8K, and in one of a master, which is 4K.
pub(crate) const MAX_FRAME_PIXELS: usize = 8_192 * 4_320;
pub(crate) const MAX_MASTER_PIXELS: usize = 4_096 * 3_072;

/// The most sound tracks of a video, and the most tracks of subtitles.
pub(crate) const MAX_TRACKS: usize = 64;

/// The most bytes in one track of subtitles, and in a video's tags and chapters.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// The most bytes in one encoded group of frames.
pub const MAX_FRAGMENT_BYTES: usize = 256 << 20;
