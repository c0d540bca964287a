//! Writes both layers: the [`marker`] plans them under the [`mask`], and the [`brush`] adds them.

mod brush;
mod marker;
mod mask;

pub(crate) use self::mask::Profile;
#[cfg(feature = "video")]
pub(crate) use self::mask::amplitudes;
pub(super) use self::{brush::Brush, marker::Marker};
