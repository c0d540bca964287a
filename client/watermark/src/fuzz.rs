//! Ways in for the fuzz targets, which stop short of the signal processing. It is slow, and the same
//! whatever file the pixels or samples came from.

use std::panic;

use crate::table;
pub use crate::{audio::fuzz::*, image::fuzz::*};

/// Lets a panic in a decoding library unwind, as it does in use, so that it is a finding only if
/// nothing turns it into an error. A panic in our own code still ends the run at once.
pub fn let_decoders_unwind() {
    let end_the_run = panic::take_hook();
    panic::set_hook(Box::new(move |info| match info.location() {
        Some(at) if !at.file().starts_with("client/") => eprintln!("{info}"),
        _ => end_the_run(info),
    }));
}

/// The pixels, samples or inflated bytes that a layout states, unless that alone has it refused.
pub fn stated_size(layout: &[u8]) -> Option<usize> {
    let (medium, layout) = table::open_layout(layout).ok()?;
    medium.stated_size(layout)
}
