//! Writes both layers.
//!
//! The [`analyzer`] cuts a recording into frames, and asks the [`mask`] how much each can hide at
//! some [`strength`]. The [`marker`] adds the chips, and the [`synthesizer`] turns frames back into
//! samples, through the [`limiter`].

mod analyzer;
mod level;
mod limiter;
mod marker;
mod mask;
mod synthesizer;

pub(super) use self::{analyzer::Analyzer, level::Level, marker::Marker, synthesizer::Synthesizer};
