//! Sound as the scheme sees it: samples, from wherever they come.

use argus_media::sound::Shape;

use super::pattern::Framing;
use crate::error::Error;

/// Yields samples, with the channels interleaved, until there are no more.
pub(super) type Blocks<'a> = Box<dyn FnMut() -> Result<Option<Vec<f32>>, Error> + 'a>;

/// Sound that can be played from its start any number of times.
pub(super) trait Sound {
    fn play(&self) -> Result<Blocks<'_>, Error>;
}

/// A recording that is to be marked.
pub(crate) struct Original<'a> {
    pub(super) sound: Box<dyn Sound + 'a>,
    /// The shape of its copies.
    pub(super) shape: Shape,
    /// The bits of a sample that are in use, which can be fewer than are stored.
    pub(super) resolution: u8,
}

/// How many frames cover a recording. Each sample lies in two.
pub(super) fn frames(shape: &Shape) -> usize {
    shape.length.div_ceil(shape.spec.hop() as u64) as usize + 1
}
