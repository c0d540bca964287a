//! Reads the private layer, which takes the key and the original.
//!
//! A [`guess`] says roughly where the leak lies on the original, mostly from the [`features`] that
//! they share. The [`overlay`] refines that by the [`flow`] between them, the [`tone`] predicts what
//! the leak's edits would make of the original, and the [`reader`] looks at what is left over.

mod features;
mod flow;
mod guess;
mod least_squares;
mod overlay;
mod reader;
mod tone;

use std::iter;

use argus_media::picture::Picture;

#[cfg(feature = "video")]
pub(crate) use self::flow::Flow;
use self::{overlay::Overlay, reader::Reader, tone::Original};
use super::embed::Marker;
use crate::scheme::{Finding, Shares};

/// What each alignment shows of the layer that `marker` gave to `leak`. The guesses get costlier, and
/// end with the first under which the layer is evident.
pub(super) fn findings(
    original: &Picture,
    marker: &Marker,
    shares: Shares,
    leak: &Picture,
) -> Vec<Finding> {
    let base = Original::of(original, marker.grid);
    let Some(reader) = Reader::new(&base, marker, shares) else {
        return Vec::new();
    };
    let guesses = iter::once(guess::whole_frame(original, marker.grid, leak))
        .chain(iter::once_with(|| guess::by_features(original, marker.grid, leak)).flatten())
        .chain(iter::once_with(|| guess::by_pilot(&base.luma, leak)).flatten());

    let mut findings: Vec<Finding> = Vec::new();
    for mut overlay in guesses.filter_map(|guess| Overlay::new(&base, leak, guess)) {
        // Where a picture is smooth, refining can only lose a place that was right to begin with.
        let mut tried = vec![reader.finding(&overlay)];
        overlay.settle();
        tried.push(reader.finding(&overlay));
        overlay.bend();
        tried.push(reader.finding(&overlay));

        let is_enough = tried.iter().any(|it| it.is_evident() && it.found >= 0.9 * overlay.share());
        findings.extend(tried);
        if is_enough {
            break;
        }
    }
    findings
}
