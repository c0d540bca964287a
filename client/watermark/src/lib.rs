//! Blind 128-bit watermarks that split into A/B segments.
//!
//! A [`Mark`] is encoded into [`SEGMENTS`] bits. Content is [`split`] into as many segments, each
//! made in two variants, and a copy is [`assemble`]d from the variants that its mark [`select`]s.
//! Anyone can [`detect`] the mark in a copy without the original.
//!
//! ```
//! use argus_watermark::{Format, Mark, detect, embed};
//!
//! # if !cfg!(feature = "image") { return Ok(()); }
//! # let photo = argus_testkit::samples::PHOTO;
//! let mark: Mark = "00112233445566778899aabbccddeeff".parse()?;
//! let copy = embed(photo, &mark, Format::Jpeg)?;
//! assert_eq!(detect(&copy)?, Some(mark));
//! # Ok::<(), argus_watermark::Error>(())
//! ```
//!
//! With the original and a [`PrivateKey`], the owner can [`trace`] a copy whose public mark was
//! overwritten. These functions take bytes, and [`mod@file`] has those that take paths.
//!
//! # Features
//!
//! `image`, `audio`, `video` and `executable` each add a medium, and all are on by default. A build without
//! one still tells its [`Format`]s, and refuses its files and layouts with [`Error::Unsupported`].
//!
//! # The source
//!
//! Each module imports only from those below it.
//!
//! | module | job |
//! |---|---|
//! | `preview`, `slots`, `tracing`, `web` | what the other crates build campaigns and the page from. They are no part of the interface |
//! | `folder`, `original`, `draft` | a work of many files or of one, and its copy |
//! | `file`, `content` | the interface |
//! | `table` | lists the media, and finds the one for a file or a layout |
//! | `video`, `image`, `audio`, `executable` | a medium each, of which the first builds on the next two: it has `argus-media` open a file, and hands the samples to its scheme, in `embed`, `detect` and `trace` |
//! | `medium`, `outlet` | the trait that they implement, and how their slots are handed on |
//! | `code` | marks to bits, readings to marks, and findings to scores |
//! | `error`, `outcome`, `format`, `disk`, `tip` | why content is refused, what a copy lacks, what a file is, how one is saved, and what a tip shows of one |
//! | `scheme` | bits, readings and the key: all that a scheme knows of marks |

// What the media share is partly idle in a build that leaves some out.
#![cfg_attr(
    not(all(feature = "image", feature = "audio", feature = "executable", feature = "video")),
    allow(dead_code)
)]
#![cfg_attr(target_family = "wasm", allow(unused))]

#[cfg(feature = "audio")]
mod audio;
mod code;
mod content;
mod disk;
mod draft;
mod error;
#[cfg(feature = "executable")]
mod executable;
pub mod file;
mod folder;
mod format;
#[cfg(feature = "fuzz")]
#[doc(hidden)]
pub mod fuzz;
#[cfg(feature = "image")]
mod image;
mod medium;
mod original;
mod outcome;
mod outlet;
#[doc(hidden)]
pub mod preview;
mod scheme;
#[doc(hidden)]
pub mod slots;
mod table;
#[doc(hidden)]
pub mod tip;
#[doc(hidden)]
pub mod tracing;
#[cfg(feature = "video")]
mod video;
#[cfg(all(feature = "video", feature = "executable"))]
#[doc(hidden)]
pub mod web;

pub use code::Mark;
pub use content::{assemble, detect, embed, embed_private, embed_with, select, split, trace};
pub use error::{AudioError, Error, ExecutableError};
pub use format::Format;
pub use medium::Split;
pub use outcome::{Fidelity, Outcome, Unmarked};
pub use scheme::{PrivateKey, SEGMENTS, Strength};

/// The size of the largest content that is accepted. Only recordings and videos that [`mod@file`] streams may be larger.
pub const MAX_FILE_BYTES: usize = argus_media::limits::MAX_FILE_BYTES;
