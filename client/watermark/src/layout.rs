//! The two bytes that start every layout: a version and the medium. The rest is the medium's own.

use crate::{Error, format::Medium};

const VERSION: u8 = 1;

/// The start of a layout, for the medium to append to.
pub(crate) fn header(medium: Medium) -> Vec<u8> {
    vec![VERSION, medium as u8]
}

/// The medium of a layout, and what that medium appended.
pub(crate) fn open(layout: &[u8]) -> Result<(Medium, &[u8]), Error> {
    match layout {
        [VERSION, tag, body @ ..] => Medium::ALL
            .iter()
            .find(|&&medium| medium as u8 == *tag)
            .map(|&medium| (medium, body))
            .ok_or(Error::MalformedLayout),
        [version, ..] if *version > VERSION => Err(Error::LayoutVersion(*version)),
        _ => Err(Error::MalformedLayout),
    }
}
