//! Files to samples and back: formats, metadata and limits.
//!
//! This is an inner part of `argus-watermark`, which depends on its exact version. Nothing here is
//! stable beyond what that crate re-exports.
//!
//! [`format_of`] tells a file's [`Format`] from its first bytes. The format's [`Kind`] says which
//! module opens it, and each module is a feature of the same name:
//!
//! - `picture` reads a file into a `Picture`, and writes one.
//! - `sound` plays a file block by block as a `Source`, and writes blocks as they come.
//! - `video` has `ffmpeg` play a `Video` frame by frame, and encode frames into fragments.
//! - `program` opens a file as a `Program`: the regions that it loads, and what its tables say.
//!
//! Every file is taken to be a stranger's. What it claims is held against the [`limits`] before
//! anything is allocated for it, and a decoder that panics gives an [`Error`].
//!
//! `table.rs` lists the formats.

// What the kinds share is partly idle in a build that leaves some out.
#![cfg_attr(
    not(all(feature = "picture", feature = "sound", feature = "program", feature = "video")),
    allow(dead_code, unused_macros)
)]

#[macro_use]
mod table;

mod error;
#[cfg(any(feature = "picture", feature = "sound"))]
mod external;
mod format;
pub mod limits;
mod mpeg;
#[cfg(feature = "picture")]
pub mod picture;
#[cfg(feature = "program")]
pub mod program;
mod purpose;
mod signature;
mod sniff;
#[cfg(feature = "sound")]
pub mod sound;
#[cfg(feature = "video")]
pub mod video;

pub use error::Error;
pub use format::{Format, Kind};
pub use mpeg::MAX_JUNK_BYTES;
pub use purpose::Purpose;
pub use sniff::{format_of, format_of_file};
