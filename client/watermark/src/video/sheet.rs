//! The preview of a video: a few small frames, none of which can have more than one bit of a mark.

use super::{
    pattern::VIEW,
    search::{Frame, plane},
};
use crate::{
    image::shared::{Plane, grainy},
    tip::{Noise, Preview},
};

/// So many frames are shown, this many seconds apart.
pub(super) const FRAMES: usize = 6;
pub(super) const GAP: f64 = 5.0;

const COLUMNS: usize = 3;
const SHRINK: usize = 4;

pub(super) fn of(frames: &[Frame], noise: Noise) -> Preview {
    let [width, height] = VIEW.map(|side| side / SHRINK);
    let mut sheet = Plane::new(COLUMNS * width, FRAMES / COLUMNS * height);
    for (number, frame) in frames.iter().take(FRAMES).enumerate() {
        let small = plane(frame).shrink(SHRINK as f32);
        for (y, row) in sheet.rows_mut().skip(number / COLUMNS * height).take(height).enumerate() {
            row[number % COLUMNS * width..][..width].copy_from_slice(small.row(y));
        }
    }
    grainy([&sheet; 3], noise)
}
