//! The preview of a picture, in which a pixel covers a whole cell or more, and noise drowns what is left.

use argus_media::picture::Picture;

use super::plane::Plane;
use crate::tip::{self, Noise, Preview};

/// The most pixels along a side, and the fewest of the leak's own that each of them spans.
const SIDE: f32 = 48.0;
const SPAN: f32 = 12.0;

/// In 255ths. The mark is in the brightness, so the colors get none.
const GRAIN: f32 = 12.0;

pub(super) fn of(picture: &Picture, noise: Noise) -> Preview {
    let step = (picture.shape.width.max(picture.shape.height) as f32 / SIDE).max(SPAN);
    let shares = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    grainy(shares.map(|shares| Plane::mix(picture, step, shares)).each_ref(), noise)
}

/// From planes of red, green and blue.
pub(crate) fn grainy(planes: [&Plane; 3], noise: Noise) -> Preview {
    let pixel = |at: usize| {
        let grain = GRAIN * tip::normal(noise);
        planes.map(|plane| (plane.values[at] + grain) as u8)
    };
    Preview::Picture((0..planes[0].values.len()).flat_map(pixel).collect(), planes[0].width as u8)
}
