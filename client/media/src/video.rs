//! Videos, which `ffmpeg` decodes and encodes, and which are never held whole.
//!
//! A [`Video`] is an open file. A leak is played as small gray [`Frames`]. A master first gets a
//! [`Survey`], which says how its picture is prepared and what a copy loses. An [`Encoder`] turns
//! frames into fragments that join without decoding, and [`Parts`] become one MP4.

mod encoder;
mod frames;
mod mux;
mod report;
mod source;
mod survey;

pub use self::{
    encoder::{Encoder, Grouping},
    frames::{Frames, Raster},
    mux::{Contents, Label, Parts},
    source::Video,
    survey::Survey,
};
